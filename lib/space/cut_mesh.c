#include "space/cut_mesh.h"

#include "levelset/boundary_tags.h"
#include "levelset/cut_cell_search.h"
#include "space/edge_quadrature.h"

static rm_status_t add_subcell(pool_t *pool, const surface_t *surface, const gauss_t rules[2],
                               const subcell_t *subcell, quadrature_rule_t *rule) {
    for (int i = 0; i < rules[0].count; i++)
        for (int j = 0; j < rules[1].count; j++) {
            rule_point_t point = {.weight = rules[0].weight[i] * rules[1].weight[j]};
            partials_t at;
            double normal[3];
            point.weight *= subcell_location(subcell, rules[0].point[i], rules[1].point[j], &point.location);
            surface_eval(surface, &point.location, 1, &at);
            point.weight *= partials_normal(&at, normal);
            PUSH(pool, rule->points, point);
        }
    return RM_OK;
}

/* Along a slanted lid, the degrees of the two directions add up. */
rm_status_t trim_mesh(pool_t *pool, run_t *run, int patch, space_t *space) {
    mesh_t *mesh = &space->meshes[patch];
    quadrature_rule_t *rule = &space->cuts;
    const int across = max_int(mesh->rule[0].count, mesh->rule[1].count);
    const gauss_t rules[2] = {gauss_rule(min_int(2 * across - 1, MAX_GAUSS)), gauss_rule(across)};
    TRY(subcells_create(pool, space->model->patches[patch].region, mesh->surface.basis, &mesh->subcells));
    for (int k = 0; k < mesh->subcells.subcells.count; k++) {
        const subcell_t *subcell = &mesh->subcells.subcells.items[k];
        if (k == 0 || subcell[-1].span[0] != subcell->span[0] || subcell[-1].span[1] != subcell->span[1])
            PUSH(pool, rule->cells, (rule_cell_t){patch, {rule->points.count, 0}});
        TRY(run_poll(run));
        TRY(add_subcell(pool, &mesh->surface, rules, subcell, rule));
        rule->cells.items[rule->cells.count - 1].points.end = rule->points.count;
    }
    return RM_OK;
}

static int trace_degree(const patch_mesh_options_t *request) {
    return max_int(request->degree, 2);
}

static int trace_cells(const patch_mesh_options_t *request) {
    return max_int(request->along[0].elements, request->along[1].elements);
}

rm_status_t tracefem_size(const patch_t *patch, const patch_mesh_options_t *request, double *nodes, double *pairs) {
    const int p = trace_degree(request);
    CHECK(p <= MAX_TRACEFEM_DEGREE, RM_ERROR_ARGUMENT, "the mesh's degree is %d, but a level set's is at most %d",
          p, MAX_TRACEFEM_DEGREE);
    CHECK(request->along[0].given_count + request->along[1].given_count == 0, RM_ERROR_UNSUPPORTED,
          "a level set has no parameters to take knots in: give it a mesh size");
    integrals_t sum = {0};
    TRY(patch_integrals(patch, 0, &sum));
    const double across = sqrt(sum.area) * trace_cells(request) / patch->length[0];
    *nodes = (across + p) * (across + p) * (p + 1) * 1.3;
    *pairs = *nodes * (2 * p + 1) * (2 * p + 1) * (p + 1) * 0.75;
    return RM_OK;
}

rm_status_t tracefem_mesh(pool_t *pool, run_t *run, int patch, const patch_mesh_options_t *request,
                          space_t *space) {
    const patch_t *given = &space->model->patches[patch];
    const int p = trace_degree(request);
    mesh_t *mesh = &space->meshes[patch];
    double knots[2 * MAX_CUBE_ORDER];
    for (int i = 0; i <= 2 * p + 1; i++)
        knots[i] = i - p;
    TRY(basis_create(pool, p, p + 1, knots, &mesh->uniform));
    mesh->rule[0] = mesh->rule[1] = gauss_rule(p + 1);
    NEW(pool, mesh->trace, 1);
    TRY(grid_create(
        pool, &given->level_set,
        &(grid_request_t){p, trace_cells(request), given->survey, given->sense, patch, &space->cuts, run},
        mesh->trace));
    CHECK(mesh->trace->cells.count > 0, RM_ERROR_GEOMETRY, "the surface near " PLACE " is too small for the grid",
          XYZ(given->survey->cells.items->x));
    TRY(tag_boundary_segments(pool, &given->level_set, patch, &space->model->rules, mesh->trace));
    TRY(tracefem_edge_quadratures(pool, &given->level_set, patch, mesh));
    for (int e = space->model->of[patch].edges.first; e < space->model->of[patch].edges.end; e++) {
        const int tag = space->model->edges.items[e].tag;
        bool found = tag == 0;
        for (int k = 0; k < mesh->rims.count; k++)
            found |= mesh->rims.items[k].tag == tag;
        CHECK(found, RM_ERROR_GEOMETRY, "the boundary with the tag %d is too short for cells of size %g", tag,
              grid_spacing(mesh->trace));
    }
    return RM_OK;
}

rm_status_t number_tracefem_nodes(pool_t *pool, mesh_t *mesh, int *count) {
    const int order = mesh->uniform.degree + 1, size = order * order * order;
    SCRATCH(scratch);
    grid_hash_t nodes = {0};
    NEW(pool, mesh->cell_nodes, (long)size * mesh->trace->cells.count);
    for (int c = 0, *node = mesh->cell_nodes; c < mesh->trace->cells.count; c++)
        for (int i = 0; i < size; i++, node++) {
            const int *cell = mesh->trace->cells.items[c].index;
            const int index[3] = {cell[0] + i % order, cell[1] + i / order % order, cell[2] + i / order / order};
            *node = grid_hash_find(&nodes, index);
            if (*node < 0)
                TRY(grid_hash_add(&scratch, &nodes, index, *node = (*count)++));
        }
    return RM_OK;
}

location_t kept_location(const mesh_t *mesh, location_t location) {
    if (mesh_cover(mesh, location.span[0], location.span[1]) > 0)
        return location;
    const basis_t *basis = mesh->surface.basis;
    const location_t given = location;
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
                    location.span[0] = i;
                    location.span[1] = j;
                }
            }
    return location;
}
