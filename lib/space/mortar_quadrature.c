/* Quadrature along a mortar interface. It stops at the knots of both meshes, so that both sides are smooth under
 * each Gauss rule. */
#include "space/mortar_quadrature.h"

#include "base/sort.h"
#include "nurbs/curve_crossing.h"
#include "space/shape_functions.h"

/* Of a span of the edge. Its ends are looked at from this far inside, so that a knot of the other mesh that lies at
 * one, but for the error of projection, counts as no crossing. */
static const double END_INSET = 1e-6;
/* Of a span of the edge. Stops that are closer are one, so a crossing is sought no more finely. */
static const double SAME_MORTAR_STOP = 1e-9;
/* A side's own splines are the better multipliers, unless the other mesh would give this many times as many. */
static const double MUCH_FINER = 1.5;

/* An edge, and the interface across which it follows another patch. */
typedef struct {
    const space_t *space;
    const interface_t *interface;
    const patch_curve_t *line;
    const surface_t *own, *other; /* their meshes */
} following_edge_t;

/* Returns the location on the other mesh that lies across from the edge's point at t. */
static location_t location_across(const following_edge_t *edge, double t) {
    const patch_location_t across = location_across_interface(edge->space->model, edge->interface, t);
    return mesh_location(edge->space, &across);
}

static void parameters_across(const void *context, double t, double param[2]) {
    const location_t location = location_across(context, t);
    param[0] = location.param[0];
    param[1] = location.param[1];
}

/* Lists the ends of one of the edge's spans, with the crossings of the other mesh's knot lines between them. */
static rm_status_t list_span_stops(pool_t *pool, const following_edge_t *edge, const double span[2],
                                   double_list_t *stops) {
    const double precision = SAME_MORTAR_STOP * (span[1] - span[0]);
    const double inside[2] = {lerp(span, END_INSET), lerp(span, 1 - END_INSET)};
    const location_t start = location_across(edge, inside[0]);
    const location_t end = location_across(edge, inside[1]);
    stops->count = 0;
    PUSH(pool, *stops, span[0]);
    for (int d = 0; d < 2; d++) {
        const double at_ends[2] = {start.param[d], end.param[d]};
        for (int i = min_int(start.span[d], end.span[d]) + 1; i <= max_int(start.span[d], end.span[d]); i++) {
            const curve_crossing_t crossing = {.curve = parameters_across,
                                               .context = edge,
                                               .line = {d, edge->other->basis[d].breaks[i]},
                                               .precision = precision};
            PUSH(pool, *stops, curve_crossing_between(&crossing, inside, at_ends));
        }
    }
    PUSH(pool, *stops, span[1]);
    stops->count = sort_unique_doubles(stops->items, stops->count, precision);
    return RM_OK;
}

/* Lists the stops of both meshes. */
static rm_status_t list_stops(pool_t *pool, const following_edge_t *edge, double_list_t *stops) {
    double_list_t own = {0};
    double_list_t in_span = {0};
    TRY(line_stops(pool, edge->own, edge->line, &own));
    PUSH(pool, *stops, own.items[0]);
    for (int k = 0; k + 1 < own.count; k++) {
        TRY(list_span_stops(pool, edge, own.items + k, &in_span));
        for (int i = 1; i < in_span.count; i++)
            PUSH(pool, *stops, in_span.items[i]);
    }
    return RM_OK;
}

/* Adds the rule's points between two stops. */
static rm_status_t add_group(pool_t *pool, run_t *run, const following_edge_t *edge, const gauss_t *rule,
                             const double range[2], mortar_interface_t *mortar) {
    const mesh_t *mesh = &edge->space->meshes[edge->line->patch];
    for (int q = 0; q < rule->count; q++) {
        const double t = lerp(range, rule->point[q]);
        mortar_point_t point = {.location = {mesh_nearest_kept(mesh, line_location(edge->own, edge->line, t)),
                                             location_across(edge, t)}};
        oriented_point_t oriented;
        const double speed = line_oriented_point(edge->own, edge->line, &point.location[0], &oriented);
        vec_copy(oriented.tangent, point.tangent);
        mortar->quadrature.param[mortar->points.count] = t;
        mortar->quadrature.weight[mortar->points.count] = rule->weight[q] * (range[1] - range[0]) * speed;
        PUSH(pool, mortar->points, point);
        TRY(run_poll(run));
    }
    return RM_OK;
}

/* Returns how many cells of one side's mesh a group crosses, from the part of it that its points span. */
static double cells_crossed(const surface_t *mesh, int side, const gauss_t *rule, const mortar_point_t *group) {
    const double between = cells_between(mesh, &group[0].location[side], &group[rule->count - 1].location[side]);
    return between / (1 - 2 * rule->point[0]);
}

/* The multipliers follow the finer mesh from place to place, or its short waves would slip. But where several edges
 * follow one patch, each keeps to its own mesh: else they would share only what all of their meshes hold. */
static rm_status_t add_multipliers(pool_t *pool, const following_edge_t *edge, bool follows_alone,
                                   const gauss_t *rule, mortar_interface_t *mortar) {
    const int groups = mortar->points.count / rule->count;
    SCRATCH(scratch);
    double *cells;
    NEW(&scratch, cells, groups);
    double own_total = 0;
    double total = 0;
    for (int group = 0; group < groups; group++) {
        const mortar_point_t *points = mortar->points.items + group * rule->count;
        const double own = cells_crossed(edge->own, 0, rule, points);
        cells[group] = follows_alone ? greater(own, cells_crossed(edge->other, 1, rule, points)) : own;
        own_total += own;
        total += cells[group];
    }
    const bool other_is_finer = total > MUCH_FINER * greater(own_total, 1);
    if (edge->line->kind == CURVE_PARAMETER_LINE && !other_is_finer) {
        line_multipliers_on_mesh(edge->own, edge->line, &mortar->quadrature);
        return RM_OK;
    }
    const int other_degree = min_int(edge->other->basis[0].degree, edge->other->basis[1].degree);
    const int degree = other_is_finer ? other_degree : line_degree(edge->own, edge->line);
    return line_multipliers_through_cells(pool, degree, rule, cells, &mortar->quadrature);
}

rm_status_t mortar_interface_create(pool_t *pool, run_t *run, const space_t *space, const interface_t *interface,
                                    const edge_t *following, mortar_interface_t *mortar) {
    const patch_curve_t *line = &following->line;
    const mesh_t *other = &space->meshes[interface->other];
    const following_edge_t edge = {space, interface, line, mesh_surface(&space->meshes[line->patch]),
                                   mesh_surface(other)};
    const int degree = line_degree(edge.own, line);
    const gauss_t rule = gauss_rule(max_int(degree, other->degree) + 2);
    SCRATCH(scratch);
    double_list_t stops = {0};
    TRY(list_stops(&scratch, &edge, &stops));
    const int groups = stops.count - 1;
    *mortar = (mortar_interface_t){
        .line = *line, .interface = interface, .other = interface->other, .quadrature.count = groups * rule.count};
    NEW(pool, mortar->quadrature.param, mortar->quadrature.count);
    NEW(pool, mortar->quadrature.weight, mortar->quadrature.count);
    for (int group = 0; group < groups; group++)
        TRY(add_group(pool, run, &edge, &rule, stops.items + group, mortar));
    return add_multipliers(pool, &edge, following->interfaces.end - following->interfaces.first == 1, &rule,
                           mortar);
}
