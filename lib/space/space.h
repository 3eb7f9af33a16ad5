/* The spline spaces of a model: its meshes, their functions, and the nodes that carry the unknowns. A space never
 * changes, and its solutions share it. */
#ifndef SPACE_SPACE_H
#define SPACE_SPACE_H

#include "host/run.h"
#include "nurbs/gauss.h"
#include "shell/mixed.h"
#include "space/knots.h"
#include "space/line_quadrature.h"
#include "trim/cut_cells.h"

/* Quadrature along an edge, or along one chain of it on a level set. */
typedef struct {
    int tag;
    line_quadrature_t course;
    /* At the course's points, and then at its two ends. Positions are on the mesh, triads of the exact surface. */
    oriented_point_t *oriented_points;
    patch_location_t *places;
} edge_quadrature_t;

typedef LIST(edge_quadrature_t) edge_quadratures_t;

/* One patch, in the basis of the analysis. */
typedef struct {
    surface_t surface;
    gauss_t rule[2];
    long first_point;      /* Gauss points are numbered patch by patch, then by element and point, r fastest */
    surface_t guide[2];    /* RM_TANGENT_PRINCIPAL: the two directions */
    double guide_scale[2]; /* what makes the base vectors about unit */
    index_range_t cuts;    /* its cells in the space's rule */
    subcells_t subcells;   /* of a trimmed patch; the cover is NULL on a whole one */
    /* A level set has no surface. Its Gauss points are those of its cells, moved onto it. */
    background_grid_t *trace;
    basis_t uniform;         /* the B-splines of a unit cell */
    int *cell_nodes;         /* of each cell, x fastest */
    edge_quadratures_t rims; /* those with a tag */
} mesh_t;

/* The functions of one layer on one patch. */
typedef struct {
    basis_t basis[2];
    basis_values_t *table[2]; /* at the Gauss points, span by span */
    int *node;                /* of each function, r fastest */
} dof_map_t;

/* Fields that share their functions. */
typedef struct {
    int fields;
    bool rational; /* the functions have the surface's weights */
    dof_map_t *dof_maps;
} field_block_t;

/* The shell's own layer has u with the tangent method's fields. Then come those that are in use of lambda_n, and of
 * the locking-free forces. */
enum { SHELL_BLOCK, TANGENCY_BLOCK, MAX_FIELD_BLOCKS = 2 + FORCE_GROUPS };

typedef struct {
    int layer, patch;
    int index[3];           /* of the first function on it, or of the shell's function that lies level with that */
    bool idle;              /* all its functions are trimmed away */
    double x[3], normal[3]; /* in the shell's layer */
    double kink;            /* the greatest sine between its normals, or 0 if it has just one */
} node_t;

/* A quadrature point of a tie, on each of its two meshes. */
typedef struct {
    location_t location[2];
    double tangent[3];
} mortar_point_t;

/* An edge that follows another patch in the mean, as their meshes do not match. */
typedef struct {
    patch_curve_t line;
    int other;
    LIST(mortar_point_t) points;
    line_quadrature_t course;
} mortar_interface_t;

/* A ghost penalty: a weak spring on a sum of coefficients that vanishes where two elements share one polynomial. */
typedef struct {
    int patch;
    location_t location;
    double size, weight; /* of the elements, and of the spring */
    int count, node[2 * MAX_ORDER];
    double factor[2 * MAX_ORDER];
} ghost_penalty_t;

typedef struct {
    shared_t shared;
    model_t *model;
    mesh_options_t options;
    tangency_t tangency; /* the plan's */
    mesh_t *meshes;
    long points;
    int elements;
    int field_block_count, force_block; /* the first of the forces, or the count if there are none */
    field_block_t layers[MAX_FIELD_BLOCKS];
    int node_count, shell_nodes; /* the shell's nodes come first */
    node_t *nodes;
    bool *matches; /* for each contact, whether its two sides share their nodes */
    LIST(mortar_interface_t) mortars;
    quadrature_rule_t folds; /* along the lines of kink nodes */
    quadrature_rule_t cuts;  /* over the elements that are cut */
    LIST(ghost_penalty_t) ghost_penalties;
} space_t;

/* About how large a plan's matrix is. */
typedef struct {
    double effort; /* its unknowns, with a level set's counted four times, as they are that much dearer */
    double entries;
} mesh_size_t;

/* Of the patches in `range`, with nothing large allocated. RM_ERROR_ARGUMENT once it passes 32-bit indices. */
rm_status_t mesh_options_size(const model_t *model, const mesh_options_t *options, index_range_t range,
                              mesh_size_t *size);
/* Sets the run's `too_coarse` if it fails because the meshes cannot follow the geometry. */
rm_status_t space_create(run_t *run, model_t *model, const mesh_options_t *options, space_t **space);
void space_retain(space_t *space);
void space_release(space_t *space);
/* The greatest of its meshes. */
int space_degree(const space_t *space);

static inline int mesh_element_points(const mesh_t *mesh) {
    return mesh->rule[0].count * mesh->rule[1].count * (mesh->trace ? mesh->rule[0].count : 1);
}

static inline int mesh_elements(const mesh_t *mesh) {
    return mesh->trace ? mesh->trace->cells.count : mesh->surface.basis[0].spans * mesh->surface.basis[1].spans;
}

/* The fraction of an element that its patch keeps. */
static inline double mesh_cover(const mesh_t *mesh, int i, int j) {
    return mesh->subcells.cover ? mesh->subcells.cover[j * mesh->surface.basis[0].spans + i] : 1;
}

static inline int functions_per_element(const space_t *space, int patch) {
    const basis_t *basis = space->meshes[patch].surface.basis;
    return space->meshes[patch].trace ? cube_size(space->meshes[patch].uniform.degree)
                                      : (basis[0].degree + 1) * (basis[1].degree + 1);
}

static inline long mesh_first_point(const mesh_t *mesh, const int span[2]) {
    return mesh->first_point + ((long)span[1] * mesh->surface.basis[0].spans + span[0]) * mesh_element_points(mesh);
}

/* The functions that live on a line which lies on a C0 line of the net and ends at two. */
typedef struct {
    int first, stride, count; /* in the net, r fastest */
    int first_along;          /* the first one's index in the basis along the line */
} dof_line_t;

dof_line_t dof_line(const dof_map_t *net, const patch_curve_t *line);

#endif
