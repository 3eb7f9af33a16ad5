/* Across a trim edge, only loads and multipliers act, and they are summed. The nodes on a side of a whole patch
 * may be shared or held, so there the weak form is tested with a virtual motion v of that side:
 *
 *   section force = (internal work - work of the area loads)(v) - (work of all else that is not on the cut)(v).
 *
 * So each force on a patch of the cut adds its rigid work if it is on the cut, and subtracts its work on v. */
#include "results/section_force.h"

#include "constraint/mortar_coupling.h"
#include "model/locate.h"
#include "results/inertia.h"
#include "results/section_edges.h"

/* ---- Mortar interfaces */

/* One point of a mortar interface, from the side of the patch that a force acts on. That one comes first. */
typedef struct {
    int patches[2];
    const edge_t *edges[2]; /* NULL inside a patch */
    double t;               /* on the first edge */
} joint_point_t;

static const edge_t *edge_at(const model_t *model, const patch_curve_t *curve, double t) {
    const int e = find_edge(model, curve, t);
    return e >= 0 ? &model->edges.items[e] : NULL;
}

/* Side 0 is that of the edge that follows. */
static joint_point_t joint_point(const model_t *model, const mortar_interface_t *mortar, int index, int side) {
    const interface_t *interface = mortar->interface;
    const int patches[2] = {mortar->line.patch, mortar->other};
    double t[2] = {line_parameter(&mortar->line, &mortar->points.items[index].location[0]), 0};
    const edge_t *edges[2] = {edge_at(model, &mortar->line, t[0]), NULL};
    if (interface->kind == ON_SIDE) {
        const patch_location_t across = location_across_interface(model, interface, t[0]);
        t[1] = line_parameter(&interface->on, &across.location);
        edges[1] = edge_at(model, &interface->on, t[1]);
    }
    return (joint_point_t){{patches[side], patches[1 - side]}, {edges[side], edges[1 - side]}, t[side]};
}

/* `action` acts on side 0, at its point. */
static void add_mortar_side(const section_sum_t *sum, const mortar_interface_t *mortar, int index, int side,
                            const double action[WRENCH]) {
    const space_t *space = sum->solution->space;
    const mortar_point_t *on = &mortar->points.items[index];
    const joint_point_t joint = joint_point(space->model, mortar, index, side);
    const edge_t *edge = joint.edges[0];
    const bool crosses = cut_is_crossed(sum->cut, joint.patches, joint.edges);
    const bool patch_moves = moves(sum, joint.patches[0]);
    const bool is_on_cut = edge && sum->cut->has_edge[edge - space->model->edges.items];
    if (patch_moves ? crosses && is_on_cut : !crosses)
        return;
    mesh_point_t points[2];
    mesh_point_of_rule(space, mortar->line.patch, &(rule_point_t){.location = on->location[0]}, &points[0]);
    mesh_point_of_rule(space, mortar->other, &(rule_point_t){.location = on->location[1]}, &points[1]);
    const double sense = side == 0 ? 1 : -1;
    if (crosses)
        add_on_cut(sum, points[0].point.x, sense, action);
    const virtual_point_t at = virtual_motion_at(&sum->motion, &points[side]);
    const double share = at.share[JET_VALUE];
    /* The resultants have stood in for all forces on such an edge. */
    if (edge && !is_on_cut && share > ROUNDING_NOISE && has_nodal_forces(sum, edge, joint.t, share))
        return;
    double gap[3];
    double moved[WRENCH];
    vec_sub(points[0].point.x, points[side].point.x, gap);
    vec_copy(action, moved);
    vec_copy(action + 3, moved + 3);
    cross_add(1, gap, action, moved + 3);
    add_joint_work(&at, &points[side].point, on->tangent, -sense, moved, sum->wrench);
}

static bool may_reach_cut(const section_cut_t *cut, int patch, int other) {
    for (int l = 0; l < cut->lines.count; l++)
        if (cut->lines.items[l].sides[patch] * cut->lines.items[l].sides[other] < 0)
            return true;
    return cut->has_patch[patch];
}

static rm_status_t add_mortars(const section_sum_t *sum) {
    const space_t *space = sum->solution->space;
    const double *lambda = sum->solution->mortar_multipliers.items;
    for (int k = 0; k < space->mortars.count; k++) {
        const mortar_interface_t *mortar = &space->mortars.items[k];
        const int patches[2] = {mortar->line.patch, mortar->other};
        SCRATCH(scratch);
        double(*actions)[WRENCH];
        NEW(&scratch, actions, mortar->points.count);
        TRY(add_mortar_actions(space, mortar, &lambda, actions));
        for (int side = 0; side < 2; side++)
            if (may_reach_cut(sum->cut, patches[side], patches[1 - side]))
                for (int i = 0; i < mortar->points.count; i++)
                    add_mortar_side(sum, mortar, i, side, actions[i]);
    }
    return RM_OK;
}

/* ---- Points */

static void add_point_force(const section_sum_t *sum, const patch_location_t *on_patch,
                            const double given[WRENCH]) {
    if (!sum->cut->has_patch[on_patch->patch])
        return;
    const location_t location = mesh_location(sum->solution->space, on_patch);
    mesh_point_t point;
    mesh_point_at(sum->solution->space, on_patch->patch, &location, FIRST_ORDER, &point);
    double action[WRENCH];
    vec_copy(given, action);
    vec_copy(given + 3, action + 3);
    project(point.point.n.d[JET_VALUE], action + 3);
    if (!cut_holds(sum->cut, on_patch)) {
        const virtual_point_t at = virtual_motion_at(&sum->motion, &point);
        add_virtual_work(&at, -1, action, sum->wrench);
    } else if (!moves(sum, on_patch->patch)) {
        add_on_cut(sum, point.point.x, 1, action);
    }
}

static rm_status_t add_point_forces(const section_sum_t *sum) {
    const solution_t *solution = sum->solution;
    for (int p = 0; p < solution->loads.points.count; p++)
        add_point_force(sum, &solution->loads.points.items[p].on_patch, solution->loads.points.items[p].wrench);
    for (int p = 0; p < solution->held_points.count; p++) {
        const point_reaction_t *reaction = &solution->held_points.items[p];
        if (!reaction->at.on_shell)
            continue;
        patch_location_t on_patch;
        TRY(model_locate(sum->cut->model, "point support", reaction->at.x, &on_patch));
        add_point_force(sum, &on_patch, reaction->wrench);
    }
    return RM_OK;
}

rm_status_t solution_section_force(const solution_t *solution, const section_cut_t *cut, double wrench[WRENCH]) {
    CHECK(!solution->is_prestressed, RM_ERROR_UNSUPPORTED,
          "a mode of buckling, or of vibration under a preload, has no section force, as a part of that is the "
          "prestress turning with the mode. Nor has a time step under a preload. Ask the static solution");
    const solution_t balanced = solution_in_balance(solution);
    const model_t *model = cut->model;
    SCRATCH(scratch);
    section_sum_t sum = {.solution = &balanced, .cut = cut, .wrench = wrench};
    TRY(virtual_motion_create(&scratch, solution->space, &sum.motion));
    for (int e = 0; e < model->edges.count; e++)
        if (cut->has_edge[e] && model->edges.items[e].line.kind == CURVE_PARAMETER_LINE)
            TRY(virtual_motion_add_side(&scratch, &model->edges.items[e].line, &sum.motion));
    for (int k = 0; k < WRENCH; k++)
        wrench[k] = 0;
    for (int patch = 0; patch < model->patch_count; patch++)
        if (moves(&sum, patch))
            TRY(add_surface_work(&sum.motion, &balanced, patch, wrench));
    TRY(add_edge_forces(&sum));
    add_edge_reactions(&sum);
    TRY(add_mortars(&sum));
    return add_point_forces(&sum);
}
