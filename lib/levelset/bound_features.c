#include "levelset/bound_features.h"

#include "base/buckets.h"
#include "levelset/boundary_segments.h"

#include <float.h>

/* Along the box's longest side. A square lattice needs 200 sqrt(2), and the rest allows for curvature. */
enum { PROBES = 300 };
/* In cells: how far a polynomial's zeros may be from the bound's. A feature that is lost is farther off. */
static const double SHIFT_ALLOWED = 0.25;
/* In cells: a shorter part of the boundary only grazes the surface. */
static const double GRAZING = 1e-2;

#define LOST_FEATURE \
    "near " PLACE " a bound has a feature too fine for cells of size %g, or is not smooth on that scale"

/* Lines along the axis `height` through a lattice on the two others, in the cell's unit cube. */
typedef struct {
    int height, inner, outer, count[3];
} columns_t;

/* The lines run along the surface's normal as nearly as they can, and are closer where it slants. */
static columns_t choose_columns(const background_grid_t *trace, const double *phi) {
    double slope[3];
    columns_t columns = {0};
    for (int k = 0; k < 3; k++) {
        double range[2];
        cube_slope_range(trace->degree, phi, k, range);
        slope[k] = fabs(range[0] + range[1]) / trace->h[k];
        columns.height = slope[k] > slope[columns.height] ? k : columns.height;
    }
    columns.inner = (columns.height + 1) % 3;
    columns.outer = (columns.height + 2) % 3;
    const double slant = slope[columns.height] > 0 ? norm(slope) / slope[columns.height] : sqrt(3);
    double longest = 0;
    for (int k = 0; k < 3; k++)
        longest = greater(longest, trace->box.high[k] - trace->box.low[k]);
    for (int k = 0; k < 3; k++)
        columns.count[k] = (int)ceil(PROBES * slant * trace->h[k] / longest);
    return columns;
}

static rm_status_t add_row(pool_t *pool, const background_grid_t *trace, const grid_cell_t *cell,
                           const columns_t *columns, double outer, double_list_t *points) {
    const int degree = trace->degree;
    double slice[MAX_CUBE_ORDER][MAX_CUBE_ORDER], t[3];
    basis_values_t at;
    t[columns->outer] = outer;
    bernstein_values(degree, outer, 0, &at);
    cube_slice(degree, cell->coefficients, columns->inner, columns->height, &at, slice);
    for (int i = 0; i < columns->count[columns->inner]; i++) {
        double column[MAX_CUBE_ORDER] = {0};
        double roots[MAX_CUBE_ORDER], x[3];
        t[columns->inner] = (i + 0.5) / columns->count[columns->inner];
        bernstein_values(degree, t[columns->inner], 0, &at);
        for (int j = 0; j <= degree; j++)
            for (int k = 0; k <= degree; k++)
                column[k] += at.d[j][0] * slice[j][k];
        const int count = bernstein_roots(degree, column, roots);
        for (int r = 0; r < count; r++) {
            t[columns->height] = roots[r];
            grid_global(trace, cell, t, x);
            for (int k = 0; k < 3; k++)
                PUSH(pool, *points, clamp(x[k], trace->box.low[k], trace->box.high[k]));
        }
    }
    return RM_OK;
}

/* In cells: about how far x is from the zeros of bound b's polynomial, if that has the wrong sign there; else 0. */
static double misfit_at(const background_grid_t *trace, const grid_cell_t *cell, int b, const double x[3],
                        double value) {
    bernstein_partials_t psi;
    double gradient[3];
    grid_eval(trace, cell, b + 1, x, 0, &psi);
    if ((psi.d[0][0][0] > 0) == (value > 0))
        return 0;
    grid_gradient(trace, cell, b + 1, x, gradient);
    return fabs(psi.d[0][0][0]) / greater(grid_spacing(trace) * norm(gradient), DBL_MIN);
}

/* `cutters` counts the bounds that cut each point away. What another one cuts away does not matter. */
static rm_status_t compare_bound(background_grid_t *trace, const grid_cell_t *cell, int b,
                                 const double_list_t *points, const double *values, const int *cutters) {
    double range[2];
    cube_range(trace->degree, cell->coefficients + (b + 1) * cube_size(trace->degree), range);
    for (int i = 0; i < points->count / 3; i++) {
        const bool cuts = values[i] > 0;
        const bool agrees = cuts ? range[0] > 0 : range[1] <= 0;
        const double *x = points->items + 3 * i;
        if (agrees || cutters[i] > cuts)
            continue;
        trace->boundary_misfit = greater(trace->boundary_misfit, misfit_at(trace, cell, b, x, values[i]));
        CHECK(trace->boundary_misfit <= SHIFT_ALLOWED, RM_ERROR_GEOMETRY, LOST_FEATURE, XYZ(x),
              grid_spacing(trace));
    }
    return RM_OK;
}

rm_status_t probe_bounds(const level_set_t *level_set, background_grid_t *trace, const grid_cell_t *cell) {
    const columns_t columns = choose_columns(trace, cell->coefficients);
    SCRATCH(scratch);
    double_list_t points = {.capacity = 3 * columns.count[columns.inner] * columns.count[columns.outer]};
    NEW(&scratch, points.items, points.capacity);
    for (int j = 0; j < columns.count[columns.outer]; j++)
        TRY(add_row(&scratch, trace, cell, &columns, (j + 0.5) / columns.count[columns.outer], &points));
    const long count = points.count / 3;
    double *values;
    int *cutters;
    NEW(&scratch, values, count * level_set->bound_count);
    NEW(&scratch, cutters, count);
    for (int b = 0; b < level_set->bound_count; b++) {
        TRY(implicit_function_eval(&level_set->bounds[b], "bound", (int)count, points.items, values + b * count));
        for (int i = 0; i < count; i++)
            cutters[i] += values[b * count + i] > 0;
    }
    for (int b = 0; b < level_set->bound_count; b++)
        TRY(compare_bound(trace, cell, b, &points, values + b * count, cutters));
    return RM_OK;
}

static double boundary_segment_length(const boundary_segment_t *boundary_segment) {
    double length = 0;
    for (int i = 0; i < boundary_segment->count; i++)
        length += boundary_segment->weight[i];
    return length;
}

/* Refuses a stroke of `other` that is far from all strokes of the trace. The message names cells of this `size`. */
static rm_status_t check_boundary_segments_shared(const background_grid_t *other, const background_grid_t *trace,
                                                  double size) {
    const double reach = SHIFT_ALLOWED * greater(grid_spacing(trace), grid_spacing(other));
    SCRATCH(scratch);
    double(*middles)[3];
    buckets_t buckets;
    int_list_t near = {0};
    NEW(&scratch, middles, trace->boundary_segments.count);
    for (int s = 0; s < trace->boundary_segments.count; s++)
        boundary_segment_point(trace, &trace->boundary_segments.items[s], 0.5, middles[s]);
    /* No point of a stroke is much more than a cell from its middle. */
    TRY(buckets_create(&scratch, trace->boundary_segments.count, (double *)middles,
                       reach + 1.5 * grid_spacing(trace), &buckets));
    for (int s = 0; s < other->boundary_segments.count; s++) {
        const boundary_segment_t *known = &other->boundary_segments.items[s];
        if (known->bound < BOX_FACES || boundary_segment_length(known) < GRAZING * grid_spacing(other))
            continue;
        const double *x = known->x[known->count / 2];
        double least = HUGE_VAL;
        double nearest[3];
        TRY(buckets_near(&scratch, &buckets, x, &near));
        for (int n = 0; n < near.count; n++)
            least = lesser(least, boundary_segment_nearest(trace, &trace->boundary_segments.items[near.items[n]], x,
                                                           reach, nearest));
        CHECK(least <= reach, RM_ERROR_GEOMETRY, LOST_FEATURE, XYZ(x), size);
    }
    return RM_OK;
}

rm_status_t check_boundary_kept(const background_grid_t *survey, const background_grid_t *trace) {
    TRY(check_boundary_segments_shared(survey, trace, grid_spacing(trace)));
    return check_boundary_segments_shared(trace, survey, grid_spacing(trace));
}
