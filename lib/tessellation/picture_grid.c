/* Each knot span is divided evenly: for its length and its curvature, and for the functions that start in it. */
#include "tessellation/picture_grid.h"

/* Of the rectangle: a narrower part of a span is only the rounding of a trim edge that lies on a knot. */
static const double NEGLIGIBLE_WIDTH = 1e-9;
/* In a span: a bound on the picture's size, should the surface be wild where it is trimmed away. */
static const double MOST_SPAN_CELLS = 200;
/* A span is probed in at least so many steps, which tell a bend from an S. */
enum { LEAST_PROBE_STEPS = 4 };

/* One direction of a surface, within a rectangle. */
typedef struct {
    const tessellation_t *tessellation;
    const surface_t *surface;
    const rect_t *rect;
    int d;
} divided_surface_t;

/* Writes the part of a span along direction d that lies in the rectangle, and tells whether there is any. */
static bool clip_span(const divided_surface_t *divided, int d, int span, double range[2]) {
    const double *breaks = divided->surface->basis[d].breaks + span;
    range[0] = greater(breaks[0], divided->rect->range[d][0]);
    range[1] = lesser(breaks[1], divided->rect->range[d][1]);
    return range[1] - range[0] > NEGLIGIBLE_WIDTH * rect_width(divided->rect, d);
}

/* Returns the cells that a range needs on the parameter line through a location in its span. */
static double cells_on_line(const divided_surface_t *divided, const double range[2], location_t location) {
    const int degree = divided->surface->basis[divided->d].degree;
    line_probes_t line = {.steps = min_int(max_int(degree, LEAST_PROBE_STEPS), MOST_PROBE_STEPS)};
    for (int i = 0; i <= line.steps; i++) {
        partials_t at;
        location.param[divided->d] = lerp(range, (double)i / line.steps);
        surface_eval(divided->surface, &location, 0, &at);
        vec_copy(at.d[D_0], line.x[i]);
    }
    return cells_for_line(divided->tessellation, &line);
}

/* Returns the most that it needs along the middle of any element, or along the rectangle's sides. */
static double cells_for_surface(const divided_surface_t *divided, int span, const double range[2]) {
    const int across = 1 - divided->d;
    const double *sides = divided->rect->range[across];
    double cells = 0;
    for (int row = 0; row < divided->surface->basis[across].spans; row++) {
        double levels[2];
        if (!clip_span(divided, across, row, levels))
            continue;
        location_t location = {0};
        location.span[divided->d] = span;
        location.span[across] = row;
        location.param[across] = lerp(levels, 0.5);
        cells = greater(cells, cells_on_line(divided, range, location));
        for (int end = 0; end < 2; end++)
            if (levels[end] == sides[end]) {
                location.param[across] = levels[end];
                cells = greater(cells, cells_on_line(divided, range, location));
            }
    }
    return cells;
}

/* Returns how many functions start or end at a break. */
static int functions_at_break(const basis_t *basis, int index) {
    return basis_interpolates(basis, index) ? basis->degree : basis_repeats(basis, index);
}

/* A field can turn once for each function, so each gets two cells: one on either side of its knot. */
static double cells_for_fields(const basis_t *basis, int span, const double range[2]) {
    const double share = (range[1] - range[0]) / (basis->breaks[span + 1] - basis->breaks[span]);
    return share * (functions_at_break(basis, span) + functions_at_break(basis, span + 1));
}

rm_status_t picture_axis_create(pool_t *pool, const tessellation_t *tessellation, const surface_t *surface,
                                const rect_t *rect, int d, bool with_fields, picture_axis_t *axis) {
    const divided_surface_t divided = {tessellation, surface, rect, d};
    const basis_t *basis = &surface->basis[d];
    *axis = (picture_axis_t){0};
    int line = 0;
    double end = rect->range[d][1];
    for (int span = 0; span < basis->spans; span++) {
        if (basis_interpolates(basis, span))
            line++;
        double range[2];
        if (!clip_span(&divided, d, span, range))
            continue;
        const double for_fields = with_fields ? ceil(cells_for_fields(basis, span, range)) : 1;
        const double for_surface = round(cells_for_surface(&divided, span, range));
        const int cells = (int)clamp(for_surface, for_fields, MOST_SPAN_CELLS);
        for (int i = 0; i < cells; i++) {
            PUSH(pool, axis->breaks, lerp(range, (double)i / cells));
            PUSH(pool, axis->spans, span);
            PUSH(pool, axis->lines, line + i);
        }
        line += cells;
        end = range[1];
    }
    PUSH(pool, axis->breaks, end);
    return RM_OK;
}
