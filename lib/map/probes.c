/* Comparing a map with a spline row by row: the spline is restricted to a curve along each row of the lattice. */
#include "map/probes.h"

#include "map/chebyshev.h"

/* Every other row is shifted by half a step, as a hexagonal lattice covers the plane with the fewest points. No
 * point of the domain is farther than 1/418 from this one. A batch hides the cost of a call into Python, and stays
 * in the cache. */
enum { COLUMNS = 240, ROWS = 280, ROW_POINTS = COLUMNS + 2, BATCH_ROWS = 8, BATCH = BATCH_ROWS * ROW_POINTS };

/* A column of the lattice, with the basis functions there. */
typedef struct {
    double r, value[CHEBYSHEV_POINTS];
    int span;
} probe_column_t;

typedef struct {
    const surface_t *surface;
    probe_column_t (*columns)[ROW_POINTS]; /* of the even and the odd rows */
    double (*curve)[HOMOGENEOUS];          /* the control points of the surface along one row */
    map_probe_t *worst;                    /* with the squares of their misfits */
} map_comparison_t;

static void place_columns(const basis_t *basis, double shift, probe_column_t *columns) {
    const double range[2] = {basis_start(basis), basis_end(basis)};
    for (int i = 0; i < ROW_POINTS; i++) {
        basis_values_t at;
        columns[i].r = lerp(range, clamp((i - shift) / COLUMNS, 0, 1));
        columns[i].span = basis_span(basis, columns[i].r);
        basis_eval(basis, columns[i].span, columns[i].r, 0, &at);
        for (int k = 0; k < CHEBYSHEV_POINTS; k++)
            columns[i].value[k] = at.d[k][0];
    }
}

static void restrict_to_row(const surface_t *surface, int span, double s, double (*curve)[HOMOGENEOUS]) {
    const int size = surface->basis[0].size;
    basis_values_t at;
    basis_eval(&surface->basis[1], span, s, 0, &at);
    for (int i = 0; i < size; i++) {
        vec_copy(surface->origin, curve[i]);
        for (int k = 0; k < CHEBYSHEV_POINTS; k++)
            vec_add(at.d[k][0], surface->net[(at.first + k) * size + i], curve[i]);
    }
}

static void compare_row(const map_comparison_t *comparison, const probe_column_t *columns, double s,
                        const double *x) {
    const basis_t *basis = comparison->surface->basis;
    const int span = basis_span(&basis[1], s);
    restrict_to_row(comparison->surface, span, s, comparison->curve);
    for (int i = 0; i < ROW_POINTS; i++) {
        double(*control)[HOMOGENEOUS] = comparison->curve + basis[0].first[columns[i].span];
        double gap[3] = {x[3 * i], x[3 * i + 1], x[3 * i + 2]};
#pragma GCC unroll 11
        for (int k = 0; k < CHEBYSHEV_POINTS; k++) {
            gap[0] -= columns[i].value[k] * control[k][0];
            gap[1] -= columns[i].value[k] * control[k][1];
            gap[2] -= columns[i].value[k] * control[k][2];
        }
        const double square = gap[0] * gap[0] + gap[1] * gap[1] + gap[2] * gap[2];
        map_probe_t *worst = &comparison->worst[span * basis[0].spans + columns[i].span];
        if (square > worst->misfit)
            *worst = (map_probe_t){{columns[i].r, s}, {x[3 * i], x[3 * i + 1], x[3 * i + 2]}, square};
    }
}

static const probe_column_t *row_columns(const map_comparison_t *comparison, int row) {
    const bool is_shifted = row % 2 == 1;
    return comparison->columns[is_shifted ? 1 : 0];
}

static rm_status_t compare_rows(const map_comparison_t *comparison, const map_t *map) {
    const rect_t domain = surface_domain(comparison->surface);
    SCRATCH(scratch);
    double(*param)[2], (*x)[3];
    NEW(&scratch, param, BATCH);
    NEW(&scratch, x, BATCH);
    for (int first = 0; first <= ROWS; first += BATCH_ROWS) {
        const int rows = min_int(BATCH_ROWS, ROWS + 1 - first);
        for (int j = 0; j < rows; j++) {
            const double s = lerp(domain.range[1], (double)(first + j) / ROWS);
            const probe_column_t *columns = row_columns(comparison, first + j);
            for (int i = 0; i < ROW_POINTS; i++) {
                param[j * ROW_POINTS + i][0] = columns[i].r;
                param[j * ROW_POINTS + i][1] = s;
            }
        }
        TRY(map_eval(map, rows * ROW_POINTS, (double *)param, (double *)x));
        for (int j = 0; j < rows; j++)
            compare_row(comparison, row_columns(comparison, first + j), param[j * ROW_POINTS][1],
                        (double *)(x + j * ROW_POINTS));
    }
    return RM_OK;
}

rm_status_t worst_probes(pool_t *pool, const map_t *map, const surface_t *surface, map_probe_t **worst) {
    const int elements = surface->basis[0].spans * surface->basis[1].spans;
    SCRATCH(scratch);
    map_comparison_t comparison = {.surface = surface};
    NEW(&scratch, comparison.columns, 2);
    NEW(&scratch, comparison.curve, surface->basis[0].size);
    NEW(pool, comparison.worst, elements);
    place_columns(&surface->basis[0], 0, comparison.columns[0]);
    place_columns(&surface->basis[0], 0.5, comparison.columns[1]);
    TRY(compare_rows(&comparison, map));
    for (int e = 0; e < elements; e++)
        comparison.worst[e].misfit = sqrt(comparison.worst[e].misfit);
    *worst = comparison.worst;
    return RM_OK;
}
