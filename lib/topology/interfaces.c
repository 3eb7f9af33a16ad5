/* A side is cut at its own corners and at the other patch's, as most contacts end at one. Each stretch between
 * those is probed. Where the probes leave the other patch, or cross its seam, bisection finds the place. */
#include "topology/interfaces.h"

#include "base/sort.h"

#include <float.h>

enum { BISECTIONS = 40 };

typedef struct {
    double t, x[3];
    projection_t hit;
} probe_t;

/* Lists that each pairing fills anew. */
typedef struct {
    pool_t *pool;
    int_list_t neighbours, cells, rims;
    double_list_t corners, knots, stops;
    LIST(probe_t) probes;
} workspace_t;

/* One side against one patch. */
typedef struct {
    pool_t *pool;
    model_t *model;
    workspace_t *work;
    patch_curve_t side;
    box_t box;      /* around the side */
    double speed;   /* the mean length per unit of the parameter, on the side or on the stretch at hand */
    double fastest; /* a bound on that length anywhere on the side */
    int other;
    box_t other_box;
    search_scope_t scope;
} pairing_t;

double patch_tolerance(const model_t *model, int patch) {
    return lesser(model->tolerance,
                  0.05 * lesser(model->patches[patch].length[0], model->patches[patch].length[1]));
}

double pair_tolerance(const model_t *model, int patch, int other) {
    return lesser(patch_tolerance(model, patch), patch_tolerance(model, other));
}

search_scope_t line_scope(const patch_curve_t *line, double reach) {
    search_scope_t scope = search_scope(line->patch, reach);
    for (int end = 0; end < 2; end++) {
        scope.range[line->along][end] = line->range[end];
        if (!line->region)
            scope.range[1 - line->along][end] = line->level;
    }
    return scope;
}

static probe_t probe_at(const pairing_t *pairing, double t) {
    probe_t probe = {.t = t, .hit.surface = -1};
    line_point(&pairing->model->patches[pairing->side.patch].exact, &pairing->side, t, probe.x);
    if (box_distance(&pairing->other_box, probe.x) <= pairing->scope.reach)
        probe.hit = locator_search(&pairing->model->locator, &pairing->scope, probe.x);
    return probe;
}

static bool touches(const probe_t *probe) {
    return probe->hit.surface >= 0;
}

/* ---- What a run of probes follows on the other patch */

/* The greatest distance of the inner probes from the line, or HUGE_VAL past the tolerance. */
static double follow(const pairing_t *pairing, const probe_t *probes, int count, interface_t *interface) {
    const search_scope_t scope = line_scope(&interface->on, pairing->scope.reach);
    double gap = 0, first = 0, last = 0;
    for (int i = 0; i < count; i++) {
        const projection_t hit = locator_search(&pairing->model->locator, &scope, probes[i].x);
        if (hit.surface < 0)
            return HUGE_VAL;
        gap = greater(gap, hit.distance);
        last = line_parameter(&interface->on, &hit.location);
        first = i == 0 ? last : first;
    }
    interface->reversed = last < first;
    interface->on.range[0] = lesser(first, last);
    interface->on.range[1] = greater(first, last);
    return first == last ? HUGE_VAL : gap;
}

static void try_line(const pairing_t *pairing, const probe_t *probes, int count, interface_t trial,
                     interface_t *best) {
    trial.gap = same_line(&trial.on, &pairing->side) ? HUGE_VAL : follow(pairing, probes, count, &trial);
    if (trial.gap < best->gap)
        *best = trial;
}

/* A side is preferred to a line just inside it. The range of `on` is that of the probes so far. */
static interface_t classify(const pairing_t *pairing, const probe_t *probes, int count) {
    const patch_t *other = &pairing->model->patches[pairing->other];
    interface_t best = {.line = pairing->side, .other = pairing->other, .course = ON_CURVE, .gap = HUGE_VAL},
                trial = best;
    trial.course = ON_SIDE;
    for (int i = 0; i < pairing->work->rims.count; i++) {
        trial.on = patch_boundary_curve(other, pairing->other, pairing->work->rims.items[i]);
        try_line(pairing, probes, count, trial, &best);
    }
    trial.course = ON_LINE;
    for (int along = 0; along < 2 && best.course != ON_SIDE && !other->region; along++) {
        trial.on = patch_side(other, pairing->other, along ? RM_SIDE_R_MIN : RM_SIDE_S_MIN);
        trial.on.level = probes[count / 2].hit.location.param[1 - along];
        try_line(pairing, probes, count, trial, &best);
    }
    if (best.course == ON_CURVE) {
        best.gap = 0;
        for (int i = 0; i < count; i++)
            best.gap = greater(best.gap, probes[i].hit.distance);
    }
    return best;
}

patch_curve_t whole_line(const patch_t *patch, const patch_curve_t *line) {
    return line->region ? patch_boundary_curve(patch, line->patch, (int)line->level)
                        : patch_side(patch, line->patch, line->along ? RM_SIDE_R_MIN : RM_SIDE_S_MIN);
}

/* From the probes' range out to the contact's ends, each on its own side, as a closed line's ends coincide. */
static void extend_to_ends(const pairing_t *pairing, interface_t *interface) {
    const patch_curve_t inner = interface->on, whole = whole_line(&pairing->model->patches[pairing->other], &inner);
    for (int end = 0; end < 2; end++) {
        patch_curve_t outward = inner;
        double x[3];
        outward.range[!end] = inner.range[end];
        outward.range[end] = whole.range[end];
        line_point(&pairing->model->patches[pairing->side.patch].exact, &pairing->side,
                   interface->line.range[end != interface->reversed], x);
        const search_scope_t scope = line_scope(&outward, 4 * pairing->scope.reach);
        const projection_t hit = locator_search(&pairing->model->locator, &scope, x);
        if (hit.surface >= 0) {
            interface->on.range[end] = line_parameter(&inner, &hit.location);
            interface->gap = greater(interface->gap, lesser(hit.distance, pairing->scope.reach));
        }
    }
}

/* ---- Where a run ends */

static bool jumps(const pairing_t *pairing, const probe_t *a, const probe_t *b) {
    for (int d = 0; d < 2; d++)
        if (fabs(a->hit.location.param[d] - b->hit.location.param[d]) >
            basis_range(&pairing->model->patches[pairing->other].own[d]) / 2)
            return true;
    return false;
}

/* Narrows down to the last probe that goes on from `inside` without leaving the patch or jumping on it. */
static void bisect(const pairing_t *pairing, probe_t *inside, probe_t *outside) {
    for (int step = 0; step < BISECTIONS; step++) {
        const probe_t middle = probe_at(pairing, (inside->t + outside->t) / 2);
        *(touches(&middle) && !jumps(pairing, inside, &middle) ? inside : outside) = middle;
    }
}

/* The run ends where the side passes the other patch's rim, which is a tolerance before it is out of reach.
 * Returns false if the two part gradually instead, like the sides of a wedge. */
static bool find_end(const pairing_t *pairing, probe_t inside, probe_t outside, double *t) {
    const double reach = pairing->scope.reach, step = copysign(3 * reach / pairing->speed, outside.t - inside.t);
    const search_scope_t own_side = line_scope(&pairing->side, 4 * reach);
    bisect(pairing, &inside, &outside);
    const probe_t before =
        probe_at(pairing, clamp(inside.t - step, pairing->side.range[0], pairing->side.range[1]));
    *t = inside.t;
    if (touches(&before) && before.hit.distance > 0.75 * reach)
        return false;
    for (int round = 0; round < 20 && touches(&inside); round++) {
        partials_t rim;
        surface_eval(&pairing->model->patches[pairing->other].exact, &inside.hit.location, 0, &rim);
        const projection_t back = locator_search(&pairing->model->locator, &own_side, rim.d[D_0]);
        if (back.surface < 0 || fabs(line_parameter(&pairing->side, &back.location) - *t) > fabs(step))
            break;
        *t = line_parameter(&pairing->side, &back.location);
        inside = probe_at(pairing, *t);
    }
    return true;
}

/* ---- Stretches */

static rm_status_t add_interface(const pairing_t *pairing, const double range[2]) {
    enum { PROBES = 7 };
    probe_t probes[PROBES];
    int count = 0;
    for (int i = 0; i < PROBES; i++) {
        probes[count] = probe_at(pairing, lerp(range, (i + 0.5) / PROBES));
        count += touches(&probes[count]);
    }
    if (count < 2)
        return RM_OK;
    interface_t interface = classify(pairing, probes, count);
    interface.line.range[0] = range[0];
    interface.line.range[1] = range[1];
    if (interface.course != ON_CURVE)
        extend_to_ends(pairing, &interface);
    PUSH(pairing->pool, pairing->model->interfaces, interface);
    return RM_OK;
}

/* Probes `first` to `last` touch. A run that crosses the other patch's seam becomes two contacts. */
static rm_status_t add_run(const pairing_t *pairing, const probe_t *probes, int first, int last, double range[2]) {
    const double end = range[1], shortest = SHORTEST_INTERFACE * pairing->scope.reach / pairing->speed;
    bool checked = false;
    for (int i = first; i < last; i++) {
        probe_t before = probes[i], after = probes[i + 1];
        if (!jumps(pairing, &before, &after))
            continue;
        if (!checked && classify(pairing, probes + first, last - first + 1).course == ON_SIDE)
            break;
        checked = true;
        bisect(pairing, &before, &after);
        if (!touches(&after) || !jumps(pairing, &before, &after) ||
            lesser(after.t - range[0], end - after.t) < shortest)
            continue;
        range[1] = after.t;
        TRY(add_interface(pairing, range));
        range[0] = after.t;
    }
    range[1] = end;
    return end - range[0] < shortest ? RM_OK : add_interface(pairing, range);
}

/* Probes at even steps, and just inside both ends. It passes over those steps that cannot reach the other patch, so
 * a long side finds a small patch at little cost. */
static rm_status_t place_probes(const pairing_t *pairing, const double stretch[2]) {
    /* Steps across the other patch's width, and along its size where it is a narrow strip. */
    enum { FEWEST = 8, ACROSS = 6, SEARCHING = 1024, FOLLOWING = 128 };
    const patch_t *other = &pairing->model->patches[pairing->other];
    const double length = pairing->speed * (stretch[1] - stretch[0]);
    const double inset = lesser(pairing->scope.reach / length, 1e-3);
    const double size = lesser(length, box_size(&pairing->other_box));
    const double step = greater(lesser(other->length[0], other->length[1]) / ACROSS, size / SEARCHING);
    const double steps = floor(clamp(length / step, FEWEST, 1 / DBL_EPSILON));
    const double longest_step = pairing->fastest * (stretch[1] - stretch[0]) / steps;
    pairing->work->probes.count = 0;
    for (long i = 0;;) {
        const probe_t probe = probe_at(pairing, lerp(stretch, clamp(((double)i - 0.5) / steps, inset, 1 - inset)));
        PUSH(pairing->work->pool, pairing->work->probes, probe);
        if (i > (long)steps)
            return RM_OK;
        const double clear = box_distance(&pairing->other_box, probe.x) - pairing->scope.reach;
        const double stride = touches(&probe) ? size / FOLLOWING / step : clear / longest_step;
        i = (long)lesser((double)i + greater(stride, 1), i < (long)steps ? steps : steps + 1);
    }
}

static rm_status_t probe_stretch(const pairing_t *pairing, const double stretch[2]) {
    TRY(place_probes(pairing, stretch));
    const probe_t *probes = pairing->work->probes.items;
    const int count = pairing->work->probes.count;
    for (int first = 0, last = 0; first < count; first = ++last) {
        if (!touches(&probes[first]))
            continue;
        while (last + 1 < count && touches(&probes[last + 1]))
            last++;
        if (last == 0 || first == count - 1) /* only a corner touches */
            continue;
        /* Too short for a contact wherever it ends, which saves the search for its ends. */
        const double longest =
            (last == count - 1 ? stretch[1] : probes[last + 1].t) - (first == 0 ? stretch[0] : probes[first - 1].t);
        if (longest * pairing->speed < SHORTEST_INTERFACE * pairing->scope.reach)
            continue;
        double range[2] = {stretch[0], stretch[1]};
        bool sharp = first == 0 || find_end(pairing, probes[first], probes[first - 1], &range[0]);
        sharp &= last == count - 1 || find_end(pairing, probes[last], probes[last + 1], &range[1]);
        if (sharp || range[1] - range[0] > (pairing->side.range[1] - pairing->side.range[0]) / 5)
            TRY(add_run(pairing, probes, first, last, range));
    }
    return RM_OK;
}

/* ---- Stops */

/* The range of a rim's parameter outside which it stays out of the box's reach. It is empty if all of it does. */
static rm_status_t range_near(const pairing_t *pairing, const patch_curve_t *rim, const box_t *box,
                              double near[2]) {
    workspace_t *work = pairing->work;
    const locator_part_t *part = &pairing->model->locator.parts[rim->patch];
    const locator_cells_t *cells = rim->region ? &part->borders : &part->inner;
    TRY(box_tree_list(work->pool, &cells->tree, box, pairing->scope.reach, &work->cells));
    near[0] = HUGE_VAL;
    near[1] = -HUGE_VAL;
    for (int i = 0; i < work->cells.count; i++) {
        const locator_cell_t *cell = &cells->list.items[work->cells.items[i]];
        const double *along = cell->range[rim->region ? 0 : rim->along];
        const bool holds = rim->region ? along[0] >= rim->range[0] && along[1] <= rim->range[1]
                                       : cell->range[1 - rim->along][rim->inward < 0] == rim->level;
        if (holds) {
            near[0] = lesser(near[0], along[0]);
            near[1] = greater(near[1], along[1]);
        }
    }
    return RM_OK;
}

/* Lists the other patch's rims that come near the side. */
static rm_status_t list_rims(const pairing_t *pairing) {
    workspace_t *work = pairing->work;
    const locator_part_t *part = &pairing->model->locator.parts[pairing->other];
    work->rims.count = 0;
    if (!part->region) {
        for (int side = RM_SIDE_R_MIN; side <= RM_SIDE_S_MAX; side++)
            PUSH(work->pool, work->rims, side);
        return RM_OK;
    }
    TRY(box_tree_list(work->pool, &part->borders.tree, &pairing->box, pairing->scope.reach, &work->cells));
    for (int i = 0; i < work->cells.count; i++) {
        const int border = part->borders.list.items[work->cells.items[i]].border;
        if (work->rims.count == 0 || work->rims.items[work->rims.count - 1] != border)
            PUSH(work->pool, work->rims, border);
    }
    return RM_OK;
}

/* The breaks that are C0 and not at an end, from the last before `near` to the first after it. */
static index_range_t breaks_around(const basis_t *basis, const double near[2]) {
    int first = basis_span(basis, near[0]);
    int last = basis_span(basis, near[1]) + 1;
    while (!basis_interpolates(basis, first))
        first--;
    while (!basis_interpolates(basis, last))
        last++;
    return (index_range_t){max_int(first, 1), min_int(last + 1, basis->spans)};
}

/* Appends the side's parameter at the point t of the other patch's rim, if the side passes there. A knot or an end
 * within reach takes its place. */
static rm_status_t add_stop(const pairing_t *pairing, const patch_curve_t *rim, double t, double_list_t *stops) {
    const patch_t *own = &pairing->model->patches[pairing->side.patch];
    const patch_curve_t *side = &pairing->side;
    const search_scope_t scope = line_scope(side, pairing->scope.reach);
    double x[3];
    line_point(&pairing->model->patches[pairing->other].exact, rim, t, x);
    if (box_distance(&pairing->box, x) > scope.reach)
        return RM_OK;
    const projection_t hit = locator_search(&pairing->model->locator, &scope, x);
    if (hit.surface < 0)
        return RM_OK;
    const basis_t *running = side->region ? NULL : &own->own[side->along];
    const double stop = line_parameter(side, &hit.location);
    const double knot =
        running ? running->breaks[basis_nearest_break(running, stop)] : side->range[stop > lerp(side->range, 0.5)];
    PUSH(pairing->work->pool, *stops, fabs(stop - knot) * pairing->speed <= scope.reach ? knot : stop);
    return RM_OK;
}

/* Appends the places on the side of a rim's ends to the corners, and those of its C0 knots to the knots. */
static rm_status_t add_stops_of_rim(const pairing_t *pairing, const patch_curve_t *rim) {
    for (int end = 0; end < 2; end++)
        TRY(add_stop(pairing, rim, rim->range[end], &pairing->work->corners));
    const basis_t *basis = rim->region ? NULL : &pairing->model->patches[pairing->other].own[rim->along];
    if (!basis || basis->spans == 1)
        return RM_OK;
    double near[2];
    TRY(range_near(pairing, rim, &pairing->box, near));
    const index_range_t breaks = near[0] <= near[1] ? breaks_around(basis, near) : (index_range_t){0};
    for (int i = breaks.first; i < breaks.end; i++)
        if (basis_interpolates(basis, i))
            TRY(add_stop(pairing, rim, basis->breaks[i], &pairing->work->knots));
    return RM_OK;
}

/* Lists, ascending, the corners of both patches along the side, and apart from those the C0 knots of both. */
static rm_status_t list_corners_and_knots(const pairing_t *pairing, const double near[2]) {
    workspace_t *work = pairing->work;
    const patch_curve_t *side = &pairing->side;
    work->corners.count = 0;
    work->knots.count = 0;
    PUSH(work->pool, work->corners, side->range[0]);
    PUSH(work->pool, work->corners, side->range[1]);
    if (!side->region) {
        const basis_t *basis = &pairing->model->patches[side->patch].own[side->along];
        const index_range_t breaks = breaks_around(basis, near);
        for (int i = breaks.first; i < breaks.end; i++)
            if (basis_interpolates(basis, i))
                PUSH(work->pool, work->knots, basis->breaks[i]);
    }
    for (int i = 0; i < work->rims.count; i++) {
        const patch_curve_t rim =
            patch_boundary_curve(&pairing->model->patches[pairing->other], pairing->other, work->rims.items[i]);
        TRY(add_stops_of_rim(pairing, &rim));
    }
    const double same = 1e-3 * pairing->scope.reach / pairing->speed;
    work->corners.count = sort_unique_doubles(work->corners.items, work->corners.count, same);
    work->knots.count = sort_unique_doubles(work->knots.items, work->knots.count, same);
    return RM_OK;
}

/* Along two chords, as a stretch may be closed. It is a little short on a curve. */
static double chord_length(const pairing_t *pairing, double from, double to) {
    double x[3][3];
    for (int i = 0; i < 3; i++)
        line_point(&pairing->model->patches[pairing->side.patch].exact, &pairing->side,
                   lerp((const double[2]){from, to}, i / 2.0), x[i]);
    return distance(x[0], x[1]) + distance(x[1], x[2]);
}

/* The stops are all corners, and those knots that leave room for a contact on both sides, with some to spare. */
static rm_status_t choose_stops(const pairing_t *pairing) {
    workspace_t *work = pairing->work;
    const double room = (SHORTEST_INTERFACE + 1) * pairing->scope.reach;
    int next = 0;
    work->stops.count = 0;
    for (int c = 0; c < work->corners.count; c++) {
        const double corner = work->corners.items[c];
        for (; next < work->knots.count; next++) {
            const double knot = work->knots.items[next];
            if (knot >= corner)
                break;
            if (c > 0 && chord_length(pairing, work->stops.items[work->stops.count - 1], knot) > room &&
                chord_length(pairing, knot, corner) > room)
                PUSH(work->pool, work->stops, knot);
        }
        PUSH(work->pool, work->stops, corner);
    }
    return RM_OK;
}

/* ---- Sides and patches */

/* Whether the two boxes share so little that the side can only touch the other patch at a point. */
static bool meets_at_a_point(const pairing_t *pairing) {
    const double reach = pairing->scope.reach;
    double shared[3];
    for (int k = 0; k < 3; k++)
        shared[k] = lesser(pairing->box.high[k], pairing->other_box.high[k] + reach) -
                    greater(pairing->box.low[k], pairing->other_box.low[k] - reach);
    return norm(shared) < (SHORTEST_INTERFACE - 1) * reach;
}

static rm_status_t pair_up(const pairing_t *pairing) {
    if (!boxes_touch(&pairing->box, &pairing->other_box, pairing->scope.reach) || meets_at_a_point(pairing))
        return RM_OK;
    double near[2];
    TRY(range_near(pairing, &pairing->side, &pairing->other_box, near));
    if (near[0] > near[1])
        return RM_OK;
    TRY(list_rims(pairing));
    TRY(list_corners_and_knots(pairing, near));
    TRY(choose_stops(pairing));
    const double_list_t *stops = &pairing->work->stops;
    for (int i = 0; i + 1 < stops->count; i++) {
        const double *stretch = stops->items + i;
        if (stretch[1] <= near[0] || stretch[0] >= near[1])
            continue;
        /* The parameter may run at very uneven speeds. */
        pairing_t local = *pairing;
        if (stops->count > 2)
            local.speed = chord_length(pairing, stretch[0], stretch[1]) / (stretch[1] - stretch[0]);
        if ((stretch[1] - stretch[0]) * local.speed > SHORTEST_INTERFACE * pairing->scope.reach)
            TRY(probe_stretch(&local, stretch));
    }
    return RM_OK;
}

/* Points along a line, at even steps within each of its polynomial pieces. */
typedef struct {
    box_t box;
    double fastest; /* the greatest length per unit of the parameter between two of them */
    double longest_step;
} walk_t;

static void walk_piece(const surface_t *surface, const patch_curve_t *line, const double piece[2], int steps,
                       walk_t *walk) {
    double from[3];
    line_point(surface, line, piece[0], from);
    box_include(&walk->box, from);
    for (int i = 1; i <= steps; i++) {
        double to[3];
        line_point(surface, line, lerp(piece, (double)i / steps), to);
        box_include(&walk->box, to);
        walk->longest_step = greater(walk->longest_step, distance(from, to));
        walk->fastest = greater(walk->fastest, distance(from, to) * steps / (piece[1] - piece[0]));
        vec_copy(to, from);
    }
}

static walk_t walk_rim(const surface_t *surface, const patch_curve_t *rim) {
    enum { STEPS_ON_SIDE = 4, STEPS_ON_BORDER = 32 };
    walk_t walk = {.box = box_empty()};
    if (!rim->region) {
        const basis_t *basis = &surface->basis[rim->along];
        for (int span = 0; span < basis->spans; span++)
            walk_piece(surface, rim, basis->breaks + span, STEPS_ON_SIDE, &walk);
        return walk;
    }
    const trim_edge_t *border = &rim->region->borders.items[(int)rim->level];
    const int steps = max_int(STEPS_ON_SIDE, STEPS_ON_BORDER / (border->end_leg - border->first_leg));
    for (int leg = border->first_leg; leg < border->end_leg; leg++)
        walk_piece(surface, rim, rim->region->legs.items[leg].range, steps, &walk);
    return walk;
}

/* A curve strays from the ends of a step by half its length at most. */
static box_t border_box(const surface_t *surface, const patch_curve_t *border) {
    walk_t walk = walk_rim(surface, border);
    vec_add(-walk.longest_step / 2, (const double[3]){1, 1, 1}, walk.box.low);
    vec_add(walk.longest_step / 2, (const double[3]){1, 1, 1}, walk.box.high);
    return walk.box;
}

static box_t side_box(const surface_t *surface, const patch_curve_t *side) {
    if (side->region)
        return border_box(surface, side);
    const int stride[2] = {1, surface->basis[0].size}, across = 1 - side->along;
    const int first = side->inward > 0 ? 0 : (surface->basis[across].size - 1) * stride[across];
    box_t box = box_empty();
    for (int i = 0; i < surface->basis[side->along].size; i++) {
        double x[3];
        surface_control_point(surface, first + i * stride[side->along], x);
        box_include(&box, x);
    }
    return box;
}

/* Whether two rims of a patch could close it. On a trimmed one they follow the domain's sides, or else parameter
 * lines that are far apart: the two sides of a slot or of a narrow strip are no seam. */
static bool could_be_seam(const patch_t *patch, const patch_curve_t *a, const patch_curve_t *b) {
    if (!patch->region)
        return true;
    const patch_curve_t lines[2] = {trim_edge_isoline(patch, a), trim_edge_isoline(patch, b)};
    if (lines[0].inward != 0 && lines[1].inward != 0)
        return true;
    return lines[0].along >= 0 && lines[0].along == lines[1].along &&
           fabs(lines[0].level - lines[1].level) > basis_range(&patch->own[1 - lines[0].along]) / 2;
}

/* A side lies on its own patch anyway, so there it is held against the other sides only. */
static rm_status_t find_seams(pairing_t pairing) {
    const patch_t *patch = &pairing.model->patches[pairing.side.patch];
    pairing.other = pairing.side.patch;
    if (patch->region && trim_edge_isoline(patch, &pairing.side).along < 0)
        return RM_OK;
    for (int side = 0; side < patch_boundary_curve_count(patch); side++) {
        const patch_curve_t rim = patch_boundary_curve(patch, pairing.other, side);
        if (same_line(&rim, &pairing.side) || !could_be_seam(patch, &pairing.side, &rim))
            continue;
        pairing.other_box = side_box(&patch->exact, &rim);
        pairing.scope = line_scope(&rim, patch_tolerance(pairing.model, pairing.other));
        TRY(pair_up(&pairing));
    }
    return RM_OK;
}

static pairing_t start_pairing(pool_t *pool, model_t *model, workspace_t *work, const patch_curve_t *side) {
    /* Between the points of a walk the speed may be somewhat higher than it shows. */
    const double spare = 2;
    const patch_t *patch = &model->patches[side->patch];
    return (pairing_t){.pool = pool,
                       .model = model,
                       .work = work,
                       .side = *side,
                       .box = side_box(&patch->exact, side),
                       .speed = line_length(patch, side) / (side->range[1] - side->range[0]),
                       .fastest = spare * walk_rim(&patch->exact, side).fastest};
}

static rm_status_t pair_with(pairing_t pairing, int other) {
    const model_t *model = pairing.model;
    pairing.other = other;
    pairing.other_box = locator_box(&model->locator, other);
    pairing.scope = search_scope(other, pair_tolerance(model, pairing.side.patch, other));
    return pair_up(&pairing);
}

static rm_status_t search_side(pool_t *pool, model_t *model, workspace_t *work, const patch_curve_t *side) {
    const pairing_t pairing = start_pairing(pool, model, work, side);
    TRY(find_seams(pairing));
    TRY(box_tree_list(work->pool, &model->locator.tree, &pairing.box, patch_tolerance(model, side->patch),
                      &work->neighbours));
    for (int k = 0; k < work->neighbours.count; k++)
        if (work->neighbours.items[k] != side->patch)
            TRY(pair_with(pairing, work->neighbours.items[k]));
    return RM_OK;
}

static rm_status_t search_patch(pool_t *pool, model_t *model, workspace_t *work, int index) {
    const patch_t *patch = &model->patches[index];
    if (is_level_set(patch))
        return RM_OK;
    bool collapsed[RM_SIDE_S_MAX + 1];
    for (int side = RM_SIDE_R_MIN; side <= RM_SIDE_S_MAX; side++) {
        const patch_curve_t line = patch_side(patch, index, (rm_side_t)side);
        collapsed[side] = line_is_collapsed(patch, &line);
        if (collapsed[side])
            PUSH(pool, model->poles, line);
    }
    for (int side = 0; side < patch_boundary_curve_count(patch); side++) {
        const patch_curve_t line = patch_boundary_curve(patch, index, side);
        if (patch->region || !collapsed[side])
            TRY(search_side(pool, model, work, &line));
    }
    return RM_OK;
}

rm_status_t find_interfaces(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    workspace_t work = {.pool = &scratch};
    for (int k = 0; k < model->patch_count; k++) {
        model->of[k].interfaces.first = model->interfaces.count;
        TRY(search_patch(pool, model, &work, k));
        model->of[k].interfaces.end = model->interfaces.count;
    }
    return RM_OK;
}

rm_status_t would_join(const model_t *model, const patch_curve_t *line, double t, int other, double tolerance,
                       bool *joins) {
    SCRATCH(scratch);
    workspace_t work = {.pool = &scratch};
    model_t trial = {.patches = model->patches, .locator = model->locator, .tolerance = tolerance};
    const patch_curve_t rim =
        patch_boundary_curve(&model->patches[line->patch], line->patch, boundary_curve_number(line));
    const pairing_t pairing = start_pairing(&scratch, &trial, &work, &rim);
    TRY(other == line->patch ? find_seams(pairing) : pair_with(pairing, other));
    *joins = false;
    for (int c = 0; c < trial.interfaces.count; c++)
        *joins |= t >= trial.interfaces.items[c].line.range[0] && t <= trial.interfaces.items[c].line.range[1];
    return RM_OK;
}
