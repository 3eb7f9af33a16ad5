/* Quadrature along a line of a mesh, and the splines of its Lagrange multipliers. */
#include "mesh/line_quadrature.h"

#include "base/assert.h"
#include "base/sort.h"
#include "nurbs/curve_crossing.h"

/* Of a line's range. Stops that are closer are one crossing, found twice. */
static const double SAME_STOP = 1e-10;
/* In cells. It keeps the error of measuring a whole number of them from costing a span. */
static const double CELL_COUNT_SLACK = 1e-3;
/* In cells. A shorter edge resists turning in the plane a million times less than a cell does, and is a hinge. */
static const double HINGE_LENGTH = 1e-3;
/* The parts of a curved piece of a trim edge: so short that each crosses a knot line once at most. */
enum { CURVED_PIECE_PARTS = 16 };

rm_status_t edge_quadrature_create(pool_t *pool, int tag, int count, edge_quadrature_t *edge) {
    *edge = (edge_quadrature_t){.tag = tag, .quadrature.count = count};
    NEW(pool, edge->oriented_points, count + 2);
    NEW(pool, edge->locations, count + 2);
    NEW(pool, edge->quadrature.param, count + 2);
    NEW(pool, edge->quadrature.weight, count + 2);
    return RM_OK;
}

int line_degree(const surface_t *mesh, const patch_curve_t *line) {
    return line->kind == CURVE_TRIM_EDGE ? min_int(mesh->basis[0].degree, mesh->basis[1].degree)
                                         : mesh->basis[line->along].degree;
}

/* ---- Stops */

typedef struct {
    const surface_t *mesh;
    const patch_curve_t *line;
} line_on_mesh_t;

static void line_parameters(const void *context, double t, double param[2]) {
    const line_on_mesh_t *on = context;
    const location_t location = line_location(on->mesh, on->line, t);
    param[0] = location.param[0];
    param[1] = location.param[1];
}

/* Adds the line's crossings with knot lines between t[0] and t[1]. */
static rm_status_t add_crossings(pool_t *pool, const line_on_mesh_t *on, const double t[2], double_list_t *stops) {
    const location_t start = line_location(on->mesh, on->line, t[0]);
    const location_t end = line_location(on->mesh, on->line, t[1]);
    for (int d = 0; d < 2; d++) {
        const basis_t *basis = &on->mesh->basis[d];
        const double at_ends[2] = {start.param[d], end.param[d]};
        if (fabs(at_ends[1] - at_ends[0]) < SAME_PARAMETER * basis_range(basis))
            continue;
        for (int i = min_int(start.span[d], end.span[d]) + 1; i <= max_int(start.span[d], end.span[d]); i++) {
            const double level = basis->breaks[i];
            const curve_crossing_t crossing = {.curve = line_parameters, .context = on, .line = {d, level}};
            if ((at_ends[0] > level) != (at_ends[1] > level))
                PUSH(pool, *stops, curve_crossing_between(&crossing, t, at_ends));
        }
    }
    return RM_OK;
}

static rm_status_t add_piece_stops(pool_t *pool, const line_on_mesh_t *on, const trim_edge_piece_t *piece,
                                   double_list_t *stops) {
    const double range[2] = {greater(piece->range[0], on->line->range[0]),
                             lesser(piece->range[1], on->line->range[1])};
    if (range[0] >= range[1])
        return RM_OK;
    const int parts = piece->curve->degree == 1 ? 1 : CURVED_PIECE_PARTS;
    for (int i = 0; i < parts; i++) {
        const double part[2] = {lerp(range, (double)i / parts), lerp(range, (i + 1.0) / parts)};
        TRY(add_crossings(pool, on, part, stops));
    }
    PUSH(pool, *stops, range[1]);
    return RM_OK;
}

static rm_status_t trim_edge_stops(pool_t *pool, const surface_t *mesh, const patch_curve_t *line,
                                   double_list_t *stops) {
    const trim_edge_t *edge = curve_trim_edge(line);
    const line_on_mesh_t on = {mesh, line};
    PUSH(pool, *stops, line->range[0]);
    for (int k = edge->first_piece; k < edge->end_piece; k++)
        TRY(add_piece_stops(pool, &on, curve_trim_piece(line, k), stops));
    stops->count = sort_unique_doubles(stops->items, stops->count, SAME_STOP * (line->range[1] - line->range[0]));
    return RM_OK;
}

rm_status_t line_stops(pool_t *pool, const surface_t *mesh, const patch_curve_t *line, double_list_t *stops) {
    if (line->kind == CURVE_TRIM_EDGE)
        return trim_edge_stops(pool, mesh, line, stops);
    const basis_t *basis = &mesh->basis[line->along];
    const int last = basis_nearest_break(basis, line->range[1]);
    for (int i = basis_nearest_break(basis, line->range[0]); i <= last; i++)
        PUSH(pool, *stops, basis->breaks[i]);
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

/* ---- Multipliers */

void line_multipliers_on_mesh(const surface_t *mesh, const patch_curve_t *line, line_quadrature_t *quadrature) {
    quadrature->basis = mesh->basis[line->along];
    quadrature->first_span = basis_nearest_break(&quadrature->basis, line->range[0]);
    quadrature->spans = basis_nearest_break(&quadrature->basis, line->range[1]) - quadrature->first_span;
}

/* The length up to point i of a group is the sum over j of share[i][j] times the weight of point j, where
 * share[i][j] is the integral of Lagrange polynomial j from 0 to point i, over the rule's weight j. */
static void length_shares(const gauss_t *rule, double share[MAX_GAUSS][MAX_GAUSS]) {
    for (int i = 0; i < rule->count; i++)
        for (int q = 0; q < rule->count; q++) {
            double value[MAX_GAUSS], slope[MAX_GAUSS];
            gauss_lagrange(rule, rule->point[i] * rule->point[q], value, slope);
            for (int j = 0; j < rule->count; j++)
                share[i][j] += rule->point[i] * rule->weight[q] * value[j] / rule->weight[j];
        }
}

/* Sets each point's parameter to the length up to it. Writes the length up to each group, and then the whole. */
static void parametrise_by_length(const gauss_t *rule, int groups, line_quadrature_t *quadrature, double *starts) {
    const int n = rule->count;
    double share[MAX_GAUSS][MAX_GAUSS] = {{0}};
    length_shares(rule, share);
    starts[0] = 0;
    for (int group = 0; group < groups; group++) {
        double *param = quadrature->param + group * n;
        const double *weight = quadrature->weight + group * n;
        starts[group + 1] = starts[group];
        for (int i = 0; i < n; i++) {
            param[i] = starts[group];
            for (int j = 0; j < n; j++)
                param[i] += share[i][j] * weight[j];
            starts[group + 1] += weight[i];
        }
    }
}

rm_status_t line_multipliers_through_cells(pool_t *pool, int degree, const gauss_t *rule, const double *cells,
                                           line_quadrature_t *quadrature) {
    ASSERT(quadrature->count % rule->count == 0);
    const int groups = quadrature->count / rule->count;
    double *starts, *breaks;
    int *repeats;
    NEW(pool, starts, groups + 1);
    NEW(pool, breaks, groups + 2);
    NEW(pool, repeats, groups + 2);
    parametrise_by_length(rule, groups, quadrature, starts);
    double total = 0;
    for (int group = 0; group < groups; group++)
        total += cells[group];
    const double cells_per_span = total / greater(1, floor(total + CELL_COUNT_SLACK));
    double passed = 0;
    int spans = 0;
    for (int group = 0; group < groups; group++) {
        /* A span starts with the group that starts nearest to where it should. */
        const bool is_due = passed + cells[group] / 2 > spans * cells_per_span;
        const bool has_room = total - passed > cells_per_span / 2;
        if (group == 0 || (is_due && has_room)) {
            repeats[spans] = 1;
            breaks[spans] = starts[group];
            spans++;
        }
        passed += cells[group];
    }
    breaks[spans] = starts[groups];
    quadrature->first_span = 0;
    quadrature->spans = spans;
    /* A line under half a cell long cannot bear the full degree. Degree 1 has one multiplier, which is a hinge. */
    const int least_degree = total > HINGE_LENGTH ? min_int(2, degree) : 1;
    const int borne_degree = (int)clamp(ceil(2 * degree * total), least_degree, degree);
    return basis_from_breaks(pool, borne_degree, spans, breaks, repeats, &quadrature->basis);
}
