/* The tags are sampled along each edge, and each change is narrowed down to rounding. */
#include "topology/tags.h"

#include "base/sort.h"
#include "topology/c0_knots.h"
#include "topology/tag_at.h"

/* A tag on a shorter share of a side than one in these may be missed. A short edge still gets the fewest. */
enum { SAMPLES_PER_SIDE = 512, FEWEST_SAMPLES = 3 };
/* Within a step: off its middle, so that no sample lies on a round coordinate at which a callback changes. */
static const double SAMPLE_OFFSET = 0.5137;

/* Narrows the range to the end of `tag`, which holds at range[0] and not at range[1]. */
static rm_status_t find_change(const edge_tagging_t *tagging, int tag, double range[2], int *next_tag) {
    /* Each round is one batch for the callback. Together they narrow the range to 1e-12 of it. */
    enum { PARTS = 16, ROUNDS = 10 };
    for (int round = 0; round < ROUNDS; round++) {
        double t[PARTS + 1];
        int tags[PARTS + 1];
        for (int k = 0; k <= PARTS; k++)
            t[k] = lerp(range, (double)k / PARTS);
        TRY(tags_at(tagging, PARTS - 1, t + 1, tags + 1));
        int i = 1;
        while (i < PARTS && tags[i] == tag)
            i++;
        if (i < PARTS)
            *next_tag = tags[i];
        range[0] = t[i - 1];
        range[1] = t[i];
    }
    return RM_OK;
}

/* Appends an edge. Slivers are dropped, and the edge before them goes on. */
static rm_status_t add_edge(pool_t *pool, const edge_tagging_t *tagging, double start, int tag, int first_edge,
                            model_t *model) {
    const double sliver = SLIVER * tagging->extent;
    edge_t edge = *tagging->edge;
    edge.tag = tag;
    edge.line.range[0] = start;
    if (model->edges.count > first_edge) {
        const edge_t *last = &model->edges.items[model->edges.count - 1];
        if (start - last->line.range[0] < sliver) {
            edge.line.range[0] = last->line.range[0];
            model->edges.count--;
        }
    }
    if (model->edges.count > first_edge) {
        edge_t *last = &model->edges.items[model->edges.count - 1];
        last->line.range[1] = last->tag == tag ? edge.line.range[1] : edge.line.range[0];
        if (last->tag == tag)
            return RM_OK;
    }
    PUSH(pool, model->edges, edge);
    return RM_OK;
}

/* Adds an edge at each change of tag between two samples, whose tags are given. */
static rm_status_t add_changes(pool_t *pool, const edge_tagging_t *tagging, const double t[2], const int tags[2],
                               int first_edge, model_t *model) {
    /* A callback that gives a new tag at every point would never let the search end. */
    enum { MOST_CHANGES = 1000 };
    double from = t[0];
    int tag = tags[0];
    for (int changes = 0; tag != tags[1]; changes++) {
        if (changes == MOST_CHANGES) {
            double x[3];
            line_point(&tagging->patch->exact, &tagging->line, from, x);
            return FAIL(RM_ERROR_CALLBACK,
                        "the tag changes more than %d times within 1/%d of a side of patch %d, at " PLACE,
                        MOST_CHANGES, SAMPLES_PER_SIDE, patch_number(model, tagging->line.patch), XYZ(x));
        }
        double bracket[2] = {from, t[1]};
        int next_tag = tags[1];
        TRY(find_change(tagging, tag, bracket, &next_tag));
        TRY(add_edge(pool, tagging, lerp(bracket, 0.5), next_tag, first_edge, model));
        from = bracket[1];
        tag = next_tag;
    }
    return RM_OK;
}

/* The line is a stretch with no corner. */
static rm_status_t tag_stretch(pool_t *pool, const edge_tagging_t *tagging, model_t *model) {
    const double *range = tagging->line.range;
    const double share = (range[1] - range[0]) / tagging->extent;
    const int count = max_int(FEWEST_SAMPLES, (int)ceil(share * SAMPLES_PER_SIDE));
    const int first_edge = model->edges.count;
    double t[SAMPLES_PER_SIDE + 1] = {0};
    int tags[SAMPLES_PER_SIDE + 1] = {0};
    for (int i = 0; i < count; i++)
        t[i] = lerp(range, (i + SAMPLE_OFFSET) / count);
    TRY(tags_at(tagging, count, t, tags));
    TRY(add_edge(pool, tagging, range[0], tags[0], first_edge, model));
    for (int i = 0; i + 1 < count; i++)
        TRY(add_changes(pool, tagging, t + i, tags + i, first_edge, model));
    return RM_OK;
}

static rm_status_t tag_edge(pool_t *pool, const rule_index_t *rules, const edge_t *edge, model_t *model) {
    const edge_tagging_t tagging = start_tagging(model, rules, edge);
    if (asks_callbacks(&tagging))
        return tag_stretch(pool, &tagging, model);
    int tag;
    TRY(tags_at(&tagging, 1, edge->line.range, &tag));
    return add_edge(pool, &tagging, edge->line.range[0], tag, model->edges.count, model);
}

/* Adds one edge for each tag of a boundary that has no parameter. */
static rm_status_t tag_implicit_boundary(pool_t *pool, int patch, model_t *model) {
    const indexed_patch_t on = indexed_patch(model, patch);
    if (!on.patch->kind->tag_implicit_boundary)
        return RM_OK;
    int_list_t tags = {0};
    TRY(on.patch->kind->tag_implicit_boundary(pool, &on, &model->rules, &tags));
    for (int i = 0; i < tags.count; i++) {
        const patch_curve_t line = {.kind = CURVE_LEVEL_SET_BOUNDARY, .patch = patch, .tag = tags.items[i]};
        PUSH(pool, model->edges, (edge_t){.line = line, .tag = line.tag, .share = 1});
    }
    return RM_OK;
}

static rm_status_t list_tags(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    double *tags;
    int count = 0;
    NEW(&scratch, tags, model->edges.count);
    for (int e = 0; e < model->edges.count; e++)
        if (model->edges.items[e].tag > 0)
            tags[count++] = model->edges.items[e].tag;
    count = sort_unique_doubles(tags, count, 0);
    for (int i = 0; i < count; i++)
        PUSH(pool, model->tags, (int)tags[i]);
    return RM_OK;
}

rm_status_t tag_edges(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    rule_index_t rules;
    TRY(index_rules(&scratch, model, &rules));
    const edge_t *untagged = model->edges.items;
    model->edges.capacity = model->edges.count;
    model->edges.count = 0;
    NEW(pool, model->edges.items, model->edges.capacity);
    for (int k = 0; k < model->patch_count; k++) {
        const index_range_t edges = model->of[k].edges;
        model->of[k].edges.first = model->edges.count;
        for (int e = edges.first; e < edges.end; e++)
            TRY(tag_edge(pool, &rules, &untagged[e], model));
        TRY(tag_implicit_boundary(pool, k, model));
        model->of[k].edges.end = model->edges.count;
    }
    return list_tags(pool, model);
}

int tag_across(const model_t *model, const interface_t *interface, double t) {
    const int e = edge_across(model, interface, t);
    return e >= 0 ? model->edges.items[e].tag : 0;
}

void share_joint_loads(model_t *model) {
    for (int e = 0; e < model->edges.count; e++) {
        edge_t *edge = &model->edges.items[e];
        if (edge->tag == 0)
            continue;
        int sharers = 1;
        for (int i = edge->interfaces.first; i < edge->interfaces.end; i++) {
            const interface_t *interface = edge_interface(model, i);
            if (interface->kind == ON_SIDE &&
                tag_across(model, interface, lerp(edge->line.range, 0.5)) == edge->tag)
                sharers++;
        }
        edge->share = 1.0 / sharers;
    }
}
