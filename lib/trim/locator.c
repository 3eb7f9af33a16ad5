#include "trim/locator.h"

#include "base/roots.h"
#include "nurbs/closest_point.h"

typedef locator_cell_t cell_t;

static int cuts_per_span(const basis_t *basis) {
    return basis->degree == 1 ? 1 + 1 / basis->spans : max_int((basis->degree + 2) / 2, 6 / basis->spans);
}

static location_t cell_location(const cell_t *cell, double r, double s) {
    return (location_t){.span = {cell->span[0], cell->span[1]},
                        .param = {lerp(cell->range[0], r), lerp(cell->range[1], s)}};
}

/* Fits the cell's parallelogram to its 3 x 3 points. */
static void fit_parallelogram(const partials_t at[9], cell_t *cell) {
    /* As for the sag, the surface may stray half as far again between the points. */
    const double spare = 1.5;
    vec_sub(at[5].d[D_0], at[3].d[D_0], cell->half[0]);
    vec_sub(at[7].d[D_0], at[1].d[D_0], cell->half[1]);
    for (int d = 0; d < 2; d++)
        vec_scale(0.5, cell->half[d], cell->half[d]);
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) {
            double x[3];
            vec_copy(cell->centre, x);
            vec_add(i - 1, cell->half[0], x);
            vec_add(j - 1, cell->half[1], x);
            cell->warp = greater(cell->warp, spare * distance(x, at[3 * j + i].d[D_0]));
        }
}

/* From 3 x 3 points. Their second differences bound how far the surface strays between them. */
static void bound_cell(const surface_t *surface, cell_t *cell) {
    partials_t at[9];
    for (int i = 0; i < 9; i++) {
        const int row = i / 3;
        const location_t location = cell_location(cell, i % 3 / 2.0, row / 2.0);
        surface_eval(surface, &location, i == 4, &at[i]);
    }
    vec_copy(at[4].d[D_0], cell->centre);
    partials_normal(&at[4], cell->normal);
    fit_parallelogram(at, cell);
    cell->box = box_empty();
    double stray[3] = {0};
    for (int i = 0; i < 9; i++) {
        double offset[3];
        vec_sub(at[i].d[D_0], cell->centre, offset);
        box_include(&cell->box, at[i].d[D_0]);
        cell->radius = greater(cell->radius, 1.1 * norm(offset));
        cell->sag = greater(cell->sag, 1.5 * fabs(dot(offset, cell->normal)));
    }
    for (int line = 0; line < 6; line++) {
        const int step = line < 3 ? 1 : 3, middle = line < 3 ? 3 * line + 1 : line;
        for (int k = 0; k < 3; k++)
            stray[k] = greater(
                stray[k],
                fabs(at[middle - step].d[D_0][k] - 2 * at[middle].d[D_0][k] + at[middle + step].d[D_0][k]) / 2);
    }
    vec_add(-1, stray, cell->box.low);
    vec_add(1, stray, cell->box.high);
}

static int cell_count(const surface_t *surface, int d) {
    return surface->basis[d].spans * cuts_per_span(&surface->basis[d]);
}

/* Gives the cell its span and range in one direction. Returns false if the region has no part in that span. */
static bool place_cell(const locator_part_t *part, int d, int position, cell_t *cell) {
    const basis_t *basis = &part->surface->basis[d];
    const int cuts = cuts_per_span(basis);
    cell->span[d] = position / cuts;
    double span[2] = {basis->breaks[cell->span[d]], basis->breaks[cell->span[d] + 1]};
    if (part->region) {
        span[0] = greater(span[0], part->region->window.range[d][0]);
        span[1] = lesser(span[1], part->region->window.range[d][1]);
    }
    for (int end = 0; end < 2; end++)
        cell->range[d][end] = lerp(span, (double)(position % cuts + end) / cuts);
    return span[0] < span[1];
}

/* The offset from x of the point at t, and how half its square changes with t. */
static double border_pull(const locator_part_t *part, double t, const double x[3], location_t *location,
                          double offset[3]) {
    double slope[2];
    partials_t at;
    *location = trim_edge_location(part->region, part->surface, t, slope);
    surface_eval(part->surface, location, 1, &at);
    vec_sub(at.d[D_0], x, offset);
    return slope[0] * dot(offset, at.d[D_R]) + slope[1] * dot(offset, at.d[D_S]);
}

/* No point of a curve is farther from its middle than half its length. */
static cell_t make_border_cell(const locator_part_t *part, const trim_edge_piece_t *leg, int piece, int pieces) {
    cell_t cell = {.box = box_empty()};
    location_t location;
    cell.range[0][0] = lerp(leg->range, (double)piece / pieces);
    cell.range[0][1] = lerp(leg->range, (piece + 1.0) / pieces);
    border_pull(part, lerp(cell.range[0], 0.5), (const double[3]){0}, &location, cell.centre);
    for (int end = 0; end < 2; end++) {
        double offset[3];
        border_pull(part, cell.range[0][end], cell.centre, &location, offset);
        cell.radius = greater(cell.radius, 1.3 * norm(offset));
    }
    for (int k = 0; k < 3; k++) {
        cell.box.low[k] = cell.centre[k] - cell.radius;
        cell.box.high[k] = cell.centre[k] + cell.radius;
    }
    return cell;
}

static rm_status_t plant_tree(pool_t *pool, locator_cells_t *cells) {
    SCRATCH(scratch);
    box_t *boxes;
    NEW(&scratch, boxes, cells->list.count);
    for (int i = 0; i < cells->list.count; i++)
        boxes[i] = cells->list.items[i].box;
    return box_tree_create(pool, cells->list.count, boxes, &cells->tree);
}

/* The border cells are known. */
static bool is_trimmed_away(const locator_part_t *part, const cell_t *cell) {
    return part->region && !box_tree_touches(&part->borders.tree, &cell->box) &&
           !region_holds(part->region, cell_location(cell, 0.5, 0.5).param);
}

static rm_status_t add_inner_cells(pool_t *pool, locator_part_t *part) {
    const int count[2] = {cell_count(part->surface, 0), cell_count(part->surface, 1)};
    part->inner.list.capacity = count[0] * count[1];
    NEW(pool, part->inner.list.items, part->inner.list.capacity);
    for (int j = 0; j < count[1]; j++)
        for (int i = 0; i < count[0]; i++) {
            cell_t cell = {0};
            if (!place_cell(part, 0, i, &cell) || !place_cell(part, 1, j, &cell))
                continue;
            bound_cell(part->surface, &cell);
            if (!is_trimmed_away(part, &cell))
                PUSH(pool, part->inner.list, cell);
        }
    return plant_tree(pool, &part->inner);
}

static rm_status_t add_border_cells(pool_t *pool, locator_part_t *part) {
    const box_t box = surface_box(part->surface);
    int border = 0;
    for (int k = 0; k < part->region->legs.count; k++) {
        const trim_edge_piece_t *leg = &part->region->legs.items[k];
        const int pieces =
            (leg->arc->degree > 1 ? 4 : 1) + (int)(16 * (leg->range[1] - leg->range[0]) / box_size(&box));
        border += k == part->region->borders.items[border].end_leg;
        for (int piece = 0; piece < pieces; piece++) {
            cell_t cell = make_border_cell(part, leg, piece, pieces);
            cell.border = border;
            PUSH(pool, part->borders.list, cell);
        }
    }
    return plant_tree(pool, &part->borders);
}

rm_status_t locator_create(pool_t *pool, int count, const surface_t *const *surfaces,
                           const trimmed_region_t *const *regions, locator_t *locator) {
    double least = 0;
    for (int k = 0; k < count; k++)
        least += surfaces[k] ? (double)cell_count(surfaces[k], 0) * cell_count(surfaces[k], 1) : 0;
    CHECK(least < INT32_MAX / 8, RM_ERROR_ARGUMENT, "the geometry's %.0f cells pass what 32-bit indices hold",
          least);
    SCRATCH(scratch);
    box_t *boxes;
    locator_t made = {0};
    NEW(&scratch, boxes, count);
    NEW(pool, made.parts, count);
    for (int k = 0; k < count; k++) {
        locator_part_t *part = &made.parts[k];
        part->surface = surfaces[k];
        part->region = regions ? regions[k] : NULL;
        if (part->surface && part->region)
            TRY(add_border_cells(pool, part));
        if (part->surface)
            TRY(add_inner_cells(pool, part));
        made.count += part->inner.list.count + part->borders.list.count;
        boxes[k] = locator_box(&made, k);
    }
    TRY(box_tree_create(pool, count, boxes, &made.tree));
    if (made.count > 0)
        made.negligible = 1e-11 * box_size(made.tree.nodes);
    *locator = made;
    return RM_OK;
}

box_t locator_box(const locator_t *locator, int surface) {
    return box_tree_bounds(&locator->parts[surface].inner.tree);
}

static double least_distance(const cell_t *cell, const double x[3]) {
    double offset[3];
    vec_sub(x, cell->centre, offset);
    const double height = greater(fabs(dot(offset, cell->normal)) - cell->sag, 0);
    project(cell->normal, offset);
    const double aside = greater(norm(offset) - cell->radius, 0);
    return sqrt(height * height + aside * aside);
}

typedef struct {
    const locator_t *locator;
    const search_scope_t *scope;
    const double *x;
    int surface;  /* the one being searched */
    double reach; /* of what could still be better: 0 once the best is as good as any */
    projection_t best;
} search_t;

static void offer(search_t *search, const projection_t *hit) {
    const search_scope_t *scope = search->scope;
    if (scope->accepts && !scope->accepts(scope->context, hit))
        return;
    search->best = *hit;
    search->reach = hit->distance <= search->locator->negligible ? 0 : hit->distance;
}

static void try_border(void *context, int item) {
    search_t *search = context;
    const locator_part_t *part = &search->locator->parts[search->surface];
    const cell_t *cell = &part->borders.list.items[item];
    const double *allowed = search->scope->range[ALONG_TRIM_EDGE];
    const double t[2] = {greater(cell->range[0][0], allowed[0]), lesser(cell->range[0][1], allowed[1])};
    if (t[0] > t[1] || least_distance(cell, search->x) >= search->reach)
        return;
    projection_t hit = {.surface = search->surface, .on_border = true};
    double offsets[2][3], pulls[2];
    for (int end = 0; end < 2; end++)
        pulls[end] = border_pull(part, t[end], search->x, &hit.location, offsets[end]);
    if (!(pulls[0] <= 0 && pulls[1] > 0) && t[0] < t[1]) {
        /* An arc may stall or hook back at its very end, where its slope then misleads. The chord does not. */
        double chord[3];
        vec_sub(offsets[1], offsets[0], chord);
        for (int end = 0; end < 2; end++)
            pulls[end] = dot(offsets[end], chord) / (t[1] - t[0]);
    }
    bracket_t bracket = {.next = t[norm(offsets[1]) < norm(offsets[0])]};
    if (pulls[0] <= 0 && pulls[1] > 0) {
        bracket = bracket_open(t[0], pulls[0], t[1], pulls[1]);
        while (bracket_narrow(&bracket, border_pull(part, bracket.next, search->x, &hit.location, offsets[0])))
            continue;
    }
    border_pull(part, bracket.next, search->x, &hit.location, offsets[0]);
    hit.distance = norm(offsets[0]);
    if (hit.distance < search->reach)
        offer(search, &hit);
}

/* Moves the free parameters to where the cell's parallelogram is nearest to x, which saves a step of Newton's
 * method. A warped cell keeps them as they are, as it may have a pole. */
static void guess_location(const cell_t *cell, const double range[2][2], const double x[3], location_t *location) {
    /* Relative to the shorter half of the parallelogram. */
    const double slight_warp = 0.2;
    const double lengths[2] = {dot(cell->half[0], cell->half[0]), dot(cell->half[1], cell->half[1])};
    if (!(cell->warp * cell->warp < slight_warp * slight_warp * lesser(lengths[0], lengths[1])))
        return;
    double offset[3];
    double half_range[2];
    vec_sub(x, cell->centre, offset);
    for (int d = 0; d < 2; d++) {
        half_range[d] = (cell->range[d][1] - cell->range[d][0]) / 2;
        vec_add((lerp(cell->range[d], 0.5) - location->param[d]) / half_range[d], cell->half[d], offset);
    }
    const double skew =
        range[0][0] < range[0][1] && range[1][0] < range[1][1] ? dot(cell->half[0], cell->half[1]) : 0;
    const double along[2] = {dot(offset, cell->half[0]), dot(offset, cell->half[1])};
    for (int d = 0; d < 2; d++) {
        const double step = (lengths[!d] * along[d] - skew * along[!d]) / (lengths[0] * lengths[1] - skew * skew);
        location->param[d] = clamp(location->param[d] + step * half_range[d], range[d][0], range[d][1]);
    }
}

static void try_cell(void *context, int item) {
    search_t *search = context;
    const locator_part_t *part = &search->locator->parts[search->surface];
    const cell_t *cell = &part->inner.list.items[item];
    projection_t hit = {.surface = search->surface};
    double range[2][2];
    for (int d = 0; d < 2; d++) {
        range[d][0] = greater(cell->range[d][0], search->scope->range[d][0]);
        range[d][1] = lesser(cell->range[d][1], search->scope->range[d][1]);
        if (range[d][0] > range[d][1])
            return;
        hit.location.span[d] = cell->span[d];
        hit.location.param[d] = lerp(range[d], 0.5);
    }
    if (least_distance(cell, search->x) >= search->reach)
        return;
    guess_location(cell, (const double(*)[2])range, search->x, &hit.location);
    hit.distance = surface_nearest(part->surface, (const double(*)[2])range, search->x, &hit.location);
    if (hit.distance < search->reach && (!part->region || region_holds(part->region, hit.location.param)))
        offer(search, &hit);
}

static void try_surface(void *context, int surface) {
    search_t *search = context;
    const locator_part_t *part = &search->locator->parts[surface];
    if (surface == search->scope->excluded || (search->scope->allowed && !search->scope->allowed[surface]))
        return;
    search->surface = surface;
    if (!isfinite(search->scope->range[ALONG_TRIM_EDGE][0]))
        box_tree_visit(&part->inner.tree, &(box_visit_t){search->x, &search->reach, try_cell, search});
    box_tree_visit(&part->borders.tree, &(box_visit_t){search->x, &search->reach, try_border, search});
}

search_scope_t search_scope(int surface, double reach) {
    return (search_scope_t){.surface = surface,
                            .excluded = -1,
                            .range = {{-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}, {-HUGE_VAL, HUGE_VAL}},
                            .reach = reach};
}

projection_t locator_search(const locator_t *locator, const search_scope_t *scope, const double x[3]) {
    search_t search = {locator, scope, x, -1, scope->reach, {.surface = -1, .distance = scope->reach}};
    if (scope->surface >= 0)
        try_surface(&search, scope->surface);
    else
        box_tree_visit(&locator->tree, &(box_visit_t){x, &search.reach, try_surface, &search});
    return search.best;
}

projection_t locator_nearest(const locator_t *locator, const double x[3]) {
    const search_scope_t everywhere = search_scope(-1, HUGE_VAL);
    return locator_search(locator, &everywhere, x);
}
