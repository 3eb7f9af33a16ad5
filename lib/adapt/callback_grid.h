/* The samples of callbacks on an even grid, over a patch with parameters or along one of its edges. */
#ifndef ADAPT_CALLBACK_GRID_H
#define ADAPT_CALLBACK_GRID_H

#include "host/run.h"
#include "model/model.h"

enum { MOST_CALLBACK_VALUES = 6 };

/* Its points are numbered with the first direction fastest. On an edge it has a single row. */
typedef struct {
    run_t *run;
    const patch_t *patch;
    int index;                 /* of the patch */
    const patch_curve_t *line; /* the edge, or NULL */
    int count[2];
    rect_t range; /* of the parameters, from the first point to the last */
    bool *kept;   /* whether trimming leaves each point */
    bool keeps_all;
} callback_grid_t;

typedef struct {
    const field_source_t *source;
    const char *name;
    int width;
    double scale[MOST_CALLBACK_VALUES]; /* the factor on each component, which makes its greatest sample about 1 */
    double *values;                     /* at each point that is kept, with that factor */
} sampled_callback_t;

/* Lays out a grid with `gaps` between its points along each direction. Its run, patch, index and line are set. */
rm_status_t callback_grid_create(pool_t *pool, int gaps, callback_grid_t *grid);
/* Fills the scales and values of the callbacks, whose other members are set. */
rm_status_t callback_grid_sample(pool_t *pool, const callback_grid_t *grid, int count,
                                 sampled_callback_t *callbacks);
/* Returns the parameter along d at a position, which counts the gaps from the first point. */
double callback_grid_parameter(const callback_grid_t *grid, int d, double position);
/* Writes the point at a position along each direction, and returns whether trimming leaves it. */
bool callback_grid_point(const callback_grid_t *grid, const double position[2], oriented_point_t *point);
/* Writes the scaled values of a sampled callback at any points. */
rm_status_t callback_grid_eval(const callback_grid_t *grid, const sampled_callback_t *callback, int count,
                               const oriented_point_t *points, double *values);

#endif
