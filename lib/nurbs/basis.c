/* B-spline bases: their knots, and their values and derivatives by the Cox-de Boor recursion. */
#include "nurbs/basis.h"

#include "base/assert.h"
#include "base/lanes.h"
#include "base/vec.h"

rm_status_t basis_create(pool_t *pool, int degree, int size, const double *knots, basis_t *basis) {
    ASSERT(degree >= 0 && size > degree);
    *basis = (basis_t){.degree = degree, .size = size};
    COPY(pool, basis->knots, knots, size + degree + 1);
    NEW(pool, basis->breaks, size - degree + 1);
    NEW(pool, basis->first, size - degree);
    for (int i = degree; i < size; i++)
        if (knots[i] < knots[i + 1]) {
            basis->breaks[basis->spans] = knots[i];
            basis->first[basis->spans] = i - degree;
            basis->spans++;
        }
    basis->breaks[basis->spans] = knots[size];
    return RM_OK;
}

rm_status_t basis_from_breaks(pool_t *pool, int degree, int spans, const double *breaks, const int *repeats,
                              basis_t *basis) {
    SCRATCH(scratch);
    double *knots;
    NEW(&scratch, knots, (spans + 1) * (degree + 1));
    int count = 0;
    for (int i = 0; i <= spans; i++) {
        const bool is_end = i == 0 || i == spans;
        const int multiplicity = is_end ? degree + 1 : repeats[i];
        ASSERT(multiplicity <= degree + 1);
        for (int k = 0; k < multiplicity; k++)
            knots[count++] = breaks[i];
    }
    return basis_create(pool, degree, count - degree - 1, knots, basis);
}

rm_status_t basis_with_degree(pool_t *pool, const basis_t *basis, int degree, basis_t *other) {
    SCRATCH(scratch);
    int *repeats;
    NEW(&scratch, repeats, basis->spans + 1);
    for (int i = 1; i < basis->spans; i++) {
        const int own = basis_repeats(basis, i);
        repeats[i] = own == 1 ? 1 : max_int(1, own + degree - basis->degree);
    }
    return basis_from_breaks(pool, degree, basis->spans, basis->breaks, repeats, other);
}

rm_status_t basis_clamped(pool_t *pool, const basis_t *basis, const double range[2], int degree, basis_t *clamped) {
    ASSERT(degree >= basis->degree);
    SCRATCH(scratch);
    double *breaks;
    int *repeats;
    NEW(&scratch, breaks, basis->spans + 1);
    NEW(&scratch, repeats, basis->spans + 1);
    int spans = 1;
    for (int i = 1; i < basis->spans; i++)
        if (basis->breaks[i] > range[0] && basis->breaks[i] < range[1]) {
            breaks[spans] = basis->breaks[i];
            repeats[spans] = basis_repeats(basis, i) + degree - basis->degree;
            spans++;
        }
    breaks[0] = range[0];
    breaks[spans] = range[1];
    return basis_from_breaks(pool, degree, spans, breaks, repeats, clamped);
}

int basis_span(const basis_t *basis, double t) {
    int low = 0;
    int high = basis->spans - 1;
    while (low < high) {
        const int middle = (low + high + 1) / 2;
        if (t < basis->breaks[middle])
            high = middle - 1;
        else
            low = middle;
    }
    return low;
}

int basis_nearest_break(const basis_t *basis, double t) {
    const int span = basis_span(basis, t);
    return t - basis->breaks[span] <= basis->breaks[span + 1] - t ? span : span + 1;
}

/* From the functions of degree p - 1 to the derivatives of those of degree p, in place:
 *     N'(i, p) = p N(i, p - 1) / (t[i + p] - t[i]) - p N(i + 1, p - 1) / (t[i + p + 1] - t[i + 1]).
 * `left` points at the span's first knot. */
INLINE void differentiate(const double *left, int degree, double *values) {
    double carried = 0;
    UNROLL
    for (int j = 0; j < degree; j++) {
        const double slope = degree * values[j] / (left[j + 1] - left[j + 1 - degree]);
        values[j] = carried - slope;
        carried = slope;
    }
    values[degree] = carried;
}

/* N(i, p) = a(i) N(i, p - 1) + (1 - a(i + 1)) N(i + 1, p - 1), with a(i) = (t - t[i]) / (t[i + p] - t[i]). These
 * ratios are exactly 0 and 1 at a clamped end. */
INLINE void raise_degree(const double *left, int degree, double t, double *values) {
    double carried = 0;
    UNROLL
    for (int j = 0; j < degree; j++) {
        const double ratio = (t - left[j + 1 - degree]) / (left[j + 1] - left[j + 1 - degree]);
        const double rising = values[j] * ratio;
        values[j] = carried + (values[j] - rising);
        carried = rising;
    }
    values[degree] = carried;
}

void basis_raise(const double *left, int degree, double t, double *values) {
    raise_degree(left, degree, t, values);
}

/* Derivative k comes from the functions of degree p - k, differentiated k times. */
INLINE void eval_degree(const double *left, int p, double t, int derivatives, basis_values_t *values) {
    for (int k = p + 1; k <= derivatives; k++)
        for (int i = 0; i <= p; i++)
            values->d[i][k] = 0;
    double lower[MAX_ORDER];
    lower[0] = 1;
    UNROLL
    for (int degree = 0; degree <= p; degree++) {
        if (degree > 0)
            raise_degree(left, degree, t, lower);
        const int k = p - degree;
        if (k > MAX_DERIVATIVE || k > derivatives)
            continue;
        double derivative[MAX_ORDER];
        UNROLL
        for (int i = 0; i <= degree; i++)
            derivative[i] = lower[i];
        UNROLL
        for (int higher = degree + 1; higher <= p; higher++)
            differentiate(left, higher, derivative);
        UNROLL
        for (int i = 0; i <= p; i++)
            values->d[i][k] = derivative[i];
    }
}

/* The usual degrees have copies of their own, which keep all values in registers. */
void basis_eval(const basis_t *basis, int span, double t, int derivatives, basis_values_t *values) {
    ASSERT(span >= 0 && span < basis->spans);
    ASSERT(basis->degree < MAX_ORDER && derivatives <= MAX_DERIVATIVE);
    const int p = basis->degree;
    const double *left = basis->knots + basis->first[span] + p;
    values->first = basis->first[span];
    if (p == 1)
        eval_degree(left, 1, t, derivatives, values);
    else if (p == 2)
        eval_degree(left, 2, t, derivatives, values);
    else if (p == 3)
        eval_degree(left, 3, t, derivatives, values);
    else if (p == 4)
        eval_degree(left, 4, t, derivatives, values);
    else if (p == 5)
        eval_degree(left, 5, t, derivatives, values);
    else
        eval_degree(left, p, t, derivatives, values);
}

void basis_values_stretch(int degree, int derivatives, double length, basis_values_t *values) {
    double factor = 1;
    for (int k = 1; k <= derivatives; k++) {
        factor /= length;
        for (int i = 0; i <= degree; i++)
            values->d[i][k] *= factor;
    }
}

void basis_top_derivatives(const basis_t *basis, int span, double *values) {
    const double *left = basis->knots + basis->first[span] + basis->degree;
    const double length = basis->breaks[span + 1] - basis->breaks[span];
    values[0] = 1;
    for (int degree = 1; degree <= basis->degree; degree++) {
        differentiate(left, degree, values);
        for (int j = 0; j <= degree; j++)
            values[j] *= length;
    }
}

/* Summing the offsets from the first knot makes the mean of equal knots exact. */
double basis_greville(const basis_t *basis, int function) {
    const double *knots = basis->knots + function + 1;
    double offset = 0;
    for (int k = 1; k < basis->degree; k++)
        offset += knots[k] - knots[0];
    return knots[0] + offset / basis->degree;
}
