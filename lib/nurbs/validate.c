#include "nurbs/validate.h"

#include "nurbs/refine.h"

#include <string.h>

static const char DIRECTION[2] = {'r', 's'};
static const double LARGEST = 1e30, SMALLEST = 1e-30;

static rm_status_t check_counts(char name, int degree, int size) {
    CHECK(degree >= 1 && degree <= RM_MAX_DEGREE, RM_ERROR_ARGUMENT, "the degree along %c is %d, outside 1 to %d",
          name, degree, RM_MAX_DEGREE);
    CHECK(size > degree, RM_ERROR_ARGUMENT, "degree %d along %c needs at least %d control points, not %d", degree,
          name, degree + 1, size);
    CHECK(size <= RM_MAX_ELEMENTS * degree + 1, RM_ERROR_ARGUMENT,
          "%d control points along %c pass the limit of %d spans", size, name, RM_MAX_ELEMENTS);
    return RM_OK;
}

static rm_status_t check_knots(char name, int degree, int size, const double *knots) {
    int repeats = 0, spans = 0;
    for (int i = 0; i <= size + degree; i++) {
        CHECK(fabs(knots[i]) <= LARGEST, RM_ERROR_ARGUMENT, "knot %d along %c is %g; the limit is %g", i, name,
              knots[i], LARGEST);
        CHECK(i == 0 || knots[i] >= knots[i - 1], RM_ERROR_ARGUMENT,
              "knot %d along %c is %.15g, less than the %.15g before it", i, name, knots[i], knots[i - 1]);
        repeats = i > 0 && knots[i] == knots[i - 1] ? repeats + 1 : 1;
        CHECK(repeats <= degree + 1, RM_ERROR_ARGUMENT,
              "knot %d along %c repeats %g more often than the %d times that degree %d allows", i, name, knots[i],
              degree + 1, degree);
        spans += i > degree && i <= size && repeats == 1;
    }
    CHECK(knots[size] - knots[degree] >= SMALLEST, RM_ERROR_ARGUMENT,
          "the knots along %c leave no range: knot %d is %g, and knot %d is %g", name, degree, knots[degree], size,
          knots[size]);
    CHECK(spans <= RM_MAX_ELEMENTS, RM_ERROR_ARGUMENT, "%d knot spans along %c pass the limit of %d", spans, name,
          RM_MAX_ELEMENTS);
    return RM_OK;
}

rm_status_t check_extent(const box_t *box) {
    CHECK(norm(box->low) <= LARGEST && norm(box->high) <= LARGEST, RM_ERROR_ARGUMENT,
          "the patch reaches from " PLACE " to " PLACE ", past the limit of %g", XYZ(box->low), XYZ(box->high),
          LARGEST);
    CHECK(box_size(box) >= SMALLEST, RM_ERROR_GEOMETRY, "the patch has no area: all of it lies at " PLACE,
          XYZ(box->low));
    return RM_OK;
}

static rm_status_t read_net(pool_t *pool, const nurbs_data_t *data, surface_t *surface) {
    NEW(pool, surface->net, surface_points(surface));
    box_t box = box_empty();
    for (int i = 0; i < surface_points(surface); i++) {
        const double *x = data->points + 3 * i, weight = data->weights ? data->weights[i] : 1;
        const int r = i % data->size[0], s = i / data->size[0];
        CHECK(first_not_finite(x, 3) < 0, RM_ERROR_ARGUMENT, "control point %d (%d along r, %d along s) is " PLACE,
              i, r, s, XYZ(x));
        CHECK(weight >= SMALLEST && weight <= LARGEST, RM_ERROR_ARGUMENT,
              "weight %d (%d along r, %d along s) is %g; it must be above 0 and finite", i, r, s, weight);
        vec_copy(x, surface->net[i]);
        surface->net[i][3] = weight;
        box_include(&box, x);
    }
    TRY(check_extent(&box));
    surface_homogenise(surface);
    return RM_OK;
}

/* Knots that differ by rounding alone were meant to repeat, and would leave a span with no usable length. */
static rm_status_t read_basis(pool_t *pool, const nurbs_data_t *data, int d, basis_t *basis) {
    const int degree = data->degree[d], size = data->size[d];
    TRY(check_knots(DIRECTION[d], degree, size, data->knots[d]));
    double *knots;
    COPY(pool, knots, data->knots[d], size + degree + 1);
    const double end = knots[size], rounding = 1e-12 * (end - knots[degree]);
    for (int i = 1; i <= size + degree; i++)
        if (fabs(knots[i] - end) <= rounding)
            knots[i] = end;
        else if (knots[i] - knots[i - 1] <= rounding)
            knots[i] = knots[i - 1];
    TRY(check_knots(DIRECTION[d], degree, size, knots));
    return basis_create(pool, degree, size, knots, basis);
}

/* At a knot of full multiplicity two rows of the net must coincide. Returns the ratio of their weights. */
static rm_status_t check_rows_meet(const surface_t *surface, int d, int row, double size, double *ratio) {
    const int stride[2] = {1, surface->basis[0].size};
    for (int line = 0; line < surface->basis[1 - d].size; line++) {
        const int after = row * stride[d] + line * stride[1 - d], before = after - stride[d];
        double a[3], b[3];
        surface_control_point(surface, before, a);
        surface_control_point(surface, after, b);
        const double here = surface->net[before][3] / surface->net[after][3];
        if (line == 0)
            *ratio = here;
        CHECK(distance(a, b) <= 1e-9 * size && fabs(here / *ratio - 1) <= 1e-9, RM_ERROR_GEOMETRY,
              "the patch is torn at the knot %c = %g: its two sides differ at " PLACE " and " PLACE, DIRECTION[d],
              surface->basis[d].knots[row], XYZ(a), XYZ(b));
    }
    return RM_OK;
}

/* Drops the second row, and one knot, at each knot of full multiplicity. */
static rm_status_t close_tears(pool_t *pool, int d, surface_t *surface) {
    const surface_t old = *surface;
    const basis_t *basis = &old.basis[d];
    const box_t box = surface_box(&old);
    SCRATCH(scratch);
    int *repeats;
    NEW(&scratch, repeats, basis->spans + 1);
    for (int i = 1; i < basis->spans; i++)
        repeats[i] = min_int(basis_repeats(basis, i), basis->degree);
    TRY(basis_from_breaks(pool, basis->degree, basis->spans, basis->breaks, repeats, &surface->basis[d]));
    NEW(pool, surface->net, surface_points(surface));
    const int old_stride[2] = {1, old.basis[0].size}, stride[2] = {1, surface->basis[0].size};
    double scale = 1;
    for (int row = 0, kept = 0; row < basis->size; row++) {
        if (row > 0 && basis->knots[row] == basis->knots[row + basis->degree]) {
            double ratio = 1;
            TRY(check_rows_meet(&old, d, row, box_size(&box), &ratio));
            scale *= ratio;
            continue;
        }
        for (int line = 0; line < old.basis[1 - d].size; line++)
            for (int c = 0; c < 4; c++)
                surface->net[kept * stride[d] + line * stride[1 - d]][c] =
                    scale * old.net[row * old_stride[d] + line * old_stride[1 - d]][c];
        kept++;
    }
    return RM_OK;
}

rm_status_t surface_from_data(pool_t *pool, const nurbs_data_t *data, surface_t *surface) {
    for (int d = 0; d < 2; d++)
        TRY(check_counts(DIRECTION[d], data->degree[d], data->size[d]));
    CHECK((double)data->size[0] * data->size[1] <= MAX_CONTROL_POINTS, RM_ERROR_ARGUMENT,
          "%d x %d control points pass the limit of %d", data->size[0], data->size[1], MAX_CONTROL_POINTS);
    SCRATCH(scratch);
    surface_t given = {0}, clamped;
    double domain[4];
    for (int d = 0; d < 2; d++) {
        TRY(read_basis(&scratch, data, d, &given.basis[d]));
        domain[2 * d] = basis_start(&given.basis[d]);
        domain[2 * d + 1] = basis_end(&given.basis[d]);
    }
    TRY(read_net(&scratch, data, &given));
    TRY(surface_restrict(&scratch, &given, domain, &clamped));
    TRY(close_tears(&scratch, 0, &clamped));
    TRY(close_tears(&scratch, 1, &clamped));
    return surface_copy(pool, &clamped, surface);
}

/* As a spline along r of degree 0 along s, so that the routines for surfaces serve. */
static rm_status_t read_curve(pool_t *pool, const loop_data_t *data, surface_t *curve) {
    TRY(check_counts('t', data->degree, data->size));
    TRY(check_knots('t', data->degree, data->size, data->knots));
    *curve = (surface_t){0};
    TRY(basis_create(pool, data->degree, data->size, data->knots, &curve->basis[0]));
    TRY(basis_create(pool, 0, 1, (const double[2]){0, 1}, &curve->basis[1]));
    NEW(pool, curve->net, data->size);
    for (int i = 0; i < data->size; i++) {
        const double *point = data->points + 2 * i, weight = data->weights ? data->weights[i] : 1;
        CHECK(fabs(point[0]) <= LARGEST && fabs(point[1]) <= LARGEST, RM_ERROR_ARGUMENT,
              "point %d of the loop is (%g, %g)", i, point[0], point[1]);
        CHECK(weight >= SMALLEST && weight <= LARGEST, RM_ERROR_ARGUMENT,
              "weight %d of the loop is %g; it must be above 0 and finite", i, weight);
        vec_scale(weight, (const double[3]){point[0], point[1], 1}, curve->net[i]);
    }
    return RM_OK;
}

static rm_status_t close_loop(trim_loop_t *loop) {
    const rect_t window = loop_rect(loop, true);
    for (int k = 0; k < loop->arcs.count; k++) {
        const double *end = bezier_end(&loop->arcs.items[k]);
        double *start = loop->arcs.items[(k + 1) % loop->arcs.count].control[0];
        CHECK(fabs(end[0] - start[0]) <= 1e-6 * rect_width(&window, 0) &&
                  fabs(end[1] - start[1]) <= 1e-6 * rect_width(&window, 1),
              RM_ERROR_GEOMETRY, "the loop is not closed: it stops at (%g, %g), and goes on at (%g, %g)", end[0],
              end[1], start[0], start[1]);
        vec_copy(end, start);
    }
    CHECK(fabs(loop_area(loop)) > 1e-9 * rect_width(&window, 0) * rect_width(&window, 1), RM_ERROR_GEOMETRY,
          "the loop has no area, or crosses itself");
    return RM_OK;
}

rm_status_t loop_from_data(pool_t *pool, const loop_data_t *data, trim_loop_t *loop) {
    SCRATCH(scratch);
    surface_t curve;
    TRY(read_curve(&scratch, data, &curve));
    for (int span = 0; span < curve.basis[0].spans; span++) {
        const double *ends = curve.basis[0].breaks + span;
        surface_t part;
        bezier_t arc = {.degree = data->degree};
        TRY(surface_restrict(&scratch, &curve, (const double[4]){ends[0], ends[1], 0, 1}, &part));
        for (int i = 0; i <= arc.degree; i++)
            vec_copy(part.net[i], arc.control[i]);
        bezier_standardise(&arc);
        PUSH(pool, loop->arcs, arc);
    }
    return close_loop(loop);
}
