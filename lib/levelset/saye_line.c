/* Splits a line of the base at the roots of phi on the lower and upper faces, and of the bounds on the surface. */
#include "levelset/saye_line.h"

#include "base/assert.h"
#include "base/roots.h"

/* A bound on the surface is no polynomial, so its roots are bracketed on this many equal steps of an interval.
 * Subdivision has made it nearly monotone there. */
enum { BRACKET_STEPS = 4 };
/* A prime above every value of `ended_by`, so that short sequences of them never share a hash. */
enum { HASH_BASE = 31 };

void saye_line_init(const cell_part_t *part, int degree, saye_line_t *line) {
    line->part = part;
    line->degree = degree;
    line->count = 0;
    line->overflowed = false;
}

/* Writes a polynomial's coefficients along the height direction, over the point at which the basis is taken. */
static void restrict_to_column(const saye_line_t *line, int polynomial, const basis_values_t *basis,
                               double *column) {
    for (int k = 0; k <= line->degree; k++) {
        column[k] = 0;
        for (int i = 0; i <= line->degree; i++)
            column[k] += basis->d[i][0] * line->slices[polynomial][i][k];
    }
}

static double height_over(const saye_line_t *line, const basis_values_t *basis) {
    double phi[MAX_CUBE_ORDER] = {0};
    double roots[MAX_CUBE_ORDER];
    restrict_to_column(line, PHI_POLYNOMIAL, basis, phi);
    if (bernstein_roots(line->degree, phi, roots) > 0)
        return roots[0];
    return fabs(phi[line->degree]) < fabs(phi[0]) ? 1 : 0;
}

double saye_line_height(const saye_line_t *line, double inner) {
    basis_values_t basis;
    bernstein_values(line->degree, inner, 0, &basis);
    return height_over(line, &basis);
}

static void add_interval(saye_line_t *line, const saye_interval_t *interval) {
    if (!(interval->at[1] > interval->at[0]))
        return;
    if (line->count < MOST_LINE_INTERVALS)
        line->intervals[line->count++] = *interval;
    else
        line->overflowed = true;
}

/* Phi along the line, on the lower or the upper face. */
typedef struct {
    bool starts_positive;
    double roots[MAX_CUBE_ORDER + 1]; /* ascending, and closed by HUGE_VAL */
    int next;
} face_roots_t;

static void find_face_roots(const saye_line_t *line, int height_index, face_roots_t *face) {
    double phi[MAX_CUBE_ORDER] = {0};
    for (int i = 0; i <= line->degree; i++)
        phi[i] = line->slices[PHI_POLYNOMIAL][i][height_index];
    const int count = bernstein_roots(line->degree, phi, face->roots);
    face->roots[count] = HUGE_VAL;
    face->starts_positive = phi[0] > 0;
    face->next = 0;
}

/* The surface lies over the line where phi differs in sign between the two faces. Each root turns that. */
static void find_surface_intervals(saye_line_t *line) {
    face_roots_t lower, upper;
    find_face_roots(line, 0, &lower);
    find_face_roots(line, line->degree, &upper);
    bool under_surface = lower.starts_positive != upper.starts_positive;
    saye_interval_t rest = {{0, 1}, {END_OF_LINE, END_OF_LINE}};
    line->count = 0;
    for (;;) {
        const bool upper_first = upper.roots[upper.next] < lower.roots[lower.next];
        face_roots_t *face = upper_first ? &upper : &lower;
        const double root = face->roots[face->next++];
        if (!(root < HUGE_VAL))
            break;
        const int ended_by = upper_first ? UPPER_FACE : LOWER_FACE;
        if (under_surface)
            add_interval(line, &(saye_interval_t){{rest.at[0], root}, {rest.ended_by[0], ended_by}});
        rest.at[0] = root;
        rest.ended_by[0] = ended_by;
        under_surface = !under_surface;
    }
    if (under_surface)
        add_interval(line, &rest);
}

/* A bound on the surface over the line, as a function of the inner coordinate. */
typedef struct {
    const saye_line_t *line;
    int polynomial;
} bound_over_line_t;

static double bound_over_line(void *context, double inner) {
    const bound_over_line_t *bound = context;
    const saye_line_t *line = bound->line;
    basis_values_t basis;
    double psi[MAX_CUBE_ORDER] = {0};
    bernstein_values(line->degree, inner, 0, &basis);
    restrict_to_column(line, bound->polynomial, &basis, psi);
    return bernstein_sum(line->degree, psi, height_over(line, &basis));
}

/* Adds to the line the parts of an interval on which a bound is not above 0. */
static void add_untrimmed_parts(saye_line_t *line, int polynomial, const saye_interval_t *whole) {
    bound_over_line_t bound = {line, polynomial};
    saye_interval_t rest = *whole;
    double at[2] = {whole->at[0], 0};
    double psi[2] = {bound_over_line(&bound, at[0]), 0};
    for (int step = 1; step <= BRACKET_STEPS; step++) {
        at[1] = lerp(whole->at, (double)step / BRACKET_STEPS);
        psi[1] = bound_over_line(&bound, at[1]);
        if ((psi[0] > 0) != (psi[1] > 0)) {
            const double root = find_root(bound_over_line, &bound, at, psi);
            if (psi[1] > 0)
                add_interval(line, &(saye_interval_t){{rest.at[0], root}, {rest.ended_by[0], polynomial}});
            rest.at[0] = root;
            rest.ended_by[0] = polynomial;
        }
        at[0] = at[1];
        psi[0] = psi[1];
    }
    if (psi[1] <= 0)
        add_interval(line, &rest);
}

static void trim_intervals(saye_line_t *line, int polynomial) {
    saye_interval_t before[MOST_LINE_INTERVALS];
    const int count = line->count;
    for (int i = 0; i < count; i++)
        before[i] = line->intervals[i];
    line->count = 0;
    for (int i = 0; i < count; i++)
        add_untrimmed_parts(line, polynomial, &before[i]);
}

void saye_line_move(saye_line_t *line, double outer) {
    const cell_part_t *part = line->part;
    ASSERT(part->count > 0 && part->in_cell[PHI_POLYNOMIAL] == PHI_POLYNOMIAL);
    basis_values_t basis;
    bernstein_values(line->degree, outer, 0, &basis);
    line->outer = outer;
    for (int p = 0; p < part->count; p++)
        cube_slice(line->degree, part_polynomial(part, line->degree, p), part->inner, part->height, &basis,
                   line->slices[p]);
    find_surface_intervals(line);
    for (int p = FIRST_BOUND_POLYNOMIAL; p < part->count; p++)
        trim_intervals(line, p);
}

uint64_t saye_line_topology(const saye_line_t *line) {
    uint64_t hash = 0;
    for (int i = 0; i < line->count; i++)
        for (int end = 0; end < 2; end++)
            hash = HASH_BASE * hash + (uint64_t)line->intervals[i].ended_by[end];
    return hash;
}
