#include "space/cut_mesh.h"

#include "space/rim.h"
#include "space/strokes.h"

static rm_status_t add_slab(pool_t *pool, const surface_t *surface, const gauss_t rules[2], const slab_t *slab,
                            rule_t *rule) {
    for (int i = 0; i < rules[0].count; i++)
        for (int j = 0; j < rules[1].count; j++) {
            rule_point_t point = {.weight = rules[0].weight[i] * rules[1].weight[j]};
            partials_t at;
            double normal[3];
            point.weight *= slab_site(slab, rules[0].point[i], rules[1].point[j], &point.site);
            surface_eval(surface, &point.site, 1, &at);
            point.weight *= partials_normal(&at, normal);
            PUSH(pool, rule->points, point);
        }
    return RM_OK;
}

/* Along a slanted lid, the degrees of the two directions add up. */
rm_status_t trim_mesh(pool_t *pool, run_t *run, int patch, space_t *space) {
    mesh_t *mesh = &space->meshes[patch];
    rule_t *rule = &space->cuts;
    const int across = max_int(mesh->rule[0].count, mesh->rule[1].count);
    const gauss_t rules[2] = {gauss_rule(min_int(2 * across - 1, MAX_GAUSS)), gauss_rule(across)};
    TRY(slabs_create(pool, space->model->patches[patch].region, mesh->surface.basis, &mesh->slabs));
    for (int k = 0; k < mesh->slabs.slabs.count; k++) {
        const slab_t *slab = &mesh->slabs.slabs.items[k];
        if (k == 0 || slab[-1].span[0] != slab->span[0] || slab[-1].span[1] != slab->span[1])
            PUSH(pool, rule->cells, (rule_cell_t){patch, {rule->points.count, 0}});
        TRY(run_poll(run));
        TRY(add_slab(pool, &mesh->surface, rules, slab, rule));
        rule->cells.items[rule->cells.count - 1].points.end = rule->points.count;
    }
    return RM_OK;
}

static int trace_degree(const mesh_request_t *request) {
    return max_int(request->degree, 2);
}

static int trace_cells(const mesh_request_t *request) {
    return max_int(request->along[0].elements, request->along[1].elements);
}

rm_status_t trace_size(const patch_t *patch, const mesh_request_t *request, double *nodes, double *pairs) {
    const int p = trace_degree(request);
    CHECK(p <= MAX_TRACE_DEGREE, RM_ERROR_ARGUMENT, "the mesh's degree is %d, but a level set's is at most %d", p,
          MAX_TRACE_DEGREE);
    CHECK(request->along[0].given_count + request->along[1].given_count == 0, RM_ERROR_UNSUPPORTED,
          "a level set has no parameters to take knots in: give it a mesh size");
    integrals_t sum = {0};
    TRY(patch_integrals(patch, 0, &sum));
    const double across = sqrt(sum.area) * trace_cells(request) / patch->length[0];
    *nodes = (across + p) * (across + p) * (p + 1) * 1.3;
    *pairs = *nodes * (2 * p + 1) * (2 * p + 1) * (p + 1) * 0.75;
    return RM_OK;
}

rm_status_t trace_mesh(pool_t *pool, run_t *run, int patch, const mesh_request_t *request, space_t *space) {
    const patch_t *given = &space->model->patches[patch];
    const int p = trace_degree(request);
    mesh_t *mesh = &space->meshes[patch];
    double knots[2 * MAX_CUBE_ORDER];
    for (int i = 0; i <= 2 * p + 1; i++)
        knots[i] = i - p;
    TRY(basis_create(pool, p, p + 1, knots, &mesh->uniform));
    mesh->rule[0] = mesh->rule[1] = gauss_rule(p + 1);
    NEW(pool, mesh->trace, 1);
    TRY(trace_create(
        pool, &given->level_set,
        &(trace_request_t){p, trace_cells(request), given->survey, given->sense, patch, &space->cuts, run},
        mesh->trace));
    CHECK(mesh->trace->cells.count > 0, RM_ERROR_GEOMETRY, "the surface near " PLACE " is too small for the grid",
          XYZ(given->survey->cells.items->x));
    TRY(tag_strokes(pool, &given->level_set, patch, &space->model->rules, mesh->trace));
    TRY(trace_rims(pool, &given->level_set, patch, mesh));
    for (int e = space->model->of[patch].edges.first; e < space->model->of[patch].edges.end; e++) {
        const int tag = space->model->edges.items[e].tag;
        bool found = tag == 0;
        for (int k = 0; k < mesh->rims.count; k++)
            found |= mesh->rims.items[k].tag == tag;
        CHECK(found, RM_ERROR_GEOMETRY, "the boundary with the tag %d is too short for cells of size %g", tag,
              trace_spacing(mesh->trace));
    }
    return RM_OK;
}

rm_status_t number_trace_nodes(pool_t *pool, mesh_t *mesh, int *count) {
    const int order = mesh->uniform.degree + 1, size = order * order * order;
    SCRATCH(scratch);
    table_t nodes = {0};
    NEW(pool, mesh->cell_nodes, (long)size * mesh->trace->cells.count);
    for (int c = 0, *node = mesh->cell_nodes; c < mesh->trace->cells.count; c++)
        for (int i = 0; i < size; i++, node++) {
            const int *cell = mesh->trace->cells.items[c].index;
            const int index[3] = {cell[0] + i % order, cell[1] + i / order % order, cell[2] + i / order / order};
            *node = table_find(&nodes, index);
            if (*node < 0)
                TRY(table_add(&scratch, &nodes, index, *node = (*count)++));
        }
    return RM_OK;
}

site_t kept_site(const mesh_t *mesh, site_t site) {
    if (mesh_cover(mesh, site.span[0], site.span[1]) > 0)
        return site;
    const basis_t *basis = mesh->surface.basis;
    const site_t given = site;
    double least = HUGE_VAL;
    for (int reach = 1; least == HUGE_VAL && reach < 2 * max_int(basis[0].spans, basis[1].spans); reach *= 2)
        for (int j = max_int(0, given.span[1] - reach); j <= min_int(basis[1].spans - 1, given.span[1] + reach);
             j++)
            for (int i = max_int(0, given.span[0] - reach); i <= min_int(basis[0].spans - 1, given.span[0] + reach);
                 i++) {
                const double r = clamp(given.param[0], basis[0].breaks[i], basis[0].breaks[i + 1]) - given.param[0];
                const double s = clamp(given.param[1], basis[1].breaks[j], basis[1].breaks[j + 1]) - given.param[1];
                const double away = fabs(r) / basis_range(&basis[0]) + fabs(s) / basis_range(&basis[1]);
                if (mesh_cover(mesh, i, j) > 0 && away < least) {
                    least = away;
                    site.span[0] = i;
                    site.span[1] = j;
                }
            }
    return site;
}
