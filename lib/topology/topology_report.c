#include "topology/topology_report.h"

#include "topology/interfaces.h"

/* Relative to the model. Exporters leave pieces of up to this length to close their loops. */
static const double LOOP_CLOSURE = 1e-4;

static bool comes_before(const patch_curve_t *a, const patch_curve_t *b) {
    return a->patch != b->patch   ? a->patch < b->patch
           : a->along != b->along ? a->along < b->along
                                  : a->level < b->level;
}

/* A number that tells the edge's company from another's, or 0 if another edge of the joint comes before it. */
static uint64_t company_of(const model_t *model, const edge_t *edge) {
    uint64_t company = 1;
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++) {
        const interface_t *c = edge_interface(model, i);
        if (c->course == ON_SIDE && comes_before(&c->on, &edge->line))
            return 0;
        company =
            company * 1000003 +
            (uint64_t)(8 * c->other +
                       (c->course == ON_SIDE ? (c->on.region ? 5 : 2 * c->on.along + (c->on.inward > 0)) : 4));
    }
    return company;
}

/* A sliver between joints, or a whole border that only closes a loop. */
static bool is_negligible(const model_t *model, const edge_t *edge) {
    if (edge->joined || !edge->line.region)
        return edge->joined && edge->interfaces.first == edge->interfaces.end;
    const double *border = edge->line.region->borders.items[(int)edge->line.level].range;
    return border[1] - border[0] < lesser(patch_tolerance(model, edge->line.patch), LOOP_CLOSURE * model->size);
}

topology_report_t report_topology(const model_t *model) {
    topology_report_t survey = {0};
    const edge_t *before = NULL;
    for (int e = 0; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        if (is_negligible(model, edge))
            continue;
        const uint64_t company = company_of(model, edge);
        const bool goes_on =
            before && same_line(&before->line, &edge->line) && company_of(model, before) == company;
        survey.largest_gap = greater(survey.largest_gap, edge->gap);
        if (company != 0 && !goes_on)
            *(edge->joined ? &survey.joints : &survey.free_edges) += 1;
        before = edge;
    }
    return survey;
}

/* From the edges of one group to the surfaces of the other, and back, as either may end in mid-air over
 * the other. */
rm_status_t nearest_other_body(const model_t *model, int body, projection_t *nearest) {
    enum { PROBES = 16 };
    SCRATCH(scratch);
    bool *inside[2];
    NEW(&scratch, inside[0], model->patch_count);
    NEW(&scratch, inside[1], model->patch_count);
    for (int k = 0; k < model->patch_count; k++)
        inside[patch_body(model, k) == body][k] = true;
    *nearest = (projection_t){.distance = HUGE_VAL};
    for (const edge_t *edge = model->edges.items; edge < model->edges.items + model->edges.count; edge++)
        for (int i = 0; i <= PROBES; i++) {
            const bool own = inside[1][edge->line.patch];
            search_scope_t scope = search_scope(-1, nearest->distance);
            double x[3];
            scope.allowed = inside[!own];
            line_point(&model->patches[edge->line.patch].exact, &edge->line,
                       lerp(edge->line.range, (double)i / PROBES), x);
            const projection_t hit = locator_search(&model->locator, &scope, x);
            if (hit.surface >= 0)
                *nearest =
                    (projection_t){.surface = own ? hit.surface : edge->line.patch, .distance = hit.distance};
        }
    return RM_OK;
}
