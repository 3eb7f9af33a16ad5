/* Each line of constant outer coordinate has some intervals under the surface. Their ends move smoothly for as long
 * as the same things end them, so the outer integral has a breakpoint wherever that changes. Between two
 * breakpoints it takes a Gauss rule, whose lines give the rows of each group of points. */
#include "levelset/saye_quadrature.h"

#include "base/roots.h"
#include "base/sort.h"
#include "levelset/saye_line.h"

/* Each breakpoint that bisection finds takes one level of recursion. A resolved boundary has far fewer. */
enum { MOST_BREAKPOINT_DEPTH = 40 };

/* These are fractions of the part's side. */
/* A narrower range has no area to speak of. */
static const double LEAST_WIDTH = 1e-8;
/* Where a curve touches a line, rounding can change the topology without end within this width. */
static const double TANGENCY_WIDTH = 1e-5;
/* Bisection places a breakpoint to this, which is some thousand roundings. */
static const double BREAKPOINT_PRECISION = 1e-12;

/* Of a range: how far inside its ends their topology is taken, as it is undecided on a breakpoint itself. */
static const double END_INSET = 1e-7;
/* The least cosine between a boundary and the outer axis. It bounds the weights where subdivision has given up. */
static const double LEAST_ADVANCE = 1e-2;

/* Writes the position of the surface over a point of the line. */
static void lift_to_surface(const integral_t *integral, const saye_line_t *line, double inner, double x[3]) {
    const cell_part_t *part = line->part;
    double t[3];
    t[part->inner] = inner;
    t[part->outer] = line->outer;
    t[part->height] = saye_line_height(line, inner);
    for (int k = 0; k < 3; k++)
        t[k] = part->low[k] + t[k] * part->side[k];
    grid_global(integral->grid, integral->cell, t, x);
}

/* dA = |grad phi| / |d phi / d height| d inner d outer. The weight given is that on the part's unit square. */
static weighted_t surface_point(const integral_t *integral, const saye_line_t *line, double inner, double weight) {
    const cell_part_t *part = line->part;
    const double *h = integral->grid->h;
    weighted_t point = {.weight = weight * h[part->outer] * part->side[part->outer]};
    double gradient[3];
    lift_to_surface(integral, line, inner, point.x);
    grid_gradient(integral->grid, integral->cell, PHI_POLYNOMIAL, point.x, gradient);
    point.weight *= h[part->inner] * part->side[part->inner] * norm(gradient) / fabs(gradient[part->height]);
    return point;
}

/* ds = d outer / |tangent . outer axis|, with the unit tangent along grad phi x grad psi. The weight given is that
 * on the part's unit interval. */
static weighted_t boundary_point(const integral_t *integral, const saye_line_t *line, double inner, double weight) {
    const cell_part_t *part = line->part;
    weighted_t point = {.weight = weight * integral->grid->h[part->outer] * part->side[part->outer]};
    double normal[3], outwards[3], tangent[3];
    lift_to_surface(integral, line, inner, point.x);
    grid_gradient(integral->grid, integral->cell, PHI_POLYNOMIAL, point.x, normal);
    grid_gradient(integral->grid, integral->cell, FIRST_BOUND_POLYNOMIAL + integral->target, point.x, outwards);
    cross(normal, outwards, tangent);
    normalise(tangent);
    point.weight /= greater(fabs(tangent[part->outer]), LEAST_ADVANCE);
    return point;
}

static rm_status_t extend_points(const integral_t *integral, int count) {
    while (integral->points->count < count)
        PUSH(integral->pool, *integral->points, (weighted_t){.weight = 0});
    return RM_OK;
}

/* Writes one row of each group from point `first` on. Each interval of the line has a group. */
static rm_status_t write_surface_row(const integral_t *integral, const saye_line_t *line, int first, int row,
                                     double outer_weight) {
    const gauss_t *rule = integral->rule;
    const int n = rule->count;
    TRY(extend_points(integral, first + line->count * n * n));
    for (int group = 0; group < line->count; group++) {
        const double *range = line->intervals[group].at;
        weighted_t *points = integral->points->items + first + (group * n + row) * n;
        for (int i = 0; i < n; i++) {
            const double weight = outer_weight * rule->weight[i] * (range[1] - range[0]);
            points[i] = surface_point(integral, line, lerp(range, rule->point[i]), weight);
        }
    }
    return RM_OK;
}

/* Writes one point of each group from point `first` on. Each end of an interval on the target bound has a group. */
static rm_status_t write_boundary_row(const integral_t *integral, const saye_line_t *line, int first, int row,
                                      double outer_weight) {
    const int n = integral->rule->count;
    int group_start = first;
    for (int i = 0; i < line->count; i++)
        for (int end = 0; end < 2; end++) {
            const saye_interval_t *interval = &line->intervals[i];
            const bool on_bound = interval->ended_by[end] < line->part->count;
            if (!on_bound || !is_target_bound(integral, line->part, interval->ended_by[end]))
                continue;
            TRY(extend_points(integral, group_start + n));
            integral->points->items[group_start + row] =
                boundary_point(integral, line, interval->at[end], outer_weight);
            group_start += n;
        }
    return RM_OK;
}

static rm_status_t refuse_part(const integral_t *integral, const cell_part_t *part) {
    double x[3];
    grid_global(integral->grid, integral->cell, part->low, x);
    return FAIL(RM_ERROR_GEOMETRY,
                "near " PLACE " the level set's boundary has too many parts for cells of size %g", XYZ(x),
                grid_spacing(integral->grid));
}

/* A search for the first change of topology in a range of the outer axis. */
typedef struct {
    saye_line_t *line;
    uint64_t topology; /* at the start of the range */
    bool found;
    double bracket[2]; /* the topology holds at the first, and once a change is found, not at the second */
} breakpoint_search_t;

/* Moves the line on, and notes whether that has passed a breakpoint. */
static void advance(breakpoint_search_t *search, double outer) {
    saye_line_move(search->line, outer);
    search->found = saye_line_topology(search->line) != search->topology;
    search->bracket[search->found ? 1 : 0] = outer;
}

static rm_status_t keeps_topology(void *context, double outer, bool *holds) {
    const breakpoint_search_t *search = context;
    saye_line_move(search->line, outer);
    *holds = saye_line_topology(search->line) == search->topology;
    return RM_OK;
}

static rm_status_t narrow_breakpoint(breakpoint_search_t *search) {
    const double width = fabs(search->bracket[1] - search->bracket[0]);
    const int steps = (int)ceil(log2(greater(width / BREAKPOINT_PRECISION, 1)));
    return bisect_predicate(keeps_topology, search, steps, search->bracket);
}

/* Appends the points of a range as if it had no breakpoint. If the search finds one, it takes them back. */
static rm_status_t try_gauss_rule(const integral_t *integral, const double range[2], breakpoint_search_t *search) {
    const gauss_t *rule = integral->rule;
    const int first = integral->points->count;
    const double width = range[1] - range[0];
    const double inset = END_INSET * width + BREAKPOINT_PRECISION;
    search->bracket[0] = range[0] + inset;
    saye_line_move(search->line, search->bracket[0]);
    search->topology = saye_line_topology(search->line);
    for (int row = 0; row < rule->count; row++) {
        advance(search, lerp(range, rule->point[row]));
        if (search->found)
            break;
        const double weight = rule->weight[row] * width;
        if (integral->target == WHOLE_SURFACE)
            TRY(write_surface_row(integral, search->line, first, row, weight));
        else
            TRY(write_boundary_row(integral, search->line, first, row, weight));
    }
    if (!search->found)
        advance(search, range[1] - inset);
    if (search->found)
        integral->points->count = first;
    return RM_OK;
}

static rm_status_t integrate_range(const integral_t *integral, saye_line_t *line, double from, double to,
                                   int depth) {
    if (depth > MOST_BREAKPOINT_DEPTH)
        return to - from < TANGENCY_WIDTH ? RM_OK : refuse_part(integral, line->part);
    if (to - from < LEAST_WIDTH)
        return RM_OK;
    breakpoint_search_t search = {.line = line};
    TRY(try_gauss_rule(integral, (const double[2]){from, to}, &search));
    if (!search.found)
        return RM_OK;
    TRY(narrow_breakpoint(&search));
    TRY(integrate_range(integral, line, from, search.bracket[0], depth + 1));
    return integrate_range(integral, line, search.bracket[1], to, depth + 1);
}

/* The two ends, and the roots on four edges. */
enum { MOST_EDGE_BREAKPOINTS = 2 + 4 * MAX_CUBE_ORDER };

/* Writes, ascending, the breakpoints that need no search, and returns their count. They are most of all: the ends,
 * and the roots of phi on the part's four edges along the outer axis. */
static int edge_breakpoints(const cell_part_t *part, int degree, double breakpoints[MOST_EDGE_BREAKPOINTS]) {
    const int across_inner = degree * cube_stride(degree, part->inner);
    const int across_height = degree * cube_stride(degree, part->height);
    int count = 0;
    breakpoints[count++] = 0;
    breakpoints[count++] = 1;
    for (int height_end = 0; height_end < 2; height_end++)
        for (int inner_end = 0; inner_end < 2; inner_end++) {
            const double *corner = part->coefficients + inner_end * across_inner + height_end * across_height;
            double phi[MAX_CUBE_ORDER] = {0};
            for (int i = 0; i <= degree; i++)
                phi[i] = corner[i * cube_stride(degree, part->outer)];
            count += bernstein_roots(degree, phi, breakpoints + count);
        }
    return sort_unique_doubles(breakpoints, count, 0);
}

rm_status_t integrate_cell_part(const integral_t *integral, const cell_part_t *part) {
    const int degree = integral->grid->degree;
    double breakpoints[MOST_EDGE_BREAKPOINTS];
    const int count = edge_breakpoints(part, degree, breakpoints);
    saye_line_t line;
    saye_line_init(part, degree, &line);
    for (int i = 0; i + 1 < count; i++)
        TRY(integrate_range(integral, &line, breakpoints[i], breakpoints[i + 1], 0));
    return line.overflowed ? refuse_part(integral, part) : RM_OK;
}
