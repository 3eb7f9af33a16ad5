/* What needs no table of a kind: copying a patch, and its sides and parameter lines. */
#include "model/patch.h"

#include "base/assert.h"
#include "nurbs/measure.h"

/* Relative to the patch. CAD files round the control points of a pole or a seam separately, to about six digits. */
static const double SAME_POINT = 1e-6;
/* Relative to the domain: a trim edge this near to a side lies on it, but for a file's rounding. */
static const double ON_DOMAIN_SIDE = 1e-6;

rm_status_t patch_copy(pool_t *pool, const patch_t *patch, patch_t *copy) {
    *copy = *patch;
    if (!patch->kind->has_parameters)
        return RM_OK;
    copy->loops = (trim_loops_t){0};
    for (int d = 0; d < 2; d++) {
        TRY(basis_create(pool, patch->own[d].degree, patch->own[d].size, patch->own[d].knots, &copy->own[d]));
        COPY(pool, copy->features.knots[d].items, patch->features.knots[d].items, patch->features.knots[d].count);
    }
    if (patch->given.net)
        TRY(surface_copy(pool, &patch->given, &copy->given));
    return surface_copy(pool, &patch->exact, &copy->exact);
}

rect_t patch_rectangle(const patch_t *patch) {
    ASSERT(patch->kind->has_parameters);
    return patch->region ? patch->region->rect : surface_domain(&patch->exact);
}

bool patch_keeps(const patch_t *patch, const double param[2]) {
    ASSERT(patch->kind->has_parameters);
    return !patch->region || region_holds(patch->region, param);
}

patch_curve_t patch_side(const patch_t *patch, int index, rm_side_t side) {
    ASSERT(patch->kind->has_parameters);
    const int along = side == RM_SIDE_R_MIN || side == RM_SIDE_R_MAX ? 1 : 0;
    const bool at_end = side == RM_SIDE_R_MAX || side == RM_SIDE_S_MAX;
    const basis_t *running = &patch->own[along];
    const basis_t *held = &patch->own[1 - along];
    return (patch_curve_t){.kind = CURVE_PARAMETER_LINE,
                           .patch = index,
                           .along = along,
                           .range = {basis_start(running), basis_end(running)},
                           .level = at_end ? basis_end(held) : basis_start(held),
                           .inward = at_end ? -1 : 1};
}

patch_curve_t whole_line(const patch_t *patch, const patch_curve_t *curve) {
    if (curve->kind == CURVE_TRIM_EDGE)
        return patch_boundary_curve(patch, curve->patch, curve->trim_edge);
    patch_curve_t whole = *curve;
    whole.range[0] = basis_start(&patch->own[curve->along]);
    whole.range[1] = basis_end(&patch->own[curve->along]);
    return whole;
}

patch_curve_t trim_edge_isoline(const patch_t *patch, const patch_curve_t *curve) {
    static const rm_side_t SIDE_AT[2][2] = {{RM_SIDE_R_MIN, RM_SIDE_R_MAX}, {RM_SIDE_S_MIN, RM_SIDE_S_MAX}};
    if (curve->kind != CURVE_TRIM_EDGE)
        return *curve;
    const trim_edge_t *edge = curve_trim_edge(curve);
    const patch_curve_t line = {.patch = curve->patch, .along = edge->along, .level = edge->level};
    if (line.along == ALONG_NEITHER)
        return line;
    const rect_t *domain = &curve->region->domain;
    const int across = 1 - line.along;
    for (int end = 0; end < 2; end++)
        if (fabs(line.level - domain->range[across][end]) <= ON_DOMAIN_SIDE * rect_width(domain, across))
            return patch_side(patch, line.patch, SIDE_AT[across][end]);
    return line;
}

double line_length(const patch_t *patch, const patch_curve_t *curve) {
    if (curve->kind == CURVE_TRIM_EDGE)
        return curve->range[1] - curve->range[0];
    return surface_line_length(&patch->exact, curve->along, curve->level, curve->range);
}

bool boundary_curve_is_pole(const patch_t *patch, const patch_curve_t *curve) {
    return curve->kind == CURVE_PARAMETER_LINE && patch->is_pole[boundary_curve_number(curve)];
}

double patch_resolution(const patch_t *patch) {
    return SAME_POINT * box_size(&patch->box);
}
