/* The geometry, the shape functions and the fields at points of a space. Each patch's kind of mesh does the work.
 */
#include "space/shape_functions.h"

location_t mesh_location(const space_t *space, const patch_location_t *on_patch) {
    const mesh_t *mesh = &space->meshes[on_patch->patch];
    return mesh->kind->locate(mesh, &on_patch->location);
}

void mesh_point_at(const space_t *space, int patch, const location_t *location, jet_order_t order,
                   mesh_point_t *point) {
    const mesh_t *mesh = &space->meshes[patch];
    mesh->kind->evaluate(mesh, location, order, point);
    point->weight = 0;
}

void mesh_point_on_exact_surface(const space_t *space, const patch_location_t *on_patch, mesh_point_t *point) {
    const mesh_t *mesh = &space->meshes[on_patch->patch];
    mesh->kind->evaluate_exact(mesh, &on_patch->location, point);
    point->weight = 0;
}

void mesh_point_of_rule(const space_t *space, int patch, const rule_point_t *rule_point, mesh_point_t *point) {
    const mesh_t *mesh = &space->meshes[patch];
    mesh->kind->evaluate_rule_point(mesh, rule_point, point);
    point->weight = rule_point->weight;
    vec_copy(rule_point->tangent, point->tangent);
}

/* Every mesh of a NURBS has its exact surface and weights. Those of a map, and principal directions, are fitted. */
static bool all_meshes_share_geometry(const space_t *space, const mesh_t *mesh) {
    return mesh_is_parametric(mesh) && !mesh_patch(mesh)->map.fn && space->tangency.method != RM_TANGENT_PRINCIPAL;
}

static bool in_same_element(const surface_t *a, const location_t *on_a, const surface_t *b,
                            const location_t *on_b) {
    for (int d = 0; d < 2; d++)
        for (int end = 0; end < 2; end++)
            if (a->basis[d].breaks[on_a->span[d] + end] != b->basis[d].breaks[on_b->span[d] + end])
                return false;
    return true;
}

/* A subcell's quadrature point may lie outside the subcell, even across a slot. So where the two meshes have the
 * same element, it keeps its part. */
static location_t parametric_location_like(const mesh_t *mesh, const mesh_point_t *other) {
    const surface_t *from = mesh_surface(other->mesh);
    location_t location = surface_location_from(mesh_surface(mesh), from, &other->location);
    if (!in_same_element(mesh_surface(mesh), &location, from, &other->location))
        return mesh_nearest_kept(mesh, location);
    location.part = other->location.part;
    return location;
}

void mesh_point_like(const space_t *space, const mesh_point_t *other, mesh_point_t *point) {
    const mesh_t *mesh = &space->meshes[other->patch];
    const location_t location = mesh_is_parametric(mesh) ? parametric_location_like(mesh, other)
                                                         : mesh->kind->locate(mesh, &other->location);
    if (!all_meshes_share_geometry(space, mesh)) {
        mesh_point_of_rule(space, other->patch, &(rule_point_t){.location = location}, point);
        return;
    }
    *point = *other;
    point->mesh = mesh;
    point->location = location;
}

oriented_point_t mesh_point_oriented(const mesh_point_t *point) {
    oriented_point_t oriented = {.patch = point->patch,
                                 .implicit = !mesh_is_parametric(point->mesh),
                                 .param = {point->location.param[0], point->location.param[1]}};
    vec_copy(point->point.x, oriented.x);
    vec_copy(point->point.n.d[JET_VALUE], oriented.normal);
    return oriented;
}

void shapes_at(const space_t *space, int patch, const location_t *location, shapes_t *shapes) {
    const mesh_t *mesh = &space->meshes[patch];
    mesh->kind->shapes(mesh, location, shapes);
}

void shapes_with_slopes(const space_t *space, const mesh_point_t *point, shapes_t *shapes) {
    const mesh_t *mesh = &space->meshes[point->patch];
    ASSERT(point->mesh == mesh);
    mesh->kind->shapes_with_slopes(mesh, point, shapes);
}

void motion_at(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
               jet_order_t order, motion_t *motion) {
    const mesh_t *mesh = &space->meshes[point->patch];
    ASSERT(point->mesh == mesh);
    jet_t jets[2];
    mesh->kind->field_jets(mesh, coefficients, point, order, jets);
    motion->u = jets[0];
    tangent_apply(space->tangency.method, &point->point, &jets[1], order, &motion->w);
}
