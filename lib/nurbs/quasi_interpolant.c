/* A B-spline's coefficient is the blossom, at its knots, of the polynomial through the samples in the middle of its
 * support. Bezier extraction then gives the Bernstein coefficients of each cell. */
#include "nurbs/quasi_interpolant.h"

#include "base/assert.h"
#include "base/vec.h"

/* The samples' midpoint is a multiple of half their spacing. This rounds it to a sample clear of any tie. */
static const double ROUNDING_OFFSET = 0.25;

/* Writes the coefficients of the product of (x - root), from the highest power down. The root `skipped` is left
 * out, unless that is -1. */
static void expand_product(int count, const double *roots, int skipped, double *powers) {
    powers[0] = 1;
    int degree = 0;
    for (int j = 0; j < count; j++) {
        if (j == skipped)
            continue;
        degree++;
        powers[degree] = 0;
        for (int i = degree; i > 0; i--)
            powers[i] -= roots[j] * powers[i - 1];
    }
}

/* The blossom of x^k is the elementary symmetric function k of its arguments, over the binomial (degree, k). */
static double blossom(int degree, const double *powers, const double *symmetric) {
    double sum = 0;
    double binomial = 1;
    for (int k = 0; k <= degree; k++) {
        sum += powers[degree - k] * symmetric[k] / binomial;
        binomial = binomial * (degree - k) / (k + 1);
    }
    return sum;
}

/* The denominator of Lagrange polynomial j on the integers from 0 to `degree`. */
static double lagrange_denominator(int degree, int j) {
    double product = 1;
    for (int k = 0; k <= degree; k++)
        if (k != j)
            product *= j - k;
    return product;
}

/* Writes the weights of degree + 1 samples in a B-spline's coefficient, and returns the first of those samples.
 * Positions count in samples from the middle of its support. */
static int coefficient_weights(int degree, int per_cell, int intervals, int function, double *weights) {
    const double centre = per_cell * (function - (degree - 1) / 2.0);
    const int first = (int)clamp(floor(centre - degree / 2.0 + ROUNDING_OFFSET), 0, intervals - degree);
    double positions[MAX_CUBE_ORDER], negated_knots[MAX_CUBE_ORDER];
    for (int j = 0; j <= degree; j++) {
        positions[j] = first + j - centre;
        negated_knots[j] = centre - per_cell * (function - j);
    }
    double symmetric[MAX_CUBE_ORDER + 1];
    expand_product(degree, negated_knots, -1, symmetric);
    for (int j = 0; j <= degree; j++) {
        double powers[MAX_CUBE_ORDER + 1];
        expand_product(degree + 1, positions, j, powers);
        weights[j] = blossom(degree, powers, symmetric) / lagrange_denominator(degree, j);
    }
    return first;
}

/* Bernstein coefficient k of a uniform B-spline on [0, 1] is its blossom at k ones and degree - k zeros. */
static void uniform_extraction(int degree, double extraction[][MAX_ORDER]) {
    double knots[2 * MAX_CUBE_ORDER] = {0};
    for (int i = 0; i <= 2 * degree + 1; i++)
        knots[i] = i - degree;
    for (int k = 0; k <= degree; k++) {
        extraction[k][0] = 1;
        for (int n = 1; n <= degree; n++)
            basis_raise(knots + degree, n, n <= k ? 1 : 0, extraction[k]);
    }
}

static stencil_t cell_stencil(int degree, int per_cell, int intervals, int cell) {
    double extraction[MAX_CUBE_ORDER][MAX_ORDER] = {{0}};
    uniform_extraction(degree, extraction);
    stencil_t stencil = {0};
    for (int i = 0; i <= degree; i++) {
        double weights[MAX_CUBE_ORDER] = {0};
        const int first = coefficient_weights(degree, per_cell, intervals, cell + i, weights);
        if (i == 0)
            stencil.first = first;
        const int offset = first - stencil.first;
        stencil.count = offset + degree + 1;
        ASSERT(stencil.count <= MAX_STENCIL);
        for (int k = 0; k <= degree; k++)
            for (int j = 0; j <= degree; j++)
                stencil.weight[k][offset + j] += extraction[k][i] * weights[j];
    }
    return stencil;
}

/* A cell has two intervals, or more if the axis would have too few samples for one polynomial. */
rm_status_t quasi_axis_create(pool_t *pool, int degree, int cells, quasi_axis_t *axis) {
    const int per_cell = max_int(2, (degree + cells - 1) / cells);
    axis->intervals = per_cell * cells;
    NEW(pool, axis->stencils, cells);
    for (int cell = 0; cell < cells; cell++)
        axis->stencils[cell] = cell_stencil(degree, per_cell, axis->intervals, cell);
    return RM_OK;
}

/* Sum factorisation: along x, then y, then z. */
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
