/* dJ is the mean of (f / J)^(p - 1) df. The differences are taken of f alone, so they are as good at any sharpness.
 */
#include "sensitivity/failure_response.h"

#include "sensitivity/strain_load.h"
#include "shell/thermal_strain.h"

#include <string.h>

/* Relative to the strain on the faces. A ply's index bends some thirty times as sharply as a material's. */
static const double STRAIN_STEP = 1e-6;
/* A face whose (f / J)^(p - 1) is less changes no sum by more than rounding does, as the mean of those is over 1.
 */
static const double NEGLIGIBLE_WEIGHT = 1e-16;

/* ---- The value */

/* The sum of weight (f / greatest)^p, which cannot overflow. */
typedef struct {
    const adjoint_t *adjoint;
    double greatest, sum, area;
} power_sum_t;

static void add_power(double weight, double index, power_sum_t *powers) {
    const double p = powers->adjoint->response.sharpness;
    if (index > powers->greatest) {
        powers->sum *= pow(powers->greatest / index, p);
        powers->greatest = index;
    }
    if (index > 0)
        powers->sum += weight * pow(index / powers->greatest, p);
}

/* A cut cell may have weights below 0, which a high power would let outweigh the others. */
static double area_of_point(const mesh_point_t *point) {
    return fabs(point->weight);
}

static rm_status_t add_batch_powers(void *context, const batch_t *batch) {
    power_sum_t *powers = context;
    const solution_t *solution = &powers->adjoint->solution;
    for (int i = 0; i < batch->count; i++) {
        point_results_t results;
        results.mesh_point = batch->mesh_points[i];
        solution_complete_results(solution, batch_index(batch, i), true, &results);
        const double area = area_of_point(&results.mesh_point);
        const int faces = section_faces(&results.section);
        powers->area += area;
        for (int face = 0; face < faces; face++)
            add_power(area / faces,
                      face_failure_index(&results.section, solution->strengths[batch->patch], results.strain, face),
                      powers);
    }
    return RM_OK;
}

/* ---- Its derivatives */

/* dJ / df on the faces of one point. */
typedef struct {
    const strengths_t *strengths;
    int count; /* of those that are not negligible */
    int faces[MOST_FACES];
    double weights[MOST_FACES];
} face_weights_t;

static void weigh_faces(const adjoint_t *adjoint, const point_results_t *results, face_weights_t *weights) {
    const int faces = section_faces(&results->section);
    const double share = area_of_point(&results->mesh_point) / (faces * adjoint->area);
    weights->strengths = adjoint->solution.strengths[results->mesh_point.patch];
    weights->count = 0;
    for (int face = 0; face < faces; face++) {
        const double index = face_failure_index(&results->section, weights->strengths, results->strain, face);
        const double weight = index > 0 ? pow(index / adjoint->value, adjoint->response.sharpness - 1) : 0;
        if (weight < NEGLIGIBLE_WEIGHT)
            continue;
        weights->faces[weights->count] = face;
        weights->weights[weights->count] = share * weight;
        weights->count++;
    }
}

static double weighted_indices(const face_weights_t *weights, const section_t *section, const double *strain) {
    double sum = 0;
    for (int k = 0; k < weights->count; k++)
        sum += weights->weights[k] * face_failure_index(section, weights->strengths, strain, weights->faces[k]);
    return sum;
}

/* A ply is stressed by the thermal strain that its neighbours deny it, even where the elastic strain is 0. */
static double strain_on_faces(const point_results_t *results) {
    double thermal[STRAINS];
    flat_free_strain(&results->section, results->section.temperature, thermal);
    const double bending = norm(results->strain + BENDING) + norm(thermal + BENDING);
    return norm(results->strain + MEMBRANE) + norm(thermal + MEMBRANE) + results->section.thickness * bending;
}

/* The transverse shear has no part in the index. */
static bool failure_strain_rates(const void *adjoint, const point_results_t *results, double rates[STRAINS]) {
    face_weights_t weights;
    weigh_faces(adjoint, results, &weights);
    const double size = strain_on_faces(results);
    if (weights.count == 0 || size == 0)
        return false;
    double strain[STRAINS];
    memcpy(strain, results->strain, sizeof strain);
    for (int m = 0; m < SHEAR; m++) {
        const double step = STRAIN_STEP * (is_bending_row(m) ? size / results->section.thickness : size);
        strain[m] = results->strain[m] + step;
        const double ahead = weighted_indices(&weights, &results->section, strain);
        strain[m] = results->strain[m] - step;
        const double behind = weighted_indices(&weights, &results->section, strain);
        strain[m] = results->strain[m];
        rates[m] += (ahead - behind) / (2 * step);
    }
    return true;
}

rm_status_t failure_load(pool_t *pool, run_t *run, adjoint_t *adjoint, fields_view_t *nodal) {
    const solution_t *solution = &adjoint->solution;
    const model_t *model = solution->space->model;
    for (int k = 0; k < model->patch_count; k++)
        TRY(strengths_check(solution->strengths[k], solution->sections.of[k].layup, patch_number(model, k)));
    power_sum_t powers = {.adjoint = adjoint};
    for (int k = 0; k < model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, solution->space, k, add_batch_powers, &powers));
    adjoint->area = powers.area;
    adjoint->value = powers.greatest * pow(powers.sum / powers.area, 1 / adjoint->response.sharpness);
    return strain_load_create(pool, run, solution, failure_strain_rates, adjoint, nodal);
}

/* One point of the solution, with the varied sections. */
typedef struct {
    solution_t solution;
    point_results_t results;
    face_weights_t weights;
} failure_point_t;

static double failure_work(void *context, const mesh_point_t *point, long index) {
    failure_point_t *at = context;
    (void)point;
    solution_complete_strains(index, &at->results);
    return weighted_indices(&at->weights, &at->results.section, at->results.strain);
}

void add_failure_rates(const adjoint_t *adjoint, const variation_t *variation, const mesh_point_t *point,
                       long index) {
    failure_point_t at;
    at.results.mesh_point = *point;
    solution_complete_results(&adjoint->solution, index, true, &at.results);
    weigh_faces(adjoint, &at.results, &at.weights);
    if (at.weights.count == 0)
        return;
    at.solution = adjoint->solution;
    at.solution.sections = variation->varied;
    at.results.solution = &at.solution;
    add_rates(variation, point, index, 1, failure_work, &at);
}
