/* An edge is held by elimination where that is exact: the values are zero, and the directions span the same
 * fields all along it. Otherwise its two ends are pinned, and multipliers hold the rest. One that cuts through the
 * cells has multipliers alone. */
#include "constraint/edge_supports.h"

#include "base/eigen.h"
#include "constraint/dirichlet_directions.h"
#include "constraint/mortar_multipliers.h"
#include "space/edge_quadrature.h"

typedef struct {
    constraints_t *constraints;
    const edge_t *edge;
    edge_quadrature_t rim;
    dof_line_t functions;
    const int *node; /* of the patch's functions */
} held_edge_t;

/* All directions that an edge's holds take. */
typedef struct {
    int size, voids;
    double basis[3][3];
} span_t;

static int edge_node(const held_edge_t *held, int i) {
    return held->node[held->functions.first + i * held->functions.stride];
}

rm_status_t support_motions(constraints_t *constraints, const field_source_t *motion, int count,
                            const oriented_point_t *oriented_points, double *motions) {
    TRY(source_eval(motion, "motion", WRENCH, true, count, oriented_points, motions));
    for (int i = 0; i < PARTS * count; i++)
        constraints->largest[i % PARTS] = greater(constraints->largest[i % PARTS], norm(motions + 3 * i));
    return RM_OK;
}

static rm_status_t find_span(const held_directions_t *holds, span_t *span) {
    double mean[3][3] = {{0}}, values[3];
    *span = (span_t){0};
    for (int c = 0; c < holds->rank; c++)
        for (int i = 0; i < holds->points; i++) {
            const double *direction = holds->columns.items[c][i].direction;
            span->voids += norm(direction) == 0;
            for (int k = 0; k < 3; k++)
                vec_add(direction[k] / holds->points, direction, mean[k]);
        }
    TRY(symmetric_eigen(3, mean[0], values));
    for (int k = 2; k >= 0 && values[k] > SAME_DIRECTION * SAME_DIRECTION / 4; k--)
        vec_copy(mean[k], span->basis[span->size++]);
    return RM_OK;
}

/* The nodal method's fields have no part along the node's normal, so a span may be larger by just that. */
static bool span_adds_only_normals(const held_edge_t *held, const span_t *span) {
    for (int i = 0; i < held->functions.count; i++) {
        const node_t *node = &held->constraints->space->nodes[edge_node(held, i)];
        double outside[3];
        vec_copy(node->normal, outside);
        for (int k = 0; k < span->size; k++)
            project(span->basis[k], outside);
        if (node->kink > 0 ? i > 0 && i < held->functions.count - 1 : norm(outside) > SAME_DIRECTION)
            return false;
    }
    return true;
}

static bool elimination_is_exact(const held_edge_t *held, const held_directions_t *holds, const span_t *span) {
    enum { ISOLATED = 3 }; /* points at which a direction may vanish: the two ends, and one between */
    const rm_tangent_t method = held->constraints->space->tangency.method;
    if (method == RM_TANGENT_LAGRANGE || (holds->part == ROTATION && method != RM_TANGENT_NODAL) ||
        span->voids > ISOLATED)
        return false;
    return span->size == holds->rank ||
           (holds->part == ROTATION && span->size == holds->rank + 1 && span_adds_only_normals(held, span));
}

static rm_status_t pin_end(const held_edge_t *held, const held_directions_t *holds, int end) {
    const int point = held->rim.quadrature.count + end, node = edge_node(held, end ? held->functions.count - 1 : 0);
    for (int c = 0; c < holds->rank; c++) {
        double factors[NODE_FIELDS];
        held_directions_factors(held->constraints->space, holds, c, point, &held->rim.locations[point], factors);
        TRY(add_nodal_constraint(held->constraints, node, factors + 3 * holds->part,
                                 held_directions_condition(holds, c, point)));
    }
    return RM_OK;
}

static rm_status_t eliminate(const held_edge_t *held, const held_directions_t *holds, const span_t *span) {
    for (int i = 0; i < held->functions.count; i++) {
        const node_t *node = &held->constraints->space->nodes[edge_node(held, i)];
        if (node->kink > 0 && span->size > holds->rank) {
            TRY(pin_end(held, holds, i > 0));
            continue;
        }
        for (int k = 0; k < span->size; k++) {
            condition_t condition = {.tag = holds->tag, .part = holds->part};
            vec_copy(node->x, condition.x);
            vec_copy(span->basis[k], condition.action + 3 * holds->part);
            if (holds->part == TRANSLATION)
                cross(node->x, span->basis[k], condition.action + 3);
            TRY(add_nodal_constraint(held->constraints, edge_node(held, i), span->basis[k], condition));
        }
    }
    return RM_OK;
}

static rm_status_t hold_weakly(const held_edge_t *held, const held_directions_t *holds, int column) {
    const space_t *space = held->constraints->space;

    const edge_quadrature_t *rim = &held->rim;
    SCRATCH(scratch);
    rows_t pointwise = {0};
    for (int i = 0; i < rim->quadrature.count; i++) {
        TRY(run_poll(held->constraints->run));
        const condition_t condition = held_directions_condition(holds, column, i);
        TRY(held_directions_row(&scratch, space, holds, column, i, &rim->locations[i], &condition, &pointwise));
    }
    return add_mortar_rows(held->constraints, &rim->quadrature, &pointwise);
}

static rm_status_t hold_part(const held_edge_t *held, held_directions_t *holds, bool moves) {
    TRY(held_directions_reduce(held->constraints, holds));
    if (holds->rank == 0)
        return RM_OK;
    held_directions_restrain(held->constraints, holds, held->rim.locations);
    if (held->rim.quadrature.ends_pinned) {
        span_t span;
        TRY(find_span(holds, &span));
        if (!moves && elimination_is_exact(held, holds, &span))
            return eliminate(held, holds, &span);
        TRY(pin_end(held, holds, 0));
        TRY(pin_end(held, holds, 1));
    }
    for (int c = 0; c < holds->rank; c++)
        TRY(hold_weakly(held, holds, c));
    return RM_OK;
}

static rm_status_t hold_rim(constraints_t *constraints, const supports_t *supports, const edge_t *edge,
                            const edge_quadrature_t *rim) {
    const dof_map_t *net = &constraints->space->field_blocks[SHELL_BLOCK].dof_maps[edge->line.patch];
    SCRATCH(scratch);
    held_edge_t held = {constraints, edge, *rim, {0}, net->node};
    if (rim->quadrature.ends_pinned)
        held.functions = dof_line(net, &edge->line);
    const int points = rim->quadrature.count + 2;
    held_directions_t holds[PARTS] = {{TRANSLATION, edge->tag, points, 0, held.rim.oriented_points, {0}},
                                      {ROTATION, edge->tag, points, 0, held.rim.oriented_points, {0}}};
    bool moves[PARTS] = {false, false};
    double *motions;
    NEW(&scratch, motions, WRENCH * points);
    for (int s = 0; s < supports->edges.count; s++) {
        const edge_support_t *support = &supports->edges.items[s];
        if (support->tag != edge->tag)
            continue;
        TRY(support_motions(constraints, &support->motion, points, held.rim.oriented_points, motions));
        for (int part = 0; part < PARTS; part++) {
            moves[part] |= support->motion.fn || norm(support->motion.value + 3 * part) > 0;
            TRY(held_directions_add(&scratch, &holds[part], support->fixed, held.rim.oriented_points, motions));
        }
    }
    TRY(hold_part(&held, &holds[TRANSLATION], moves[TRANSLATION]));
    return hold_part(&held, &holds[ROTATION], moves[ROTATION]);
}

rm_status_t add_edge_supports(constraints_t *constraints, const supports_t *supports) {
    const model_t *model = constraints->space->model;
    for (int e = 0; e < model->edges.count; e++) {
        TRY(run_poll(constraints->run));
        bool supported = false;
        for (int s = 0; s < supports->edges.count; s++)
            supported |= supports->edges.items[s].tag == model->edges.items[e].tag;
        SCRATCH(scratch);
        edge_quadratures_t rims = {0};
        if (supported)
            TRY(edge_quadratures(&scratch, constraints->space, &model->edges.items[e], &rims));
        for (int k = 0; k < rims.count; k++)
            TRY(hold_rim(constraints, supports, &model->edges.items[e], &rims.items[k]));
    }
    return RM_OK;
}
