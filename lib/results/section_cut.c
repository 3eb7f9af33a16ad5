/* Chooses the edges of a cut, and finds what lies on them. */
#include "results/section_cut.h"

#include "model/locate.h"

/* The forces on the two sides of a joint would cancel. */
static rm_status_t check_one_sided(const section_cut_t *cut, const edge_t *edge) {
    const model_t *model = cut->model;
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++) {
        const interface_t *interface = edge_interface(model, i);
        const int across =
            interface->kind == ON_SIDE ? edge_across(model, interface, lerp(edge->line.range, 0.5)) : -1;
        if (across < 0 || !cut->has_edge[across])
            continue;
        CHECK(!edge->drawn_line, RM_ERROR_ARGUMENT,
              "the tag %d is on a line, which has two sides: give -1 for that of psi < 0, or 1 for the other",
              cut->tag);
        return FAIL(RM_ERROR_ARGUMENT,
                    "the tag %d is on both sides of the joint of patches %d and %d: name the patch that the force "
                    "acts on, or draw a line along the joint",
                    cut->tag, patch_number(model, edge->line.patch), patch_number(model, interface->other));
    }
    return RM_OK;
}

rm_status_t section_cut_create(pool_t *pool, const model_t *model, int tag, index_range_t patches, int side,
                               section_cut_t *cut) {
    *cut = (section_cut_t){.model = model, .tag = tag};
    NEW(pool, cut->has_edge, model->edges.count);
    NEW(pool, cut->has_patch, model->patch_count);
    bool has_tag = false;
    bool has_side = false;
    for (int e = model->of[patches.first].edges.first; e < model->of[patches.end - 1].edges.end; e++) {
        const edge_t *edge = &model->edges.items[e];
        if (edge->tag != tag)
            continue;
        has_tag = true;
        if (side != 0 && edge->side != side)
            continue;
        has_side = true;
        cut->has_edge[e] = true;
        cut->has_patch[edge->line.patch] = true;
    }
    CHECK(has_tag, RM_ERROR_ARGUMENT, "patch %d has no edge or line with the tag %d",
          patch_number(model, patches.first), tag);
    CHECK(has_side, RM_ERROR_ARGUMENT,
          "nothing with the tag %d lies on the side %d of a line there; an edge or a joint takes the side 0", tag,
          side);
    if (side != 0)
        return RM_OK;
    for (int e = 0; e < model->edges.count; e++)
        if (cut->has_edge[e])
            TRY(check_one_sided(cut, &model->edges.items[e]));
    return RM_OK;
}

bool cut_holds(const section_cut_t *cut, const patch_location_t *on_patch) {
    const index_range_t edges = cut->model->of[on_patch->patch].edges;
    for (int e = edges.first; e < edges.end; e++) {
        oriented_point_t unwanted;
        if (cut->has_edge[e] && edge_holds(cut->model, &cut->model->edges.items[e], on_patch, &unwanted))
            return true;
    }
    return false;
}

static bool has_all_tagged_edges(const section_cut_t *cut, int patch) {
    const index_range_t edges = cut->model->of[patch].edges;
    for (int e = edges.first; e < edges.end; e++)
        if (cut->model->edges.items[e].tag == cut->tag && !cut->has_edge[e])
            return false;
    return true;
}

/* Only a drawn line tells edges with one tag apart, so only curves with a parameter are ever searched. */
bool cut_has_nearest_edge(const section_cut_t *cut, int patch, const double x[3]) {
    if (!cut->has_patch[patch] || has_all_tagged_edges(cut, patch))
        return cut->has_patch[patch];
    const model_t *model = cut->model;
    double least = HUGE_VAL;
    bool has_nearest = false;
    for (int e = model->of[patch].edges.first; e < model->of[patch].edges.end; e++) {
        if (model->edges.items[e].tag != cut->tag)
            continue;
        const search_scope_t scope = line_scope(&model->edges.items[e].line, least);
        const projection_t hit = locator_search(&model->locator, &scope, x);
        if (hit.surface >= 0) {
            least = hit.distance;
            has_nearest = cut->has_edge[e];
        }
    }
    return has_nearest;
}
