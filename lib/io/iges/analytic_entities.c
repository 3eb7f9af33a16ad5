/* Where each analytic surface keeps its frame and its radii among its parameters. */
#include "io/iges/analytic_entities.h"

#include "base/assert.h"
#include "cad/analytic_surfaces.h"

/* The number of each parameter, or 0 if the type has none such. The pointer to the origin is always the first. */
typedef struct {
    int type;
    analytic_kind_t kind;
    int least_parameters;
    int axis, reference; /* pointers; only the parametrised form has a reference direction, and a sphere an axis */
    int radius, major_radius, half_angle;
} analytic_layout_t;

static const analytic_layout_t LAYOUTS[] = {
    {IGES_PLANE, ANALYTIC_PLANE, .least_parameters = 2},
    {IGES_PLANE_SURFACE, ANALYTIC_PLANE, .least_parameters = 2, .axis = 2, .reference = 3},
    {IGES_CYLINDER, ANALYTIC_CYLINDER, .least_parameters = 3, .axis = 2, .radius = 3, .reference = 4},
    {IGES_CONE, ANALYTIC_CONE, .least_parameters = 4, .axis = 2, .radius = 3, .half_angle = 4, .reference = 5},
    {IGES_SPHERE, ANALYTIC_SPHERE, .least_parameters = 2, .radius = 2, .axis = 3, .reference = 4},
    {IGES_TORUS, ANALYTIC_TORUS, .least_parameters = 4, .axis = 2, .major_radius = 3, .radius = 4, .reference = 5},
};

static const analytic_layout_t *layout_of(const entity_t *entity) {
    for (size_t k = 0; k < sizeof LAYOUTS / sizeof *LAYOUTS; k++)
        if (LAYOUTS[k].type == entity->type)
            return &LAYOUTS[k];
    return NULL;
}

bool entity_is_analytic(const entity_t *entity) {
    return layout_of(entity) != NULL;
}

/* Reads the IGES_POINT or IGES_DIRECTION that parameter `index` points at. */
static rm_status_t read_vector(iges_t *iges, entity_t *owner, int index, int type, double x[3]) {
    entity_t *entity;
    affine_t placement;
    TRY(entity_follow(iges, owner, index, type, &entity));
    TRY(entity_need(iges, entity, 3));
    TRY(entity_placement(iges, entity, NULL, &placement));
    vec_copy(entity->values + 1, x);
    affine_apply(&placement, type == IGES_POINT ? 1 : 0, x);
    return RM_OK;
}

static rm_status_t read_frame(iges_t *iges, entity_t *entity, const analytic_layout_t *layout, affine_t *frame) {
    double origin[3];
    double axis[3] = {0, 0, 1};
    double reference[3] = {0};
    if (entity->type == IGES_PLANE) { /* A x + B y + C z = D */
        TRY(entity_need(iges, entity, 4));
        vec_copy(entity->values + 1, axis);
        vec_scale(entity->values[4] / dot(axis, axis), axis, origin);
    } else {
        TRY(read_vector(iges, entity, 1, IGES_POINT, origin));
        if (entity->type != IGES_SPHERE || entity->form == FORM_PARAMETRISED)
            TRY(read_vector(iges, entity, layout->axis, IGES_DIRECTION, axis));
        if (entity->form == FORM_PARAMETRISED)
            TRY(read_vector(iges, entity, layout->reference, IGES_DIRECTION, reference));
    }
    affine_t own, placement;
    TRY_ENTITY(entity, analytic_frame(origin, axis, reference, &own));
    TRY(entity_placement(iges, entity, NULL, &placement));
    *frame = affine_compose(&placement, &own);
    return RM_OK;
}

static double value_if_any(const entity_t *entity, int index) {
    return index > 0 ? entity->values[index] : 0;
}

rm_status_t iges_analytic_surface(pool_t *pool, iges_t *iges, entity_t *entity, const face_boundaries_t *boundaries,
                                  cad_surface_t *cad) {
    const analytic_layout_t *layout = layout_of(entity);
    ASSERT(layout);
    TRY_ENTITY(entity, analytic_check_bounded(layout->kind, boundaries));
    TRY(entity_need(iges, entity, layout->least_parameters));
    analytic_surface_t analytic = {
        .kind = layout->kind,
        .radius = value_if_any(entity, layout->radius),
        .major_radius = value_if_any(entity, layout->major_radius),
        .half_angle = value_if_any(entity, layout->half_angle),
        /* The standard's parameters of a torus are not those of analytic_surface_t. */
        .parametrised =
            entity->form == FORM_PARAMETRISED && entity->type != IGES_PLANE && entity->type != IGES_TORUS,
    };
    CHECK_ENTITY(entity, entity->type != IGES_TORUS || analytic.major_radius > analytic.radius, RM_ERROR_FILE,
                 "its radius is %g; for a torus it must be under the major radius", analytic.radius);
    CHECK_ENTITY(entity, analytic.radius >= 0 && analytic.half_angle >= 0, RM_ERROR_FILE,
                 "a radius of %g and a half-angle of %g degrees make no surface", analytic.radius,
                 analytic.half_angle);
    TRY(read_frame(iges, entity, layout, &analytic.frame));
    TRY_ENTITY(entity, analytic_to_nurbs(pool, &analytic, boundaries, cad));
    return RM_OK;
}
