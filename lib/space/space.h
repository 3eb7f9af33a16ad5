/* The finite element space of a model: its meshes, their functions, and the nodes that carry the unknowns. A space
 * never changes, and its solutions share it. */
#ifndef SPACE_SPACE_H
#define SPACE_SPACE_H

#include "mesh/knots.h"
#include "mesh/spline_basis.h"
#include "shell/mixed.h"

/* Fields that share their functions. */
typedef struct {
    int fields;
    bool rational;       /* the functions have the surface's weights */
    dof_map_t *dof_maps; /* of each patch; in the shell's block they share the arrays of the meshes' `functions` */
} field_block_t;

/* The shell's own block has u with the tangent method's fields. Then come those that are in use of lambda_n, and of
 * the locking-free forces. A block's map is all zeros on a patch that does not use it. */
enum { SHELL_BLOCK, TANGENCY_BLOCK, MAX_FIELD_BLOCKS = 2 + FORCE_GROUPS };

/* In place of a field block, for the node of a reference point. */
enum { NO_BLOCK = MAX_FIELD_BLOCKS };

/* The point in space that connectors tie their lines to. Its node has a displacement and a whole rotation. */
typedef struct {
    double x[3];
} reference_point_t;

typedef LIST(reference_point_t) reference_points_t;

/* A quadrature point of a mortar interface, on each of its two meshes. */
typedef struct {
    location_t location[2];
    double tangent[3];
} mortar_point_t;

/* An edge that follows another patch in the mean, as their meshes do not match. */
typedef struct {
    patch_curve_t line;
    const interface_t *interface; /* that the edge lies on */
    int other;
    LIST(mortar_point_t) points;
    line_quadrature_t quadrature;
} mortar_interface_t;

typedef struct {
    shared_t shared;
    model_t *model;
    mesh_options_t options;
    tangency_t tangency; /* that of the options */
    mesh_t *meshes;      /* of each patch */
    long points;         /* the Gauss points of all meshes */
    int elements;        /* that are kept */
    int field_block_count;
    int force_block; /* the first block of the forces, or the count if there are none */
    field_block_t field_blocks[MAX_FIELD_BLOCKS];
    int node_count, shell_nodes;   /* the shell's nodes come first */
    reference_points_t references; /* whose nodes come last */
    node_t *nodes;
    bool *matches; /* for each interface, whether its two sides share their nodes */
    LIST(mortar_interface_t) mortars;
    quadrature_rule_t kinks;     /* along the lines of kink nodes */
    quadrature_rule_t cut_cells; /* over the elements that are cut */
    ghost_penalties_t ghost_penalties;
} space_t;

/* Completes a new space, which has no other owner yet, with a node for each reference point. */
rm_status_t space_add_references(space_t *space, const reference_points_t *references);
/* Adds an owner to a space, and so to its model. */
void space_retain(space_t *space);
/* Takes an owner from a space, which may be NULL, and from its model. The last one frees it. */
void space_release(space_t *space);
/* Returns one of the model's bodies, or a reference point as a body of the model's size. */
body_t space_body(const space_t *space, int index);
/* Returns the greatest degree of the space's meshes. */
int space_degree(const space_t *space);

/* Returns the node of a reference point. */
static inline int reference_node(const space_t *space, int reference) {
    return space->node_count - space->references.count + reference;
}

/* Returns whether a node is that of a reference point. */
static inline bool is_reference_node(const space_t *space, int node) {
    return node >= reference_node(space, 0);
}

/* Returns the number of a node's fields. */
static inline int node_field_count(const space_t *space, const node_t *node) {
    return node->block == NO_BLOCK ? NODE_FIELDS : space->field_blocks[node->block].fields;
}

/* Returns the number of a reference point among the space's bodies, which start with the model's. */
static inline int reference_body(const space_t *space, int reference) {
    return space->model->body_count + reference;
}

/* Returns the number of the model's bodies and the reference points. */
static inline int space_body_count(const space_t *space) {
    return space->model->body_count + space->references.count;
}

/* Returns whether any patch has the locking-free forces. */
static inline bool space_has_forces(const space_t *space) {
    return space->force_block < space->field_block_count;
}

/* Returns whether a patch has the locking-free forces. */
static inline bool patch_has_forces(const space_t *space, int patch) {
    return space->options.meshes[patch].locking_free;
}

/* Returns the number of field blocks that a patch uses. They are the first ones. */
static inline int patch_field_blocks(const space_t *space, int patch) {
    return patch_has_forces(space, patch) ? space->field_block_count : space->force_block;
}

/* Returns the number of the shell's functions that live on each element of a patch. */
static inline int functions_per_element(const space_t *space, int patch) {
    return space->meshes[patch].element_functions;
}

#endif
