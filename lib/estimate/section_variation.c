/* Over two neighbouring elements, smooth splines follow about as much as one polynomial of a low degree does. So
 * each line of samples through such a pair is fitted by one, and what is left counts. */
#include "estimate/section_variation.h"

#include "mesh/tracefem_basis.h"

/* The fit has two degrees less than the mesh, and at least this. A cubic leaves 0.07 of a span of a step's square,
 * and splines leave 0.1. */
enum { LEAST_FIT_DEGREE = 3 };
static const double SPLINES_PER_FIT = 1.5;
/* The values of a sample: up to three that change the stiffness in proportion, and the temperature's two. */
enum { TEMPERATURE = 3, SAMPLE_VALUES = 5, MOST_LINE_POINTS = 2 * MAX_GAUSS };

/* Two elements that follow each other along one axis of their Gauss points. */
typedef struct {
    int elements[2];
    double share; /* of the first in their length */
    const gauss_t *rule;
    int stride; /* of the Gauss points' numbers along the axis */
} element_pair_t;

/* Returns false for a thickness that is not above 0, which may stand beyond the boundary. */
static bool read_sample(const sections_t *sections, int patch, long point, double values[SAMPLE_VALUES]) {
    const section_assignment_t *assignment = &sections->of[patch];
    if (sections->temperature.values)
        for (int k = 0; k < 2; k++)
            values[TEMPERATURE + k] = sections->temperature.values[2 * point + k];
    if (assignment->layup && assignment->fibre.fn) {
        vec_copy(sections->fibre.values + 3 * point, values);
        normalise(values);
        vec_scale(ANGLE_POWER, values, values);
    } else if (!assignment->layup && assignment->thickness.fn) {
        if (sections->thickness.values[point] <= 0)
            return false;
        values[0] = THICKNESS_POWER * log(sections->thickness.values[point]);
    }
    return true;
}

/* The weights, which sum to 1, and the orthonormal Legendre polynomials, at the points of a line through a pair. */
typedef struct {
    int count, degree;
    double weights[MOST_LINE_POINTS];
    double legendre[MAX_ORDER][MOST_LINE_POINTS];
} line_fit_t;

static void prepare_fit(const element_pair_t *pair, line_fit_t *fit) {
    const gauss_t *rule = pair->rule;
    const double ranges[2][2] = {{-1, 2 * pair->share - 1}, {2 * pair->share - 1, 1}};
    fit->count = 2 * rule->count;
    fit->degree = min_int(max_int(LEAST_FIT_DEGREE, rule->count - 3), rule->count - 1);
    for (int side = 0; side < 2; side++)
        for (int q = 0; q < rule->count; q++) {
            const int i = side * rule->count + q;
            const double x = lerp(ranges[side], rule->point[q]);
            fit->weights[i] = rule->weight[q] * (ranges[side][1] - ranges[side][0]) / 2;
            double previous = 0;
            double current = 1;
            for (int n = 0; n <= fit->degree; n++) {
                fit->legendre[n][i] = sqrt(2 * n + 1) * current;
                const double next = ((2 * n + 1) * x * current - n * previous) / (n + 1);
                previous = current;
                current = next;
            }
        }
}

/* Returns the mean square of what the fit leaves of value k. It works on the samples in place. */
static double left_by_fit(const line_fit_t *fit, int k, double samples[][SAMPLE_VALUES]) {
    for (int n = 0; n <= fit->degree; n++) {
        double coefficient = 0;
        for (int i = 0; i < fit->count; i++)
            coefficient += fit->weights[i] * fit->legendre[n][i] * samples[i][k];
        for (int i = 0; i < fit->count; i++)
            samples[i][k] -= coefficient * fit->legendre[n][i];
    }
    double square = 0;
    for (int i = 0; i < fit->count; i++)
        square += fit->weights[i] * samples[i][k] * samples[i][k];
    return square;
}

/* Adds the pair's mean squares to direction d of both elements, times a factor. */
static void add_pair(const sections_t *sections, const mesh_t *mesh, const element_pair_t *pair, int d,
                     double factor, fast_variation_t *elements) {
    const int count = pair->rule->count;
    const double per_line = factor * SPLINES_PER_FIT * count / mesh->element_points;
    line_fit_t fit = {0};
    prepare_fit(pair, &fit);
    for (int start = 0; start < mesh->element_points; start++) {
        if (start / pair->stride % count != 0)
            continue;
        double samples[MOST_LINE_POINTS][SAMPLE_VALUES] = {{0}};
        bool is_valid = true;
        for (int side = 0; side < 2; side++)
            for (int q = 0; q < count; q++) {
                const long point = element_first_point(mesh, pair->elements[side]) + start + (long)q * pair->stride;
                is_valid &= read_sample(sections, mesh->patch, point, samples[side * count + q]);
            }
        if (!is_valid)
            continue;
        for (int k = 0; k < SAMPLE_VALUES; k++) {
            const double square = per_line * left_by_fit(&fit, k, samples);
            for (int side = 0; side < 2; side++) {
                fast_variation_t *entry = &elements[pair->elements[side]];
                *(k < TEMPERATURE ? &entry->stiffness[d] : &entry->temperature[d][k - TEMPERATURE]) += square;
            }
        }
    }
}

/* The strains may jump at a C0 line, so no pair lies across one. */
static void add_spline_pairs(const sections_t *sections, const mesh_t *mesh, int d, fast_variation_t *elements) {
    const basis_t *basis = &mesh_surface(mesh)->basis[d];
    const gauss_t *rules = mesh_gauss_rules(mesh);
    const int step[2] = {1, mesh->elements_along[0]};
    for (int span = 1; span < basis->spans; span++) {
        if (basis_interpolates(basis, span))
            continue;
        const double before = knot_span_width(basis, span - 1);
        for (int row = 0; row < mesh->elements_along[1 - d]; row++) {
            const int second = span * step[d] + row * step[1 - d];
            const element_pair_t pair = {{second - step[d], second},
                                         before / (before + knot_span_width(basis, span)),
                                         &rules[d],
                                         d == 0 ? 1 : rules[0].count};
            if (element_is_kept(mesh, pair.elements[0]) && element_is_kept(mesh, pair.elements[1]))
                add_pair(sections, mesh, &pair, d, 1, elements);
        }
    }
}

static void add_grid_pairs(const sections_t *sections, const mesh_t *mesh, fast_variation_t *elements) {
    const tracefem_t *own = tracefem_of(mesh);
    const int strides[3] = {1, own->rule.count, own->rule.count * own->rule.count};
    for (int cell = 0; cell < own->grid.cells.count; cell++)
        for (int axis = 0; axis < 3; axis++) {
            const int *index = own->grid.cells.items[cell].index;
            int next[3] = {index[0], index[1], index[2]};
            next[axis]++;
            const element_pair_t pair = {
                {cell, grid_hash_find(&own->grid.table, next)}, 0.5, &own->rule, strides[axis]};
            if (pair.elements[1] < 0)
                continue;
            for (int d = 0; d < 2; d++)
                add_pair(sections, mesh, &pair, d, 0.5, elements);
        }
}

void add_fast_variation(const sections_t *sections, int patch, fast_variation_t *elements) {
    const mesh_t *mesh = &sections->space->meshes[patch];
    if (!mesh_is_parametric(mesh)) {
        add_grid_pairs(sections, mesh, elements);
        return;
    }
    for (int d = 0; d < 2; d++)
        add_spline_pairs(sections, mesh, d, elements);
}
