/* Looks for lost features of the bounds: between the samples of one grid, and between two grids. */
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
/* In cells: no point of a segment is farther from its middle, as it lies in one cell. */
static const double SEGMENT_RADIUS = 1.5;

#define LOST_FEATURE \
    "near " PLACE " a bound has a feature too fine for cells of size %g, or is not smooth on that scale"

/* Lines along the axis `height` through a lattice on the two others, in the cell's unit cube. */
typedef struct {
    int height, inner, outer;
    int count[3]; /* of lattice points along each axis */
} probe_lattice_t;

/* The points at which the lattice's lines meet the surface. */
typedef struct {
    double_list_t x; /* 3 values a point */
    int count;
    double *values; /* of each bound in turn, at all points */
    int *trimmers;  /* how many bounds trim each point away */
} bound_probes_t;

/* The lines run along the surface's normal as nearly as they can, and are closer where it slants. */
static probe_lattice_t choose_lattice(const background_grid_t *grid, const double *phi) {
    probe_lattice_t lattice = {0};
    double slope[3];
    double longest = 0;
    for (int k = 0; k < 3; k++) {
        double range[2];
        cube_slope_range(grid->degree, phi, k, range);
        slope[k] = fabs(range[0] + range[1]) / grid->h[k];
        if (slope[k] > slope[lattice.height])
            lattice.height = k;
        longest = greater(longest, grid->box.high[k] - grid->box.low[k]);
    }
    lattice.inner = (lattice.height + 1) % 3;
    lattice.outer = (lattice.height + 2) % 3;
    const double slant = slope[lattice.height] > 0 ? norm(slope) / slope[lattice.height] : sqrt(3);
    for (int k = 0; k < 3; k++)
        lattice.count[k] = (int)ceil(PROBES * slant * grid->h[k] / longest);
    return lattice;
}

static double lattice_coordinate(const probe_lattice_t *lattice, int axis, int i) {
    return (i + 0.5) / lattice->count[axis];
}

/* Appends the points of the surface on the lines of one row of the lattice. */
static rm_status_t add_row(pool_t *pool, const background_grid_t *grid, const grid_cell_t *cell,
                           const probe_lattice_t *lattice, int row, double_list_t *points) {
    const int degree = grid->degree;
    double slice[MAX_CUBE_ORDER][MAX_CUBE_ORDER];
    double t[3];
    basis_values_t basis;
    t[lattice->outer] = lattice_coordinate(lattice, lattice->outer, row);
    bernstein_values(degree, t[lattice->outer], 0, &basis);
    cube_slice(degree, cell->coefficients, lattice->inner, lattice->height, &basis, slice);
    for (int i = 0; i < lattice->count[lattice->inner]; i++) {
        t[lattice->inner] = lattice_coordinate(lattice, lattice->inner, i);
        bernstein_values(degree, t[lattice->inner], 0, &basis);
        double column[MAX_CUBE_ORDER] = {0};
        for (int j = 0; j <= degree; j++)
            for (int k = 0; k <= degree; k++)
                column[k] += basis.d[j][0] * slice[j][k];
        double roots[MAX_CUBE_ORDER];
        const int count = bernstein_roots(degree, column, roots);
        for (int r = 0; r < count; r++) {
            double x[3];
            t[lattice->height] = roots[r];
            grid_global(grid, cell, t, x);
            for (int k = 0; k < 3; k++)
                PUSH(pool, *points, clamp(x[k], grid->box.low[k], grid->box.high[k]));
        }
    }
    return RM_OK;
}

static rm_status_t place_probes(pool_t *pool, const background_grid_t *grid, const grid_cell_t *cell,
                                bound_probes_t *probes) {
    const probe_lattice_t lattice = choose_lattice(grid, cell->coefficients);
    probes->x.capacity = 3 * lattice.count[lattice.inner] * lattice.count[lattice.outer];
    NEW(pool, probes->x.items, probes->x.capacity);
    for (int row = 0; row < lattice.count[lattice.outer]; row++)
        TRY(add_row(pool, grid, cell, &lattice, row, &probes->x));
    probes->count = probes->x.count / 3;
    return RM_OK;
}

static rm_status_t eval_bounds(pool_t *pool, const level_set_t *level_set, bound_probes_t *probes) {
    NEW(pool, probes->values, (long)probes->count * level_set->bound_count);
    NEW(pool, probes->trimmers, probes->count);
    for (int b = 0; b < level_set->bound_count; b++) {
        double *values = probes->values + (long)b * probes->count;
        TRY(implicit_function_eval(&level_set->bounds[b], "bound", probes->count, probes->x.items, values));
        for (int i = 0; i < probes->count; i++)
            if (values[i] > 0)
                probes->trimmers[i]++;
    }
    return RM_OK;
}

/* Returns 0 if the polynomial trims x as its bound does, and otherwise about how many cells x is from its zeros. */
static double misfit_at(const background_grid_t *grid, const grid_cell_t *cell, int polynomial, const double x[3],
                        bool trimmed) {
    const double psi = grid_value(grid, cell, polynomial, x);
    if ((psi > 0) == trimmed)
        return 0;
    double gradient[3];
    grid_gradient(grid, cell, polynomial, x, gradient);
    return fabs(psi) / greater(grid_spacing(grid) * norm(gradient), DBL_MIN);
}

/* What another bound trims away does not matter. */
static rm_status_t compare_bound(background_grid_t *grid, const grid_cell_t *cell, int b,
                                 const bound_probes_t *probes) {
    const int polynomial = FIRST_BOUND_POLYNOMIAL + b;
    const double *values = probes->values + (long)b * probes->count;
    double range[2];
    cube_range(grid->degree, grid_polynomial(grid, cell, polynomial), range);
    for (int i = 0; i < probes->count; i++) {
        const bool trimmed = values[i] > 0;
        const bool surely_agrees = trimmed ? range[0] > 0 : range[1] <= 0;
        const int other_trimmers = trimmed ? probes->trimmers[i] - 1 : probes->trimmers[i];
        if (surely_agrees || other_trimmers > 0)
            continue;
        const double *x = probes->x.items + 3 * i;
        grid->boundary_misfit = greater(grid->boundary_misfit, misfit_at(grid, cell, polynomial, x, trimmed));
        CHECK(grid->boundary_misfit <= SHIFT_ALLOWED, RM_ERROR_GEOMETRY, LOST_FEATURE, XYZ(x), grid_spacing(grid));
    }
    return RM_OK;
}

rm_status_t probe_bounds(const level_set_t *level_set, background_grid_t *grid, const grid_cell_t *cell) {
    SCRATCH(scratch);
    bound_probes_t probes = {0};
    TRY(place_probes(&scratch, grid, cell, &probes));
    TRY(eval_bounds(&scratch, level_set, &probes));
    for (int b = 0; b < level_set->bound_count; b++)
        TRY(compare_bound(grid, cell, b, &probes));
    return RM_OK;
}

/* Sorts the segments so that those within `reach` of a point can be listed. */
static rm_status_t bucket_segments(pool_t *pool, const background_grid_t *grid, double reach, buckets_t *buckets) {
    const int count = grid->boundary_segments.count;
    double(*middles)[3];
    NEW(pool, middles, count);
    for (int s = 0; s < count; s++)
        boundary_segment_point(grid, &grid->boundary_segments.items[s], 0.5, middles[s]);
    return buckets_create(pool, count, (double *)middles, reach + SEGMENT_RADIUS * grid_spacing(grid), buckets);
}

static bool any_segment_within(const background_grid_t *grid, const int_list_t *candidates, const double x[3],
                               double reach) {
    for (int n = 0; n < candidates->count; n++) {
        const boundary_segment_t *segment = &grid->boundary_segments.items[candidates->items[n]];
        double nearest[3];
        if (boundary_segment_nearest(grid, segment, x, reach, nearest) <= reach)
            return true;
    }
    return false;
}

/* Refuses a segment of `other` that is far from all segments of the grid. The message names cells of this `size`.
 */
static rm_status_t check_segments_shared(const background_grid_t *other, const background_grid_t *grid,
                                         double size) {
    const double reach = SHIFT_ALLOWED * greater(grid_spacing(grid), grid_spacing(other));
    SCRATCH(scratch);
    buckets_t buckets;
    int_list_t near = {0};
    TRY(bucket_segments(&scratch, grid, reach, &buckets));
    for (int s = 0; s < other->boundary_segments.count; s++) {
        const boundary_segment_t *known = &other->boundary_segments.items[s];
        if (known->bound < BOX_FACES || boundary_segment_length(known) < GRAZING * grid_spacing(other))
            continue;
        const double *x = known->x[known->count / 2];
        TRY(buckets_near(&scratch, &buckets, x, &near));
        CHECK(any_segment_within(grid, &near, x, reach), RM_ERROR_GEOMETRY, LOST_FEATURE, XYZ(x), size);
    }
    return RM_OK;
}

rm_status_t check_boundary_kept(const background_grid_t *coarse, const background_grid_t *grid) {
    TRY(check_segments_shared(coarse, grid, grid_spacing(grid)));
    return check_segments_shared(grid, coarse, grid_spacing(grid));
}
