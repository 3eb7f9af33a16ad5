/* The chain rule through the callbacks of the thickness, the fibre direction and the temperature. */
#include "shape/sample_rates.h"

#include "sensitivity/section_gradient.h"
#include "shape/point_sets.h"

static bool is_temperature_callback(const load_t *load, int patch) {
    return load->kind == RM_LOAD_TEMPERATURE && load->source.fn && (load->where == patch || load->where == RM_ALL);
}

bool has_temperature_callback(const loads_t *loads, int patch) {
    for (int l = 0; l < loads->spread.count; l++)
        if (is_temperature_callback(&loads->spread.items[l], patch))
            return true;
    return false;
}

/* On a whole patch the callback is asked at the Gauss points, in their order. */
rm_status_t thickness_rates_create(pool_t *pool, const adjoint_t *adjoint, int patch, double **rates) {
    const int count = adjoint->samples.first[patch + 1] - adjoint->samples.first[patch];
    *rates = NULL;
    if (count == 0)
        return RM_OK;
    NEW(pool, *rates, count);
    const int number = patch_number(adjoint->solution.space->model, patch);
    return section_gradient(adjoint, RM_DESIGN_THICKNESS_SAMPLES, number, count, *rates);
}

/* One callback, with the derivatives with respect to each of its values. */
typedef struct {
    const field_source_t *source;
    const char *name;
    int width;
    const sample_rates_t *rates;
    const double *(*pick)(const sample_rates_t *rates);
} weighted_source_t;

static const double *pick_thickness(const sample_rates_t *rates) {
    return &rates->thickness;
}

static const double *pick_fibre(const sample_rates_t *rates) {
    return rates->fibre;
}

static const double *pick_temperature(const sample_rates_t *rates) {
    return rates->temperature;
}

static rm_status_t source_work(const void *context, const batch_t *batch, double *work) {
    const weighted_source_t *weighted = context;
    const int width = weighted->width;
    SCRATCH(scratch);
    double *values;
    NEW(&scratch, values, width * batch->count);
    TRY(source_eval(weighted->source, weighted->name, width, false, batch->count, batch->oriented_points, values));
    for (int i = 0; i < batch->count; i++) {
        const double *rates = weighted->pick(&weighted->rates[i]);
        work[i] = 0;
        for (int k = 0; k < width; k++)
            work[i] += rates[k] * values[i * width + k];
    }
    return RM_OK;
}

static rm_status_t add_source_rates(const batch_t *batch, weighted_source_t weighted, jet_t *rates) {
    return add_differences(batch, MOVES_POSITION | MOVES_NORMAL, source_work, &weighted, rates);
}

rm_status_t add_callback_rates(const adjoint_t *adjoint, const batch_t *batch, const sample_rates_t *of_samples,
                               jet_t *rates) {
    const section_assignment_t *assignment = &adjoint->solution.sections.of[batch->patch];
    if (has_thickness_callback(assignment))
        TRY(add_source_rates(
            batch, (weighted_source_t){&assignment->thickness, "thickness", 1, of_samples, pick_thickness}, rates));
    if (adjoint->response.kind == RM_RESPONSE_MASS)
        return RM_OK;
    if (has_fibre_callback(assignment))
        TRY(add_source_rates(
            batch, (weighted_source_t){&assignment->fibre, "fibre direction", 3, of_samples, pick_fibre}, rates));
    const loads_t *loads = &adjoint->solution.loads;
    for (int l = 0; l < loads->spread.count; l++) {
        const load_t *load = &loads->spread.items[l];
        const weighted_source_t weighted = {&load->source, load_name(load->kind), 2, of_samples, pick_temperature};
        if (is_temperature_callback(load, batch->patch))
            TRY(add_source_rates(batch, weighted, rates));
    }
    return RM_OK;
}
