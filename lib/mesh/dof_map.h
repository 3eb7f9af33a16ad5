/* Nodes, which carry the unknowns, and the map to them from a patch's tensor-product functions. */
#ifndef MESH_DOF_MAP_H
#define MESH_DOF_MAP_H

#include "model/patch.h"
#include "nurbs/gauss.h"

typedef struct {
    int block, patch;       /* its field block, which is 0 for the shell's own fields */
    int index[3];           /* of the first function on it, or of the shell's function that lies level with that */
    bool idle;              /* all its functions are trimmed away */
    double x[3], normal[3]; /* in the shell's block */
    double kink;            /* the greatest sine between its normals, or 0 if it has just one */
} node_t;

/* The functions of one field block on one patch. It is all zeros on a patch without parameters. */
typedef struct {
    basis_t basis[2];
    basis_values_t *table[2]; /* at the Gauss points, span by span */
    int *node;                /* of each function, r fastest */
} dof_map_t;

/* The functions that live on a line which lies on a C0 line of the map and ends at two. */
typedef struct {
    int first, stride, count; /* in the map, r fastest */
    int first_along;          /* the first one's index in the basis along the line */
} dof_line_t;

/* Makes the map of two bases, which it shares, tabulated at the rules' points. Its nodes are left to be set. */
rm_status_t dof_map_create(pool_t *pool, const basis_t basis[2], const gauss_t rules[2], dof_map_t *map);
/* Returns the functions that live on a parameter line. */
dof_line_t dof_line(const dof_map_t *map, const patch_curve_t *line);
/* Adds the nodes of the functions that live on the elements from `first` up to `end`, s fastest. */
rm_status_t push_rectangle_nodes(pool_t *pool, const dof_map_t *map, const int first[2], const int end[2],
                                 int_list_t *nodes);

/* Returns the number of functions. */
static inline int dof_map_size(const dof_map_t *map) {
    return map->basis[0].size * map->basis[1].size;
}

/* Returns the number of the function that is the product of function i along r and j along s. */
static inline int dof_function(const dof_map_t *map, int i, int j) {
    return j * map->basis[0].size + i;
}

/* Returns the number of a line's function i, counted from its end if `reversed`. */
static inline int dof_line_function(const dof_line_t *line, int i, bool reversed) {
    return line->first + (reversed ? line->count - 1 - i : i) * line->stride;
}

#endif
