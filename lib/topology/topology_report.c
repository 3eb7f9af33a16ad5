/* Counting joints and free edges as a user would, and finding a loose body's neighbour. */
#include "topology/topology_report.h"

/* Relative to the model. Exporters leave pieces of up to this length to close their loops. */
static const double LOOP_CLOSURE = 1e-4;

/* Returns a number for what an interface lies on: the other patch, and which of its sides, if any. */
static uint64_t neighbour_code(const interface_t *interface) {
    enum { INSIDE = PATCH_SIDES, ANY_TRIM_EDGE, CODES };
    int code = INSIDE;
    if (interface->kind == ON_SIDE)
        code = interface->on.kind == CURVE_TRIM_EDGE ? ANY_TRIM_EDGE : boundary_curve_number(&interface->on);
    return (uint64_t)interface->other * CODES + (uint64_t)code;
}

/* Returns a hash of all that the edge is joined to. */
static uint64_t neighbours_hash(const model_t *model, const edge_t *edge) {
    const uint64_t prime = 1000003;
    uint64_t hash = 1;
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++)
        hash = hash * prime + neighbour_code(edge_interface(model, i));
    return hash;
}

/* Tells whether no other edge of its joint comes before the edge, so that it counts for all of them. */
static bool leads_joint(const model_t *model, const edge_t *edge) {
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++) {
        const interface_t *interface = edge_interface(model, i);
        if (interface->kind == ON_SIDE && curve_precedes(&interface->on, &edge->line))
            return false;
    }
    return true;
}

/* Tells whether an edge goes on with the joint, or the free edge, that was counted for the one before it. */
static bool continues(const model_t *model, const edge_t *before, const edge_t *edge) {
    return before && same_line(&before->line, &edge->line) && leads_joint(model, before) &&
           neighbours_hash(model, before) == neighbours_hash(model, edge);
}

/* Tells whether the edge is a sliver between joints, or lies on a trim edge that only closes a loop. */
static bool is_negligible(const model_t *model, const edge_t *edge) {
    if (edge->joined)
        return edge->interfaces.first == edge->interfaces.end;
    if (edge->line.kind != CURVE_TRIM_EDGE)
        return false;
    const double *whole = curve_trim_edge(&edge->line)->range;
    return whole[1] - whole[0] < lesser(patch_tolerance(model, edge->line.patch), LOOP_CLOSURE * model->size);
}

topology_report_t report_topology(const model_t *model) {
    topology_report_t report = {0};
    const edge_t *before = NULL;
    for (int e = 0; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        if (is_negligible(model, edge))
            continue;
        report.largest_gap = greater(report.largest_gap, edge->gap);
        if (leads_joint(model, edge) && !continues(model, before, edge)) {
            if (edge->joined)
                report.joints++;
            else
                report.free_edges++;
        }
        before = edge;
    }
    return report;
}

bool bodies_consist_of_patches(const model_t *model) {
    for (int i = 0; i < model->parametric.count; i++)
        if (patch_component_count(given_patch(&model->patches[model->parametric.items[i]])) > 1)
            return false;
    return model->parametric.count == model->patch_count;
}

/* It searches from the edges of the body to the surfaces of the rest, and back, as either may end in mid-air over
 * the other. */
rm_status_t nearest_other_body(const model_t *model, int body, projection_t *nearest) {
    /* Along an edge. The distance is only a hint in a message. */
    enum { STEPS = 16 };
    SCRATCH(scratch);
    bool *in_body;
    bool *in_rest;
    NEW(&scratch, in_body, model->patch_count);
    NEW(&scratch, in_rest, model->patch_count);
    for (int k = 0; k < model->patch_count; k++) {
        in_body[k] = patch_body(model, k) == body;
        in_rest[k] = !in_body[k];
    }
    *nearest = (projection_t){.distance = HUGE_VAL};
    for (int e = 0; e < model->edges.count; e++) {
        const patch_curve_t *line = &model->edges.items[e].line;
        const bool from_body = in_body[line->patch];
        for (int i = 0; i <= STEPS; i++) {
            search_scope_t scope = search_scope(-1, nearest->distance);
            scope.allowed = from_body ? in_rest : in_body;
            double x[3];
            line_point(&model->patches[line->patch].exact, line, lerp(line->range, (double)i / STEPS), x);
            const projection_t hit = locator_search(&model->locator, &scope, x);
            if (hit.surface >= 0)
                *nearest =
                    (projection_t){.surface = from_body ? hit.surface : line->patch, .distance = hit.distance};
        }
    }
    return RM_OK;
}
