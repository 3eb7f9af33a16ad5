/* dJ is the mean of (f / J)^(p - 1) df. The differences are taken of f alone, so they are as good at any sharpness.
 */
#include "sensitivity/failure_response.h"

#include "sensitivity/strain_load.h"

#include <string.h>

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

static bool failure_strain_rates(const void *adjoint, const point_results_t *results, double rates[STRAINS]) {
    face_weights_t weights;
    weigh_faces(adjoint, results, &weights);
    for (int k = 0; k < weights.count; k++)
        add_face_failure_rates(&results->section, weights.strengths, results->strain, weights.faces[k],
                               weights.weights[k], rates);
    return weights.count > 0;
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
    double strain[STRAINS]; /* of the motion */
    point_results_t results;
    face_weights_t weights;
} failure_point_t;

static void take_section(long index, failure_point_t *at) {
    memcpy(at->results.strain, at->strain, sizeof at->strain);
    solution_complete_strains(index, &at->results);
}

static double failure_work(void *context, const mesh_point_t *point, long index) {
    failure_point_t *at = context;
    const face_weights_t *weights = &at->weights;
    (void)point;
    take_section(index, at);
    double sum = 0;
    for (int k = 0; k < weights->count; k++)
        sum += weights->weights[k] *
               face_failure_index(&at->results.section, weights->strengths, at->results.strain, weights->faces[k]);
    return sum;
}

void add_failure_rates(const adjoint_t *adjoint, const form_sum_t *forms, const variation_t *variation,
                       const mesh_point_t *point, long index) {
    failure_point_t at;
    at.results.solution = form_sum_state(forms, 0);
    at.results.mesh_point = *point;
    form_sum_strain(forms, SOLUTION_VECTOR, at.strain);
    take_section(index, &at);
    weigh_faces(adjoint, &at.results, &at.weights);
    if (at.weights.count > 0)
        add_rates(variation, point, index, 1, failure_work, &at);
}
