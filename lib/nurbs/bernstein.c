#include "nurbs/bernstein.h"

#include "base/roots.h"
#include "base/vec.h"

void bernstein_values(int degree, double t, int order, basis_values_t *values) {
    double lower[MAX_CUBE_ORDER] = {1};
    for (int k = degree + 1; k <= order; k++)
        for (int i = 0; i <= degree; i++)
            values->d[i][k] = 0;
    for (int n = 0; n <= degree; n++) {
        for (int i = n; i >= 0 && n > 0; i--)
            lower[i] = (1 - t) * lower[i] + (i > 0 ? t * lower[i - 1] : 0);
        const int k = degree - n;
        for (int i = 0; i <= degree && k <= order; i++)
            values->d[i][k] = lower[i];
        for (int m = n + 1; m <= degree && k <= order; m++)
            for (int i = m; i >= 0; i--)
                values->d[i][k] = m * ((i > 0 ? values->d[i - 1][k] : 0) - values->d[i][k]);
    }
}

/* Horner's scheme, in powers of t and 1 - t. */
double bernstein_sum(int degree, const double *coefficients, double t) {
    double sum = coefficients[0], factor = 1;
    for (int i = 1; i <= degree; i++) {
        factor *= t * ((degree - i + 1.0) / i);
        sum = (1 - t) * sum + factor * coefficients[i];
    }
    return sum;
}

/* De Casteljau's algorithm on `stride` neighbouring lines at once. */
static void halve_lines(int degree, int stride, int upper, double *lines) {
    for (int level = 1; level <= degree; level++)
        for (int n = 0; n <= degree - level; n++) {
            double *own = lines + (upper ? n : degree - n) * stride;
            const double *other = upper ? own + stride : own - stride;
            for (int i = 0; i < stride; i++)
                own[i] = (own[i] + other[i]) / 2;
        }
}

/* It has no more roots than its coefficients have changes of sign. */
static int isolate(int degree, const double *coefficients, double from, double width, double *roots) {
    int changes = 0, count = 0;
    for (int i = 0; i < degree; i++)
        changes += (coefficients[i] > 0) != (coefficients[i + 1] > 0);
    if (changes == 1 || (changes % 2 == 1 && width < 1e-6)) {
        bracket_t bracket = bracket_open(0, coefficients[0], 1, coefficients[degree]);
        while (bracket_narrow(&bracket, bernstein_sum(degree, coefficients, bracket.next)))
            continue;
        roots[count++] = from + width * bracket.next;
    }
    for (int upper = 0; upper < 2 && changes > 1 && width >= 1e-6; upper++) {
        double half[MAX_CUBE_ORDER] = {0};
        for (int i = 0; i <= degree; i++)
            half[i] = coefficients[i];
        halve_lines(degree, 1, upper, half);
        count += isolate(degree, half, from + upper * width / 2, width / 2, roots + count);
    }
    return count;
}

int bernstein_roots(int degree, const double *coefficients, double *roots) {
    return isolate(degree, coefficients, 0, 1, roots);
}

void cube_eval(int degree, const double *coefficients, const basis_values_t along[3], int order,
               bernstein_partials_t *partials) {
    *partials = (bernstein_partials_t){0};
    for (int z = 0; z <= degree; z++) {
        double plane[MAX_DERIVATIVE + 1][MAX_DERIVATIVE + 1] = {{0}};
        for (int y = 0; y <= degree; y++, coefficients += degree + 1)
            for (int i = 0; i <= order; i++) {
                double line = 0;
                for (int x = 0; x <= degree; x++)
                    line += along[0].d[x][i] * coefficients[x];
                for (int j = 0; i + j <= order; j++)
                    plane[i][j] += along[1].d[y][j] * line;
            }
        for (int i = 0; i <= order; i++)
            for (int j = 0; i + j <= order; j++)
                for (int k = 0; i + j + k <= order; k++)
                    partials->d[i][j][k] += along[2].d[z][k] * plane[i][j];
    }
}

void cube_range(int degree, const double *coefficients, double range[2]) {
    range[0] = range[1] = coefficients[0];
    for (int i = 1; i < cube_size(degree); i++) {
        range[0] = lesser(range[0], coefficients[i]);
        range[1] = greater(range[1], coefficients[i]);
    }
}

void cube_slope_range(int degree, const double *coefficients, int axis, double range[2]) {
    const int stride = cube_stride(degree, axis);
    range[0] = HUGE_VAL;
    range[1] = -HUGE_VAL;
    for (const double *lines = coefficients; lines < coefficients + cube_size(degree);
         lines += (degree + 1) * stride)
        for (int i = 0; i < degree * stride; i++) {
            const double slope = degree * (lines[i + stride] - lines[i]);
            range[0] = lesser(range[0], slope);
            range[1] = greater(range[1], slope);
        }
}

void cube_halve(int degree, int axis, int upper, double *coefficients) {
    const int stride = cube_stride(degree, axis);
    for (int first = 0; first < cube_size(degree); first += (degree + 1) * stride)
        halve_lines(degree, stride, upper, coefficients + first);
}

void cube_slice(int degree, const double *coefficients, int a, int k, const basis_values_t *at,
                double out[][MAX_CUBE_ORDER]) {
    const int stride[3] = {cube_stride(degree, a), cube_stride(degree, k), cube_stride(degree, 3 - a - k)};
    for (int i = 0; i <= degree; i++)
        for (int j = 0; j <= degree; j++) {
            out[i][j] = 0;
            for (int m = 0; m <= degree; m++)
                out[i][j] += at->d[m][0] * coefficients[i * stride[0] + j * stride[1] + m * stride[2]];
        }
}
