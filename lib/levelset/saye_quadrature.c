#include "levelset/saye_quadrature.h"

#include "base/roots.h"
#include "base/sort.h"

#include <stdint.h>

/* Each line of constant `outer` meets the surface's shadow in some intervals. Their ends move smoothly for as long
 * as the same things end them, so the sweep stops wherever that changes. */

enum { MOST_STOPS = 32, END_OF_LINE = 0, FLOOR = -1, ROOF = -2 }; /* a bound's label is its place in the part */

/* Each change of the intervals' ends along a sweep takes one level. */
enum { MOST_DEPTH = 40 };
/* In fractions of the part: a range that has no area to speak of, and one in which rounding can make the ends
 * change without end, where a curve touches a line. */
static const double NO_WIDTH = 1e-8, FLICKER = 1e-5;

typedef struct {
    double at[2];
    int label[2];
} interval_t;

typedef struct {
    double outer;
    double slices[MAX_CELL_BOUNDS + 1][MAX_CUBE_ORDER][MAX_CUBE_ORDER]; /* [inner][height] */
    int count;
    bool overflowed; /* whether any line has had more intervals than fit */
    interval_t intervals[MOST_STOPS];
} line_cut_t;

typedef struct {
    const integral_t *integral;
    const cell_part_t *part;
    int degree;
    line_cut_t *line;
} sweep_t;

static void column_at(const sweep_t *sweep, int poly, const basis_values_t *at, double *column) {
    for (int k = 0; k <= sweep->degree; k++) {
        column[k] = 0;
        for (int i = 0; i <= sweep->degree; i++)
            column[k] += at->d[i][0] * sweep->line->slices[poly][i][k];
    }
}

/* The surface's height over a point of the line. Returns a polynomial's value there. */
static double lift(const sweep_t *sweep, double inner, int poly, double *height) {
    basis_values_t at;
    double column[MAX_CUBE_ORDER] = {0};
    bernstein_values(sweep->degree, inner, 0, &at);
    column_at(sweep, 0, &at, column);
    double roots[MAX_CUBE_ORDER];
    *height = bernstein_roots(sweep->degree, column, roots) > 0 ? roots[0]
                                                                : fabs(column[sweep->degree]) < fabs(column[0]);
    column_at(sweep, poly, &at, column);
    return bernstein_sum(sweep->degree, column, *height);
}

static void add_interval(line_cut_t *line, const interval_t *interval, int *count, interval_t *intervals) {
    if (!(interval->at[1] > interval->at[0]))
        return;
    if (*count < MOST_STOPS)
        intervals[(*count)++] = *interval;
    else
        line->overflowed = true;
}

/* Where phi differs in sign between the floor and the roof. */
static void find_shadow(const sweep_t *sweep) {
    double faces[2][MAX_CUBE_ORDER] = {{0}}, roots[2][MAX_CUBE_ORDER + 1];
    int next[2] = {0};
    for (int top = 0; top < 2; top++) {
        for (int i = 0; i <= sweep->degree; i++)
            faces[top][i] = sweep->line->slices[0][i][top * sweep->degree];
        roots[top][bernstein_roots(sweep->degree, faces[top], roots[top])] = HUGE_VAL;
    }
    bool inside = (faces[0][0] > 0) != (faces[1][0] > 0);
    interval_t interval = {{0, 0}, {END_OF_LINE, END_OF_LINE}};
    sweep->line->count = 0;
    for (bool more = true; more; inside = !inside) {
        const int top = roots[1][next[1]] < roots[0][next[0]];
        const double root = roots[top][next[top]++];
        more = root < HUGE_VAL;
        interval = (interval_t){{interval.at[1], lesser(root, 1)},
                                {interval.label[1], !more ? END_OF_LINE
                                                    : top ? ROOF
                                                          : FLOOR}};
        if (inside)
            add_interval(sweep->line, &interval, &sweep->line->count, sweep->line->intervals);
    }
}

static void apply_bound(const sweep_t *sweep, int poly) {
    enum { PROBES = 4 };
    line_cut_t *line = sweep->line;
    interval_t kept[MOST_STOPS];
    int count = 0;
    for (const interval_t *whole = line->intervals; whole < line->intervals + line->count; whole++) {
        interval_t interval = *whole;
        double height, last = lift(sweep, whole->at[0], poly, &height);
        for (int i = 1; i <= PROBES; i++) {
            const double at = lerp(whole->at, (double)i / PROBES), value = lift(sweep, at, poly, &height);
            if ((value > 0) != (last > 0)) {
                bracket_t bracket = bracket_open(lerp(whole->at, (i - 1.0) / PROBES), last, at, value);
                while (bracket_narrow(&bracket, lift(sweep, bracket.next, poly, &height)))
                    continue;
                if (value > 0)
                    add_interval(line, &(interval_t){{interval.at[0], bracket.next}, {interval.label[0], poly}},
                                 &count, kept);
                interval.at[0] = bracket.next;
                interval.label[0] = poly;
            }
            last = value;
        }
        if (last <= 0)
            add_interval(line, &interval, &count, kept);
    }
    for (line->count = 0; line->count < count; line->count++)
        line->intervals[line->count] = kept[line->count];
}

static bool ends_on_target(const sweep_t *sweep, const interval_t *interval, int end) {
    return interval->label[end] > 0 && sweep->part->which[interval->label[end]] == sweep->integral->target + 1;
}

/* Fills the sweep's line. Returns a number that tells one sequence of ends from another. */
static uint64_t cut_line(const sweep_t *sweep, double outer) {
    const cell_part_t *part = sweep->part;
    basis_values_t at;
    uint64_t signature = 0;
    bernstein_values(sweep->degree, outer, 0, &at);
    sweep->line->outer = outer;
    for (int poly = 0; poly < part->count; poly++)
        cube_slice(sweep->degree, part->coefficients + poly * cube_size(sweep->degree), part->inner, part->height,
                   &at, sweep->line->slices[poly]);
    find_shadow(sweep);
    for (int poly = 1; poly < part->count; poly++)
        apply_bound(sweep, poly);
    for (int k = 0; k < 2 * sweep->line->count; k++)
        signature = 31 * signature + (uint64_t)(sweep->line->intervals[k / 2].label[k % 2] + 3);
    return signature;
}

/* `weight` is a share of the shadow, or of the outer axis, in the part's unit cube. */
static weighted_t point_on_line(const sweep_t *sweep, double inner, double weight) {
    const cell_part_t *part = sweep->part;
    const integral_t *integral = sweep->integral;
    const double *h = integral->trace->h;
    double t[3], direction[3], across[3];
    weighted_t point = {.weight = weight * h[part->outer] * part->side[part->outer]};
    t[part->inner] = inner;
    t[part->outer] = sweep->line->outer;
    lift(sweep, inner, 0, &t[part->height]);
    for (int k = 0; k < 3; k++)
        t[k] = part->low[k] + t[k] * part->side[k];
    grid_global(integral->trace, integral->cell, t, point.x);
    grid_gradient(integral->trace, integral->cell, 0, point.x, direction);
    if (integral->target == WHOLE_SURFACE) {
        point.weight *= h[part->inner] * part->side[part->inner] * norm(direction) / fabs(direction[part->height]);
        return point;
    }
    grid_gradient(integral->trace, integral->cell, integral->target + 1, point.x, across);
    cross(direction, across, direction);
    normalise(direction);
    point.weight /= greater(fabs(direction[part->outer]), 1e-2);
    return point;
}

/* Writes the line's points into row `row` of each group from `first` on. */
static rm_status_t emit_line(const sweep_t *sweep, int first, int row, double weight) {
    const integral_t *integral = sweep->integral;
    const int n = integral->rule->count, per_row = integral->target == WHOLE_SURFACE ? n : 1;
    for (int k = 0; k < 2 * sweep->line->count; k++) {
        const interval_t *interval = &sweep->line->intervals[k / 2];
        if (integral->target == WHOLE_SURFACE ? k % 2 : !ends_on_target(sweep, interval, k % 2))
            continue;
        while (integral->points->count < first + n * per_row)
            PUSH(integral->pool, *integral->points, (weighted_t){.weight = 0});
        for (int i = 0; i < per_row; i++)
            integral->points->items[first + row * per_row + i] =
                integral->target == WHOLE_SURFACE
                    ? point_on_line(sweep, lerp(interval->at, integral->rule->point[i]),
                                    weight * integral->rule->weight[i] * (interval->at[1] - interval->at[0]))
                    : point_on_line(sweep, interval->at[k % 2], weight);
        first += n * per_row;
    }
    return RM_OK;
}

static rm_status_t refuse_part(const sweep_t *sweep) {
    double x[3];
    grid_global(sweep->integral->trace, sweep->integral->cell, sweep->part->low, x);
    set_error("near " PLACE " the level set's boundary has too many parts for cells of size %g", XYZ(x),
              grid_spacing(sweep->integral->trace));
    return RM_ERROR_GEOMETRY;
}

static rm_status_t sweep_range(const sweep_t *sweep, double from, double to, int depth) {
    const gauss_t *rule = sweep->integral->rule;
    const int first = sweep->integral->points->count;
    const double inset = 1e-7 * (to - from) + 1e-12, range[2] = {from, to};
    if (to - from < (depth > MOST_DEPTH ? FLICKER : NO_WIDTH))
        return RM_OK;
    if (depth > MOST_DEPTH)
        return refuse_part(sweep);
    double change[2] = {from + inset, 0};
    const uint64_t signature = cut_line(sweep, change[0]);
    for (int row = 0; row <= rule->count; row++) {
        change[1] = row < rule->count ? lerp(range, rule->point[row]) : to - inset;
        if (cut_line(sweep, change[1]) != signature)
            break;
        if (row == rule->count)
            return RM_OK;
        TRY(emit_line(sweep, first, row, rule->weight[row] * (to - from)));
        change[0] = change[1];
    }
    sweep->integral->points->count = first;
    while (fabs(change[1] - change[0]) > 1e-12) {
        const double middle = lerp(change, 0.5);
        change[cut_line(sweep, middle) != signature] = middle;
    }
    TRY(sweep_range(sweep, from, change[0], depth + 1));
    return sweep_range(sweep, change[1], to, depth + 1);
}

/* Most stops are where the surface crosses one of the four edges along `outer`. */
rm_status_t integrate_cell_part(const integral_t *integral, const cell_part_t *part) {
    const int degree = integral->trace->degree;
    line_cut_t line;
    line.overflowed = false;
    const sweep_t sweep = {integral, part, degree, &line};
    double stops[4 * MAX_CUBE_ORDER + 2] = {0, 1}, edge[MAX_CUBE_ORDER] = {0};
    int count = 2;
    for (int e = 0; e < 4; e++) {
        const int corner =
            degree * (e % 2 * cube_stride(degree, part->inner) + e / 2 * cube_stride(degree, part->height));
        for (int i = 0; i <= degree; i++)
            edge[i] = part->coefficients[corner + i * cube_stride(degree, part->outer)];
        count += bernstein_roots(degree, edge, stops + count);
    }
    count = sort_unique_doubles(stops, count, 0);
    for (int i = 0; i + 1 < count; i++)
        TRY(sweep_range(&sweep, stops[i], stops[i + 1], 0));
    return line.overflowed ? refuse_part(&sweep) : RM_OK;
}
