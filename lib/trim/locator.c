/* A branch-and-bound search for the closest point: each cell that could be closer than the best so far is tried. */
#include "trim/locator.h"

#include "nurbs/closest_point.h"
#include "nurbs/curve_closest_point.h"

/* The cells' trees have several entries for each, which an int must count. */
enum { MOST_CELLS = INT32_MAX / 8 };

/* Relative to the size of all the surfaces: a point this close lies on one, as far as any of them is known. */
static const double NEGLIGIBLE_DISTANCE = 1e-11;
/* Relative to the shorter half of a cell's parallelogram: with less warp it is a better start than the centre. */
static const double SLIGHT_WARP = 0.2;

typedef struct {
    const locator_t *locator;
    const search_scope_t *scope;
    const double *x;
    int surface;  /* the one being searched */
    double reach; /* of what could still be better: 0 once the best is as good as any */
    projection_t best;
} locator_query_t;

static rm_status_t check_cell_count(int count, const surface_t *const *surfaces) {
    double cells = 0;
    for (int k = 0; k < count; k++)
        if (surfaces[k])
            cells += (double)locator_cells_along(surfaces[k], 0) * locator_cells_along(surfaces[k], 1);
    CHECK(cells < MOST_CELLS, RM_ERROR_ARGUMENT, "the geometry's %.0f cells pass what 32-bit indices hold", cells);
    return RM_OK;
}

rm_status_t locator_create(pool_t *pool, int count, const surface_t *const *surfaces,
                           const trimmed_region_t *const *regions, locator_t *locator) {
    TRY(check_cell_count(count, surfaces));
    SCRATCH(scratch);
    box_t *boxes;
    NEW(&scratch, boxes, count);
    locator_t made = {0};
    NEW(pool, made.parts, count);
    for (int k = 0; k < count; k++) {
        locator_part_t *part = &made.parts[k];
        if (surfaces[k])
            TRY(locator_part_create(pool, surfaces[k], regions ? regions[k] : NULL, part));
        made.count += part->inner.list.count + part->trim_edges.list.count;
        boxes[k] = locator_box(&made, k);
    }
    TRY(box_tree_create(pool, count, boxes, &made.tree));
    if (made.count > 0)
        made.negligible = NEGLIGIBLE_DISTANCE * box_size(made.tree.nodes);
    *locator = made;
    return RM_OK;
}

box_t locator_box(const locator_t *locator, int surface) {
    return box_tree_bounds(&locator->parts[surface].inner.tree);
}

static void offer(locator_query_t *query, const projection_t *hit) {
    const search_scope_t *scope = query->scope;
    if (scope->accepts && !scope->accepts(scope->context, hit))
        return;
    query->best = *hit;
    query->reach = hit->distance <= query->locator->negligible ? 0 : hit->distance;
}

/* Writes what two ranges share, and returns whether that is anything. */
static bool intersect_ranges(const double a[2], const double b[2], double common[2]) {
    common[0] = greater(a[0], b[0]);
    common[1] = lesser(a[1], b[1]);
    return !(common[0] > common[1]);
}

static void try_trim_edge_cell(void *context, int item) {
    locator_query_t *query = context;
    const locator_part_t *part = &query->locator->parts[query->surface];
    const locator_cell_t *cell = &part->trim_edges.list.items[item];
    double range[2];
    if (!intersect_ranges(cell->range[0], query->scope->range[ALONG_TRIM_EDGE], range) ||
        locator_cell_distance(cell, query->x) >= query->reach)
        return;
    const curve_point_t closest = curve_closest_point(locator_trim_edge_point, part, range, query->x);
    if (!(closest.distance < query->reach))
        return;
    double slope[2];
    const projection_t hit = {.surface = query->surface,
                              .location = trim_edge_location(part->region, part->surface, closest.t, slope),
                              .distance = closest.distance,
                              .on_trim_edge = true};
    offer(query, &hit);
}

/* Moves the free parameters to where the cell's parallelogram is closest to x, which saves a step of Newton's
 * method. A warped cell keeps them as they are, as it may have a pole. */
static void guess_location(const locator_cell_t *cell, const rect_t *rect, const double x[3],
                           location_t *location) {
    const double squares[2] = {dot(cell->half[0], cell->half[0]), dot(cell->half[1], cell->half[1])};
    if (!(cell->warp * cell->warp < SLIGHT_WARP * SLIGHT_WARP * lesser(squares[0], squares[1])))
        return;
    double offset[3];
    double half_range[2];
    vec_sub(x, cell->centre, offset);
    for (int d = 0; d < 2; d++) {
        half_range[d] = (cell->range[d][1] - cell->range[d][0]) / 2;
        vec_add((lerp(cell->range[d], 0.5) - location->param[d]) / half_range[d], cell->half[d], offset);
    }
    /* The normal equations of offset = step[0] half[0] + step[1] half[1], by Cramer's rule. */
    const bool both_free = rect_width(rect, 0) > 0 && rect_width(rect, 1) > 0;
    const double skew = both_free ? dot(cell->half[0], cell->half[1]) : 0;
    const double along[2] = {dot(offset, cell->half[0]), dot(offset, cell->half[1])};
    const double determinant = squares[0] * squares[1] - skew * skew;
    for (int d = 0; d < 2; d++) {
        const double step = (squares[1 - d] * along[d] - skew * along[1 - d]) / determinant;
        location->param[d] += step * half_range[d];
    }
    rect_clamp(rect, location->param);
}

static void try_inner_cell(void *context, int item) {
    locator_query_t *query = context;
    const locator_part_t *part = &query->locator->parts[query->surface];
    const locator_cell_t *cell = &part->inner.list.items[item];
    rect_t rect;
    for (int d = 0; d < 2; d++)
        if (!intersect_ranges(cell->range[d], query->scope->range[d], rect.range[d]))
            return;
    if (locator_cell_distance(cell, query->x) >= query->reach)
        return;
    projection_t hit = {.surface = query->surface};
    for (int d = 0; d < 2; d++) {
        hit.location.span[d] = cell->span[d];
        hit.location.param[d] = lerp(rect.range[d], 0.5);
    }
    guess_location(cell, &rect, query->x, &hit.location);
    hit.distance = surface_nearest(part->surface, (const double(*)[2])rect.range, query->x, &hit.location);
    if (hit.distance < query->reach && (!part->region || region_holds(part->region, hit.location.param)))
        offer(query, &hit);
}

static void try_surface(void *context, int surface) {
    locator_query_t *query = context;
    const search_scope_t *scope = query->scope;
    if (surface == scope->excluded || (scope->allowed && !scope->allowed[surface]))
        return;
    const locator_part_t *part = &query->locator->parts[surface];
    query->surface = surface;
    const bool trim_edges_only = isfinite(scope->range[ALONG_TRIM_EDGE][0]);
    if (!trim_edges_only)
        box_tree_visit(&part->inner.tree, &(box_visit_t){query->x, &query->reach, try_inner_cell, query});
    box_tree_visit(&part->trim_edges.tree, &(box_visit_t){query->x, &query->reach, try_trim_edge_cell, query});
}

search_scope_t search_scope(int surface, double reach) {
    return (search_scope_t){.surface = surface,
                            .excluded = -1,
                            .range = {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}},
                            .reach = reach};
}

projection_t locator_search(const locator_t *locator, const search_scope_t *scope, const double x[3]) {
    locator_query_t query = {.locator = locator, .scope = scope, .x = x, .reach = scope->reach};
    query.best = (projection_t){.surface = -1, .distance = scope->reach};
    if (scope->surface >= 0)
        try_surface(&query, scope->surface);
    else
        box_tree_visit(&locator->tree, &(box_visit_t){x, &query.reach, try_surface, &query});
    return query.best;
}

projection_t locator_nearest(const locator_t *locator, const double x[3]) {
    const search_scope_t everywhere = search_scope(-1, HUGE_VAL);
    return locator_search(locator, &everywhere, x);
}
