#include "constraint/point_supports.h"

#include "constraint/dirichlet_directions.h"
#include "constraint/edge_supports.h"
#include "model/locate.h"

bool point_support_oriented_point(const model_t *model, const patch_location_t *place,
                                  oriented_point_t *oriented_point) {
    for (int e = model->of[place->patch].edges.first; e < model->of[place->patch].edges.end; e++)
        if (edge_holds(model, &model->edges.items[e], place, oriented_point))
            return true;
    *oriented_point = location_oriented_point(model, place);
    return false;
}

rm_status_t check_point_flags(const model_t *model, const patch_location_t *place, int fixed) {
    const bool needs_edge = !(fixed & RM_FIX_U_TANGENT) != !(fixed & RM_FIX_U_CONORMAL) ||
                            !(fixed & RM_FIX_R_TANGENT) != !(fixed & RM_FIX_R_CONORMAL);
    oriented_point_t oriented_point;
    CHECK(!needs_edge || point_support_oriented_point(model, place, &oriented_point), RM_ERROR_ARGUMENT,
          "the flags %d name an edge's tangent or co-normal, but the point support at " PLACE " is on no edge",
          fixed, XYZ(oriented_point.x));
    return RM_OK;
}

/* Multipliers hold an edge only in the mean. A point on it that asked for the same again would be no exact repeat,
 * and would clamp the edge there. So the edge's directions go in first, and the point keeps what is left. */
static rm_status_t add_edges_holds(constraints_t *constraints, pool_t *pool, const supports_t *supports,
                                   const patch_location_t *place, held_directions_t *holds) {
    const model_t *model = constraints->space->model;
    for (int e = 0; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        oriented_point_t oriented_point;
        for (int s = 0; s < supports->edges.count; s++) {
            const edge_support_t *support = &supports->edges.items[s];
            if (support->tag != edge->tag || !edge_holds(model, edge, place, &oriented_point))
                continue;
            double motion[WRENCH];
            vec_copy(holds->oriented_points->x, oriented_point.x);
            TRY(support_motions(constraints, &support->motion, 1, &oriented_point, motion));
            TRY(held_directions_add(pool, holds, support->fixed, &oriented_point, motion));
        }
    }
    return held_directions_reduce(constraints, holds);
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
    const patch_location_t *place = &support->place;
    const location_t location = mesh_location(space, place);
    TRY(run_poll(constraints->run));
    oriented_point_t oriented_point;
    mesh_point_t on_mesh;
    shapes_t shapes;
    point_support_oriented_point(space->model, place, &oriented_point);
    mesh_point_at(space, place->patch, &location, FIRST_ORDER, &on_mesh);
    vec_copy(on_mesh.point.x, oriented_point.x);
    shapes_at(space, place->patch, &location, &shapes);
    SCRATCH(scratch);
    held_directions_t holds = {part, RM_POINT_SUPPORTS, 1, 0, &oriented_point, {0}};
    TRY(add_edges_holds(constraints, &scratch, supports, place, &holds));
    const int held_by_edges = holds.rank, node = lone_node(&shapes);
    TRY(held_directions_add(&scratch, &holds, support->fixed, &oriented_point, support->motion));
    TRY(held_directions_reduce(constraints, &holds));
    held_directions_restrain(constraints, &holds, place);
    for (int c = held_by_edges; c < holds.rank; c++) {
        const condition_t condition = held_directions_condition(&holds, c, 0);
        double factors[NODE_FIELDS];
        held_directions_factors(space, &holds, c, 0, place, factors);
        if (node >= 0) {
            TRY(add_nodal_constraint(constraints, node, factors + 3 * part, condition));
            continue;
        }
        TRY(rows_start(constraints->pool, &constraints->rows, &condition));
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
