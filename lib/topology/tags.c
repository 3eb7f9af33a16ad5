/* A tag comes from the last rule that names a side, or from a later callback. A callback is sampled along each
 * edge, and each change of its tag is narrowed down to rounding. */
#include "topology/tags.h"

#include "base/sort.h"
#include "topology/c0_knots.h"

#include <string.h>

/* A tag on a shorter share of a side than one in these may be missed. A short edge still gets the fewest. */
enum { SAMPLES_PER_SIDE = 512, FEWEST_SAMPLES = 3 };
/* Within a step: off its middle, so that no sample lies on a round coordinate at which a callback changes. */
static const double SAMPLE_OFFSET = 0.5137;
/* How far beside a joint a callback is asked again: in joint tolerances, to be clear of the joint, but within these
 * shares of the patch's width, to be clear of the callback's own tolerance and of the opposite side. */
static const double BESIDE_JOINT = 4;
static const double LEAST_DEPTH = 0.01;
static const double GREATEST_DEPTH = 0.5;

/* The rules, sorted out so that a side need not go through those of all others. */
typedef struct {
    const tag_rule_t *all;
    int_list_t callbacks;           /* the numbers of those that have one */
    int (*last_named)[PATCH_SIDES]; /* of each patch: the number of the last rule that names the side, or -1 */
} rule_index_t;

/* An untagged edge while it is being tagged. */
typedef struct {
    const rule_index_t *rules;
    const patch_t *patch;
    const edge_t *edge;
    int named; /* the number of the last rule that names its side, or -1 */
    patch_curve_t line;
    double extent; /* of the whole side's parameter */
    bool seam;
    double depth; /* a little way into the patch, as a fraction of its domain */
} edge_tagging_t;

static location_t location_beside(const edge_tagging_t *tagging, double depth, double t) {
    const surface_t *surface = &tagging->patch->exact;
    const rect_t domain = surface_domain(surface);
    const patch_curve_t *line = &tagging->line;
    location_t location = line_location(surface, line, t);
    double slope[2];
    line_slope(surface, line, t, slope);
    double left[3] = {-slope[1] / rect_width(&domain, 1), slope[0] / rect_width(&domain, 0), 0};
    normalise(left);
    for (int d = 0; d < 2; d++) {
        location.param[d] = clamp(location.param[d] + depth * left[d] * rect_width(&domain, d), domain.range[d][0],
                                  domain.range[d][1]);
        location.span[d] = basis_span(&surface->basis[d], location.param[d]);
    }
    return location;
}

/* The position comes from the user's own map where there is one. */
static rm_status_t exact_oriented_points(const edge_tagging_t *tagging, double depth, int count, const double *t,
                                         oriented_point_t *points) {
    for (int i = 0; i < count; i++) {
        const location_t location = depth > 0 ? location_beside(tagging, depth, t[i])
                                              : line_location(&tagging->patch->exact, &tagging->line, t[i]);
        line_oriented_point(&tagging->patch->exact, &tagging->line, &location, &points[i]);
    }
    if (!tagging->patch->map.fn)
        return RM_OK;
    SCRATCH(scratch);
    double(*param)[2];
    double(*x)[3];
    NEW(&scratch, param, count);
    NEW(&scratch, x, count);
    for (int i = 0; i < count; i++)
        memcpy(param[i], points[i].param, sizeof param[i]);
    TRY(map_eval(&tagging->patch->map, count, param[0], x[0]));
    for (int i = 0; i < count; i++)
        vec_copy(x[i], points[i].x);
    return RM_OK;
}

static bool asks_callbacks(const edge_tagging_t *tagging) {
    return !tagging->seam && tagging->rules->callbacks.count > 0;
}

/* A joint takes a tag only from a callback that singles it out. One that gives the same tag just beside the joint
 * means the boundary as a whole, or a region's. */
static rm_status_t ask_callback(const edge_tagging_t *tagging, const tag_callback_t *tagger, int count,
                                const double *at, const oriented_point_t *points, int *given) {
    TRY(tag_callback_eval(tagger, count, points, given));
    if (!tagging->edge->joined)
        return RM_OK;
    SCRATCH(scratch);
    double *t;
    int *tagged;
    int *beside_tags;
    int found = 0;
    oriented_point_t *beside_points;
    NEW(&scratch, t, count);
    NEW(&scratch, tagged, count);
    for (int i = 0; i < count; i++)
        if (given[i] > 0) {
            t[found] = at[i];
            tagged[found++] = i;
        }
    if (found == 0)
        return RM_OK;

    NEW(&scratch, beside_points, found);
    NEW(&scratch, beside_tags, found);
    TRY(exact_oriented_points(tagging, tagging->depth, found, t, beside_points));
    TRY(tag_callback_eval(tagger, found, beside_points, beside_tags));
    for (int i = 0; i < found; i++)
        if (beside_tags[i] == given[tagged[i]])
            given[tagged[i]] = 0;
    return RM_OK;
}

static rm_status_t tags_at(const edge_tagging_t *tagging, int count, const double *t, int *tags) {
    const rule_index_t *rules = tagging->rules;
    for (int i = 0; i < count; i++)
        tags[i] = tagging->named < 0 ? 0 : rules->all[tagging->named].tag;
    if (!asks_callbacks(tagging))
        return RM_OK;
    SCRATCH(scratch);
    oriented_point_t *points;
    int *given;
    NEW(&scratch, points, count);
    NEW(&scratch, given, count);
    TRY(exact_oriented_points(tagging, 0, count, t, points));
    for (int k = 0; k < rules->callbacks.count; k++) {
        const int number = rules->callbacks.items[k];
        TRY(ask_callback(tagging, &rules->all[number].tagger, count, t, points, given));
        for (int i = 0; i < count; i++)
            if (number > tagging->named && given[i] > 0)
                tags[i] = given[i];
    }
    return RM_OK;
}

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
                        MOST_CHANGES, SAMPLES_PER_SIDE, tagging->line.patch, XYZ(x));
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

static bool is_seam(const model_t *model, const edge_t *edge) {
    for (int i = edge->interfaces.first; i < edge->interfaces.end; i++)
        if (edge_interface(model, i)->other != edge->line.patch)
            return false;
    return edge->interfaces.first < edge->interfaces.end;
}

static rm_status_t tag_edge(pool_t *pool, const rule_index_t *rules, const edge_t *edge, model_t *model) {
    const patch_curve_t *line = &edge->line;
    const patch_t *patch = &model->patches[line->patch];
    const patch_curve_t straight = trim_edge_isoline(patch, line);
    edge_tagging_t tagging = {
        .rules = rules, .patch = patch, .edge = edge, .named = -1, .line = *line, .seam = is_seam(model, edge)};
    if (straight.inward != 0)
        tagging.named = rules->last_named[line->patch][boundary_curve_number(&straight)];
    if (!asks_callbacks(&tagging)) {
        int tag;
        TRY(tags_at(&tagging, 1, line->range, &tag));
        return add_edge(pool, &tagging, line->range[0], tag, model->edges.count, model);
    }
    const patch_curve_t whole = whole_line(patch, line);
    const double width = straight.along == ALONG_NEITHER ? patch_width(patch) : patch->length[1 - straight.along];
    tagging.extent = whole.range[1] - whole.range[0];
    tagging.depth = clamp(BESIDE_JOINT * model->tolerance / width, LEAST_DEPTH, GREATEST_DEPTH);
    return tag_stretch(pool, &tagging, model);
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

static rm_status_t index_rules(pool_t *pool, const model_t *model, rule_index_t *rules) {
    int of_all[PATCH_SIDES] = {-1, -1, -1, -1};
    *rules = (rule_index_t){.all = model->rules.items};
    NEW(pool, rules->last_named, model->patch_count);
    for (int number = 0; number < model->rules.count; number++)
        if (rules->all[number].tagger.fn)
            PUSH(pool, rules->callbacks, number);
        else if (rules->all[number].patch == RM_ALL)
            of_all[rules->all[number].side] = number;
    for (int k = 0; k < model->patch_count; k++)
        memcpy(rules->last_named[k], of_all, sizeof of_all);
    for (int number = 0; number < model->rules.count; number++) {
        const tag_rule_t *rule = &rules->all[number];
        if (!rule->tagger.fn && rule->patch != RM_ALL)
            rules->last_named[rule->patch][rule->side] = max_int(number, of_all[rule->side]);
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

static int tag_across(const model_t *model, const interface_t *interface, double t) {
    const patch_location_t across = location_across_interface(model, interface, t);
    const int e = find_edge(model, &interface->on, line_parameter(&interface->on, &across.location));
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
