#include "space/kink_quadrature.h"

#include "space/hairpins.h"

static bool span_is_fold(const space_t *space, const patch_curve_t *line, int span) {
    const dof_map_t *net = &space->layers[SHELL_BLOCK].dof_maps[line->patch];
    const basis_t *along = &net->basis[line->along];
    const dof_line_t functions = dof_line(net, line);
    const int *node = net->node + functions.first + along->first[span] * functions.stride;
    for (int i = 0; i <= along->degree; i++)
        if (space->nodes[node[i * functions.stride]].kink == 0)
            return false;
    return node[0] != node[functions.stride]; /* else it is a cone's tip */
}

static rm_status_t add_line(pool_t *pool, const patch_curve_t *line, space_t *space) {
    const mesh_t *mesh = &space->meshes[line->patch];
    const basis_t *along = &mesh->surface.basis[line->along];
    const gauss_t *rule = &mesh->rule[line->along];
    quadrature_rule_t *folds = &space->folds;
    for (int span = 0; span < along->spans; span++) {
        const int beside = line_location(&mesh->surface, line, along->breaks[span]).span[1 - line->along];
        if (!span_is_fold(space, line, span) ||
            mesh_cover(mesh, line->along ? beside : span, line->along ? span : beside) == 0)
            continue;
        PUSH(pool, folds->cells,
             (rule_cell_t){line->patch, {folds->points.count, folds->points.count + rule->count}});
        for (int q = 0; q < rule->count; q++) {
            rule_point_t point = {
                .location = line_location(&mesh->surface, line, lerp(along->breaks + span, rule->point[q]))};
            oriented_point_t oriented_point;
            point.weight = rule->weight[q] * (along->breaks[span + 1] - along->breaks[span]) *
                           line_oriented_point(&mesh->surface, line, &point.location, &oriented_point);
            vec_copy(oriented_point.tangent, point.tangent);
            PUSH(pool, folds->points, point);
        }
    }
    return RM_OK;
}

rm_status_t find_kink_quadrature(pool_t *pool, space_t *space) {
    TRY(free_hairpins(pool, space));
    for (int k = 0; k < 2 * space->model->patch_count; k++) {
        if (space->meshes[k / 2].trace)
            continue;
        const basis_t *bases = space->meshes[k / 2].surface.basis, *across = &bases[1 - k % 2];
        patch_curve_t line = {k / 2, k % 2, 0, {basis_start(&bases[k % 2]), basis_end(&bases[k % 2])}, 0, NULL};
        for (int i = 0; i < 2 * across->spans; i++) {
            const int at = (i + 1) / 2;
            line.level = across->breaks[at];
            line.inward = i % 2 ? -1 : 1;
            if (basis_interpolates(across, at))
                TRY(add_line(pool, &line, space));
        }
    }
    return RM_OK;
}
