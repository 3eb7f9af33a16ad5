/* A callback's values, kept at the Gauss points. */
#include "space/quadrature_data.h"

#include "space/cut_cell_samples.h"

#include <string.h>

static rm_status_t add_batch(void *context, const batch_t *batch) {
    const sampled_source_t *sampled = context;
    const int width = sampled->width;
    if (batch->first_point < 0)
        return RM_OK;
    SCRATCH(scratch);
    double *values;
    NEW(&scratch, values, width * batch->count);
    TRY(source_eval(sampled->source, sampled->name, width, false, batch->count, batch->oriented_points, values));
    double *kept = sampled->values + width * batch->first_point;
    for (int i = 0; i < width * batch->count; i++)
        kept[i] += values[i];
    return RM_OK;
}

rm_status_t quadrature_data_add(pool_t *pool, run_t *run, const space_t *space, int patch,
                                const field_source_t *source, const char *name, quadrature_data_t *data) {
    ASSERT(data->width <= MAX_SAMPLED_WIDTH);
    if (!data->values)
        NEW(pool, data->values, data->width * space->points);
    sampled_source_t sampled = {source, name, data->width, data->values};
    if (!source->fn || !space->model->patches[patch].parent)
        return for_gauss_points(run, space, patch, add_batch, &sampled);
    TRY(for_quadrature_points_in_run(run, space, patch, add_batch, &sampled));
    return add_cut_cell_samples(run, space, patch, &sampled);
}

/* Returns the samples of the element that holds a location. */
static const double *element_samples(const quadrature_data_t *data, const mesh_t *mesh,
                                     const location_t *location) {
    return data->values + data->width * element_first_point(mesh, mesh_element_at(mesh, location));
}

jet_t quadrature_data_at(const space_t *space, const quadrature_data_t *data, const mesh_point_t *point,
                         long index) {
    if (index < 0) {
        const mesh_t *mesh = &space->meshes[point->patch];
        return mesh->kind->interpolate(mesh, point, data->width, element_samples(data, mesh, &point->location));
    }
    jet_t jet = {0};
    memcpy(jet.d[JET_VALUE], data->values + data->width * index, (size_t)data->width * sizeof(double));
    return jet;
}

void quadrature_data_range(const space_t *space, const quadrature_data_t *data, int patch,
                           const location_t *location, double range[2]) {
    const mesh_t *mesh = &space->meshes[patch];
    const double *samples = element_samples(data, mesh, location);
    range[0] = samples[0];
    range[1] = samples[0];
    for (int q = 1; q < mesh->element_points; q++) {
        range[0] = lesser(range[0], samples[data->width * q]);
        range[1] = greater(range[1], samples[data->width * q]);
    }
}

bool quadrature_data_equal(const space_t *space, const quadrature_data_t *a, const quadrature_data_t *b) {
    if (!a->values || !b->values)
        return a->values == b->values;
    return memcmp(a->values, b->values, (size_t)(a->width * space->points) * sizeof(double)) == 0;
}

rm_status_t quadrature_data_copy(pool_t *pool, const space_t *space, const quadrature_data_t *data,
                                 quadrature_data_t *copy) {
    *copy = *data;
    if (data->values)
        COPY(pool, copy->values, data->values, data->width * space->points);
    return RM_OK;
}

/* ---- The transposes */

/* The polynomial through a unit sample gives that sample's weight. A jet has room for several at once. */
void spread_over_element(const mesh_point_t *point, double rate, double *rates) {
    const mesh_t *mesh = point->mesh;
    ASSERT(mesh->element_points <= MAX_SHAPES);
    double units[MAX_SHAPES][MAX_SAMPLED_WIDTH];
    memset(units, 0, (size_t)mesh->element_points * sizeof *units);
    for (int first = 0; first < mesh->element_points; first += MAX_SAMPLED_WIDTH) {
        const int count = min_int(MAX_SAMPLED_WIDTH, mesh->element_points - first);
        for (int k = 0; k < count; k++)
            units[first + k][k] = 1;
        const jet_t weights = mesh->kind->interpolate(mesh, point, MAX_SAMPLED_WIDTH, units[0]);
        for (int k = 0; k < count; k++) {
            rates[first + k] += rate * weights.d[JET_VALUE][k];
            units[first + k][k] = 0;
        }
    }
}

static bool is_asked_at_gauss_points(const mesh_t *mesh, int element) {
    return mesh_patch(mesh)->parent ? element_is_whole(mesh, element) : element_is_kept(mesh, element);
}

long asked_point_count(const space_t *space, int patch) {
    const mesh_t *mesh = &space->meshes[patch];
    long count = 0;
    for (int element = 0; element < mesh_elements(mesh); element++)
        if (is_asked_at_gauss_points(mesh, element))
            count += mesh->element_points;
    if (!mesh_patch(mesh)->parent)
        return count;
    for (int cell = mesh->cut_cells.first; cell < mesh->cut_cells.end; cell++)
        count += space->cut_cells.cells.items[cell].points.end - space->cut_cells.cells.items[cell].points.first;
    return count;
}

rm_status_t spread_to_asked_points(const space_t *space, int patch, const double *asked, const double *rates,
                                   double *asked_rates) {
    const mesh_t *mesh = &space->meshes[patch];
    long count = 0;
    for (int element = 0; element < mesh_elements(mesh); element++) {
        if (!is_asked_at_gauss_points(mesh, element))
            continue;
        memcpy(asked_rates + count, rates + element_first_point(mesh, element),
               (size_t)mesh->element_points * sizeof *rates);
        count += mesh->element_points;
    }
    if (!mesh_patch(mesh)->parent)
        return RM_OK;
    return spread_to_cut_cell_points(space, patch, asked + count, rates, asked_rates + count);
}
