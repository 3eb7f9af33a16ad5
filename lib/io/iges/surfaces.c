#include "io/iges/surfaces.h"

#include "cad/ruled.h"
#include "io/iges/curves.h"
#include "nurbs/refine.h"
#include "trim/regularity.h"

/* Checks the data, and clamps its knots. */
static rm_status_t trust_data(pool_t *pool, iges_t *iges, const nurbs_data_t *data, surface_t *surface) {
    const double per_point = 4 + lesser(data->degree[0] + data->degree[1], 2 * RM_MAX_DEGREE) / 4;
    TRY(reading_spend(iges->reading, 100 + per_point * data->size[0] * data->size[1]));
    return surface_from_data(pool, data, surface);
}

static rm_status_t read_nurbs(pool_t *pool, iges_t *iges, entity_t *entity, sheet_t *sheet) {
    nurbs_data_t data;
    int at = 10;
    for (int d = 0; d < 2; d++) {
        TRY(entity_count(iges, entity, 1 + d, &data.size[d]));
        TRY(entity_count(iges, entity, 3 + d, &data.degree[d]));
        TRY(entity_need(iges, entity, at));
        data.knots[d] = entity->values + at;
        at += ++data.size[d] + data.degree[d] + 1;
    }
    TRY(entity_need(iges, entity, at - 1 + 4.0 * data.size[0] * data.size[1]));
    data.weights = entity->values + at;
    data.points = data.weights + data.size[0] * data.size[1];
    at += 4 * data.size[0] * data.size[1];
    surface_t whole;
    double domain[4];
    TRY_ENTITY(entity, trust_data(pool, iges, &data, &whole));
    for (int d = 0; d < 2; d++)
        TRY_ENTITY(entity, narrow_range(&whole.basis[d], entity_optional(entity, at + 2 * d),
                                        entity_optional(entity, at + 2 * d + 1), domain + 2 * d));
    sheet->parameters = PARAMETERS_OWN;
    return surface_restrict(pool, &whole, domain, &sheet->surface);
}

/* The curve that a surface is swept from, as one spline. */
static rm_status_t read_profile(pool_t *pool, iges_t *iges, entity_t *entity, int index, bool reversed,
                                curve_t *curve, sheet_t *sheet) {
    chain_t chain;
    TRY(iges_curve(pool, iges, entity, index, NULL, &chain));
    if (reversed)
        chain_reverse(&chain);
    if (chain.unparametrised)
        sheet->parameters = PARAMETERS_UNKNOWN;
    int degree = 1;
    for (int k = 0; k < chain.segments.count; k++)
        degree = max_int(degree, chain.segments.items[k].curve.basis[0].degree);
    TRY_ENTITY(entity, reading_spend(iges->reading, (20 + pow(degree, 4) / 10) * chain.points));
    TRY_ENTITY(entity, chain_join(pool, &chain, curve, &sheet->warp[0]));
    CHECK_ENTITY(entity, curve->basis[0].spans <= RM_MAX_ELEMENTS, RM_ERROR_FILE,
                 "its curve passes the limit of %d spans", RM_MAX_ELEMENTS);
    return RM_OK;
}

/* The part of the curve's length that lies before t. */
static double length_fraction(const curve_t *curve, double t) {
    enum { CUTS = 16 };
    double lengths[2] = {0};
    for (int i = 0; i < 2 * CUTS; i++) {
        const double side[2] = {i < CUTS ? 0 : t, i < CUTS ? t : 1}, from = (double)(i % CUTS) / CUTS;
        lengths[i / CUTS] +=
            surface_line_length(curve, 0, 0, (const double[2]){lerp(side, from), lerp(side, from + 1.0 / CUTS)});
    }
    return lengths[0] + lengths[1] > 0 ? lengths[0] / (lengths[0] + lengths[1]) : t;
}

static double weight_at(const curve_t *curve, double t) {
    partials_t at;
    const location_t location = surface_location(curve, (const double[2]){t, 0});
    surface_eval(curve, &location, 0, &at);
    return at.d[D_0][3];
}

static bool is_point(const curve_t *curve, const curve_t *other) {
    const box_t own = surface_box(curve), others = surface_box(other);
    return box_size(&own) <= 1e-9 * box_size(&others);
}

/* The surface is a NURBS only if the rulings join points of the rails' equal spline parameter. Form 0 joins those
 * at equal parts of their lengths, and form 1 those at equal parts of the file's parameters. */
static bool rulings_match(int form, const curve_t rails[2], const warp_t warps[2], sheet_t *sheet) {
    enum { SAMPLES = 7 };
    const double tolerance = 1e-6;
    bool match = true;
    for (int i = 0; i < SAMPLES; i++) {
        const double u = (i + 0.382) / SAMPLES, t = warp_apply(&warps[0], u);
        const double along = form == 0 ? length_fraction(&rails[0], t) : u;
        match &=
            fabs(form == 0 ? length_fraction(&rails[1], t) - along : warp_apply(&warps[1], u) - t) <= tolerance;
        if (fabs(along - u) > tolerance || fabs(weight_at(&rails[0], t) / weight_at(&rails[1], t) - 1) > tolerance)
            sheet->parameters = PARAMETERS_UNKNOWN;
    }
    if (!match)
        sheet->parameters = PARAMETERS_UNKNOWN;
    return match || is_point(&rails[0], &rails[1]) || is_point(&rails[1], &rails[0]);
}

static rm_status_t read_ruled(pool_t *pool, iges_t *iges, entity_t *entity, sheet_t *sheet) {
    curve_t rails[2];
    warp_t warps[2];
    TRY(entity_need(iges, entity, 2));
    for (int k = 1; k >= 0; k--) {
        TRY(read_profile(pool, iges, entity, 1 + k, k == 1 && entity_optional(entity, 3) == 1, &rails[k], sheet));
        TRY_ENTITY(entity, curve_rescale(pool, &rails[k], &sheet->warp[0], 0, 1));
        warps[k] = sheet->warp[0];
    }
    const int degree = max_int(rails[0].basis[0].degree, rails[1].basis[0].degree);
    const double spans = rails[0].basis[0].spans + rails[1].basis[0].spans;
    TRY_ENTITY(entity, reading_spend(iges->reading, (pow(degree, 5) / 50 + 30 * degree) * (spans + 30)));
    const bool parametrised = sheet->parameters != PARAMETERS_UNKNOWN;
    if (rulings_match(entity->form, rails, warps, sheet))
        return sweep_rule(pool, rails, &sheet->surface);
    const bool by_length = entity->form == 0;
    CHECK_ENTITY(entity, by_length || parametrised, RM_ERROR_UNSUPPORTED,
                 "its rulings go by the parameter of a conic, which is not known; export it as entity 128");
    *sheet = (sheet_t){.parameters = PARAMETERS_STANDARD};
    TRY_ENTITY(entity, ruled_fit(pool, iges->reading, rails, warps, by_length, &sheet->surface));
    return RM_OK;
}

static rm_status_t read_revolution(pool_t *pool, iges_t *iges, entity_t *entity, sheet_t *sheet) {
    entity_t *line;
    affine_t placement;
    curve_t profile, circle;
    double origin[3], axis[3];
    TRY(entity_need(iges, entity, 4));
    TRY(entity_follow(iges, entity, 1, 110, &line));
    TRY(entity_need(iges, line, 6));
    TRY(entity_placement(iges, line, NULL, &placement));
    vec_copy(line->values + 1, origin);
    vec_sub(line->values + 4, origin, axis);
    affine_apply(&placement, 1, origin);
    affine_apply(&placement, 0, axis);
    CHECK_ENTITY(entity, normalise(axis) > 0, RM_ERROR_FILE, "its axis has no length");
    TRY(read_profile(pool, iges, entity, 2, false, &profile, sheet));
    TRY_ENTITY(entity, curve_circle(pool, entity->values[3], entity->values[4], &circle));
    TRY(warp_add_circle(pool, &sheet->warp[1], circle.basis, 0));
    return sweep_revolve(pool, &profile, origin, axis, &circle, 1, &sheet->surface);
}

static rm_status_t read_extrusion(pool_t *pool, iges_t *iges, entity_t *entity, sheet_t *sheet) {
    curve_t curve;
    double offset[3];
    TRY(entity_need(iges, entity, 4));
    TRY(read_profile(pool, iges, entity, 1, false, &curve, sheet));
    TRY_ENTITY(entity, curve_rescale(pool, &curve, &sheet->warp[0], 0, 1));
    surface_control_point(&curve, 0, offset);
    vec_sub(entity->values + 2, offset, offset);
    return sweep_extrude(pool, &curve, offset, (const double[2]){0, 1}, &sheet->surface);
}

static rm_status_t read_unplaced(pool_t *pool, iges_t *iges, entity_t *entity, sheet_t *sheet) {
    switch (entity->type) {
    case 118:
        return read_ruled(pool, iges, entity, sheet);
    case 120:
        return read_revolution(pool, iges, entity, sheet);
    case 122:
        return read_extrusion(pool, iges, entity, sheet);
    case 128:
        return read_nurbs(pool, iges, entity, sheet);
    default:
        CHECK_ENTITY(entity, entity->type == 114 || entity->type == 140 || entity->type > 5000, RM_ERROR_FILE,
                     "it stands where a surface should");
        return failed_at(entity_label(entity).text,
                         FAIL(RM_ERROR_UNSUPPORTED, "this type of surface is not read; export it as entity 128"));
    }
}

rm_status_t iges_surface(pool_t *pool, iges_t *iges, entity_t *entity, const boundaries_t *boundaries,
                         sheet_t *sheet) {
    *sheet = (sheet_t){.parameters = PARAMETERS_STANDARD};
    affine_t placement = affine_identity();
    if (entity->type == 108 || (entity->type >= 190 && entity->type <= 198 && entity->type % 2 == 0)) {
        TRY(iges_analytic_surface(pool, iges, entity, boundaries, sheet));
    } else {
        TRY(entity_placement(iges, entity, NULL, &placement));
        TRY(read_unplaced(pool, iges, entity, sheet));
    }
    nurbs_data_t data;
    TRY(spline_data(pool, &sheet->surface, &placement, &data));
    TRY_ENTITY(entity, trust_data(pool, iges, &data, &sheet->surface));
    return RM_OK;
}
