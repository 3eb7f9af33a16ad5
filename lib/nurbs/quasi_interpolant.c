#include "nurbs/quasi_interpolant.h"

#include "base/vec.h"

/* Coefficients of the product of (x - root) over the roots but one, from the highest power down. */
static void expand(int count, const double *roots, int skipped, double *powers) {
    powers[0] = 1;
    for (int j = 0, n = 0; j < count; j++) {
        if (j == skipped)
            continue;
        powers[++n] = 0;
        for (int i = n; i > 0; i--)
            powers[i] -= roots[j] * powers[i - 1];
    }
}

/* A B-spline's coefficient is the blossom, at its knots, of the polynomial through the samples in the middle of its
 * support. Returns the first of those samples. */
static int coefficient_weights(int degree, int per_cell, int intervals, int function, double *weights) {
    const double centre = per_cell * (function - (degree - 1) / 2.0);
    const int first = (int)clamp(floor(centre - degree / 2.0 + 0.25), 0, intervals - degree);
    double locations[MAX_CUBE_ORDER], knots[MAX_CUBE_ORDER], symmetric[MAX_CUBE_ORDER + 1],
        powers[MAX_CUBE_ORDER + 1];
    for (int j = 0; j <= degree; j++) {
        locations[j] = first + j - centre;
        knots[j] = centre - per_cell * (function - j);
    }
    expand(degree, knots, -1, symmetric);
    for (int j = 0; j <= degree; j++) {
        double binomial = 1, divisor = 1;
        expand(degree + 1, locations, j, powers);
        weights[j] = 0;
        for (int k = 0; k <= degree; k++) {
            weights[j] += powers[degree - k] * symmetric[k] / binomial;
            binomial = binomial * (degree - k) / (k + 1);
            divisor *= k == j ? 1 : j - k;
        }
        weights[j] /= divisor;
    }
    return first;
}

static stencil_t cell_stencil(int degree, int per_cell, int intervals, int cell) {
    double knots[2 * MAX_CUBE_ORDER] = {0}, extraction[MAX_CUBE_ORDER][MAX_ORDER] = {{0}},
                     weights[MAX_CUBE_ORDER] = {0};
    for (int i = 0; i <= 2 * degree + 1; i++)
        knots[i] = i - degree;
    for (int k = 0; k <= degree; k++) {
        extraction[k][0] = 1;
        for (int n = 1; n <= degree; n++)
            basis_raise(knots + degree, n, n <= k, extraction[k]);
    }
    stencil_t stencil = {0};
    for (int i = 0; i <= degree; i++) {
        const int first = coefficient_weights(degree, per_cell, intervals, cell + i, weights);
        stencil.first = i == 0 ? first : stencil.first;
        stencil.count = first - stencil.first + degree + 1;
        for (int k = 0; k <= degree; k++)
            for (int j = 0; j <= degree; j++)
                stencil.weight[k][first - stencil.first + j] += extraction[k][i] * weights[j];
    }
    return stencil;
}

rm_status_t quasi_axis_create(pool_t *pool, int degree, int cells, quasi_axis_t *axis) {
    const int per_cell = max_int(2, (degree + cells - 1) / cells);
    axis->intervals = per_cell * cells;
    NEW(pool, axis->stencils, cells);
    for (int cell = 0; cell < cells; cell++)
        axis->stencils[cell] = cell_stencil(degree, per_cell, axis->intervals, cell);
    return RM_OK;
}

void quasi_apply(int degree, const stencil_t *const stencils[3], const double *samples, const int stride[3],
                 double *coefficients) {
    const int order = degree + 1;
    for (int i = 0; i < cube_size(degree); i++)
        coefficients[i] = 0;
    for (int z = 0; z < stencils[2]->count; z++) {
        double plane[MAX_CUBE_ORDER * MAX_CUBE_ORDER] = {0};
        for (int y = 0; y < stencils[1]->count; y++)
            for (int i = 0; i < order; i++) {
                double line = 0;
                for (int x = 0; x < stencils[0]->count; x++)
                    line += stencils[0]->weight[i][x] * samples[x * stride[0] + y * stride[1] + z * stride[2]];
                for (int j = 0; j < order; j++)
                    plane[j * order + i] += stencils[1]->weight[j][y] * line;
            }
        for (int k = 0; k < order; k++)
            for (int n = 0; n < order * order; n++)
                coefficients[k * order * order + n] += stencils[2]->weight[k][z] * plane[n];
    }
}
