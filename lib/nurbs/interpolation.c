#include "nurbs/interpolation.h"

#include <lapacke.h>

rm_status_t fit_axis_greville(pool_t *pool, const basis_t *basis, fit_axis_t *axis) {
    *axis = (fit_axis_t){*basis, basis->size, NULL};
    NEW(pool, axis->locations, axis->count);
    for (int i = 0; i < axis->count; i++)
        axis->locations[i] = clamp(basis_greville(basis, i), basis_start(basis), basis_end(basis));
    return RM_OK;
}

rm_status_t fit_axis_periodic(pool_t *pool, const basis_t *basis, fit_axis_t *axis) {
    const int p = basis->degree, spans = basis->spans;
    const double period = basis_range(basis);
    double *knots;
    NEW(pool, knots, spans + 2 * p + 1);
    for (int i = -p; i <= spans + p; i++)
        knots[i + p] = i < 0       ? basis->breaks[i + spans] - period
                       : i > spans ? basis->breaks[i - spans] + period
                                   : basis->breaks[i];
    TRY(basis_create(pool, p, spans + p, knots, &axis->basis));
    axis->count = spans;
    NEW(pool, axis->locations, spans);
    for (int i = 0; i < spans; i++) {
        const double location = basis_greville(&axis->basis, i);
        axis->locations[i] = clamp(location < basis_start(basis) ? location + period : location, basis_start(basis),
                                   basis_end(basis));
    }
    return RM_OK;
}

rm_status_t fit_sample_map(pool_t *pool, const fit_axis_t axes[2], const map_t *map, double (**points)[3]) {
    const int count = axes[0].count * axes[1].count;
    SCRATCH(scratch);
    double(*param)[2];
    NEW(&scratch, param, count);
    NEW(pool, *points, count);
    for (int i = 0; i < count; i++) {
        param[i][0] = axes[0].locations[i % axes[0].count];
        param[i][1] = axes[1].locations[i / axes[0].count];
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
    const int n = axis->count, p = axis->basis.degree;
    const int width = min_int(is_periodic(axis) ? 2 * p + 1 : p, n - 1), rows = 3 * width + 1;
    SCRATCH(scratch);
    double *band;
    int *pivots;
    NEW(&scratch, band, rows * n);
    NEW(&scratch, pivots, n);
    for (int i = 0; i < n; i++) {
        basis_values_t at;
        basis_eval(&axis->basis, basis_span(&axis->basis, axis->locations[i]), axis->locations[i], 0, &at);
        for (int j = 0; j <= p; j++) {
            const int row = band_position(axis, i), column = band_position(axis, at.first + j);
            band[column * rows + 2 * width + row - column] += at.d[j][0];
        }
    }
    const int info = LAPACKE_dgbsv_work(LAPACK_COL_MAJOR, n, width, width, columns, band, rows, pivots, values, n);
    CHECK(info == 0, RM_ERROR_GEOMETRY, "the knots from %g to %g are too uneven to interpolate in degree %d",
          basis_start(&axis->basis), basis_end(&axis->basis), p);
    return RM_OK;
}

/* Turns `lines` rows of values along the axis into control points, and transposes: [line][site]
 * to [point][line]. */
static rm_status_t fit_lines(pool_t *pool, const fit_axis_t *axis, int lines, const double *values,
                             double **fitted) {
    const int n = axis->count;
    double *columns;
    NEW(pool, columns, 3 * lines * n);
    NEW(pool, *fitted, 3 * lines * axis->basis.size);
    for (int c = 0; c < 3 * lines; c++)
        for (int i = 0; i < n; i++)
            columns[c * n + band_position(axis, i)] = values[3 * (c / 3 * n + i) + c % 3];
    TRY(solve_collocation(axis, 3 * lines, columns));
    for (int c = 0; c < 3 * lines; c++)
        for (int i = 0; i < axis->basis.size; i++)
            (*fitted)[3 * i * lines + c] = columns[c * n + band_position(axis, i)];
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
        surface->net[i][3] = 1;
    }
    return RM_OK;
}
