/* Trim loops: making one from a user's curve, and measuring it. */
#include "trim/trim_loop.h"

#include "base/sort.h"

/* The chords that stand for a curved segment. They give the area of a quarter circle to 0.2%. */
enum { CHORDS = 16 };

/* Relative to the loop's rectangle: the gap that still counts as closed, as in data of single precision. */
static const double CLOSING_GAP = 1e-6;
/* Relative to the loop's rectangle: less area is rounding, as on a figure of eight or a doubled line. */
static const double LEAST_AREA = 1e-9;

static int chord_count(const bezier_t *segment) {
    return segment->degree == 1 ? 1 : CHORDS;
}

void loop_reverse(trim_loop_t *loop) {
    reverse_items(loop->segments.items, loop->segments.count, sizeof *loop->segments.items);
    for (int k = 0; k < loop->segments.count; k++)
        bezier_reverse(&loop->segments.items[k]);
}

static void include_control_points(const bezier_t *segment, rect_t *rect) {
    for (int i = 0; i <= segment->degree; i++)
        rect_include(rect, (const double[2]){bezier_coordinate(segment, i, 0), bezier_coordinate(segment, i, 1)});
}

static void include_chords(const bezier_t *segment, rect_t *rect) {
    const int chords = chord_count(segment);
    for (int i = 0; i <= chords; i++) {
        double param[2];
        bezier_eval(segment, (double)i / chords, param);
        rect_include(rect, param);
    }
}

rect_t loop_rect(const trim_loop_t *loop, bool controls) {
    rect_t rect = rect_empty();
    for (int k = 0; k < loop->segments.count; k++)
        if (controls)
            include_control_points(&loop->segments.items[k], &rect);
        else
            include_chords(&loop->segments.items[k], &rect);
    return rect;
}

/* The integral of (r - r0) ds. Counting r from the loop's start keeps the digits of a small loop. */
double loop_area(const trim_loop_t *loop) {
    double area = 0;
    for (int k = 0; k < loop->segments.count; k++) {
        const bezier_t *segment = &loop->segments.items[k];
        const double r0 = bezier_start(loop->segments.items)[0];
        const int chords = chord_count(segment);
        double from[2] = {bezier_start(segment)[0], bezier_start(segment)[1]};
        for (int i = 1; i <= chords; i++) {
            double to[2];
            bezier_eval(segment, (double)i / chords, to);
            area += ((from[0] + to[0]) / 2 - r0) * (to[1] - from[1]);
            from[0] = to[0];
            from[1] = to[1];
        }
    }
    return area;
}

static rm_status_t close_loop(trim_loop_t *loop) {
    const rect_t rect = loop_rect(loop, true);
    for (int k = 0; k < loop->segments.count; k++) {
        const double *end = bezier_end(&loop->segments.items[k]);
        double *start = loop->segments.items[(k + 1) % loop->segments.count].points[0];
        for (int d = 0; d < 2; d++)
            CHECK(fabs(end[d] - start[d]) <= CLOSING_GAP * rect_width(&rect, d), RM_ERROR_GEOMETRY,
                  "the loop is not closed: it stops at (%g, %g), and goes on at (%g, %g)", end[0], end[1], start[0],
                  start[1]);
        vec_copy(end, start);
    }
    CHECK(fabs(loop_area(loop)) > LEAST_AREA * rect_area(&rect), RM_ERROR_GEOMETRY,
          "the loop has no area, or crosses itself");
    return RM_OK;
}

rm_status_t loop_from_data(pool_t *pool, const loop_data_t *data, trim_loop_t *loop) {
    SCRATCH(scratch);
    nurbs_curve_t curve;
    TRY(loop_curve_from_data(&scratch, data, &curve));
    TRY(nurbs_curve_to_beziers(pool, &curve, &loop->segments));
    for (int k = 0; k < loop->segments.count; k++)
        bezier_standardise(&loop->segments.items[k]);
    return close_loop(loop);
}

rm_status_t loops_copy(pool_t *pool, const trim_loops_t *loops, trim_loops_t *copy) {
    NEW(pool, copy->items, loops->count);
    copy->count = loops->count;
    copy->capacity = loops->count;
    for (int k = 0; k < loops->count; k++) {
        trim_loop_t *loop = &copy->items[k];
        *loop = loops->items[k];
        COPY(pool, loop->segments.items, loop->segments.items, loop->segments.count);
        loop->segments.capacity = loop->segments.count;
    }
    return RM_OK;
}
