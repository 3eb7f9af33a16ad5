/* A spline lists its knots with their multiplicities, or its type implies them. A rational one is a complex
 * instance, with the weights in a record of their own. */
#include "io/step/splines.h"

#include "cad/chain.h"
#include "io/step/placements.h"

/* The types that give the knots of a curve, or those of a surface. */
typedef struct {
    step_type_t listed, uniform, quasi_uniform, bezier;
    int directions;
} knot_types_t;

static const knot_types_t CURVE_KNOTS = {STEP_B_SPLINE_CURVE_WITH_KNOTS, STEP_UNIFORM_CURVE,
                                         STEP_QUASI_UNIFORM_CURVE, STEP_BEZIER_CURVE, 1};
static const knot_types_t SURFACE_KNOTS = {STEP_B_SPLINE_SURFACE_WITH_KNOTS, STEP_UNIFORM_SURFACE,
                                           STEP_QUASI_UNIFORM_SURFACE, STEP_BEZIER_SURFACE, 2};

/* One direction of a spline. */
typedef struct {
    int d, degree, size;
    double *knots;
} spline_direction_t;

/* The multiplicities of each direction come first, and then the knots of each. */
static rm_status_t read_listed_knots(const attributes_t *own, int directions, spline_direction_t *along) {
    const int needed = along->size + along->degree + 1;
    attributes_t multiplicities, values;
    TRY(attribute_list(own, along->d, &multiplicities));
    TRY(attribute_list(own, directions + along->d, &values));
    CHECK_INSTANCE(own->instance, multiplicities.count == values.count, RM_ERROR_FILE,
                   "it has %d knots, but %d multiplicities", values.count, multiplicities.count);
    long count = 0;
    for (int i = 0; i < values.count; i++) {
        int repeats;
        double knot;
        TRY(attribute_integer(&multiplicities, i, 1, along->degree + 1, &repeats));
        TRY(attribute_number(&values, i, &knot));
        for (int k = 0; k < repeats; k++) {
            if (count < needed)
                along->knots[count] = knot;
            count++;
        }
    }
    CHECK_INSTANCE(own->instance, count == needed, RM_ERROR_FILE,
                   "it has %ld knots, but %d control points of degree %d need %d", count, along->size,
                   along->degree, needed);
    return RM_OK;
}

/* Implied knots are whole numbers, and the domain starts at 0. */
static rm_status_t imply_knots(const step_instance_t *instance, const knot_types_t *types,
                               spline_direction_t *along) {
    const int degree = along->degree;
    const bool is_uniform = instance_is(instance, types->uniform);
    const bool is_bezier = instance_is(instance, types->bezier);
    CHECK_INSTANCE(instance, is_uniform || is_bezier || instance_is(instance, types->quasi_uniform), RM_ERROR_FILE,
                   "it is a spline with no knots");
    CHECK_INSTANCE(instance, !is_bezier || (along->size - 1) % degree == 0, RM_ERROR_FILE,
                   "its %d control points make no Bezier segments of degree %d", along->size, degree);
    const int repeats = is_bezier ? degree : 1;
    for (int i = 0; i <= along->size + degree; i++) {
        const int position = is_uniform ? i : min_int(max_int(i, degree), along->size);
        along->knots[i] = ceil((double)(position - degree) / repeats);
    }
    return RM_OK;
}

/* Reads the degree and the knots of a direction whose size is known. */
static rm_status_t read_direction(pool_t *pool, const attributes_t *spline, const knot_types_t *types,
                                  spline_direction_t *along) {
    TRY(attribute_integer(spline, along->d, 1, RM_MAX_DEGREE, &along->degree));
    CHECK_INSTANCE(spline->instance, along->size > along->degree, RM_ERROR_FILE,
                   "degree %d needs at least %d control points, not %d", along->degree, along->degree + 1,
                   along->size);
    NEW(pool, along->knots, along->size + along->degree + 1);
    if (!instance_is(spline->instance, types->listed))
        return imply_knots(spline->instance, types, along);
    attributes_t own;
    TRY(instance_attributes(spline->step, spline->instance, types->listed, &own));
    return read_listed_knots(&own, types->directions, along);
}

/* Takes attribute k as a list of `count` items. */
static rm_status_t take_row(const attributes_t *owner, int k, int count, attributes_t *row) {
    TRY(attribute_list(owner, k, row));
    CHECK_INSTANCE(owner->instance, row->count == count, RM_ERROR_FILE,
                   "a list of its points or weights has %d items, where %d should stand", row->count, count);
    return RM_OK;
}

/* Takes the list of a rational spline's weights. It is empty if the spline is not rational. */
static rm_status_t take_weights(const attributes_t *spline, step_type_t rational, int count,
                                attributes_t *weights) {
    *weights = (attributes_t){0};
    if (!instance_is(spline->instance, rational))
        return RM_OK;
    attributes_t own;
    TRY(instance_attributes(spline->step, spline->instance, rational, &own));
    return take_row(&own, 0, count, weights);
}

static rm_status_t read_weighted_point(const attributes_t *points, const attributes_t *weights, int i, double x[3],
                                       double *weight) {
    *weight = 1;
    if (weights->count > 0)
        TRY(attribute_number(weights, i, weight));
    CHECK_INSTANCE(points->instance, *weight > 0, RM_ERROR_FILE, "a weight is %g; it must be above 0", *weight);
    return step_point(points, i, x);
}

rm_status_t step_spline_curve(pool_t *pool, const step_file_t *step, const step_instance_t *instance,
                              nurbs_curve_t *curve) {
    enum { POINTS = 1, WORK_PER_POINT_AND_DEGREE = 6 };
    attributes_t spline, points, weights;
    TRY(instance_attributes(step, instance, STEP_B_SPLINE_CURVE, &spline));
    TRY(attribute_list(&spline, POINTS, &points));
    CHECK_INSTANCE(instance, points.count <= MAX_CURVE_POINTS, RM_ERROR_FILE,
                   "it passes the limit of %d control points", MAX_CURVE_POINTS);
    spline_direction_t along = {.size = points.count};
    TRY(read_direction(pool, &spline, &CURVE_KNOTS, &along));
    TRY(take_weights(&spline, STEP_RATIONAL_B_SPLINE_CURVE, along.size, &weights));
    TRY_INSTANCE(instance, reader_spend(step->reader, WORK_PER_POINT_AND_DEGREE * along.degree * along.size));
    TRY_INSTANCE(instance, check_curve_knots(along.degree, along.size, along.knots));
    nurbs_curve_t given;
    TRY(nurbs_curve_create(pool, along.degree, along.size, along.knots, &given));
    for (int i = 0; i < along.size; i++) {
        double x[3], weight;
        TRY(read_weighted_point(&points, &weights, i, x, &weight));
        nurbs_curve_set_point(&given, i, x, weight);
    }
    TRY(nurbs_curve_elevate(pool, &given, along.degree, curve));
    TRY_INSTANCE(instance, check_curve_net(curve));
    return RM_OK;
}

/* The file has a row along v for each u. */
static rm_status_t read_net(pool_t *pool, const attributes_t *spline, const attributes_t *rows,
                            nurbs_data_t *data) {
    const int *size = data->size;
    attributes_t weight_rows;
    double(*points)[3], *weights;
    TRY(take_weights(spline, STEP_RATIONAL_B_SPLINE_SURFACE, size[0], &weight_rows));
    for (int i = 0; i < size[0]; i++)
        TRY(take_row(rows, i, size[1], &(attributes_t){0}));
    NEW(pool, points, size[0] * size[1]);
    NEW(pool, weights, size[0] * size[1]);
    for (int i = 0; i < size[0]; i++) {
        attributes_t row;
        attributes_t weight_row = {0};
        TRY(attribute_list(rows, i, &row));
        if (weight_rows.count > 0)
            TRY(take_row(&weight_rows, i, size[1], &weight_row));
        for (int j = 0; j < size[1]; j++)
            TRY(read_weighted_point(&row, &weight_row, j, points[j * size[0] + i], &weights[j * size[0] + i]));
    }
    data->points = points[0];
    data->weights = weights;
    return RM_OK;
}

rm_status_t step_spline_data(pool_t *pool, const step_file_t *step, const step_instance_t *instance,
                             nurbs_data_t *data) {
    enum { POINTS = 2 };
    attributes_t spline, rows;
    attributes_t first_row = {0};
    TRY(instance_attributes(step, instance, STEP_B_SPLINE_SURFACE, &spline));
    TRY(attribute_list(&spline, POINTS, &rows));
    if (rows.count > 0)
        TRY(attribute_list(&rows, 0, &first_row));
    *data = (nurbs_data_t){.size = {rows.count, first_row.count}};
    for (int d = 0; d < 2; d++) {
        spline_direction_t along = {.d = d, .size = data->size[d]};
        TRY(read_direction(pool, &spline, &SURFACE_KNOTS, &along));
        data->degree[d] = along.degree;
        data->knots[d] = along.knots;
    }
    return read_net(pool, &spline, &rows, data);
}

rm_status_t step_spline_surface(pool_t *pool, const step_file_t *step, const step_instance_t *instance,
                                surface_t *surface) {
    nurbs_data_t data;
    TRY(step_spline_data(pool, step, instance, &data));
    TRY_INSTANCE(instance, reader_validate_surface(pool, step->reader, &data, surface));
    return RM_OK;
}

bool step_spline_closes(const step_file_t *step, const step_instance_t *instance) {
    enum { CLOSED = 4 };
    attributes_t spline;
    return instance_is(instance, STEP_B_SPLINE_SURFACE) &&
           instance_attributes(step, instance, STEP_B_SPLINE_SURFACE, &spline) == RM_OK &&
           (attribute_is(&spline, CLOSED, "T") || attribute_is(&spline, CLOSED + 1, "T"));
}
