/* NURBS surfaces, and those that are swept from curves: ruled, revolved and extruded. */
#include "io/iges/surfaces.h"

#include "cad/conics.h"
#include "cad/ruled.h"
#include "cad/swept_surfaces.h"
#include "io/iges/analytic_entities.h"
#include "io/iges/curves.h"
#include "io/iges/simple_curves.h"
#include "nurbs/refine.h"

/* The two knot vectors are followed by the weights, the points, and the ranges that are meant. */
static rm_status_t read_nurbs(pool_t *pool, iges_t *iges, entity_t *entity, cad_surface_t *cad) {
    enum { LAST_POINTS = 1, DEGREES = 3, KNOTS = 10 };
    nurbs_data_t data;
    int at = KNOTS;
    for (int d = 0; d < 2; d++) {
        int last_point;
        TRY(entity_count(iges, entity, LAST_POINTS + d, &last_point));
        TRY(entity_count(iges, entity, DEGREES + d, &data.degree[d]));
        TRY(entity_need(iges, entity, at));
        data.size[d] = last_point + 1;
        data.knots[d] = entity->values + at;
        at += data.size[d] + data.degree[d] + 1;
    }
    TRY(entity_need(iges, entity, at - 1 + 4.0 * data.size[0] * data.size[1]));
    const int points = data.size[0] * data.size[1];
    data.weights = entity->values + at;
    data.points = data.weights + points;
    surface_t whole;
    TRY_ENTITY(entity, reader_validate_surface(pool, iges->reader, &data, &whole));
    double domain[4];
    for (int d = 0; d < 2; d++) {
        const int range_at = at + 4 * points + 2 * d;
        TRY_ENTITY(entity, narrow_range(&whole.basis[d], entity_optional(entity, range_at),
                                        entity_optional(entity, range_at + 1), domain + 2 * d));
    }
    cad->parameters = PARAMETERS_OWN;
    return surface_restrict(pool, &whole, domain, &cad->surface);
}

static parameter_trust_t standard_if(bool parametrised) {
    return parametrised ? PARAMETERS_STANDARD : PARAMETERS_UNKNOWN;
}

/* Reads the two curves of a ruled surface, over [0, 1], and whether the file's parameter is known along both. */
static rm_status_t read_rails(pool_t *pool, iges_t *iges, entity_t *entity, cad_curve_t rails[2],
                              bool *parametrised) {
    enum { RAILS = 1, SECOND_IS_REVERSED = 3 };
    TRY(entity_need(iges, entity, RAILS + 1));
    *parametrised = true;
    for (int k = 1; k >= 0; k--) {
        chain_t chain;
        TRY(iges_curve(pool, iges, entity, RAILS + k, NULL, &chain));
        if (k == 1 && entity_optional(entity, SECOND_IS_REVERSED) == 1)
            chain_reverse(&chain);
        if (chain.unparametrised)
            *parametrised = false;
        TRY_ENTITY(entity, join_profile(pool, iges->reader, &chain, &rails[k]));
        TRY_ENTITY(entity, curve_rescale(pool, &rails[k].curve, &rails[k].angles, 0, 1));
    }
    return RM_OK;
}

/* Returns the work of examining the rulings, and of putting the rails in one basis. */
static double ruling_work(const cad_curve_t rails[2]) {
    const int degree = max_int(rails[0].curve.basis.degree, rails[1].curve.basis.degree);
    const double work_per_span = pow(degree, 5) / 50 + 30 * degree;
    const double spans_of_overhead = 30;
    return work_per_span * (rails[0].curve.basis.spans + rails[1].curve.basis.spans + spans_of_overhead);
}

static rm_status_t read_ruled(pool_t *pool, iges_t *iges, entity_t *entity, cad_surface_t *cad) {
    cad_curve_t rails[2];
    bool parametrised;
    TRY(read_rails(pool, iges, entity, rails, &parametrised));
    TRY_ENTITY(entity, reader_spend(iges->reader, ruling_work(rails)));
    const bool by_length = entity->form == FORM_RULED_BY_LENGTH;
    const rulings_t rulings = examine_rulings(rails, by_length);
    if (rulings.is_nurbs) {
        cad->angles[0] = rails[0].angles;
        cad->parameters = standard_if(parametrised && rulings.keeps_parameters);
        return sweep_rule(pool, &rails[0].curve, &rails[1].curve, &cad->surface);
    }
    CHECK_ENTITY(entity, by_length || parametrised, RM_ERROR_UNSUPPORTED,
                 "its rulings go by the parameter of a conic, which is not known; export it as entity 128");
    cad->parameters = PARAMETERS_STANDARD;
    TRY_ENTITY(entity, ruled_fit(pool, iges->reader, rails, by_length, &cad->surface));
    return RM_OK;
}

/* Reads the curve that parameter `index` points at, which gives the surface its first parameter. */
static rm_status_t read_profile(pool_t *pool, iges_t *iges, entity_t *entity, int index, nurbs_curve_t *curve,
                                cad_surface_t *cad) {
    chain_t chain;
    cad_curve_t profile;
    TRY(iges_curve(pool, iges, entity, index, NULL, &chain));
    TRY_ENTITY(entity, join_profile(pool, iges->reader, &chain, &profile));
    *curve = profile.curve;
    cad->angles[0] = profile.angles;
    cad->parameters = standard_if(!chain.unparametrised);
    return RM_OK;
}

static rm_status_t read_axis(iges_t *iges, entity_t *entity, int index, revolution_axis_t *axis) {
    entity_t *line;
    affine_t placement;
    TRY(entity_follow(iges, entity, index, IGES_LINE, &line));
    TRY(entity_need(iges, line, LINE_LAST));
    TRY(entity_placement(iges, line, NULL, &placement));
    vec_copy(line->values + LINE_FROM, axis->origin);
    vec_sub(line->values + LINE_TO, axis->origin, axis->direction);
    affine_apply(&placement, 1, axis->origin);
    affine_apply(&placement, 0, axis->direction);
    CHECK_ENTITY(entity, normalise(axis->direction) > 0, RM_ERROR_FILE, "its axis has no length");
    return RM_OK;
}

static rm_status_t read_revolution(pool_t *pool, iges_t *iges, entity_t *entity, cad_surface_t *cad) {
    enum { AXIS = 1, PROFILE = 2, START_ANGLE = 3, END_ANGLE = 4 };
    revolution_axis_t axis;
    nurbs_curve_t profile, circle;
    TRY(entity_need(iges, entity, END_ANGLE));
    TRY(read_axis(iges, entity, AXIS, &axis));
    TRY(read_profile(pool, iges, entity, PROFILE, &profile, cad));
    TRY_ENTITY(entity, unit_circle_arc(pool, entity->values[START_ANGLE], entity->values[END_ANGLE], &circle));
    TRY(angle_map_add_circle(pool, &cad->angles[1], &circle.basis, 0));
    return sweep_revolve(pool, &profile, &axis, &circle, 1, &cad->surface);
}

/* A tabulated cylinder names the point to which the start of its profile moves. */
static rm_status_t read_extrusion(pool_t *pool, iges_t *iges, entity_t *entity, cad_surface_t *cad) {
    enum { PROFILE = 1, END_POINT = 2 };
    nurbs_curve_t profile;
    TRY(entity_need(iges, entity, END_POINT + 2));
    TRY(read_profile(pool, iges, entity, PROFILE, &profile, cad));
    TRY_ENTITY(entity, curve_rescale(pool, &profile, &cad->angles[0], 0, 1));
    double start[3], offset[3];
    nurbs_curve_control_point(&profile, 0, start);
    vec_sub(entity->values + END_POINT, start, offset);
    return sweep_extrude(pool, &profile, offset, (const double[2]){0, 1}, &cad->surface);
}

static rm_status_t refuse_surface(const entity_t *entity) {
    const bool is_surface = entity->type == IGES_PARAMETRIC_SPLINE_SURFACE || entity->type == IGES_OFFSET_SURFACE ||
                            entity->type >= IGES_FIRST_VENDOR_TYPE;
    CHECK_ENTITY(entity, is_surface, RM_ERROR_FILE, "it stands where a surface should");
    return failed_at(entity_label(entity).text,
                     FAIL(RM_ERROR_UNSUPPORTED, "this type of surface is not read; export it as entity 128"));
}

static rm_status_t read_unplaced(pool_t *pool, iges_t *iges, entity_t *entity, cad_surface_t *cad) {
    switch (entity->type) {
    case IGES_RULED_SURFACE:
        return read_ruled(pool, iges, entity, cad);
    case IGES_SURFACE_OF_REVOLUTION:
        return read_revolution(pool, iges, entity, cad);
    case IGES_TABULATED_CYLINDER:
        return read_extrusion(pool, iges, entity, cad);
    case IGES_NURBS_SURFACE:
        return read_nurbs(pool, iges, entity, cad);
    default:
        return refuse_surface(entity);
    }
}

rm_status_t iges_surface(pool_t *pool, iges_t *iges, entity_t *entity, const face_boundaries_t *boundaries,
                         cad_surface_t *cad) {
    *cad = (cad_surface_t){0};
    affine_t placement = affine_identity();
    if (entity_is_analytic(entity)) {
        TRY(iges_analytic_surface(pool, iges, entity, boundaries, cad));
    } else {
        TRY(entity_placement(iges, entity, NULL, &placement));
        TRY(read_unplaced(pool, iges, entity, cad));
    }
    nurbs_data_t data;
    TRY(spline_data(pool, &cad->surface, &placement, &data));
    TRY_ENTITY(entity, reader_validate_surface(pool, iges->reader, &data, &cad->surface));
    return RM_OK;
}
