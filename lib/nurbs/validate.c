/* Checks of a user's NURBS data, and the repairs that leave the shape as it is. */
#include "nurbs/validate.h"

#include "nurbs/refine.h"

static const char DIRECTION[2] = {'r', 's'};
/* The limits of coordinates, knots and weights. Their tenth powers still fit a double. */
static const double LARGEST = 1e30;
static const double SMALLEST = 1e-30;
/* Relative to their range: knots this close differ by rounding alone, even after some arithmetic. */
static const double SAME_KNOT = 1e-12;
/* Relative to the patch, or to the weights: two rows of the net that agree to nine digits are one. */
static const double SAME_ROW = 1e-9;

static rm_status_t check_counts(char name, int degree, int size) {
    CHECK(degree >= 1 && degree <= RM_MAX_DEGREE, RM_ERROR_ARGUMENT, "the degree along %c is %d, outside 1 to %d",
          name, degree, RM_MAX_DEGREE);
    CHECK(size > degree, RM_ERROR_ARGUMENT, "degree %d along %c needs at least %d control points, not %d", degree,
          name, degree + 1, size);
    CHECK(size <= RM_MAX_ELEMENTS * degree + 1, RM_ERROR_ARGUMENT,
          "%d control points along %c pass the limit of %d spans", size, name, RM_MAX_ELEMENTS);
    return RM_OK;
}

static int count_spans(int degree, int size, const double *knots) {
    int spans = 0;
    for (int i = degree; i < size; i++)
        if (knots[i] < knots[i + 1])
            spans++;
    return spans;
}

static rm_status_t check_knots(char name, int degree, int size, const double *knots) {
    int repeats = 0;
    for (int i = 0; i <= size + degree; i++) {
        CHECK(fabs(knots[i]) <= LARGEST, RM_ERROR_ARGUMENT, "knot %d along %c is %g; the limit is %g", i, name,
              knots[i], LARGEST);
        CHECK(i == 0 || knots[i] >= knots[i - 1], RM_ERROR_ARGUMENT,
              "knot %d along %c is %.15g, less than the %.15g before it", i, name, knots[i], knots[i - 1]);
        repeats = i > 0 && knots[i] == knots[i - 1] ? repeats + 1 : 1;
        CHECK(repeats <= degree + 1, RM_ERROR_ARGUMENT,
              "knot %d along %c repeats %g more often than the %d times that degree %d allows", i, name, knots[i],
              degree + 1, degree);
    }
    CHECK(knots[size] - knots[degree] >= SMALLEST, RM_ERROR_ARGUMENT,
          "the knots along %c leave no range: knot %d is %g, and knot %d is %g", name, degree, knots[degree], size,
          knots[size]);
    const int spans = count_spans(degree, size, knots);
    CHECK(spans <= RM_MAX_ELEMENTS, RM_ERROR_ARGUMENT, "%d knot spans along %c pass the limit of %d", spans, name,
          RM_MAX_ELEMENTS);
    return RM_OK;
}

static bool is_valid_weight(double weight) {
    return weight >= SMALLEST && weight <= LARGEST;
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
    for (int s = 0; s < data->size[1]; s++)
        for (int r = 0; r < data->size[0]; r++) {
            const int i = s * data->size[0] + r;
            const double *x = data->points + 3 * i;
            const double weight = data->weights ? data->weights[i] : 1;
            CHECK(first_not_finite(x, 3) < 0, RM_ERROR_ARGUMENT,
                  "control point %d (%d along r, %d along s) is " PLACE, i, r, s, XYZ(x));
            CHECK(is_valid_weight(weight), RM_ERROR_ARGUMENT,
                  "weight %d (%d along r, %d along s) is %g; it must be above 0 and finite", i, r, s, weight);
            vec_copy(x, surface->net[i]);
            surface->net[i][WEIGHT] = weight;
            box_include(&box, x);
        }
    TRY(check_extent(&box));
    surface_homogenise(surface);
    return RM_OK;
}

/* Knots that differ by rounding alone were meant to repeat, and would leave a span with no usable length. */
static void merge_close_knots(int degree, int size, double *knots) {
    const double end = knots[size];
    const double rounding = SAME_KNOT * (end - knots[degree]);
    for (int i = 1; i <= size + degree; i++)
        if (fabs(knots[i] - end) <= rounding)
            knots[i] = end;
        else if (knots[i] - knots[i - 1] <= rounding)
            knots[i] = knots[i - 1];
}

static rm_status_t read_basis(pool_t *pool, const nurbs_data_t *data, int d, basis_t *basis) {
    const int degree = data->degree[d];
    const int size = data->size[d];
    TRY(check_knots(DIRECTION[d], degree, size, data->knots[d]));
    double *knots;
    COPY(pool, knots, data->knots[d], size + degree + 1);
    merge_close_knots(degree, size, knots);
    TRY(check_knots(DIRECTION[d], degree, size, knots));
    return basis_create(pool, degree, size, knots, basis);
}

/* The index of the control point that is number `row` along d, and number `line` along the other direction. */
static int net_index(const surface_t *surface, int d, int row, int line) {
    return d == 0 ? line * surface->basis[0].size + row : row * surface->basis[0].size + line;
}

/* At a knot of full multiplicity a row of the net must coincide with the one before. Writes their weights' ratio.
 */
static rm_status_t check_rows_meet(const surface_t *surface, int d, int row, double size, double *ratio) {
    for (int line = 0; line < surface->basis[1 - d].size; line++) {
        const int before = net_index(surface, d, row - 1, line);
        const int after = net_index(surface, d, row, line);
        double a[3], b[3];
        surface_control_point(surface, before, a);
        surface_control_point(surface, after, b);
        const double line_ratio = surface->net[before][WEIGHT] / surface->net[after][WEIGHT];
        if (line == 0)
            *ratio = line_ratio;
        CHECK(distance(a, b) <= SAME_ROW * size && fabs(line_ratio / *ratio - 1) <= SAME_ROW, RM_ERROR_GEOMETRY,
              "the patch is torn at the knot %c = %g: its two sides differ at " PLACE " and " PLACE, DIRECTION[d],
              surface->basis[d].knots[row], XYZ(a), XYZ(b));
    }
    return RM_OK;
}

static rm_status_t continuous_basis(pool_t *pool, const basis_t *basis, basis_t *continuous) {
    SCRATCH(scratch);
    int *repeats;
    NEW(&scratch, repeats, basis->spans + 1);
    for (int i = 1; i < basis->spans; i++)
        repeats[i] = min_int(basis_repeats(basis, i), basis->degree);
    return basis_from_breaks(pool, basis->degree, basis->spans, basis->breaks, repeats, continuous);
}

/* Drops the second row, and one knot, at each knot of full multiplicity. The later rows are scaled, so that their
 * weights go on from the row that stays. */
static rm_status_t close_tears(pool_t *pool, int d, surface_t *surface) {
    const surface_t old = *surface;
    const basis_t *basis = &old.basis[d];
    const box_t box = surface_box(&old);
    TRY(continuous_basis(pool, basis, &surface->basis[d]));
    NEW(pool, surface->net, surface_points(surface));
    double scale = 1;
    int kept = 0;
    for (int row = 0; row < basis->size; row++) {
        if (row > 0 && basis->knots[row] == basis->knots[row + basis->degree]) {
            double ratio = 1;
            TRY(check_rows_meet(&old, d, row, box_size(&box), &ratio));
            scale *= ratio;
            continue;
        }
        for (int line = 0; line < old.basis[1 - d].size; line++)
            for (int c = 0; c < HOMOGENEOUS; c++)
                surface->net[net_index(surface, d, kept, line)][c] =
                    scale * old.net[net_index(&old, d, row, line)][c];
        kept++;
    }
    return RM_OK;
}

rm_status_t surface_as_given(pool_t *pool, const nurbs_data_t *data, surface_t *surface) {
    for (int d = 0; d < 2; d++)
        TRY(check_counts(DIRECTION[d], data->degree[d], data->size[d]));
    CHECK((double)data->size[0] * data->size[1] <= MAX_CONTROL_POINTS, RM_ERROR_ARGUMENT,
          "%d x %d control points pass the limit of %d", data->size[0], data->size[1], MAX_CONTROL_POINTS);
    *surface = (surface_t){0};
    for (int d = 0; d < 2; d++)
        TRY(read_basis(pool, data, d, &surface->basis[d]));
    return read_net(pool, data, surface);
}

rm_status_t surface_from_data(pool_t *pool, const nurbs_data_t *data, surface_t *surface) {
    SCRATCH(scratch);
    surface_t given;
    TRY(surface_as_given(&scratch, data, &given));
    const double domain[4] = {basis_start(&given.basis[0]), basis_end(&given.basis[0]),
                              basis_start(&given.basis[1]), basis_end(&given.basis[1])};
    surface_t clamped;
    TRY(surface_restrict(&scratch, &given, domain, &clamped));
    for (int d = 0; d < 2; d++)
        TRY(close_tears(&scratch, d, &clamped));
    return surface_copy(pool, &clamped, surface);
}

rm_status_t loop_curve_from_data(pool_t *pool, const loop_data_t *data, nurbs_curve_t *curve) {
    TRY(check_counts('t', data->degree, data->size));
    TRY(check_knots('t', data->degree, data->size, data->knots));
    TRY(nurbs_curve_create(pool, data->degree, data->size, data->knots, curve));
    for (int i = 0; i < data->size; i++) {
        const double *point = data->points + 2 * i;
        const double weight = data->weights ? data->weights[i] : 1;
        CHECK(fabs(point[0]) <= LARGEST && fabs(point[1]) <= LARGEST, RM_ERROR_ARGUMENT,
              "point %d of the loop is (%g, %g)", i, point[0], point[1]);
        CHECK(is_valid_weight(weight), RM_ERROR_ARGUMENT,
              "weight %d of the loop is %g; it must be above 0 and finite", i, weight);
        nurbs_curve_set_point(curve, i, (const double[3]){point[0], point[1], 0}, weight);
    }
    return RM_OK;
}
