/* An edge is held by Dirichlet elimination where that is exact: the values are zero, and the directions span the
 * same fields all along it. Otherwise its two ends are pinned, and Lagrange multipliers hold the rest, as in the
 * mortar method. One that cuts through the cells has multipliers alone. A mortar joint is held on one side. */
#include "constraint/edge_supports.h"

#include "base/eigen.h"
#include "constraint/dirichlet_directions.h"
#include "constraint/mortar_multipliers.h"
#include "space/edge_quadrature.h"
#include "space/joint_leaders.h"

/* In radians. A direction that leaves a span by less lies in it, but for rounding. */
static const double IN_SPAN = 1e-10;

/* The displacements whose directions are the same on both sides of a kink. */
enum { SAME_ACROSS_KINK = RM_SUPPORT_SIMPLE | RM_FIX_U_TANGENT };

typedef struct {
    constraints_t *constraints;
    const edge_t *edge;
    edge_quadrature_t boundary;
    dof_line_t functions;
    const int *node; /* of the patch's functions */
} supported_edge_t;

/* All directions that an edge's supports hold: an orthonormal basis, and at how many points one vanishes. */
typedef struct {
    int size, voids;
    double basis[3][3];
} direction_span_t;

static int edge_node(const supported_edge_t *supported, int i) {
    return supported->node[supported->functions.first + i * supported->functions.stride];
}

rm_status_t support_motions(constraints_t *constraints, const edge_support_t *support, int count,
                            const oriented_point_t *oriented_points, double *motions) {
    const field_source_t *motion = support->stands_still ? &(const field_source_t){0} : &support->motion;
    TRY(source_eval(motion, "motion", WRENCH, true, count, oriented_points, motions));
    for (int i = 0; i < count; i++)
        for (int part = 0; part < PARTS; part++)
            constraints->largest[part] = greater(constraints->largest[part], norm(motions + WRENCH * i + 3 * part));
    return RM_OK;
}

static rm_status_t find_span(const held_directions_t *held, direction_span_t *span) {
    double mean[3][3] = {{0}};
    double values[3];
    *span = (direction_span_t){0};
    for (int c = 0; c < held->rank; c++)
        for (int i = 0; i < held->points; i++) {
            const double *direction = held->columns.items[c][i].direction;
            if (norm(direction) == 0)
                span->voids++;
            for (int k = 0; k < 3; k++)
                vec_add(direction[k] / held->points, direction, mean[k]);
        }
    TRY(symmetric_eigen(3, mean[0], values));
    /* Directions that differ by an angle a lie a / 2 from their mean. */
    const double least = SAME_DIRECTION * SAME_DIRECTION / 4;
    for (int k = 2; k >= 0; k--)
        if (values[k] > least)
            vec_copy(mean[k], span->basis[span->size++]);
    return RM_OK;
}

/* Returns the length of a vector's part outside the span. */
static double outside_span(const direction_span_t *span, const double vector[3]) {
    double outside[3];
    vec_copy(vector, outside);
    for (int k = 0; k < span->size; k++)
        project(span->basis[k], outside);
    return norm(outside);
}

/* Returns how far a direction may leave the span, and the edge still be eliminated. A host that moves its control
 * points needs a support that follows even the least of those moves, or small differences would miss the gradient.
 * Rows on both sides of a joint would all but repeat each other, and a clamp holds the same however it turns. */
static double span_slack(const supported_edge_t *supported, const held_directions_t *held) {
    const patch_t *patch = &supported->constraints->space->model->patches[supported->edge->line.patch];
    const bool is_clamp = held->part == ROTATION && held->rank == 2;
    return patch->given.net && !supported->edge->joined && !is_clamp ? IN_SPAN : SAME_DIRECTION;
}

static bool span_holds_directions(const held_directions_t *held, const direction_span_t *span, double slack) {
    for (int c = 0; c < held->rank; c++)
        for (int i = 0; i < held->points; i++)
            if (outside_span(span, held->columns.items[c][i].direction) > slack)
                return false;
    return true;
}

/* The nodal method's fields have no part along the node's normal, so a span may be larger by just that. */
static bool span_adds_only_normals(const supported_edge_t *supported, const direction_span_t *span, double slack) {
    for (int i = 0; i < supported->functions.count; i++) {
        const node_t *node = &supported->constraints->space->nodes[edge_node(supported, i)];
        const bool is_inner = i > 0 && i < supported->functions.count - 1;
        if (node->kink > 0 ? is_inner : outside_span(span, node->normal) > slack)
            return false;
    }
    return true;
}

static bool elimination_is_exact(const supported_edge_t *supported, const held_directions_t *held,
                                 const direction_span_t *span) {
    enum { ISOLATED = 3 }; /* points at which a direction may vanish: the two ends, and one between */
    const rm_tangent_t method = supported->constraints->space->tangency.method;
    if (method == RM_TANGENT_LAGRANGE || (held->part == ROTATION && method != RM_TANGENT_NODAL) ||
        span->voids > ISOLATED)
        return false;
    const double slack = span_slack(supported, held);
    if (slack < SAME_DIRECTION && !span_holds_directions(held, span, slack))
        return false;
    if (span->size == held->rank)
        return true;
    return held->part == ROTATION && span->size == held->rank + 1 && span_adds_only_normals(supported, span, slack);
}

static rm_status_t pin_end(const supported_edge_t *supported, const held_directions_t *held, int end) {
    const int point = supported->boundary.quadrature.count + end;
    const int node = edge_node(supported, end ? supported->functions.count - 1 : 0);
    for (int c = 0; c < held->rank; c++) {
        double factors[NODE_FIELDS];
        held_directions_factors(supported->constraints->space, held, c, point,
                                &supported->boundary.locations[point], factors);
        TRY(add_nodal_constraint(supported->constraints, node, factors + 3 * held->part,
                                 held_directions_condition(held, c, point)));
    }
    return RM_OK;
}

static rm_status_t eliminate(const supported_edge_t *supported, const held_directions_t *held,
                             const direction_span_t *span) {
    for (int i = 0; i < supported->functions.count; i++) {
        const node_t *node = &supported->constraints->space->nodes[edge_node(supported, i)];
        if (node->kink > 0 && span->size > held->rank) {
            TRY(pin_end(supported, held, i > 0 ? 1 : 0));
            continue;
        }
        for (int k = 0; k < span->size; k++) {
            condition_t condition = {.tag = held->tag, .part = held->part};
            vec_copy(node->x, condition.x);
            vec_copy(span->basis[k], condition.action + 3 * held->part);
            if (held->part == TRANSLATION)
                cross(node->x, span->basis[k], condition.action + 3);
            TRY(add_nodal_constraint(supported->constraints, edge_node(supported, i), span->basis[k], condition));
        }
    }
    return RM_OK;
}

static rm_status_t hold_weakly(const supported_edge_t *supported, const held_directions_t *held, int column) {
    const space_t *space = supported->constraints->space;
    const edge_quadrature_t *boundary = &supported->boundary;
    SCRATCH(scratch);
    rows_t pointwise = {0};
    for (int i = 0; i < boundary->quadrature.count; i++) {
        TRY(run_poll(supported->constraints->run));
        const condition_t condition = held_directions_condition(held, column, i);
        TRY(held_directions_row(&scratch, space, held, column, i, &boundary->locations[i], &condition, &pointwise));
    }
    return add_mortar_rows(supported->constraints, &boundary->quadrature, &pointwise);
}

/* Makes the first of a clamp's two rotations the one about the co-normal. */
static void put_twist_first(held_directions_t *held) {
    held_direction_t **columns = held->columns.items;
    for (int i = 0; i < held->points; i++) {
        held_direction_t twist = {0};
        vec_copy(held->oriented_points[i].conormal, twist.direction);
        for (int c = 0; c < held->rank; c++)
            twist.value += columns[c][i].value * dot(columns[c][i].direction, twist.direction);
        columns[0][i] = twist;
    }
}

/* Returns how many directions a mortar joint does not pass on from an edge with the same supports. Rows for the
 * others would all but repeat the joint's. Across a gap they would clamp the shell, and under a prescribed motion
 * contradict it, as each mesh has its own error. */
static int directions_of_its_own(const supported_edge_t *supported, int fixed, const held_directions_t *held) {
    const leader_t leader =
        leader_all_along(supported->constraints->space, supported->edge, supported->edge->tag, SAME_DIRECTION);
    if (leader == NO_LEADER)
        return held->rank;
    const bool same_across_kink = held->part == TRANSLATION
                                      ? held->rank == 3 || !(fixed & FIX_TRANSLATIONS & ~SAME_ACROSS_KINK)
                                      : (fixed & FIX_ROTATIONS) == RM_FIX_R_TANGENT;
    if (leader == TANGENT_LEADER || same_across_kink)
        return 0;
    return held->part == ROTATION ? 1 : held->rank;
}

static rm_status_t hold_part(const supported_edge_t *supported, held_directions_t *held, int fixed, bool moves) {
    TRY(held_directions_reduce(supported->constraints, held));
    if (held->rank == 0)
        return RM_OK;
    held_directions_restrain(supported->constraints, held, supported->boundary.locations);
    const int own = directions_of_its_own(supported, fixed, held);
    if (supported->boundary.quadrature.ends_pinned) {
        direction_span_t span;
        TRY(find_span(held, &span));
        if (!moves && own > 0 && elimination_is_exact(supported, held, &span))
            return eliminate(supported, held, &span);
        TRY(pin_end(supported, held, 0));
        TRY(pin_end(supported, held, 1));
    }
    if (own > 0 && own < held->rank)
        put_twist_first(held);
    for (int c = 0; c < own; c++)
        TRY(hold_weakly(supported, held, c));
    return RM_OK;
}

static bool support_moves(const edge_support_t *support, int part) {
    return support->motion.fn || norm(support->motion.value + 3 * part) > 0;
}

/* Returns the flags of a support, less the displacements that another tag holds at rest across a gap. If both sides
 * held them, the arm that bridges the gap could not turn, and a hinge would be a clamp. */
static int flags_to_hold(const space_t *space, const supports_t *supports, const edge_support_t *support,
                         const edge_t *edge) {
    int fixed = support->fixed;
    const bool is_hinge = !(fixed & FIX_ROTATIONS & ~RM_FIX_R_CONORMAL);
    if (!edge->joined || !is_hinge || support_moves(support, TRANSLATION))
        return fixed;
    for (int s = 0; s < supports->edges.count; s++) {
        const edge_support_t *other = &supports->edges.items[s];
        if (other->tag == edge->tag || support_moves(other, TRANSLATION))
            continue;
        const leader_t leader = leader_all_along(space, edge, other->tag, SAME_DIRECTION);
        if (leader != NO_LEADER && follows_across_gap(space, edge))
            fixed &= ~(other->fixed & (leader == TANGENT_LEADER ? FIX_TRANSLATIONS : SAME_ACROSS_KINK));
    }
    return fixed;
}

static rm_status_t hold_edge(constraints_t *constraints, const supports_t *supports, const edge_t *edge,
                             const edge_quadrature_t *boundary) {
    const dof_map_t *dof_map = &constraints->space->field_blocks[SHELL_BLOCK].dof_maps[edge->line.patch];
    SCRATCH(scratch);
    supported_edge_t supported = {constraints, edge, *boundary, {0}, dof_map->node};
    if (boundary->quadrature.ends_pinned)
        supported.functions = dof_line(dof_map, &edge->line);
    const int points = boundary->quadrature.count + 2;
    held_directions_t held[PARTS] = {{TRANSLATION, edge->tag, points, 0, supported.boundary.oriented_points, {0}},
                                     {ROTATION, edge->tag, points, 0, supported.boundary.oriented_points, {0}}};
    bool moves[PARTS] = {false, false};
    int fixed = 0;
    double *motions;
    NEW(&scratch, motions, WRENCH * points);
    for (int s = 0; s < supports->edges.count; s++) {
        const edge_support_t *support = &supports->edges.items[s];
        if (support->tag != edge->tag)
            continue;
        const int flags = flags_to_hold(constraints->space, supports, support, edge);
        fixed |= flags;
        TRY(support_motions(constraints, support, points, supported.boundary.oriented_points, motions));
        for (int part = 0; part < PARTS; part++) {
            moves[part] |= support_moves(support, part);
            TRY(held_directions_add(&scratch, &held[part], flags, supported.boundary.oriented_points, motions));
        }
    }
    TRY(hold_part(&supported, &held[TRANSLATION], fixed, moves[TRANSLATION]));
    return hold_part(&supported, &held[ROTATION], fixed, moves[ROTATION]);
}

/* Tells whether an edge inside a face is held through the other side of its line, which it follows. Rows of its own
 * would all but repeat the joint's, and what they did not repeat would clamp the shell along the line. */
static bool is_held_across_line(const space_t *space, const edge_t *edge) {
    return edge->drawn_line &&
           leader_at(space, edge, edge->tag, lerp(edge->line.range, 0.5), SAME_DIRECTION) == TANGENT_LEADER;
}

rm_status_t add_edge_supports(constraints_t *constraints, const supports_t *supports) {
    const model_t *model = constraints->space->model;
    for (int e = 0; e < model->edges.count; e++) {
        TRY(run_poll(constraints->run));
        bool supported = false;
        for (int s = 0; s < supports->edges.count; s++)
            supported |= supports->edges.items[s].tag == model->edges.items[e].tag;
        SCRATCH(scratch);
        edge_quadratures_t boundaries = {0};
        if (supported && !is_held_across_line(constraints->space, &model->edges.items[e]))
            TRY(edge_quadratures(&scratch, constraints->space, &model->edges.items[e], &boundaries));
        for (int k = 0; k < boundaries.count; k++)
            TRY(hold_edge(constraints, supports, &model->edges.items[e], &boundaries.items[k]));
    }
    return RM_OK;
}
