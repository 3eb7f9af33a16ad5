/* Tensor-product interpolation: a banded collocation system is solved along r, and then along s. */
#include "nurbs/interpolation.h"

#include <lapacke.h>

rm_status_t fit_axis_greville(pool_t *pool, const basis_t *basis, fit_axis_t *axis) {
    *axis = (fit_axis_t){*basis, basis->size, NULL};
    NEW(pool, axis->locations, axis->count);
    for (int i = 0; i < axis->count; i++)
        axis->locations[i] = clamp(basis_greville(basis, i), basis_start(basis), basis_end(basis));
    return RM_OK;
}

/* Break i of a basis that repeats with its domain as the period. */
static double periodic_break(const basis_t *basis, int i) {
    if (i < 0)
        return basis->breaks[i + basis->spans] - basis_range(basis);
    if (i > basis->spans)
        return basis->breaks[i - basis->spans] + basis_range(basis);
    return basis->breaks[i];
}

rm_status_t fit_axis_periodic(pool_t *pool, const basis_t *basis, fit_axis_t *axis) {
    const int degree = basis->degree;
    const int size = basis->spans + degree;
    double *knots;
    NEW(pool, knots, size + degree + 1);
    for (int i = 0; i <= size + degree; i++)
        knots[i] = periodic_break(basis, i - degree);
    TRY(basis_create(pool, degree, size, knots, &axis->basis));
    axis->count = basis->spans;
    NEW(pool, axis->locations, axis->count);
    for (int i = 0; i < axis->count; i++) {
        double greville = basis_greville(&axis->basis, i);
        if (greville < basis_start(basis))
            greville += basis_range(basis);
        axis->locations[i] = clamp(greville, basis_start(basis), basis_end(basis));
    }
    return RM_OK;
}

rm_status_t fit_sample_map(pool_t *pool, const fit_axis_t axes[2], const map_t *map, double (**points)[3]) {
    const int count = axes[0].count * axes[1].count;
    SCRATCH(scratch);
    double(*param)[2];
    NEW(&scratch, param, count);
    NEW(pool, *points, count);
    for (int j = 0; j < axes[1].count; j++)
        for (int i = 0; i < axes[0].count; i++) {
            param[j * axes[0].count + i][0] = axes[0].locations[i];
            param[j * axes[0].count + i][1] = axes[1].locations[j];
        }
    return map_eval(map, count, param[0], (*points)[0]);
}

static bool is_periodic(const fit_axis_t *axis) {
    return axis->count < axis->basis.size;
}

/* The order 0, n - 1, 1, n - 2, ... turns a cyclic band into a plain one of twice the width. */
static int band_position(const fit_axis_t *axis, int function) {
    const int i = function % axis->count;
    if (!is_periodic(axis))
        return i;
    return 2 * i < axis->count ? 2 * i : 2 * (axis->count - 1 - i) + 1;
}

/* Solves for `columns` right-hand sides, whose rows stand at their band positions. */
static rm_status_t solve_collocation(const fit_axis_t *axis, int columns, double *values) {
    const int n = axis->count;
    const int p = axis->basis.degree;
    const int width = min_int(is_periodic(axis) ? 2 * p + 1 : p, n - 1);
    const int rows = 3 * width + 1; /* LAPACK's band storage, with room for the fill of pivoting */
    SCRATCH(scratch);
    double *band;
    int *pivots;
    NEW(&scratch, band, rows * n);
    NEW(&scratch, pivots, n);
    for (int i = 0; i < n; i++) {
        basis_values_t at;
        basis_eval(&axis->basis, basis_span(&axis->basis, axis->locations[i]), axis->locations[i], 0, &at);
        for (int j = 0; j <= p; j++) {
            const int row = band_position(axis, i);
            const int column = band_position(axis, at.first + j);
            band[column * rows + 2 * width + row - column] += at.d[j][0];
        }
    }
    const int info = LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, n, width, width, columns, band, rows, pivots, values, n);
    CHECK(info == 0, RM_ERROR_GEOMETRY, "the knots from %g to %g are too uneven to interpolate in degree %d",
          basis_start(&axis->basis), basis_end(&axis->basis), p);
    return RM_OK;
}

/* Turns `lines` rows of values along the axis into control points, and transposes: [line][point]
 * to [control point][line]. */
static rm_status_t fit_lines(pool_t *pool, const fit_axis_t *axis, int lines, const double *values,
                             double **fitted) {
    const int n = axis->count;
    double *columns;
    NEW(pool, columns, 3 * lines * n);
    NEW(pool, *fitted, 3 * lines * axis->basis.size);
    for (int line = 0; line < lines; line++)
        for (int k = 0; k < 3; k++)
            for (int i = 0; i < n; i++)
                columns[(3 * line + k) * n + band_position(axis, i)] = values[3 * (line * n + i) + k];
    TRY(solve_collocation(axis, 3 * lines, columns));
    for (int line = 0; line < lines; line++)
        for (int k = 0; k < 3; k++)
            for (int i = 0; i < axis->basis.size; i++)
                (*fitted)[3 * (i * lines + line) + k] = columns[(3 * line + k) * n + band_position(axis, i)];
    return RM_OK;
}

rm_status_t fit_surface(pool_t *pool, const fit_axis_t axes[2], const double *points, surface_t *surface) {
    const int count = axes[0].count * axes[1].count;
    SCRATCH(scratch);
    double *relative, *half, *whole;
    NEW(&scratch, relative, 3 * count);
    for (int i = 0; i < count; i++)
        vec_sub(points + 3 * i, points, relative + 3 * i);
    TRY(fit_lines(&scratch, &axes[0], axes[1].count, relative, &half));
    TRY(fit_lines(&scratch, &axes[1], axes[0].basis.size, half, &whole));
    *surface = (surface_t){.basis = {axes[0].basis, axes[1].basis}};
    vec_copy(points, surface->origin);
    NEW(pool, surface->net, surface_points(surface));
    for (int i = 0; i < surface_points(surface); i++) {
        vec_copy(whole + 3 * i, surface->net[i]);
        surface->net[i][WEIGHT] = 1;
    }
    return RM_OK;
}
