/* How a model is to be discretised. */
#ifndef MESH_MESH_OPTIONS_H
#define MESH_MESH_OPTIONS_H

#include "base/pool.h"
#include "model/boundary_layer.h"
#include "shell/forms.h"

/* Where the span beside a line is split: at descending fractions of it, from 0.4 down. */
typedef struct {
    int levels, repeats[RM_MAX_GRADING];
    double at[RM_MAX_GRADING];
} grading_t;

/* The knots along one direction of a patch. */
typedef struct {
    int elements; /* at least, over the whole range */
    int parts;    /* at least, in each span that the geometry and the given knots leave */
    grading_t grading[BOUNDARY_LAYER_KINDS];
    int given_count;
    double *given; /* further knots, ascending, each as often as it is to stand */
} knot_options_t;

typedef struct {
    int degree, continuity; /* the least and the greatest */
    bool c0_lines;          /* where nested dissection is to cut */
    bool locking_free;      /* whether the membrane and shear forces are fields of their own */
    bool fitted_grid;       /* whether a level set has one, and not cubes over its whole box */
    /* 1 for the better of the two meshes that an error estimate compares, else 0. It has one degree more than the
     * rest of the options give; or where there is no higher degree, shorter spans. */
    int extra_degree;
    knot_options_t along[2];
} patch_mesh_options_t;

typedef struct {
    int patch_count;
    patch_mesh_options_t *meshes;
    tangency_t tangency;
} mesh_options_t;

/* Copies the options, with their given knots, into the pool. */
rm_status_t mesh_options_copy(pool_t *pool, const mesh_options_t *options, mesh_options_t *copy);
/* Returns whether two sets of options for one model make the same space. */
bool mesh_options_equal(const mesh_options_t *a, const mesh_options_t *b);
/* Adds levels to a grading, each at `ratio` of the one before it, up to RM_MAX_GRADING in all. */
void grading_extend(grading_t *grading, int levels, double ratio, int repeats);

#endif
