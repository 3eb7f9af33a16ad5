#include "space/space.h"

#include "nurbs/interpolation.h"
#include "nurbs/refine.h"
#include "space/cut_mesh.h"
#include "space/ghost_penalty.h"
#include "space/kink_quadrature.h"
#include "space/mortar_interfaces.h"
#include "space/nodes.h"
#include "space/principal_directions.h"
#include "trim/regularity.h"

/* The smoothest basis on the mesh's spans that has the map's kinks. */
static rm_status_t map_axis(pool_t *pool, const patch_t *patch, int d, const basis_t *mesh, fit_axis_t *axis) {
    if (patch->periodic[d])
        return fit_axis_periodic(pool, mesh, axis);
    const basis_t *own = &patch->own[d];
    int *repeats;
    NEW(pool, repeats, mesh->spans + 1);
    for (int i = 1; i < mesh->spans; i++)
        repeats[i] = own->breaks[basis_nearest_break(own, mesh->breaks[i])] == mesh->breaks[i] ? mesh->degree : 1;
    basis_t smooth;
    TRY(basis_from_breaks(pool, mesh->degree, mesh->spans, mesh->breaks, repeats, &smooth));
    return fit_axis_greville(pool, &smooth, axis);
}

/* In the analysis space itself, so that a rigid rotation strains no membrane. The fit is smooth, and periodic
 * where the map is, so the C0 lines that the mesh adds are no kinks. */
static rm_status_t interpolate_map(pool_t *pool, const patch_t *patch, const basis_t basis[2], bool *too_coarse,
                                   surface_t *surface) {
    SCRATCH(scratch);
    fit_axis_t axes[2];
    double(*points)[3];
    surface_t smooth;
    TRY(map_axis(&scratch, patch, 0, &basis[0], &axes[0]));
    TRY(map_axis(&scratch, patch, 1, &basis[1], &axes[1]));
    TRY(fit_sample_map(&scratch, axes, &patch->map, &points));
    TRY(fit_surface(&scratch, axes, points[0], &smooth));
    smooth.flipped = patch->exact.flipped;
    TRY(surface_refine(pool, &smooth, basis, surface));
    const double most_folded = patch->fold.share > 0 ? MOST_FOLDED : 0;
    const rm_status_t status = surface_check(surface, NULL, most_folded, &(fold_t){0});
    *too_coarse = status == RM_ERROR_GEOMETRY;
    if (*too_coarse)
        prefix_error("%d x %d spans are too few to follow the map: ", basis[0].spans, basis[1].spans);
    return status;
}

static rm_status_t spline_mesh(pool_t *pool, run_t *run, int index, const patch_mesh_options_t *request,
                               space_t *space) {
    const patch_t *patch = &space->model->patches[index];
    mesh_t *mesh = &space->meshes[index];
    basis_t basis[2];
    for (int d = 0; d < 2; d++) {
        TRY(mesh_basis(pool, space->model, index, d, request, &basis[d]));
        mesh->guide_scale[d] = basis_range(&basis[d]) / patch->length[d];
        mesh->rule[d] = gauss_rule(basis[d].degree + 1);
    }
    TRY(patch->map.fn ? interpolate_map(pool, patch, basis, &run->too_coarse, &mesh->surface)
                      : surface_refine(pool, &patch->exact, basis, &mesh->surface));
    if (patch->region)
        TRY(trim_mesh(pool, run, index, space));
    return space->tangency.method == RM_TANGENT_PRINCIPAL ? principal_guides(pool, patch, mesh) : RM_OK;
}

static rm_status_t check_cut_plan(const patch_t *patch, const mesh_options_t *options) {
    const rm_tangent_t method = options->tangency.method;
    const char *kind = is_level_set(patch) ? "a level set" : "a trimmed patch";
    CHECK(!options->locking_free, RM_ERROR_UNSUPPORTED,
          "the locking-free forces are not stable in the cut cells of %s: use a higher degree", kind);
    CHECK(method != RM_TANGENT_LAGRANGE, RM_ERROR_UNSUPPORTED,
          "RM_TANGENT_LAGRANGE's multiplier is not stable in the cut cells of %s", kind);
    CHECK(patch->region || tangent_fields(method) == 3, RM_ERROR_UNSUPPORTED,
          "%s needs a parametrisation, which a level set lacks", tangent_name(method));
    return RM_OK;
}

static rm_status_t make_mesh(pool_t *pool, run_t *run, int index, space_t *space) {
    const patch_t *patch = &space->model->patches[index];
    const patch_mesh_options_t *request = &space->options.meshes[index];
    mesh_t *mesh = &space->meshes[index];
    if (is_cut(patch))
        TRY(check_cut_plan(patch, &space->options));
    mesh->cuts.first = space->cuts.cells.count;
    const rm_status_t status = is_level_set(patch) ? tracefem_mesh(pool, run, index, request, space)
                                                   : spline_mesh(pool, run, index, request, space);
    run->too_coarse |= is_level_set(patch) && status == RM_ERROR_GEOMETRY;
    TRY(status);
    mesh->cuts.end = space->cuts.cells.count;
    mesh->first_point = space->points;
    space->points += (long)mesh_elements(mesh) * mesh_element_points(mesh);
    for (int e = 0; e < mesh_elements(mesh); e++)
        space->elements += !mesh->subcells.cover || mesh->subcells.cover[e] > 0;
    return RM_OK;
}

static rm_status_t tabulate(pool_t *pool, const basis_t *basis, const gauss_t *rule, basis_values_t **table) {
    NEW(pool, *table, basis->spans * rule->count);
    for (int span = 0; span < basis->spans; span++)
        for (int q = 0; q < rule->count; q++)
            basis_eval(basis, span, lerp(basis->breaks + span, rule->point[q]), 2,
                       &(*table)[span * rule->count + q]);
    return RM_OK;
}

static rm_status_t layer_basis(pool_t *pool, const space_t *space, int layer, int patch, int d, basis_t *basis) {
    const basis_t *mesh = &space->meshes[patch].surface.basis[d];
    const int group = layer - space->force_block;
    if (group >= 0)
        return force_basis(pool, &space->model->of[patch], d, mesh, group != 1 - d, basis);
    return basis_with_degree(pool, mesh,
                             mesh->degree + (layer == SHELL_BLOCK ? 0 : space->tangency.multiplier_offset), basis);
}

static rm_status_t add_layer(pool_t *pool, int fields, space_t *space) {
    const int index = space->field_block_count++;
    field_block_t *layer = &space->layers[index];
    *layer = (field_block_t){fields, index == SHELL_BLOCK, NULL};
    NEW(pool, layer->dof_maps, space->model->patch_count);
    for (int k = 0; k < space->model->patch_count; k++) {
        dof_map_t *net = &layer->dof_maps[k];
        for (int d = 0; d < 2 && !space->meshes[k].trace; d++) {
            TRY(layer_basis(pool, space, index, k, d, &net->basis[d]));
            TRY(tabulate(pool, &net->basis[d], &space->meshes[k].rule[d], &net->table[d]));
        }
        NEW(pool, net->node, net->basis[0].size * net->basis[1].size);
    }
    return RM_OK;
}

static rm_status_t add_layers(pool_t *pool, space_t *space) {
    const rm_tangent_t method = space->tangency.method;
    space->force_block = method == RM_TANGENT_LAGRANGE ? 2 : 1;
    TRY(add_layer(pool, U_FIELDS + tangent_fields(method), space));
    if (method == RM_TANGENT_LAGRANGE)
        TRY(add_layer(pool, 1, space));
    for (int group = 0; group < FORCE_GROUPS && space->options.locking_free; group++)
        TRY(add_layer(pool, force_group_fields(group), space));
    return RM_OK;
}

static rm_status_t spline_size(const model_t *model, int patch, const patch_mesh_options_t *request, double *nodes,
                               double *pairs) {
    SCRATCH(scratch);
    basis_t basis[2];
    TRY(mesh_basis(&scratch, model, patch, 0, request, &basis[0]));
    TRY(mesh_basis(&scratch, model, patch, 1, request, &basis[1]));
    *nodes = (double)basis[0].size * basis[1].size;
    *pairs = overlapping_pairs(&basis[0]) * overlapping_pairs(&basis[1]);
    return RM_OK;
}

rm_status_t mesh_options_size(const model_t *model, const mesh_options_t *options, index_range_t range,
                              mesh_size_t *size) {
    *size = (mesh_size_t){0};
    for (int k = range.first; k < range.end; k++) {
        const patch_mesh_options_t *request = &options->meshes[k];
        const bool implicit = is_level_set(&model->patches[k]);
        const double per_node = implicit ? 6 : options->locking_free ? 10 : 5;
        double nodes, pairs;
        TRY(implicit ? tracefem_size(&model->patches[k], request, &nodes, &pairs)
                     : spline_size(model, k, request, &nodes, &pairs));
        size->effort += (implicit ? 4 : 1) * per_node * nodes;
        size->entries += pairs * per_node * per_node / 2;
        CHECK(size->entries <= INT32_MAX, RM_ERROR_ARGUMENT,
              "with degree %d on %d x %d spans of patch %d, the matrix has %.3g entries, past the limit of 2^31",
              request->degree, request->along[0].elements, request->along[1].elements, k, size->entries);
    }
    return RM_OK;
}

rm_status_t space_create(run_t *run, model_t *model, const mesh_options_t *options, space_t **space) {
    SCRATCH(pool);
    space_t *made;
    NEW(&pool, made, 1);
    made->model = model;
    made->tangency = options->tangency;
    TRY(mesh_options_copy(&pool, options, &made->options));
    NEW(&pool, made->meshes, model->patch_count);
    for (int k = 0; k < model->patch_count; k++) {
        TRY(run_poll(run));
        const rm_status_t status = make_mesh(&pool, run, k, made);
        if (status != RM_OK) {
            prefix_error("patch %d: ", k);
            return status;
        }
    }
    TRY(add_layers(&pool, made));
    TRY(find_mortar_interfaces(&pool, run, made));
    TRY(number_nodes(&pool, run, made));
    TRY(find_kink_quadrature(&pool, made));
    TRY(run_poll(run));
    TRY(find_ghost_penalties(&pool, made));
    shared_retain(&model->shared);
    shared_init(&made->shared, &pool);
    *space = made;
    return RM_OK;
}

/* Each owner of a space owns its model too. */
void space_retain(space_t *space) {
    shared_retain(&space->model->shared);
    shared_retain(&space->shared);
}

void space_release(space_t *space) {
    if (!space)
        return;
    model_t *model = space->model;
    shared_release(&space->shared);
    shared_release(&model->shared);
}

int space_degree(const space_t *space) {
    int degree = 0;
    for (int k = 0; k < 2 * space->model->patch_count; k++)
        degree = max_int(
            degree, max_int(space->meshes[k / 2].uniform.degree, space->meshes[k / 2].surface.basis[k % 2].degree));
    return degree;
}

dof_line_t dof_line(const dof_map_t *net, const patch_curve_t *line) {
    const basis_t *along = &net->basis[line->along], *across = &net->basis[1 - line->along];
    const int stride[2] = {1, net->basis[0].size};
    const int row = basis_function_at(across, basis_nearest_break(across, line->level));
    const int first = basis_function_at(along, basis_nearest_break(along, line->range[0]));
    const int last = basis_function_at(along, basis_nearest_break(along, line->range[1]));
    return (dof_line_t){row * stride[1 - line->along] + first * stride[line->along], stride[line->along],
                        last - first + 1, first};
}
