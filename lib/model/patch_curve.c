/* Comparing and evaluating curves on a patch. */
#include "model/patch_curve.h"

#include "base/assert.h"

const trim_edge_t *curve_trim_edge(const patch_curve_t *curve) {
    ASSERT(curve->kind == CURVE_TRIM_EDGE);
    return &curve->region->edges.items[curve->trim_edge];
}

const trim_edge_piece_t *curve_trim_piece(const patch_curve_t *curve, int piece) {
    ASSERT(piece >= curve_trim_edge(curve)->first_piece && piece < curve_trim_edge(curve)->end_piece);
    return &curve->region->edge_pieces.items[piece];
}

int boundary_curve_number(const patch_curve_t *curve) {
    if (curve->kind == CURVE_TRIM_EDGE)
        return curve->trim_edge;
    const bool at_end = curve->inward < 0;
    if (curve->along == 0)
        return at_end ? RM_SIDE_S_MAX : RM_SIDE_S_MIN;
    return at_end ? RM_SIDE_R_MAX : RM_SIDE_R_MIN;
}

bool same_line(const patch_curve_t *a, const patch_curve_t *b) {
    return a->patch == b->patch && a->along == b->along && a->level == b->level && a->trim_edge == b->trim_edge &&
           a->tag == b->tag;
}

bool curve_precedes(const patch_curve_t *a, const patch_curve_t *b) {
    if (a->patch != b->patch)
        return a->patch < b->patch;
    if (a->along != b->along)
        return a->along < b->along;
    if (a->kind == CURVE_PARAMETER_LINE)
        return a->level < b->level;
    return a->kind == CURVE_TRIM_EDGE ? a->trim_edge < b->trim_edge : a->tag < b->tag;
}

bool parameter_line_holds(const patch_curve_t *line, const location_t *location) {
    ASSERT(line->kind == CURVE_PARAMETER_LINE);
    const double t = location->param[line->along];
    return location->param[1 - line->along] == line->level && t >= line->range[0] && t <= line->range[1];
}

search_scope_t line_scope(const patch_curve_t *curve, double reach) {
    search_scope_t scope = search_scope(curve->patch, reach);
    for (int end = 0; end < 2; end++) {
        scope.range[curve->along][end] = curve->range[end];
        if (curve->kind == CURVE_PARAMETER_LINE)
            scope.range[1 - curve->along][end] = curve->level;
    }
    return scope;
}

location_t line_location(const surface_t *surface, const patch_curve_t *curve, double t) {
    ASSERT(curve->kind != CURVE_LEVEL_SET_BOUNDARY);
    if (curve->kind == CURVE_TRIM_EDGE) {
        double slope[2];
        return trim_edge_location(curve->region, surface, t, slope);
    }
    /* At a break, the knot span is the one within the stretch, and on its inward side. */
    double param[2];
    int side[2];
    param[curve->along] = t;
    side[curve->along] = t > curve->range[0] ? -1 : 1;
    param[1 - curve->along] = curve->level;
    side[1 - curve->along] = curve->inward;
    return surface_location_beside(surface, param, side);
}

void line_point(const surface_t *surface, const patch_curve_t *curve, double t, double x[3]) {
    const location_t location = line_location(surface, curve, t);
    partials_t at;
    surface_eval(surface, &location, 0, &at);
    vec_copy(at.d[D_0], x);
}

void line_slope(const surface_t *surface, const patch_curve_t *curve, double t, double slope[2]) {
    if (curve->kind == CURVE_TRIM_EDGE) {
        trim_edge_location(curve->region, surface, t, slope);
        return;
    }
    slope[0] = curve->along == 0 ? curve->inward : 0;
    slope[1] = curve->along == 1 ? -curve->inward : 0;
}

double line_oriented_point(const surface_t *surface, const patch_curve_t *curve, const location_t *location,
                           oriented_point_t *point) {
    partials_t at;
    surface_eval_regular(surface, location, 1, NORMAL_DEPTH, &at);
    *point = (oriented_point_t){
        .patch = curve->patch, .turned = curve->turned, .param = {location->param[0], location->param[1]}};
    vec_copy(at.d[D_0], point->x);
    partials_normal(&at, point->normal);

    /* The co-normal, n x tangent, points out of the patch, so the tangent runs against the slope. */
    double slope[2];
    line_slope(surface, curve, line_parameter(curve, location), slope);
    for (int d = 0; d < 2; d++)
        vec_add(-at.sense * slope[d], at.d[D_R + d], point->tangent);
    const double speed = normalise(point->tangent);
    cross(point->normal, point->tangent, point->conormal);
    return speed;
}
