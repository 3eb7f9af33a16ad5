#include "io/iges/curves.h"

#include "nurbs/refine.h"

static const double LARGEST = 1e30;

/* Counter-clockwise between two points of the unit circle; all round if they are one. */
static rm_status_t circle_between(pool_t *pool, const double from[2], const double to[2], curve_t *curve) {
    const double turn = 2 * M_PI, rounding = 1e-9;
    double start = atan2(from[1], from[0]), sweep = atan2(to[1], to[0]) - start;
    start += start < -rounding ? turn : 0;
    while (sweep <= rounding)
        sweep += turn;
    return curve_circle(pool, start, start + sweep, curve);
}

static rm_status_t read_arc(pool_t *pool, const double *v, segment_t *segment) {
    const double from[2] = {v[4] - v[2], v[5] - v[3]}, to[2] = {v[6] - v[2], v[7] - v[3]};
    const double radius = hypot(from[0], from[1]);
    CHECK(fabs(hypot(to[0], to[1]) - radius) <= 1e-2 * radius, RM_ERROR_FILE,
          "the arc starts at a radius of %g, but ends at one of %g", radius, hypot(to[0], to[1]));
    TRY(circle_between(pool, from, to, &segment->curve));
    spline_transform(&segment->curve, &(affine_t){{{radius, 0, 0, v[2]}, {0, radius, 0, v[3]}, {0, 0, 0, v[1]}}});
    segment->circular = true;
    return RM_OK;
}

/* A x^2 + B x y + C y^2 + D x + E y + F, with A to F in v[1] to v[6]. */
static double conic_value(const double *v, const double x[2]) {
    return (v[1] * x[0] + v[2] * x[1] + v[4]) * x[0] + (v[3] * x[1] + v[5]) * x[1] + v[6];
}

static rm_status_t read_ellipse(pool_t *pool, const double *v, segment_t *segment) {
    const double det = 4 * v[1] * v[3] - v[2] * v[2];
    const double centre[2] = {(v[2] * v[5] - 2 * v[3] * v[4]) / det, (v[2] * v[4] - 2 * v[1] * v[5]) / det};
    const double tilt = v[2] == 0 ? 0 : atan(v[2] / (v[1] - v[3])) / 2, c = cos(tilt), s = sin(tilt);
    const double a = sqrt(-conic_value(v, centre) / (v[1] * c * c + v[2] * c * s + v[3] * s * s));
    const double b = sqrt(-conic_value(v, centre) / (v[1] * s * s - v[2] * c * s + v[3] * c * c));
    double ends[2][2];
    for (int k = 0; k < 2; k++) {
        const double x = v[8 + 2 * k] - centre[0], y = v[9 + 2 * k] - centre[1];
        ends[k][0] = (c * x + s * y) / a;
        ends[k][1] = (c * y - s * x) / b;
        CHECK(fabs(hypot(ends[k][0], ends[k][1]) - 1) <= 1e-2, RM_ERROR_FILE, "its ends are not on its ellipse");
    }
    TRY(circle_between(pool, ends[0], ends[1], &segment->curve));
    spline_transform(&segment->curve,
                     &(affine_t){{{a * c, -b * s, 0, centre[0]}, {a * s, b * c, 0, centre[1]}, {0, 0, 0, v[7]}}});
    segment->circular = true;
    return RM_OK;
}

/* A parabola or a hyperbola is one rational quadratic, whose middle point is where the end tangents meet. */
static rm_status_t read_open_conic(pool_t *pool, const double *v, curve_t *curve) {
    const double ends[2][3] = {{v[8], v[9], v[7]}, {v[10], v[11], v[7]}};
    double tangents[2][3], meet[3];
    for (int k = 0; k < 2; k++) {
        tangents[k][0] = 2 * v[1] * ends[k][0] + v[2] * ends[k][1] + v[4];
        tangents[k][1] = v[2] * ends[k][0] + 2 * v[3] * ends[k][1] + v[5];
        tangents[k][2] = -tangents[k][0] * ends[k][0] - tangents[k][1] * ends[k][1];
    }
    cross(tangents[0], tangents[1], meet);
    const double apex[3] = {meet[0] / meet[2], meet[1] / meet[2], v[7]};
    const double middle[2] = {(v[8] + v[10]) / 2, (v[9] + v[11]) / 2}, sag = conic_value(v, middle);
    CHECK(fabs(conic_value(v, ends[0])) + fabs(conic_value(v, ends[1])) < 0.1 * fabs(sag), RM_ERROR_FILE,
          "its ends are not on its conic");
    TRY(curve_create(pool, 2, 3, (const double[6]){0, 0, 0, 1, 1, 1}, curve));
    curve_set_point(curve, 0, ends[0], 1);
    curve_set_point(curve, 1, apex, sqrt(-sag / conic_value(v, apex)));
    curve_set_point(curve, 2, ends[1], 1);
    return RM_OK;
}

static rm_status_t read_conic(pool_t *pool, const double *v, segment_t *segment) {
    const bool ellipse = 4 * v[1] * v[3] - v[2] * v[2] > 1e-12 * (v[1] + v[3]) * (v[1] + v[3]);
    return ellipse ? read_ellipse(pool, v, segment) : read_open_conic(pool, v, &segment->curve);
}

static rm_status_t check_points(double count, int least) {
    CHECK(count >= least && count <= MAX_CURVE_POINTS, RM_ERROR_FILE, "it has %.0f points, outside %d to %d", count,
          least, MAX_CURVE_POINTS);
    return RM_OK;
}

static rm_status_t read_polyline(pool_t *pool, const double *v, curve_t *curve) {
    static const int widths[3] = {2, 3, 6};
    const int size = (int)v[2], width = widths[(int)v[1] - 1];
    double *knots;
    NEW(pool, knots, size + 2);
    for (int i = 1; i < size + 2; i++)
        knots[i] = min_int(i, size) - 1;
    TRY(curve_create(pool, 1, size, knots, curve));
    for (int i = 0; i < size; i++) {
        const double *x = v + 3 + (width == 2) + i * width;
        curve_set_point(curve, i, (const double[3]){x[0], x[1], width == 2 ? v[3] : x[2]}, 1);
    }
    return RM_OK;
}

static rm_status_t check_knots(int degree, int size, const double *knots) {
    for (int i = 0; i <= size + degree; i++)
        CHECK(fabs(knots[i]) <= LARGEST && (i == 0 || knots[i] >= knots[i - 1]) &&
                  (i <= degree || knots[i] > knots[i - degree - 1]),
              RM_ERROR_FILE, "knot %d, %.15g, is too large, descends or repeats too often", i, knots[i]);
    CHECK(knots[size] - knots[degree] > 1 / LARGEST, RM_ERROR_FILE, "its knots leave no range");
    return RM_OK;
}

/* Cubics in powers of the distance from each break. */
static rm_status_t read_cubics(pool_t *pool, const double *v, curve_t *curve) {
    static const double to_bezier[4][4] = {{1}, {1, 1.0 / 3}, {1, 2.0 / 3, 1.0 / 3}, {1, 1, 1, 1}};
    const int spans = (int)v[4], size = 3 * spans + 1;
    double *knots;
    NEW(pool, knots, size + 4);
    for (int i = 0; i < size + 4; i++)
        knots[i] = v[5 + min_int(max_int(i - 1, 0) / 3, spans)];
    TRY(check_knots(3, size, knots));
    TRY(curve_create(pool, 3, size, knots, curve));
    for (int i = 0; i < size; i++) {
        const int span = min_int(i / 3, spans - 1);
        const double *powers = v + 6 + spans + 12 * span, length = v[6 + span] - v[5 + span];
        for (int k = 0; k < 12; k++)
            curve->net[i][k / 4] += to_bezier[i - 3 * span][k % 4] * powers[k] * pow(length, k % 4);
        curve->net[i][3] = 1;
    }
    return RM_OK;
}

static rm_status_t read_spline(pool_t *pool, const entity_t *entity, curve_t *curve) {
    const int size = (int)entity->values[1] + 1, degree = (int)entity->values[2], range_at = 8 + degree + 5 * size;
    const double *knots = entity->values + 7, *weights = knots + size + degree + 1, *points = weights + size;
    curve_t whole;
    double domain[4] = {0, 0, 0, 1};
    TRY(check_knots(degree, size, knots));
    TRY(curve_create(pool, degree, size, knots, &whole));
    for (int i = 0; i < size; i++) {
        CHECK(weights[i] > 0, RM_ERROR_FILE, "weight %d is %g; it must be above 0", i, weights[i]);
        curve_set_point(&whole, i, points + 3 * i, weights[i]);
    }
    TRY(narrow_range(whole.basis, entity_optional(entity, range_at), entity_optional(entity, range_at + 1),
                     domain));
    return surface_restrict(pool, &whole, domain, curve);
}

/* How many parameters the curve must have, once its first ones are found sound. */
static rm_status_t count_parameters(const entity_t *entity, double *count) {
    const double first = entity_optional(entity, 1), second = entity_optional(entity, 2);
    switch (entity->type) {
    case 106:
        CHECK(is_whole(first, 1, 3), RM_ERROR_FILE, "its kind of data is %g, not 1, 2 or 3", first);
        *count = first == 1 ? 3 + 2 * second : 2 + 3 * (first - 1) * second;
        return check_points(second, 2);
    case 112:
        *count = 5 + 13 * entity_optional(entity, 4);
        return check_points(3 * floor(entity_optional(entity, 4)) + 1, 4);
    case 126:
        CHECK(is_whole(second, 1, RM_MAX_DEGREE), RM_ERROR_FILE, "its degree is %g, outside 1 to %d", second,
              RM_MAX_DEGREE);
        *count = 12 + second + 5 * first;
        return check_points(first + 1, (int)second + 1);
    default:
        *count = entity->type == 110 ? 6 : entity->type == 100 ? 7 : 11;
        return RM_OK;
    }
}

static rm_status_t read_segment(pool_t *pool, const entity_t *entity, segment_t *segment) {
    const double *v = entity->values;
    switch (entity->type) {
    case 100:
        return read_arc(pool, v, segment);
    case 104:
        return read_conic(pool, v, segment);
    case 106:
        return read_polyline(pool, v, &segment->curve);
    case 110:
        return curve_line(pool, v + 1, v + 4, &segment->curve);
    case 112:
        return read_cubics(pool, v, &segment->curve);
    default:
        return read_spline(pool, entity, &segment->curve);
    }
}

static rm_status_t check_net(const curve_t *curve) {
    for (int i = 0; i < curve->basis[0].size; i++) {
        const double *point = curve->net[i];
        CHECK(point[3] >= 1 / LARGEST && point[3] <= LARGEST && norm(point) <= LARGEST * point[3], RM_ERROR_FILE,
              "a control point or its weight is not real, or passes the limit of %g", LARGEST);
    }
    return RM_OK;
}

static rm_status_t read_simple(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *placement,
                               chain_t *chain) {
    double count;
    segment_t segment = {0};
    TRY(entity_need(iges, entity, 1));
    TRY_ENTITY(entity, count_parameters(entity, &count));
    TRY(entity_need(iges, entity, count));
    TRY_ENTITY(entity, reading_spend(iges->reading, 40 + count * (entity->type == 126 ? entity->values[2] : 1)));
    TRY_ENTITY(entity, read_segment(pool, entity, &segment));
    spline_transform(&segment.curve, placement);
    TRY_ENTITY(entity, check_net(&segment.curve));
    chain->unparametrised = entity->type == 104 && (!segment.circular || entity->values[2] != 0);
    return chain_push(pool, chain, &segment);
}

static rm_status_t read_curve(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *outer, int depth,
                              chain_t *chain);

/* Its parameter starts at 0. */
static rm_status_t read_composite(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *placement,
                                  int depth, chain_t *chain) {
    int count;
    TRY(entity_count(iges, entity, 1, &count));
    for (int k = 0; k < count; k++) {
        entity_t *member;
        chain_t part;
        TRY(entity_follow(iges, entity, 2 + k, 0, &member));
        if (member->type == 116 || member->type == 132) /* points */
            continue;
        TRY(read_curve(pool, iges, member, placement, depth + 1, &part));
        TRY_ENTITY(entity, reading_spend(iges->reading, 5.0 * part.points));
        TRY_ENTITY(entity, chain_append(pool, chain, &part));
    }
    if (chain->segments.count > 0) {
        curve_t *first = &chain->segments.items[0].curve;
        TRY_ENTITY(entity, curve_rescale(pool, first, &(warp_t){0}, 0, basis_range(first->basis)));
    }
    return RM_OK;
}

static rm_status_t read_curve(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *outer, int depth,
                              chain_t *chain) {
    *chain = (chain_t){0};
    CHECK_ENTITY(entity, depth < MAX_NESTING, RM_ERROR_FILE,
                 "its curves form a cycle, or are nested past the limit of %d", MAX_NESTING);
    affine_t placement;
    entity_t *in_space;
    TRY(entity_placement(iges, entity, outer, &placement));
    switch (entity->type) {
    case 102:
        return read_composite(pool, iges, entity, &placement, depth, chain);
    case 142:
        TRY(entity_follow(iges, entity, 4, 0, &in_space));
        return read_curve(pool, iges, in_space, &placement, depth + 1, chain);
    case 100:
    case 104:
    case 106:
    case 110:
    case 112:
    case 126:
        return read_simple(pool, iges, entity, &placement, chain);
    default:
        CHECK_ENTITY(entity, entity->type != 130, RM_ERROR_UNSUPPORTED, "offset curves are not read");
        return failed_at(entity_label(entity).text, FAIL(RM_ERROR_FILE, "it stands where a curve should"));
    }
}

rm_status_t iges_curve(pool_t *pool, iges_t *iges, entity_t *owner, int index, const affine_t *outer,
                       chain_t *chain) {
    entity_t *entity;
    TRY(entity_follow(iges, owner, index, 0, &entity));
    return read_curve(pool, iges, entity, outer, 0, chain);
}
