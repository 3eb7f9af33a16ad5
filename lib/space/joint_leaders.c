/* Finds what an edge follows among the mortar interfaces of a space. */
#include "space/joint_leaders.h"

#include "model/locate.h"
#include "space/shape_functions.h"

/* Points along an edge at which its leader must have the tag. An odd count has the middle among them. */
enum { LEADER_PROBES = 9 };

static bool joins_to_side(const mortar_interface_t *mortar, const edge_t *edge) {
    return same_line(&mortar->line, &edge->line) && mortar->line.range[0] == edge->line.range[0] &&
           mortar->interface->kind == ON_SIDE;
}

leader_t leader_at(const space_t *space, const edge_t *edge, int tag, double t, double least_kink) {
    const model_t *model = space->model;
    leader_t leader = NO_LEADER;
    for (int k = 0; k < space->mortars.count; k++) {
        const mortar_interface_t *mortar = &space->mortars.items[k];
        if (!joins_to_side(mortar, edge))
            continue;
        const int across = edge_across(model, mortar->interface, t);
        if (across < 0 || model->edges.items[across].tag != tag)
            continue;
        const patch_location_t own = {edge->line.patch,
                                      line_location(&model->patches[edge->line.patch].exact, &edge->line, t)};
        const patch_location_t other = location_across_interface(model, mortar->interface, t);
        double sine[3];
        cross(location_oriented_point(model, &own).normal, location_oriented_point(model, &other).normal, sine);
        if (norm(sine) <= least_kink)
            return TANGENT_LEADER;
        leader = KINKED_LEADER;
    }
    return leader;
}

leader_t leader_all_along(const space_t *space, const edge_t *edge, int tag, double least_kink) {
    leader_t least = TANGENT_LEADER;
    for (int p = 0; p < LEADER_PROBES; p++) {
        const double t = lerp(edge->line.range, (p + 0.5) / LEADER_PROBES);
        const leader_t leader = leader_at(space, edge, tag, t, least_kink);
        if (leader == NO_LEADER)
            return NO_LEADER;
        if (leader < least)
            least = leader;
    }
    return least;
}

static bool has_gap(const space_t *space, const mortar_interface_t *mortar) {
    for (int i = 0; i < mortar->points.count; i++) {
        const location_t *locations = mortar->points.items[i].location;
        mesh_point_t own;
        mesh_point_t other;
        mesh_point_of_rule(space, mortar->line.patch, &(rule_point_t){.location = locations[0]}, &own);
        mesh_point_of_rule(space, mortar->other, &(rule_point_t){.location = locations[1]}, &other);
        if (distance(own.point.x, other.point.x) > ROUNDING_NOISE * space->model->size)
            return true;
    }
    return false;
}

bool follows_across_gap(const space_t *space, const edge_t *edge) {
    for (int k = 0; k < space->mortars.count; k++)
        if (joins_to_side(&space->mortars.items[k], edge) && has_gap(space, &space->mortars.items[k]))
            return true;
    return false;
}
