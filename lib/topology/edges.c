/* The edges of patches with parameters, the index of their interfaces, and slivers. */
#include "topology/edges.h"

#include "topology/pairing.h"

/* In joint tolerances. The search for interfaces leaves out up to SHORTEST_INTERFACE, and moving each end onto a C0
 * knot may add one more. */
static const double LONGEST_SLIVER = SHORTEST_INTERFACE + 2;

static rm_status_t split_curve(pool_t *pool, model_t *model, const patch_curve_t *curve) {
    const double *knots = model->of[curve->patch].c0_knots[curve->along].items;
    const int first = find_c0_knot(&model->of[curve->patch], curve->along, curve->range[0]);
    for (int i = first; knots[i] < curve->range[1]; i++) {
        edge_t edge = {.line = *curve, .share = 1};
        edge.line.range[0] = knots[i];
        edge.line.range[1] = knots[i + 1];
        PUSH(pool, model->edges, edge);
    }
    return RM_OK;
}

static rm_status_t split_patch(pool_t *pool, model_t *model, int patch) {
    model->of[patch].edges.first = model->edges.count;
    for (int number = 0; number < patch_boundary_curve_count(&model->patches[patch]); number++) {
        const patch_curve_t curve = patch_boundary_curve(&model->patches[patch], patch, number);
        if (!boundary_curve_is_pole(&model->patches[patch], &curve))
            TRY(split_curve(pool, model, &curve));
    }
    model->of[patch].edges.end = model->edges.count;
    return RM_OK;
}

/* ---- The interfaces of each edge */

static index_range_t covered_edges(const model_t *model, const interface_t *interface) {
    const patch_curve_t *line = &interface->line;
    if (line->range[0] >= line->range[1])
        return (index_range_t){0};
    return (index_range_t){find_edge(model, line, line->range[0]),
                           find_edge(model, line, nextafter(line->range[1], -HUGE_VAL)) + 1};
}

/* A counting sort: each edge's range first holds the count of its interfaces. */
static rm_status_t index_interfaces(pool_t *pool, model_t *model) {
    edge_t *edges = model->edges.items;
    for (int c = 0; c < model->interfaces.count; c++) {
        const index_range_t covered = covered_edges(model, &model->interfaces.items[c]);
        for (int e = covered.first; e < covered.end; e++)
            edges[e].interfaces.end++;
    }
    int total = 0;
    for (int e = 0; e < model->edges.count; e++) {
        const int count = edges[e].interfaces.end;
        edges[e].interfaces = (index_range_t){total, total};
        total += count;
    }
    NEW(pool, model->edge_interfaces, total);
    for (int c = 0; c < model->interfaces.count; c++) {
        const index_range_t covered = covered_edges(model, &model->interfaces.items[c]);
        for (int e = covered.first; e < covered.end; e++) {
            model->edge_interfaces[edges[e].interfaces.end++] = c;
            edges[e].joined = true;
            edges[e].gap = greater(edges[e].gap, model->interfaces.items[c].gap);
        }
    }
    return RM_OK;
}

/* ---- Slivers */

static bool lies_on_seam(const model_t *model, int patch, const double x[3], double reach) {
    for (int c = model->of[patch].interfaces.first; c < model->of[patch].interfaces.end; c++) {
        const search_scope_t scope = line_scope(&model->interfaces.items[c].line, reach);
        if (model->interfaces.items[c].other == patch && locator_search(&model->locator, &scope, x).surface >= 0)
            return true;
    }
    return false;
}

/* Tells whether the line is too short for an interface, and yet lies on another patch or on a seam from end to end.
 */
static bool is_sliver(const model_t *model, const patch_curve_t *line) {
    enum { PROBES = 5 };
    const patch_t *patch = &model->patches[line->patch];
    search_scope_t others = search_scope(-1, patch_tolerance(model, line->patch));
    others.excluded = line->patch;
    if (line_length(patch, line) > LONGEST_SLIVER * others.reach)
        return false;
    for (int i = 0; i < PROBES; i++) {
        double x[3];
        line_point(&patch->exact, line, lerp(line->range, i / (PROBES - 1.0)), x);
        if (locator_search(&model->locator, &others, x).surface < 0 &&
            !lies_on_seam(model, line->patch, x, others.reach))
            return false;
    }
    return true;
}

/* A sliver is part of the joints around it. It needs no coupling, and a coupling so short would be nearly
 * redundant. */
static void close_slivers(model_t *model) {
    int first = 0;
    while (first < model->edges.count) {
        patch_curve_t line;
        const int end = free_stretch(model, first, &line);
        if (end > first && is_sliver(model, &line))
            for (int e = first; e < end; e++)
                model->edges.items[e].joined = true;
        first = max_int(end, first + 1);
    }
}

rm_status_t split_boundary_curves(pool_t *pool, pool_t *scratch, model_t *model) {
    for (int k = 0; k < model->patch_count; k++)
        TRY(split_patch(scratch, model, k));
    TRY(index_interfaces(pool, model));
    close_slivers(model);
    return RM_OK;
}
