/* Quadrature along the lines on which all nodes are kinks. Those can only be sides and C0 knot lines. */
#include "space/kink_quadrature.h"

/* Returns whether all nodes on one knot span of a line are kinks. A cone's tip is a single node, and no line. */
static bool span_is_kink(const space_t *space, const patch_curve_t *line, int span) {
    const dof_map_t *map = &space->meshes[line->patch].functions;
    const basis_t *along = &map->basis[line->along];
    const dof_line_t functions = dof_line(map, line);
    const int *node = map->node + dof_line_function(&functions, along->first[span], false);
    for (int i = 0; i <= along->degree; i++)
        if (space->nodes[node[i * functions.stride]].kink == 0)
            return false;
    return node[0] != node[functions.stride];
}

/* Returns the element on the inward side of one knot span of a line. */
static int element_beside(const mesh_t *mesh, const patch_curve_t *line, int span) {
    const surface_t *surface = mesh_surface(mesh);
    location_t location = line_location(surface, line, surface->basis[line->along].breaks[span]);
    location.span[line->along] = span;
    return mesh_element_at(mesh, &location);
}

static rm_status_t add_span(pool_t *pool, const mesh_t *mesh, const patch_curve_t *line, int span, int part,
                            quadrature_rule_t *kinks) {
    const surface_t *surface = mesh_surface(mesh);
    const double *range = surface->basis[line->along].breaks + span;
    const gauss_t *rule = &mesh_gauss_rules(mesh)[line->along];
    PUSH(pool, kinks->cells, (rule_cell_t){line->patch, {kinks->points.count, kinks->points.count + rule->count}});
    for (int q = 0; q < rule->count; q++) {
        rule_point_t point = {.location = line_location(surface, line, lerp(range, rule->point[q]))};
        point.location.part = part;
        oriented_point_t oriented;
        const double speed = line_oriented_point(surface, line, &point.location, &oriented);
        point.weight = rule->weight[q] * (range[1] - range[0]) * speed;
        vec_copy(oriented.tangent, point.tangent);
        PUSH(pool, kinks->points, point);
    }
    return RM_OK;
}

/* Adds the kinks among the spans of the knot line at `level`, as seen from one side. */
static rm_status_t add_line(pool_t *pool, const mesh_t *mesh, int along, double level, int inward, space_t *space) {
    const basis_t *basis = &mesh_surface(mesh)->basis[along];
    const patch_curve_t line = {.patch = mesh->patch,
                                .along = along,
                                .level = level,
                                .range = {basis_start(basis), basis_end(basis)},
                                .inward = inward};
    for (int span = 0; span < basis->spans; span++) {
        if (!span_is_kink(space, &line, span))
            continue;
        const int element = element_beside(mesh, &line, span);
        if (element_is_kept(mesh, element))
            for (int part = 0; part < mesh_element_parts(mesh, element); part++)
                TRY(add_span(pool, mesh, &line, span, part, &space->kinks));
    }
    return RM_OK;
}

static rm_status_t add_lines_along(pool_t *pool, const mesh_t *mesh, int along, space_t *space) {
    const basis_t *across = mesh_knots(mesh, 1 - along);
    for (int span = 0; span < across->spans; span++) {
        if (basis_interpolates(across, span))
            TRY(add_line(pool, mesh, along, across->breaks[span], 1, space));
        if (basis_interpolates(across, span + 1))
            TRY(add_line(pool, mesh, along, across->breaks[span + 1], -1, space));
    }
    return RM_OK;
}

rm_status_t find_kink_quadrature(pool_t *pool, space_t *space) {
    for (int patch = 0; patch < space->model->patch_count; patch++)
        for (int along = 0; along < 2; along++)
            TRY(add_lines_along(pool, &space->meshes[patch], along, space));
    return RM_OK;
}
