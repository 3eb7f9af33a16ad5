#include "space/edge_quadrature.h"

#include "levelset/boundary_segments.h"
#include "levelset/level_set.h"

static void add_point(const space_t *space, const patch_curve_t *line, double t, double weight, int i,
                      edge_quadrature_t *rim) {
    const surface_t *exact = &space->model->patches[line->patch].exact, *mesh = &space->meshes[line->patch].surface;
    rim->places[i] = (patch_location_t){line->patch, line_location(exact, line, t)};
    double speed = line_oriented_point(exact, line, &rim->places[i].location, &rim->oriented_points[i]);
    if (space->model->patches[line->patch].map.fn) {
        const location_t location = line_location(mesh, line, t);
        oriented_point_t on_mesh;
        speed = line_oriented_point(mesh, line, &location, &on_mesh);
        vec_copy(on_mesh.x, rim->oriented_points[i].x);
    }
    rim->course.param[i] = t;
    rim->course.weight[i] = weight * speed;
}

static rm_status_t allocate_rim(pool_t *pool, int tag, int count, edge_quadrature_t *rim) {
    *rim = (edge_quadrature_t){.tag = tag, .course.count = count};
    NEW(pool, rim->oriented_points, count + 2);
    NEW(pool, rim->places, count + 2);
    NEW(pool, rim->course.param, count + 2);
    NEW(pool, rim->course.weight, count + 2);
    return RM_OK;
}

static rm_status_t line_rim(pool_t *pool, const space_t *space, const edge_t *edge, edge_quadrature_t *rim) {
    const patch_curve_t *line = &edge->line;
    const surface_t *mesh = &space->meshes[line->patch].surface;
    const int degree =
        line->region ? min_int(mesh->basis[0].degree, mesh->basis[1].degree) : mesh->basis[line->along].degree;
    const gauss_t rule = gauss_rule(min_int(MAX_GAUSS, line->region ? 2 * degree + 1 : degree + 2));
    SCRATCH(scratch);
    double_list_t stops = {0};
    double *cells;
    TRY(line_stops(&scratch, mesh, line, &stops));
    TRY(allocate_rim(pool, edge->tag, (stops.count - 1) * rule.count, rim));
    NEW(&scratch, cells, stops.count);
    for (int i = 0; i < rim->course.count; i++) {
        const double *span = stops.items + i / rule.count;
        add_point(space, line, lerp(span, rule.point[i % rule.count]),
                  rule.weight[i % rule.count] * (span[1] - span[0]), i, rim);
    }
    for (int end = 0; end < 2; end++)
        add_point(space, line, line->range[end], 0, rim->course.count + end, rim);
    if (!line->region) {
        line_multipliers_on_mesh(mesh, line, &rim->course);
        rim->course.ends_pinned = true;
        return RM_OK;
    }
    for (int g = 0; g + 1 < stops.count; g++) {
        const location_t ends[2] = {line_location(mesh, line, lerp(stops.items + g, 0.5)),
                                    line_location(mesh, line, stops.items[g + 1])};
        cells[g] = 2 * cells_between(mesh, &ends[0], &ends[1]);
    }
    return line_multipliers_through_cells(pool, degree, &rule, cells, &rim->course);
}

rm_status_t edge_quadratures(pool_t *pool, const space_t *space, const edge_t *edge, edge_quadratures_t *rims) {
    const mesh_t *mesh = &space->meshes[edge->line.patch];
    *rims = (edge_quadratures_t){0};
    for (int k = 0; k < mesh->rims.count; k++)
        if (mesh->rims.items[k].tag == edge->tag)
            PUSH(pool, *rims, mesh->rims.items[k]);
    if (mesh->trace)
        return RM_OK;
    PUSH(pool, *rims, (edge_quadrature_t){0});
    return line_rim(pool, space, edge, rims->items);
}

static rm_status_t chain_rim(pool_t *pool, const level_set_t *level_set, int patch, const int *chain, int links,
                             mesh_t *mesh) {
    const background_grid_t *trace = mesh->trace;
    const int n = trace->gauss.count, count = links * n;
    SCRATCH(scratch);
    edge_quadrature_t rim;
    int *bounds;
    double *cells, total = 0;
    TRY(allocate_rim(pool, trace->boundary_segments.items[*chain].tag, count, &rim));
    NEW(&scratch, bounds, count + 2);
    NEW(&scratch, cells, links);
    for (int i = 0; i < count + 2; i++) {
        const int point = i < count ? i : (i - count) * (count - 1);
        const boundary_segment_t *boundary_segment = &trace->boundary_segments.items[chain[point / n]];
        rim.oriented_points[i] = (oriented_point_t){.patch = patch, .implicit = true};
        vec_copy(boundary_segment->x[point % n], rim.oriented_points[i].x);
        bounds[i] = boundary_segment->bound;
        rim.course.weight[i] = i < count ? boundary_segment->weight[point % n] : 0;
        cells[point / n] += rim.course.weight[i] / grid_spacing(trace);
        total += rim.course.weight[i] / grid_spacing(trace);
    }
    if (total < 1e-2)
        return RM_OK;
    TRY(exact_boundary_oriented_points(level_set, count + 2, bounds, rim.oriented_points));
    for (int i = 0; i < count + 2; i++) {
        rim.places[i].patch = patch;
        vec_copy(rim.oriented_points[i].x, rim.places[i].location.x);
        vec_copy(grid_location(trace, rim.oriented_points[i].x).x, rim.oriented_points[i].x);
    }
    TRY(line_multipliers_through_cells(pool, mesh->uniform.degree, &trace->gauss, cells, &rim.course));
    PUSH(pool, mesh->rims, rim);
    return RM_OK;
}

rm_status_t tracefem_edge_quadratures(pool_t *pool, const level_set_t *level_set, int patch, mesh_t *mesh) {
    SCRATCH(scratch);
    int_list_t chains = {0};
    TRY(chain_boundary_segments(&scratch, mesh->trace, &chains));
    for (int first = 0, end = 0; end < chains.count; end++)
        if (chains.items[end] < 0) {
            TRY(chain_rim(pool, level_set, patch, chains.items + first, end - first, mesh));
            first = end + 1;
        }
    return RM_OK;
}
