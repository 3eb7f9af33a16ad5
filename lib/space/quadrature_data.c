#include "space/quadrature_data.h"

#include <string.h>

typedef struct {
    const field_source_t *source;
    const char *name;
    const quadrature_data_t *sampled;
} sampling_t;

static rm_status_t add_batch(void *context, const batch_t *batch) {
    const sampling_t *sampling = context;
    const int width = sampling->sampled->width;
    SCRATCH(scratch);
    double *values;
    NEW(&scratch, values, width * batch->count);
    TRY(source_eval(sampling->source, sampling->name, width, false, batch->count, batch->oriented_points, values));
    for (int i = 0; i < width * batch->count; i++)
        sampling->sampled->values[width * batch->first_point + i] += values[i];
    return RM_OK;
}

rm_status_t quadrature_data_add(pool_t *pool, run_t *run, const space_t *space, int patch,
                                const field_source_t *source, const char *name, quadrature_data_t *sampled) {
    if (!sampled->values)
        NEW(pool, sampled->values, sampled->width * space->points);
    return for_gauss_points(run, space, patch, add_batch, &(sampling_t){source, name, sampled});
}

/* Returns the number of the first Gauss point of the element that holds a location. */
static long first_point_at(const mesh_t *mesh, const location_t *location) {
    if (mesh->trace)
        return mesh->first_point + (long)location->cell * mesh_element_points(mesh);
    return mesh_first_point(mesh, location->span);
}

/* The Lagrange polynomials along each axis of an element, with their slopes by its parameter or coordinate. */
typedef struct {
    int count[3];
    double value[3][MAX_GAUSS], slope[3][MAX_GAUSS];
} lagrange_t;

static void lagrange_at(const mesh_t *mesh, const location_t *location, lagrange_t *at) {
    double t[3] = {0};
    *at = (lagrange_t){.count = {1, 1, 1}, .value = {[2] = {1}}};
    if (mesh->trace)
        grid_local(mesh->trace, &mesh->trace->cells.items[location->cell], location->x, t);
    for (int d = 0; d < (mesh->trace ? 3 : 2); d++) {
        const double *span = mesh->trace ? t : mesh->surface.basis[d].breaks + location->span[d];
        const double width = mesh->trace ? mesh->trace->h[d] : span[1] - span[0];
        at->count[d] = mesh->rule[d % 2].count;
        gauss_lagrange(&mesh->rule[d % 2], mesh->trace ? t[d] : (location->param[d] - span[0]) / width,
                       at->value[d], at->slope[d]);
        for (int i = 0; i < at->count[d]; i++)
            at->slope[d][i] /= width;
    }
}

jet_t quadrature_data_at(const space_t *space, const quadrature_data_t *sampled, const mesh_point_t *sample,
                         long index) {
    const mesh_t *mesh = &space->meshes[sample->patch];
    jet_t jet = {0};
    if (index >= 0) {
        memcpy(jet.d[JET_VALUE], sampled->values + sampled->width * index, (size_t)sampled->width * sizeof(double));
        return jet;
    }
    lagrange_t at;
    lagrange_at(mesh, &sample->location, &at);
    const double *given = sampled->values + sampled->width * first_point_at(mesh, &sample->location);
    for (int q = 0; q < mesh_element_points(mesh); q++, given += sampled->width) {
        const int i = q % at.count[0], j = q / at.count[0] % at.count[1], k = q / at.count[0] / at.count[1];
        const double x = at.value[0][i], y = at.value[1][j], z = at.value[2][k];
        const double gradient[3] = {at.slope[0][i] * y * z, x * at.slope[1][j] * z, x * y * at.slope[2][k]};
        for (int c = 0; c < sampled->width; c++) {
            jet.d[JET_VALUE][c] += given[c] * x * y * z;
            for (int a = 0; a < 2; a++)
                jet.d[JET_D1 + a][c] +=
                    given[c] * (sample->implicit ? dot(sample->point.e[a], gradient) : gradient[a]);
        }
    }
    if (!sample->implicit)
        chart_to_surface(&sample->chart, FIRST_ORDER, &jet);
    return jet;
}

void quadrature_data_range(const space_t *space, const quadrature_data_t *sampled, int patch,
                           const location_t *location, double range[2]) {
    const mesh_t *mesh = &space->meshes[patch];
    const double *given = sampled->values + sampled->width * first_point_at(mesh, location);
    range[0] = range[1] = *given;
    for (int q = 1; q < mesh_element_points(mesh); q++) {
        range[0] = lesser(range[0], given[sampled->width * q]);
        range[1] = greater(range[1], given[sampled->width * q]);
    }
}

bool quadrature_data_equal(const space_t *space, const quadrature_data_t *a, const quadrature_data_t *b) {
    return !a->values || !b->values
               ? a->values == b->values
               : memcmp(a->values, b->values, (size_t)(a->width * space->points) * sizeof(double)) == 0;
}

rm_status_t quadrature_data_copy(pool_t *pool, const space_t *space, const quadrature_data_t *sampled,
                                 quadrature_data_t *copy) {
    *copy = *sampled;
    if (sampled->values)
        COPY(pool, copy->values, sampled->values, sampled->width * space->points);
    return RM_OK;
}
