/* Quadrature along the edges of an isogeometric mesh. */
#include "mesh/spline_edges.h"

#include "mesh/spline_basis.h"

/* Writes point i, at the line's parameter t. Only a map's mesh differs from its exact surface. */
static void set_point(const mesh_t *mesh, const patch_curve_t *line, double t, double weight, int i,
                      edge_quadrature_t *edge) {
    const patch_t *patch = mesh_patch(mesh);
    const location_t exact = line_location(&patch->exact, line, t);
    double speed = line_oriented_point(&patch->exact, line, &exact, &edge->oriented_points[i]);
    if (patch->map.fn) {
        const location_t location = line_location(mesh_surface(mesh), line, t);
        oriented_point_t on_mesh;
        speed = line_oriented_point(mesh_surface(mesh), line, &location, &on_mesh);
        vec_copy(on_mesh.x, edge->oriented_points[i].x);
    }
    edge->locations[i] = (patch_location_t){mesh->patch, exact};
    edge->quadrature.param[i] = t;
    edge->quadrature.weight[i] = weight * speed;
}

static void set_points(const mesh_t *mesh, const patch_curve_t *line, const double_list_t *stops,
                       const gauss_t *rule, edge_quadrature_t *edge) {
    for (int group = 0; group + 1 < stops->count; group++) {
        const double *range = stops->items + group;
        for (int q = 0; q < rule->count; q++)
            set_point(mesh, line, lerp(range, rule->point[q]), rule->weight[q] * (range[1] - range[0]),
                      group * rule->count + q, edge);
    }
    for (int end = 0; end < 2; end++)
        set_point(mesh, line, line->range[end], 0, edge->quadrature.count + end, edge);
}

static rm_status_t trim_edge_multipliers(pool_t *pool, const surface_t *surface, const patch_curve_t *line,
                                         const double_list_t *stops, const gauss_t *rule,
                                         line_quadrature_t *quadrature) {
    SCRATCH(scratch);
    double *cells;
    NEW(&scratch, cells, stops->count);
    for (int group = 0; group + 1 < stops->count; group++) {
        /* Only the middle is sure to lie in the group's element, so half of the group is measured. */
        const location_t middle = line_location(surface, line, lerp(stops->items + group, 0.5));
        const location_t end = line_location(surface, line, stops->items[group + 1]);
        cells[group] = 2 * cells_between(surface, &middle, &end);
    }
    return line_multipliers_through_cells(pool, line_degree(surface, line), rule, cells, quadrature);
}

/* Along a trim edge, the degrees of the two directions add up. */
static int piece_points(const mesh_t *mesh, const patch_curve_t *line) {
    const int degree = line_degree(mesh_surface(mesh), line);
    return min_int(MAX_GAUSS, line->kind == CURVE_TRIM_EDGE ? 2 * degree + 1 : degree + 2);
}

rm_status_t spline_edge_quadratures(pool_t *pool, const mesh_t *mesh, const edge_t *edge,
                                    edge_quadratures_t *quadratures) {
    const patch_curve_t *line = &edge->line;
    const surface_t *surface = mesh_surface(mesh);
    const gauss_t rule = gauss_rule(piece_points(mesh, line));
    SCRATCH(scratch);
    double_list_t stops = {0};
    edge_quadrature_t made;
    TRY(line_stops(&scratch, surface, line, &stops));
    TRY(edge_quadrature_create(pool, edge->tag, (stops.count - 1) * rule.count, &made));
    made.piece_points = rule.count;
    set_points(mesh, line, &stops, &rule, &made);
    if (line->kind == CURVE_TRIM_EDGE) {
        TRY(trim_edge_multipliers(pool, surface, line, &stops, &rule, &made.quadrature));
    } else {
        line_multipliers_on_mesh(surface, line, &made.quadrature);
        made.quadrature.ends_pinned = true;
    }
    PUSH(pool, *quadratures, made);
    return RM_OK;
}

/* ---- Coordinates */

static void parameter_of(const patch_curve_t *line, const location_t *location, const oriented_point_t *point,
                         double *t) {
    (void)point;
    *t = line_parameter(line, location);
}

static void point_on_edge(const mesh_t *mesh, const patch_curve_t *line, const double *t, oriented_point_t *point,
                          location_t *location) {
    const surface_t *exact = &mesh_patch(mesh)->exact;
    *location = line_location(exact, line, *t);
    line_oriented_point(exact, line, location, point);
}

static double share_between(const mesh_t *mesh, const patch_curve_t *line, const double *a, const double *b) {
    (void)mesh;
    return fabs(*b - *a) / (line->range[1] - line->range[0]);
}

const coordinates_t SPLINE_EDGE_COORDINATES = {1, parameter_of, point_on_edge, share_between};
