#include "space/line_quadrature.h"

#include "base/roots.h"
#include "base/sort.h"

static rm_status_t add_crossings(pool_t *pool, const surface_t *mesh, const patch_curve_t *line, const double t[2],
                                 double_list_t *stops) {
    const location_t ends[2] = {line_location(mesh, line, t[0]), line_location(mesh, line, t[1])};
    for (int d = 0; d < 2; d++) {
        const basis_t *basis = &mesh->basis[d];
        for (int i = min_int(ends[0].span[d], ends[1].span[d]) + 1; i <= max_int(ends[0].span[d], ends[1].span[d]);
             i++) {
            const double level = basis->breaks[i], before = ends[0].param[d] - level,
                         after = ends[1].param[d] - level;
            if ((before > 0) == (after > 0) || fabs(after - before) < 1e-9 * basis_range(basis))
                continue;
            bracket_t bracket = bracket_open(t[0], before, t[1], after);
            while (bracket_narrow(&bracket, line_location(mesh, line, bracket.next).param[d] - level))
                continue;
            PUSH(pool, *stops, bracket.next);
        }
    }
    return RM_OK;
}

rm_status_t line_stops(pool_t *pool, const surface_t *mesh, const patch_curve_t *line, double_list_t *stops) {
    if (!line->region) {
        const basis_t *basis = &mesh->basis[line->along];
        for (int i = basis_nearest_break(basis, line->range[0]); i <= basis_nearest_break(basis, line->range[1]);
             i++)
            PUSH(pool, *stops, basis->breaks[i]);
        return RM_OK;
    }
    const trim_edge_t *border = &line->region->borders.items[(int)line->level];
    PUSH(pool, *stops, line->range[0]);
    for (const trim_edge_piece_t *leg = line->region->legs.items + border->first_leg;
         leg < line->region->legs.items + border->end_leg; leg++) {
        const double part[2] = {greater(leg->range[0], line->range[0]), lesser(leg->range[1], line->range[1])};
        const int probes = leg->arc->degree == 1 ? 1 : 16;
        for (int i = 0; i < probes && part[0] < part[1]; i++)
            TRY(add_crossings(pool, mesh, line,
                              (const double[2]){lerp(part, (double)i / probes), lerp(part, (i + 1.0) / probes)},
                              stops));
        if (part[0] < part[1])
            PUSH(pool, *stops, part[1]);
    }
    stops->count = sort_unique_doubles(stops->items, stops->count, 1e-10 * (line->range[1] - line->range[0]));
    return RM_OK;
}

double cells_between(const surface_t *mesh, const location_t *a, const location_t *b) {
    double apart[3] = {0};
    for (int d = 0; d < 2; d++) {
        const double *span = mesh->basis[d].breaks + a->span[d];
        apart[d] = lesser(fabs(b->param[d] - a->param[d]) / (span[1] - span[0]), 1);
    }
    return norm(apart);
}

void line_multipliers_on_mesh(const surface_t *mesh, const patch_curve_t *line, line_quadrature_t *course) {
    course->basis = mesh->basis[line->along];
    course->first_span = basis_nearest_break(&course->basis, line->range[0]);
    course->spans = basis_nearest_break(&course->basis, line->range[1]) - course->first_span;
}

/* The length up to each point of a group is a sum over the group's weights. */
static void partial_sums(const gauss_t *rule, double share[MAX_GAUSS][MAX_GAUSS]) {
    for (int i = 0; i < rule->count; i++)
        for (int q = 0; q < rule->count; q++) {
            double value[MAX_GAUSS], slope[MAX_GAUSS];
            gauss_lagrange(rule, rule->point[i] * rule->point[q], value, slope);
            for (int j = 0; j < rule->count; j++)
                share[i][j] += rule->point[i] * rule->weight[q] * value[j] / rule->weight[j];
        }
}

rm_status_t line_multipliers_through_cells(pool_t *pool, int degree, const gauss_t *rule, const double *cells,
                                           line_quadrature_t *course) {
    const int n = rule->count, groups = course->count / n;
    double share[MAX_GAUSS][MAX_GAUSS] = {{0}}, *breaks, total = 0, passed = 0, length = 0;
    int *repeats;
    partial_sums(rule, share);
    NEW(pool, breaks, groups + 2);
    NEW(pool, repeats, groups + 2);
    for (int g = 0; g < groups; g++)
        total += cells[g];
    const double each = total / greater(1, floor(total));
    course->first_span = course->spans = 0;
    for (int g = 0; g < groups; g++) {
        /* A span starts with the group that starts nearest to where it should. */
        if (g == 0 || (passed + cells[g] / 2 > course->spans * each && total - passed > each / 2)) {
            repeats[course->spans] = 1;
            breaks[course->spans++] = length;
        }
        for (int i = 0; i < n; i++) {
            course->param[g * n + i] = length;
            for (int j = 0; j < n; j++)
                course->param[g * n + i] += share[i][j] * course->weight[g * n + j];
        }
        for (int i = 0; i < n; i++)
            length += course->weight[g * n + i];
        passed += cells[g];
    }
    breaks[course->spans] = length;
    return basis_from_breaks(pool, (int)clamp(ceil(2 * degree * total), 1, degree), course->spans, breaks, repeats,
                             &course->basis);
}
