/* A closed surface is unrolled, so that a loop runs on across its seam. One that goes all round is closed along
 * the seam, and if the outer loop ends up across the seam, the surface is repeated to hold it. */
#include "cad/trim_face.h"

#include "cad/pcurve_projection.h"
#include "nurbs/refine.h"

/* Two areas whose ratio is above this are the same, as loop_area gives only a few digits. */
static const double ALL_BUT_ROUNDING = 0.999;

typedef struct {
    trim_loop_t loop;
    const boundary_t *boundary;
    int around, turns; /* the direction in which it goes all round, and 1 or -1 if it does */
} ring_t;

static const double *first_point(const trim_loop_t *loop) {
    return bezier_start(loop->arcs.items);
}

static const double *last_point(const trim_loop_t *loop) {
    return bezier_end(&loop->arcs.items[loop->arcs.count - 1]);
}

/* The sign of the way along a side, at `end` of parameter d, that has the domain on its left. */
static int leftward(int d, int end) {
    return (d == 0) == (end == 1) ? 1 : -1;
}

static bool on_seam(const tracer_t *tracer, int d, double value) {
    const double seam = tracer->domain.range[d][0];
    return fabs(value + tracer_shift(tracer, d, value, seam) - seam) <= 1e-6 * rect_width(&tracer->domain, d);
}

/* A curve in space does not tell how far a loop runs along a pole. It keeps the face on its left, unless the file
 * promises no such thing and the seam can be avoided. */
static double shift_after_pole(const tracer_t *tracer, const boundary_t *boundary, int side, double from,
                               double to) {
    const int d = 1 - side / 2;
    const double period = rect_width(&tracer->domain, d), middle = lerp(tracer->domain.range[d], 0.5);
    if (!boundary->oriented && !on_seam(tracer, d, from) && !on_seam(tracer, d, to))
        return tracer_shift(tracer, d, to, middle - tracer_shift(tracer, d, from, middle));
    const int way = leftward(side / 2, side % 2) * (boundary->role == ROLE_HOLE ? -1 : 1);
    return tracer_shift(tracer, d, to, from + way * (0.5 + 1e-5) * period);
}

static void start_at_pole(const tracer_t *tracer, trim_loop_t *loop) {
    for (int k = 0; k < loop->arcs.count; k++)
        if (tracer_pole_at(tracer, bezier_start(&loop->arcs.items[k])) >= 0) {
            loop_rotate(loop, k);
            return;
        }
}

static void unroll(const tracer_t *tracer, bool projected, ring_t *ring) {
    trim_loop_t *loop = &ring->loop;
    if (projected)
        start_at_pole(tracer, loop);
    double shift[2] = {0};
    for (bezier_t *arc = loop->arcs.items + 1; arc < loop->arcs.items + loop->arcs.count; arc++) {
        const double *from = bezier_end(arc - 1);
        const int side = tracer_pole_at(tracer, from);
        for (int d = 0; d < 2; d++) {
            if (side < 0)
                shift[d] = tracer_shift(tracer, d, bezier_start(arc)[d], from[d]);
            else if (projected && d != side / 2)
                shift[d] = shift_after_pole(tracer, ring->boundary, side, from[d], bezier_start(arc)[d]);
            arc_shift(arc, d, shift[d]);
        }
    }
}

static rm_status_t count_turns(const tracer_t *tracer, ring_t *ring) {
    const double *from = first_point(&ring->loop), *to = last_point(&ring->loop);
    for (int d = 0; d < 2 && tracer_pole_at(tracer, to) < 0; d++) {
        const double turns = round(tracer_shift(tracer, d, from[d], to[d]) / rect_width(&tracer->domain, d));
        if (turns == 0)
            continue;
        CHECK(fabs(turns) == 1 && ring->turns == 0, RM_ERROR_UNSUPPORTED,
              "a boundary winds round it more than once");
        ring->around = d;
        ring->turns = (int)turns;
    }
    return RM_OK;
}

/* The work of all that is done to a loop once it is traced. */
static rm_status_t spend_on(const tracer_t *tracer, const trim_loop_t *loop) {
    double work = 100;
    for (int k = 0; k < loop->arcs.count; k++)
        work += 50 + 5 * loop->arcs.items[k].degree * loop->arcs.items[k].degree;
    return reading_spend(tracer->reading, work);
}

static bool can_use_plane(const sheet_t *sheet, const boundary_t *boundary) {
    return boundary->in_plane.segments.count > 0 && sheet->parameters != PARAMETERS_UNKNOWN;
}

/* `second_choice` takes the curves that the file does not prefer, where it has both. */
static rm_status_t trace_ring(tracer_t *tracer, const boundary_t *boundary, bool second_choice, ring_t *ring) {
    const bool in_plane = can_use_plane(tracer->sheet, boundary), in_space = boundary->in_space.segments.count > 0;
    CHECK(in_plane || in_space, RM_ERROR_UNSUPPORTED,
          "a boundary has no curve in space, and its surface's own parameters are not known");
    const bool projected = in_plane && in_space ? boundary->prefers_space != second_choice : in_space;
    *ring = (ring_t){.boundary = boundary};
    TRY(projected ? trace_in_space(tracer, &boundary->in_space, &ring->loop)
                  : trace_in_plane(tracer, &boundary->in_plane, &ring->loop));
    TRY(spend_on(tracer, &ring->loop));
    if (!projected && in_space && tracer->sheet->parameters == PARAMETERS_STANDARD)
        TRY(check_follows(tracer, &ring->loop, &boundary->in_space));
    if (ring->loop.arcs.count == 0)
        return RM_OK;
    unroll(tracer, projected, ring);
    TRY(count_turns(tracer, ring));
    return ring->turns ? RM_OK : loop_close(tracer->pool, &tracer->domain, &ring->loop);
}

/* Makes a ring that goes all round run from one side of the domain to the other. */
static rm_status_t open_at_seam(const tracer_t *tracer, ring_t *ring) {
    trim_loop_t *loop = &ring->loop;
    const int d = ring->around;
    const double *range = tracer->domain.range[d], period = range[1] - range[0];
    for (int k = 0; k < 2; k++)
        loop_shift(loop, k, tracer_shift(tracer, k, first_point(loop)[k], lerp(tracer->domain.range[k], 0.5)));
    for (int end = 0; end < 2; end++)
        TRY(loop_cut(tracer->pool, loop, d, range[end], 1e-6 * period));
    int first = 0;
    while (first < loop->arcs.count && !on_seam(tracer, d, bezier_start(&loop->arcs.items[first])[d]))
        first++;
    first %= loop->arcs.count; /* the seam may pass through the gap at its end */
    for (int k = 0; k < first; k++)
        arc_shift(&loop->arcs.items[k], d, ring->turns * period);
    loop_rotate(loop, first);
    loop_shift(loop, d, tracer_shift(tracer, d, first_point(loop)[d], range[ring->turns < 0]));
    return RM_OK;
}

/* The end of the other parameter at which a face with one ring all round is closed. */
static rm_status_t choose_cap(const tracer_t *tracer, const ring_t *ring, int *end) {
    const int across = 1 - ring->around;
    const bool *pole = tracer->pole[across];
    CHECK(!tracer->closed[across] && (ring->boundary->oriented || pole[0] != pole[1]), RM_ERROR_UNSUPPORTED,
          "one boundary goes all round it, and nothing tells on which side the face lies");
    if (pole[0] != pole[1])
        *end = pole[1] != (ring->boundary->role == ROLE_HOLE);
    else
        *end = leftward(across, 0) == ring->turns;
    return RM_OK;
}

/* On a surface that closes both ways, puts the second ring on the left of the first. */
static void place_band(const tracer_t *tracer, const ring_t *ring, trim_loop_t *other) {
    const int d = 1 - ring->around;
    const double near =
        first_point(&ring->loop)[d] + ring->turns * leftward(d, 0) * rect_width(&tracer->domain, d) / 2;
    if (ring->boundary->oriented)
        loop_shift(other, d, tracer_shift(tracer, d, first_point(other)[d], near));
}

/* The outer loop of a face between two rings that go all round, or between one and a side. */
static rm_status_t join_band(const tracer_t *tracer, ring_t *ring, ring_t *other, trim_loop_t *outer) {
    const int d = ring->around;
    TRY(open_at_seam(tracer, ring));
    *outer = ring->loop;
    if (other) {
        CHECK(other->around == d, RM_ERROR_FILE, "two of its boundaries go round it in different directions");
        TRY(open_at_seam(tracer, other));
        place_band(tracer, ring, &other->loop);
        if (other->turns == ring->turns)
            loop_reverse(&other->loop);
        for (int k = 0; k < other->loop.arcs.count; k++)
            TRY(loop_push(tracer->pool, outer, &other->loop.arcs.items[k]));
    } else {
        int end;
        TRY(choose_cap(tracer, ring, &end));
        bezier_t side = bezier_line(last_point(outer), first_point(outer));
        side.points[0][1 - d] = side.points[1][1 - d] = tracer->domain.range[1 - d][end];
        TRY(loop_push(tracer->pool, outer, &side));
    }
    return loop_close(tracer->pool, &tracer->domain, outer);
}

static bool has_no_rim(const tracer_t *tracer) {
    for (int d = 0; d < 2; d++)
        if (!tracer->closed[d] && !(tracer->pole[d][0] && tracer->pole[d][1]))
            return false;
    return true;
}

/* An outer loop encloses the holes. So a hole that is larger than it, or as large as the surface, is the real one:
 * OpenCASCADE can mistake them on a surface that closes. */
static ring_t *mislabelled_outer(ring_t *rings, int count, const ring_t *outer, double whole) {
    double largest = outer ? fabs(loop_area(&outer->loop)) / ALL_BUT_ROUNDING : ALL_BUT_ROUNDING * whole;
    ring_t *found = NULL;
    for (ring_t *ring = rings; ring < rings + count; ring++) {
        const double area = fabs(loop_area(&ring->loop));
        if (ring->boundary->role == ROLE_HOLE && area > largest) {
            found = ring;
            largest = area;
        }
    }
    return found;
}

/* The ring that the file calls outer, or else the largest. On a surface with no rim, one that has the face outside
 * it is a hole. */
static ring_t *find_outer(const tracer_t *tracer, ring_t *rings, int count) {
    const double whole = rect_width(&tracer->domain, 0) * rect_width(&tracer->domain, 1);
    ring_t *outer = NULL;
    double largest = 0;
    for (ring_t *ring = rings; ring < rings + count; ring++) {
        const double area = loop_area(&ring->loop);
        if (ring->boundary->role == ROLE_OUTER) {
            ring_t *real = mislabelled_outer(rings, count, ring, whole);
            return real ? real : ring;
        }
        if (ring->boundary->role == ROLE_UNKNOWN && fabs(area) > fabs(largest)) {
            outer = ring;
            largest = area;
        }
    }
    if (!outer)
        return mislabelled_outer(rings, count, NULL, whole);
    return largest < 0 && largest > -ALL_BUT_ROUNDING * whole && has_no_rim(tracer) ? NULL : outer;
}

/* Takes the outer loop out of the rings, and leaves the holes. It has no arcs if it is the surface's rim. */
static rm_status_t take_outer(const tracer_t *tracer, ring_t *rings, int count, trim_loop_t *outer) {
    ring_t *taken[2] = {NULL, NULL};
    *outer = (trim_loop_t){0};
    for (ring_t *ring = rings; ring < rings + count; ring++)
        if (ring->turns) {
            CHECK(!taken[1], RM_ERROR_UNSUPPORTED, "more than two of its boundaries go all round it");
            taken[taken[0] != NULL] = ring;
        }
    if (taken[0]) {
        TRY(join_band(tracer, taken[0], taken[1], outer));
    } else {
        taken[0] = find_outer(tracer, rings, count);
        if (taken[0])
            *outer = taken[0]->loop;
    }
    CHECK(!taken[0] || outer->arcs.count > 0, RM_ERROR_FILE, "its outer boundary is one point");
    for (int k = 0; k < 2 && taken[k]; k++)
        taken[k]->loop = (trim_loop_t){0};
    return RM_OK;
}

static rm_status_t check_inside(const double own[2], const double range[2], const char *what) {
    const double room = 0.05 * (range[1] - range[0]);
    CHECK(own[0] >= range[0] - room && own[1] <= range[1] + room, RM_ERROR_FILE,
          "%s runs from %g to %g in a parameter, far outside the face's %g to %g", what, own[0], own[1], range[0],
          range[1]);
    return RM_OK;
}

/* Moves the outer loop to start within the domain along a closed d. If it still crosses the seam, repeats the
 * surface, and moves `range` over the loop. */
static rm_status_t cross_seam(const tracer_t *tracer, int d, trim_loop_t *outer, surface_t *surface,
                              double range[2]) {
    const rect_t own = loop_rect(outer, false);
    const double period = range[1] - range[0], spare = period - rect_width(&own, d);
    CHECK(spare >= -1e-3 * period, RM_ERROR_UNSUPPORTED,
          "its outer boundary spans more than one turn of it; split the face");
    const double slack = 1e-5 * period + greater(-spare, 0);
    const double shift = tracer_shift(tracer, d, own.range[d][0] + slack, lerp(range, 0.5));
    loop_shift(outer, d, shift);
    if (own.range[d][1] + shift <= range[1] + slack)
        return RM_OK;
    range[0] = greater(own.range[d][0] + shift - greater(spare, 0) / 2, range[0]);
    range[1] = range[0] + period;
    return spline_repeat(tracer->pool, surface, d, surface);
}

static bool encloses_area(const trim_loop_t *loop, const rect_t *window) {
    return fabs(loop_area(loop)) > 1e-14 * rect_width(window, 0) * rect_width(window, 1);
}

/* Shrinks the window to the outer loop. */
static rm_status_t frame_outer(const tracer_t *tracer, trim_loop_t *outer, surface_t *surface, rect_t *window) {
    for (int d = 0; d < 2; d++) {
        if (tracer->closed[d])
            TRY(cross_seam(tracer, d, outer, surface, window->range[d]));
        const rect_t own = loop_rect(outer, false);
        TRY(check_inside(own.range[d], window->range[d], "its outer boundary"));
    }
    const rect_t hull = loop_rect(outer, true);
    for (int d = 0; d < 2; d++) {
        window->range[d][0] = greater(window->range[d][0], hull.range[d][0]);
        window->range[d][1] = lesser(window->range[d][1], hull.range[d][1]);
        snap_range(&surface->basis[d], window->range[d]);
        CHECK(rect_width(window, d) > 1e-9 * rect_width(&tracer->domain, d), RM_ERROR_FILE,
              "its outer boundary encloses nothing");
    }
    TRY(loop_clip(tracer->pool, window, outer));
    CHECK(encloses_area(outer, window), RM_ERROR_FILE, "its outer boundary encloses nothing");
    return RM_OK;
}

/* A hole across a seam, along a direction from d on, shows on both sides of it. */
static rm_status_t add_hole(const tracer_t *tracer, const rect_t *window, trim_loop_t hole, int d,
                            trim_loops_t *loops) {
    if (d == 2) {
        TRY(loop_clip(tracer->pool, window, &hole));
        hole.hole = true;
        if (encloses_area(&hole, window))
            PUSH(tracer->pool, *loops, hole);
        return RM_OK;
    }
    const rect_t own = loop_rect(&hole, false);
    const double *range = window->range[d], middle = lerp(own.range[d], 0.5),
                 period = rect_width(&tracer->domain, d);
    const double shift = tracer_shift(tracer, d, middle, lerp(range, 0.5));
    loop_shift(&hole, d, shift);
    if (!tracer->closed[d] || range[1] - range[0] < 0.999 * period) {
        TRY(check_inside((const double[2]){own.range[d][0] + shift, own.range[d][1] + shift}, range, "a hole"));
    } else if (own.range[d][0] + shift < range[0] || own.range[d][1] + shift > range[1]) {
        trim_loop_t copy = hole;
        COPY(tracer->pool, copy.arcs.items, hole.arcs.items, hole.arcs.count);
        copy.arcs.capacity = copy.arcs.count;
        loop_shift(&copy, d, own.range[d][0] + shift < range[0] ? period : -period);
        TRY(add_hole(tracer, window, copy, d + 1, loops));
    }
    return add_hole(tracer, window, hole, d + 1, loops);
}

static rm_status_t trim(tracer_t *tracer, const boundaries_t *boundaries, bool second_choice, trimmed_t *trimmed) {
    ring_t *rings;
    NEW(tracer->pool, rings, boundaries->count);
    for (int k = 0, arcs = 0; k < boundaries->count; k++) {
        TRY(trace_ring(tracer, &boundaries->items[k], second_choice, &rings[k]));
        arcs += rings[k].loop.arcs.count;
        CHECK(arcs <= MAX_CURVE_POINTS, RM_ERROR_FILE, "its boundaries pass the limit of %d arcs",
              MAX_CURVE_POINTS);
    }
    trim_loop_t outer;
    surface_t surface = tracer->sheet->surface;
    rect_t window = tracer->domain;
    trimmed->loops = (trim_loops_t){0};
    TRY(take_outer(tracer, rings, boundaries->count, &outer));
    if (outer.arcs.count > 0) {
        TRY(frame_outer(tracer, &outer, &surface, &window));
        if (!loop_is_rim(&outer, &window))
            PUSH(tracer->pool, trimmed->loops, outer);
    }
    for (int k = 0; k < boundaries->count; k++)
        if (rings[k].loop.arcs.count > 0)
            TRY(add_hole(tracer, &window, rings[k].loop, 0, &trimmed->loops));
    const double domain[4] = {window.range[0][0], window.range[0][1], window.range[1][0], window.range[1][1]};
    return surface_restrict(tracer->pool, &surface, domain, &trimmed->surface);
}

rm_status_t trim_sheet(pool_t *pool, reader_t *reading, const sheet_t *sheet, const boundaries_t *boundaries,
                       trimmed_t *trimmed) {
    tracer_t tracer = tracer_create(pool, reading, sheet);
    bool has_choice = false;
    for (int k = 0; k < boundaries->count; k++)
        has_choice |=
            can_use_plane(sheet, &boundaries->items[k]) && boundaries->items[k].in_space.segments.count > 0;
    const rm_status_t status = trim(&tracer, boundaries, false, trimmed);
    const bool try_again = has_choice && (status == RM_ERROR_FILE || status == RM_ERROR_UNSUPPORTED);
    return try_again ? trim(&tracer, boundaries, true, trimmed) : status;
}
