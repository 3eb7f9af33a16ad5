/* From the parameters of each type of curve to a NURBS curve. */
#include "io/iges/simple_curves.h"

#include "cad/conics.h"

/* The numbers of the parameters of each type. */
enum { ARC_Z = 1, ARC_CENTRE = 2, ARC_ENDS = 4, ARC_LAST = 7 };
enum { CONIC_COEFFICIENTS = 1, CONIC_Z = 7, CONIC_ENDS = 8, CONIC_LAST = 11 };
enum { POLYLINE_KIND = 1, POLYLINE_SIZE = 2, POLYLINE_DATA = 3 };
enum { CUBICS_SPANS = 4, CUBICS_BREAKS = 5, CUBICS_PER_SPAN = 3 * 4 };
enum { SPLINE_LAST_POINT = 1, SPLINE_DEGREE = 2, SPLINE_KNOTS = 7 };

/* The kinds of polyline: one z and then pairs, triples, or triples that each have a vector. */
enum { POLYLINE_PAIRS = 1, POLYLINE_TRIPLES = 2, POLYLINE_SEXTUPLES = 3 };

static arc_ends_t arc_ends(const double values[4]) {
    return (arc_ends_t){{values[0], values[1]}, {values[2], values[3]}};
}

static void lift(nurbs_curve_t *curve, double z) {
    for (int i = 0; i < curve->basis.size; i++)
        curve->points[i][2] = z * curve->points[i][WEIGHT];
}

static rm_status_t read_circular_arc(pool_t *pool, const double *values, chain_member_t *member) {
    const arc_ends_t ends = arc_ends(values + ARC_ENDS);
    TRY(circle_arc(pool, values + ARC_CENTRE, &ends, &member->curve));
    lift(&member->curve, values[ARC_Z]);
    member->circular = true;
    return RM_OK;
}

static conic_t conic_of(const double *values) {
    const double *c = values + CONIC_COEFFICIENTS;
    return (conic_t){c[0], c[1], c[2], c[3], c[4], c[5]};
}

static rm_status_t read_conic_arc(pool_t *pool, const double *values, chain_member_t *member) {
    const conic_t conic = conic_of(values);
    const arc_ends_t ends = arc_ends(values + CONIC_ENDS);
    TRY(conic_arc(pool, &conic, &ends, &member->curve));
    lift(&member->curve, values[CONIC_Z]);
    member->circular = conic_is_ellipse(&conic);
    return RM_OK;
}

/* Returns how many parameters each point takes. */
static int polyline_width(int kind) {
    if (kind == POLYLINE_PAIRS)
        return 2;
    return kind == POLYLINE_TRIPLES ? 3 : 6;
}

static int polyline_first_point(int kind) {
    return kind == POLYLINE_PAIRS ? POLYLINE_DATA + 1 : POLYLINE_DATA;
}

static rm_status_t read_polyline(pool_t *pool, const double *values, nurbs_curve_t *curve) {
    const int kind = (int)values[POLYLINE_KIND];
    const int size = (int)values[POLYLINE_SIZE];
    TRY(polyline_create(pool, size, curve));
    for (int i = 0; i < size; i++) {
        const double *x = values + polyline_first_point(kind) + i * polyline_width(kind);
        const double z = kind == POLYLINE_PAIRS ? values[POLYLINE_DATA] : x[2];
        nurbs_curve_set_point(curve, i, (const double[3]){x[0], x[1], z}, 1);
    }
    return RM_OK;
}

/* Writes control point i of the cubic that is the sum of c[k] t^k, for t from 0 to `length`. Each coordinate has
 * its four c in turn. */
static void cubic_control_point(const double *coefficients, double length, int i, double x[3]) {
    static const double to_bezier[4][4] = {{1}, {1, 1.0 / 3}, {1, 2.0 / 3, 1.0 / 3}, {1, 1, 1, 1}};
    for (int axis = 0; axis < 3; axis++) {
        x[axis] = 0;
        for (int k = 0; k < 4; k++)
            x[axis] += to_bezier[i][k] * coefficients[4 * axis + k] * pow(length, k);
    }
}

/* A parametric spline is cubics in powers of the distance from each break. Where two meet, the later one counts. */
static rm_status_t read_cubics(pool_t *pool, const double *values, nurbs_curve_t *curve) {
    const int spans = (int)values[CUBICS_SPANS];
    const int size = 3 * spans + 1;
    const double *breaks = values + CUBICS_BREAKS;
    const double *coefficients = breaks + spans + 1;
    double *knots;
    NEW(pool, knots, size + 4);
    knots[0] = breaks[0];
    for (int i = 0; i <= spans; i++)
        for (int k = 1; k <= 3; k++)
            knots[3 * i + k] = breaks[i];
    knots[size + 3] = breaks[spans];
    TRY(check_curve_knots(3, size, knots));
    TRY(nurbs_curve_create(pool, 3, size, knots, curve));
    for (int span = 0; span < spans; span++)
        for (int i = 0; i < 4; i++) {
            double x[3];
            cubic_control_point(coefficients + CUBICS_PER_SPAN * span, breaks[span + 1] - breaks[span], i, x);
            nurbs_curve_set_point(curve, 3 * span + i, x, 1);
        }
    return RM_OK;
}

/* The knots are followed by the weights, the points, and the range that is meant. */
static rm_status_t read_nurbs_curve(pool_t *pool, const entity_t *entity, nurbs_curve_t *curve) {
    const int size = (int)entity->values[SPLINE_LAST_POINT] + 1;
    const int degree = (int)entity->values[SPLINE_DEGREE];
    const double *knots = entity->values + SPLINE_KNOTS;
    const double *weights = knots + size + degree + 1;
    const double *points = weights + size;
    const int range_at = (int)(points + 3 * size - entity->values);
    nurbs_curve_t whole;
    TRY(check_curve_knots(degree, size, knots));
    TRY(nurbs_curve_create(pool, degree, size, knots, &whole));
    for (int i = 0; i < size; i++) {
        CHECK(weights[i] > 0, RM_ERROR_FILE, "weight %d is %g; it must be above 0", i, weights[i]);
        nurbs_curve_set_point(&whole, i, points + 3 * i, weights[i]);
    }
    double range[2];
    TRY(narrow_range(&whole.basis, entity_optional(entity, range_at), entity_optional(entity, range_at + 1),
                     range));
    return nurbs_curve_restrict(pool, &whole, range, curve);
}

static rm_status_t check_points(double count, int least) {
    CHECK(count >= least && count <= MAX_CURVE_POINTS, RM_ERROR_FILE, "it has %.0f points, outside %d to %d", count,
          least, MAX_CURVE_POINTS);
    return RM_OK;
}

static rm_status_t count_polyline_parameters(const entity_t *entity, double *count) {
    const double kind = entity_optional(entity, POLYLINE_KIND);
    const double size = entity_optional(entity, POLYLINE_SIZE);
    CHECK(is_whole(kind, POLYLINE_PAIRS, POLYLINE_SEXTUPLES), RM_ERROR_FILE,
          "its kind of data is %g, not 1, 2 or 3", kind);
    *count = polyline_first_point((int)kind) - 1 + polyline_width((int)kind) * size;
    return check_points(size, 2);
}

static rm_status_t count_cubics_parameters(const entity_t *entity, double *count) {
    const double spans = entity_optional(entity, CUBICS_SPANS);
    *count = CUBICS_BREAKS + (1 + CUBICS_PER_SPAN) * spans;
    return check_points(3 * floor(spans) + 1, 4);
}

static rm_status_t count_nurbs_parameters(const entity_t *entity, double *count) {
    const double size = entity_optional(entity, SPLINE_LAST_POINT) + 1;
    const double degree = entity_optional(entity, SPLINE_DEGREE);
    CHECK(is_whole(degree, 1, RM_MAX_DEGREE), RM_ERROR_FILE, "its degree is %g, outside 1 to %d", degree,
          RM_MAX_DEGREE);
    const double knots = size + degree + 1;
    *count = SPLINE_KNOTS - 1 + knots + 4 * size;
    return check_points(size, (int)degree + 1);
}

/* Finds how many parameters the curve must have, once its first ones are found sound. */
static rm_status_t count_parameters(const entity_t *entity, double *count) {
    switch (entity->type) {
    case IGES_COPIOUS_DATA:
        return count_polyline_parameters(entity, count);
    case IGES_PARAMETRIC_SPLINE_CURVE:
        return count_cubics_parameters(entity, count);
    case IGES_NURBS_CURVE:
        return count_nurbs_parameters(entity, count);
    case IGES_CIRCULAR_ARC:
        *count = ARC_LAST;
        return RM_OK;
    case IGES_CONIC_ARC:
        *count = CONIC_LAST;
        return RM_OK;
    default:
        *count = LINE_LAST;
        return RM_OK;
    }
}

static rm_status_t read_member(pool_t *pool, const entity_t *entity, chain_member_t *member) {
    switch (entity->type) {
    case IGES_COPIOUS_DATA:
        return read_polyline(pool, entity->values, &member->curve);
    case IGES_PARAMETRIC_SPLINE_CURVE:
        return read_cubics(pool, entity->values, &member->curve);
    case IGES_NURBS_CURVE:
        return read_nurbs_curve(pool, entity, &member->curve);
    case IGES_CIRCULAR_ARC:
        return read_circular_arc(pool, entity->values, member);
    case IGES_CONIC_ARC:
        return read_conic_arc(pool, entity->values, member);
    default:
        return nurbs_curve_line(pool, entity->values + LINE_FROM, entity->values + LINE_TO, &member->curve);
    }
}

bool entity_is_simple_curve(const entity_t *entity) {
    switch (entity->type) {
    case IGES_CIRCULAR_ARC:
    case IGES_CONIC_ARC:
    case IGES_COPIOUS_DATA:
    case IGES_LINE:
    case IGES_PARAMETRIC_SPLINE_CURVE:
    case IGES_NURBS_CURVE:
        return true;
    default:
        return false;
    }
}

rm_status_t iges_simple_curve(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *placement,
                              chain_t *chain) {
    const double work_per_curve = 40;
    double count;
    TRY(entity_need(iges, entity, 1));
    TRY_ENTITY(entity, count_parameters(entity, &count));
    TRY(entity_need(iges, entity, count));
    const double work_per_parameter = entity->type == IGES_NURBS_CURVE ? entity->values[SPLINE_DEGREE] : 1;
    TRY_ENTITY(entity, reader_spend(iges->reader, work_per_curve + count * work_per_parameter));
    chain_member_t member = {0};
    TRY_ENTITY(entity, read_member(pool, entity, &member));
    curve_transform(&member.curve, placement);
    TRY_ENTITY(entity, check_curve_net(&member.curve));
    /* Of the conics, only an ellipse along the axes has the standard's parameter. */
    if (entity->type == IGES_CONIC_ARC)
        chain->unparametrised = !member.circular || conic_of(entity->values).xy != 0;
    return chain_push(pool, chain, &member);
}
