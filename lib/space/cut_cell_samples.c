/* Least squares in the element's Legendre polynomials. A small part of an element says little about the high ones,
 * so those are damped until the fit stays near the data over all of the element. */
#include "space/cut_cell_samples.h"

#include "model/locate.h"

#include <lapacke.h>

/* Along a direction. A higher degree costs more than the assembly, and a smooth section does not need it. */
enum { MOST_FIT_ORDER = 7, MOST_FIT_TERMS = MOST_FIT_ORDER * MOST_FIT_ORDER };
/* Against the mean square misfit. The first is just over the rounding of the normal equations, and after the last
 * step only the mean is left. Each degree is damped more than the one before it. */
static const double FIRST_DAMPING = 1e-13;
static const double DAMPING_GROWTH = 100;
enum { DAMPING_STEPS = 10 };
static const double DAMPING_PER_DEGREE = 4;
/* How far the fit may stray from the data's mean: in their spreads, plus this share of their size. */
static const double FIT_SPREADS = 4;
static const double FIT_SHARE = 0.5;

/* The quadrature points of one cut element, with the source's values. */
typedef struct {
    const mesh_t *mesh;
    int order[2], terms;
    int count;
    const rule_point_t *points;
    const double *weights; /* 0 at a point that lies outside the subpatch */
    const double *values;  /* of one component */
    int stride;            /* of those */
} cell_data_t;

typedef struct {
    double matrix[MOST_FIT_TERMS * MOST_FIT_TERMS], right[MOST_FIT_TERMS];
} fit_equations_t;

/* Writes the products of the Legendre polynomials along r and s, r fastest, at fractions of the element. */
static void fit_terms(const cell_data_t *data, const double fractions[2], double terms[MOST_FIT_TERMS]) {
    double legendre[2][MOST_FIT_ORDER];
    for (int d = 0; d < 2; d++) {
        const double t = 2 * fractions[d] - 1;
        legendre[d][0] = 1;
        legendre[d][1] = t;
        for (int k = 2; k < MOST_FIT_ORDER; k++)
            legendre[d][k] = ((2 * k - 1) * t * legendre[d][k - 1] - (k - 1) * legendre[d][k - 2]) / k;
    }
    for (int j = 0; j < data->order[1]; j++)
        for (int i = 0; i < data->order[0]; i++)
            terms[j * data->order[0] + i] = legendre[0][i] * legendre[1][j];
}

/* The normal equations for the values less their mean. */
static void sum_equations(const cell_data_t *data, double total_weight, double mean, fit_equations_t *equations) {
    *equations = (fit_equations_t){0};
    for (int q = 0; q < data->count; q++) {
        const location_t *location = &data->points[q].location;
        double fractions[2];
        for (int d = 0; d < 2; d++) {
            const double *span = mesh_knots(data->mesh, d)->breaks + location->span[d];
            fractions[d] = (location->param[d] - span[0]) / (span[1] - span[0]);
        }
        double terms[MOST_FIT_TERMS] = {0};
        fit_terms(data, fractions, terms);
        for (int a = 0; a < data->terms; a++) {
            const double weighted = terms[a] * data->weights[q] / total_weight;
            equations->right[a] += weighted * (data->values[q * data->stride] - mean);
            for (int b = 0; b <= a; b++)
                equations->matrix[a * data->terms + b] += weighted * terms[b];
        }
    }
}

/* Writes the damped fit at the element's Gauss points. Returns its greatest size there, or HUGE_VAL. */
static double solve_fit(const cell_data_t *data, fit_equations_t equations, double damping, double *fitted) {
    for (int j = 0; j < data->order[1]; j++)
        for (int i = j == 0 ? 1 : 0; i < data->order[0]; i++)
            equations.matrix[(j * data->order[0] + i) * (data->terms + 1)] +=
                damping * pow(DAMPING_PER_DEGREE, i + j);
    if (LAPACKE_dposv_work(LAPACK_COL_MAJOR, 'U', data->terms, 1, equations.matrix, data->terms, equations.right,
                           data->terms) != 0)
        return HUGE_VAL;
    const gauss_t *rules = mesh_gauss_rules(data->mesh);
    double greatest = 0;
    for (int j = 0; j < rules[1].count; j++)
        for (int i = 0; i < rules[0].count; i++) {
            double terms[MOST_FIT_TERMS] = {0};
            fit_terms(data, (const double[2]){rules[0].point[i], rules[1].point[j]}, terms);
            double value = 0;
            for (int a = 0; a < data->terms; a++)
                value += equations.right[a] * terms[a];
            fitted[j * rules[0].count + i] = value;
            greatest = greater(greatest, fabs(value));
        }
    return greatest;
}

/* Adds the fit to the element's samples, which have the stride of the data. */
static void add_fit(const cell_data_t *data, double *samples) {
    double total_weight = 0;
    double sum = 0;
    double range[2] = {HUGE_VAL, -HUGE_VAL};
    for (int q = 0; q < data->count; q++)
        if (data->weights[q] > 0) {
            const double value = data->values[q * data->stride];
            total_weight += data->weights[q];
            sum += data->weights[q] * value;
            range[0] = lesser(range[0], value);
            range[1] = greater(range[1], value);
        }
    const double mean = total_weight > 0 ? clamp(sum / total_weight, range[0], range[1]) : data->values[0];
    double fitted[MAX_GAUSS * MAX_GAUSS] = {0};
    if (range[1] > range[0]) {
        fit_equations_t equations;
        sum_equations(data, total_weight, mean, &equations);
        const double allowed = FIT_SPREADS * (range[1] - range[0]) + FIT_SHARE * fabs(mean);
        for (int step = 0; step < DAMPING_STEPS; step++)
            if (solve_fit(data, equations, FIRST_DAMPING * pow(DAMPING_GROWTH, step), fitted) <= allowed)
                break;
    }
    for (int q = 0; q < data->mesh->element_points; q++)
        samples[q * data->stride] += mean + fitted[q];
}

/* The points are taken on the exact surface, on which the line was found. A map's mesh may lie just beside it. */
static rm_status_t sample_element(const mesh_t *mesh, const sampled_source_t *sampled, int count,
                                  const rule_point_t *points) {
    SCRATCH(scratch);
    oriented_point_t *oriented;
    double *weights, *values;
    NEW(&scratch, oriented, count);
    NEW(&scratch, weights, count);
    NEW(&scratch, values, (long)count * sampled->width);
    for (int q = 0; q < count; q++) {
        const patch_location_t exact = {mesh->patch, mesh->kind->exact_location(mesh, &points[q].location)};
        oriented[q] = location_oriented_point(mesh->model, &exact);
        weights[q] = patch_keeps(mesh_patch(mesh), exact.location.param) ? fabs(points[q].weight) : 0;
    }
    TRY(source_eval(sampled->source, sampled->name, sampled->width, false, count, oriented, values));

    cell_data_t data = {.mesh = mesh, .count = count, .points = points, .weights = weights};
    data.stride = sampled->width;
    for (int d = 0; d < 2; d++)
        data.order[d] = min_int(mesh_gauss_rules(mesh)[d].count, MOST_FIT_ORDER);
    data.terms = data.order[0] * data.order[1];
    const long first = element_first_point(mesh, mesh_element_at(mesh, &points[0].location));
    for (int k = 0; k < sampled->width; k++) {
        data.values = values + k;
        add_fit(&data, sampled->values + first * sampled->width + k);
    }
    return RM_OK;
}

/* The points of an element's parts follow each other in the rule. */
rm_status_t add_cut_cell_samples(run_t *run, const space_t *space, int patch, const sampled_source_t *sampled) {
    const mesh_t *mesh = &space->meshes[patch];
    if (!mesh_has_cut_cells(mesh))
        return RM_OK;
    const rule_point_t *points = space->cut_cells.points.items;
    int first = space->cut_cells.cells.items[mesh->cut_cells.first].points.first;
    for (int cell = mesh->cut_cells.first; cell < mesh->cut_cells.end; cell++) {
        const int end = space->cut_cells.cells.items[cell].points.end;
        if (cell + 1 < mesh->cut_cells.end &&
            mesh_element_at(mesh, &points[end].location) == mesh_element_at(mesh, &points[first].location))
            continue;
        TRY(run_poll(run));
        TRY(sample_element(mesh, sampled, end - first, points + first));
        first = end;
    }
    return RM_OK;
}
