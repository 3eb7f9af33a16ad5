#include "constraint/supports.h"

#include "constraint/holds.h"
#include "space/places.h"

bool point_support_spot(const model_t *model, const place_t *place, spot_t *spot) {
    for (int e = model->of[place->patch].edges.first; e < model->of[place->patch].edges.end; e++)
        if (edge_holds(model, &model->edges.items[e], place, spot))
            return true;
    *spot = place_spot(model, place);
    return false;
}

rm_status_t check_point_flags(const model_t *model, const place_t *place, int fixed) {
    const bool needs_edge = !(fixed & RM_FIX_U_TANGENT) != !(fixed & RM_FIX_U_CONORMAL) ||
                            !(fixed & RM_FIX_R_TANGENT) != !(fixed & RM_FIX_R_CONORMAL);
    spot_t spot;
    CHECK(!needs_edge || point_support_spot(model, place, &spot), RM_ERROR_ARGUMENT,
          "the flags %d name an edge's tangent or co-normal, but the point support at " PLACE " is on no edge",
          fixed, XYZ(spot.x));
    return RM_OK;
}

/* Multipliers hold an edge only in the mean. A point on it that asked for the same again would be no exact repeat,
 * and would clamp the edge there. So the edge's directions go in first, and the point keeps what is left. */
static rm_status_t add_edges_holds(constraints_t *constraints, pool_t *pool, const supports_t *supports,
                                   const place_t *place, holds_t *holds) {
    const model_t *model = constraints->space->model;
    for (int e = 0; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        spot_t spot;
        for (int s = 0; s < supports->edges.count; s++) {
            const edge_support_t *support = &supports->edges.items[s];
            if (support->tag != edge->tag || !edge_holds(model, edge, place, &spot))
                continue;
            double motion[WRENCH];
            vec_copy(holds->spots->x, spot.x);
            TRY(support_motions(constraints, &support->motion, 1, &spot, motion));
            TRY(holds_add(pool, holds, support->fixed, &spot, motion));
        }
    }
    return holds_reduce(constraints, holds);
}

/* The node that alone lives at the point, or -1. */
static int lone_node(const shapes_t *shapes) {
    int node = -1;
    for (int i = 0; i < shapes->count; i++)
        if (shapes->value[i] > 1e-12) {
            if (node >= 0 && shapes->node[i] != node)
                return -1;
            node = shapes->node[i];
        }
    return node;
}

static rm_status_t hold_point(constraints_t *constraints, const supports_t *supports,
                              const point_support_t *support, int part) {
    const space_t *space = constraints->space;
    const place_t *place = &support->place;
    const site_t site = mesh_site(space, place);
    TRY(run_poll(constraints->run));
    spot_t spot;
    sample_t on_mesh;
    shapes_t shapes;
    point_support_spot(space->model, place, &spot);
    sample_mesh(space, place->patch, &site, FIRST_ORDER, &on_mesh);
    vec_copy(on_mesh.point.x, spot.x);
    shapes_at(space, place->patch, &site, &shapes);
    SCRATCH(scratch);
    holds_t holds = {part, RM_POINT_SUPPORTS, 1, 0, &spot, {0}};
    TRY(add_edges_holds(constraints, &scratch, supports, place, &holds));
    const int held_by_edges = holds.rank, node = lone_node(&shapes);
    TRY(holds_add(&scratch, &holds, support->fixed, &spot, support->motion));
    TRY(holds_reduce(constraints, &holds));
    holds_restrain(constraints, &holds, place);
    for (int c = held_by_edges; c < holds.rank; c++) {
        const demand_t demand = holds_demand(&holds, c, 0);
        double factors[NODE_FIELDS];
        holds_factors(space, &holds, c, 0, place, factors);
        if (node >= 0) {
            TRY(constraints_pin(constraints, node, factors + 3 * part, demand));
            continue;
        }
        TRY(rows_start(constraints->pool, &constraints->rows, &demand));
        TRY(rows_add_shapes(constraints->pool, &constraints->rows, &shapes, factors));
    }
    return RM_OK;
}

rm_status_t add_point_supports(constraints_t *constraints, const supports_t *supports) {
    for (int i = 0; i < PARTS * supports->points.count; i++)
        constraints->largest[i % PARTS] = greater(constraints->largest[i % PARTS],
                                                  norm(supports->points.items[i / PARTS].motion + 3 * (i % PARTS)));
    for (int i = 0; i < PARTS * supports->points.count; i++)
        TRY(hold_point(constraints, supports, &supports->points.items[i / PARTS], i % PARTS));
    return RM_OK;
}
