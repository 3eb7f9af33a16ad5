/* Nodes, which carry the unknowns, and the map to them from a patch's tensor-product functions. */
#ifndef MESH_DOF_MAP_H
#define MESH_DOF_MAP_H

#include "model/patch.h"
#include "nurbs/gauss.h"
#include "trim/element_parts.h"

typedef struct {
    int block, patch;       /* its field block, which is 0 for the shell's own fields */
    int index[3];           /* of the first function on it, or of the shell's function that lies level with that */
    bool idle;              /* all its functions are trimmed away */
    double x[3], normal[3]; /* in the shell's block */
    double kink;            /* the greatest sine between its normals, or 0 if it has just one */
} node_t;

/* Where trimming leaves a function's support in several connected components, the function stands for the first,
 * and a copy of it for each of the others. All zeros if there is no copy. */
typedef struct {
    int count;
    int *original;         /* the function that each is a copy of */
    const int *first_part; /* of each element, as in element_parts_t */
    /* The nodes on each part of an element, r fastest. Until dof_map_renumber, they are places in the map's `node`.
     */
    int *part_nodes;
} function_copies_t;

/* The functions of one field block on one patch. It is all zeros on a patch without parameters. */
typedef struct {
    basis_t basis[2];
    basis_values_t *table[2]; /* at the Gauss points, span by span */
    int *node;                /* of each function, r fastest, and then of each copy */
    function_copies_t copies;
} dof_map_t;

/* The nodes on one part of an element: its function i along r and j along s has node[j * stride + i]. */
typedef struct {
    const int *node;
    int stride;
} part_nodes_t;

/* The functions that live on a line which lies on a C0 line of the map and ends at two. */
typedef struct {
    int first, stride, count; /* in the map, r fastest */
    int first_along;          /* the first one's index in the basis along the line */
} dof_line_t;

/* Makes the map of two bases, which it shares, tabulated at the rules' points. Its nodes are left to be set. */
rm_status_t dof_map_create(pool_t *pool, const basis_t basis[2], const gauss_t rules[2], dof_map_t *map);
/* Makes the copies that the parts of a trimmed mesh's elements call for. The map points into the parts. */
rm_status_t dof_map_split(pool_t *pool, const element_parts_t *parts, dof_map_t *map);
/* Replaces each provisional node n by number[n]. This is done once, before the map is used. */
void dof_map_renumber(const int *number, const dof_map_t *map);
/* Returns the functions that live on a parameter line. */
dof_line_t dof_line(const dof_map_t *map, const patch_curve_t *line);
/* Adds the nodes on one part of an element. */
rm_status_t push_part_nodes(pool_t *pool, const dof_map_t *map, const int span[2], int part, int_list_t *nodes);
/* Adds the nodes on the elements from `first` up to `end`, on the first part of each. Some may come twice. */
rm_status_t push_rectangle_nodes(pool_t *pool, const dof_map_t *map, const int first[2], const int end[2],
                                 int_list_t *nodes);

/* Returns the number of functions. */
static inline int dof_map_size(const dof_map_t *map) {
    return map->basis[0].size * map->basis[1].size;
}

/* Returns the number of functions and their copies. */
static inline int dof_map_size_with_copies(const dof_map_t *map) {
    return dof_map_size(map) + map->copies.count;
}

/* Returns the number of the function that is the product of function i along r and j along s. */
static inline int dof_function(const dof_map_t *map, int i, int j) {
    return j * map->basis[0].size + i;
}

/* Returns the nodes on one part of the element with these knot spans. */
static inline part_nodes_t dof_part_nodes(const dof_map_t *map, const int span[2], int part) {
    const basis_t *r = &map->basis[0];
    const basis_t *s = &map->basis[1];
    if (map->copies.count == 0)
        return (part_nodes_t){map->node + dof_function(map, r->first[span[0]], s->first[span[1]]), r->size};
    const long index = map->copies.first_part[span[1] * r->spans + span[0]] + part;
    return (part_nodes_t){map->copies.part_nodes + index * (r->degree + 1) * (s->degree + 1), r->degree + 1};
}

/* Returns the number of a line's function i, counted from its end if `reversed`. */
static inline int dof_line_function(const dof_line_t *line, int i, bool reversed) {
    return line->first + (reversed ? line->count - 1 - i : i) * line->stride;
}

#endif
