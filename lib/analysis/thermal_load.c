#include "analysis/thermal_load.h"

#include "analysis/stiffness.h"
#include "shell/thermal_strain.h"
#include "space/mixed_fields.h"

typedef struct {
    const sections_t *sections;
    thermal_load_t *load;
    term_t terms[MAX_TERMS];
    int count;
} heating_t;

static void add_term(const heating_t *heating, const term_t *term, const mesh_point_t *sample, long index,
                     const double free_strain[STRAINS]) {
    const space_t *space = heating->sections->space;
    integrand_t form = {0};
    shapes_t shapes;
    double work[FIRST_ORDER][NODE_FIELDS] = {{0}};
    term->form(term, sample, index, &form);
    const operator_t *trial = form.symmetric ? &form.test : &form.trial;
    for (int k = 0; k < STRAINS; k++) {
        double force = 0;
        for (int m = 0; m < STRAINS; m++)
            force += sample->weight * free_strain[m] * form.modulus[m][k];
        for (int i = 0; i < FIRST_ORDER * NODE_FIELDS; i++)
            work[i / NODE_FIELDS][i % NODE_FIELDS] += force * trial->row[k][i / NODE_FIELDS][i % NODE_FIELDS];
        heating->load->energy += form.symmetric ? force * free_strain[k] / 2 : 0;
    }
    if (form.symmetric)
        shapes_with_slopes(space, sample, &shapes);
    else
        force_shapes(&space->layers[term->trial_block].dof_maps[sample->patch], &sample->location, &shapes);
    for (int i = 0; i < shapes.count; i++)
        for (int f = 0; f < space->layers[term->trial_block].fields; f++)
            heating->load->nodal[shapes.node[i]][f] +=
                shapes.value[i] * work[JET_VALUE][f] +
                (form.symmetric ? shapes.slope[0][i] * work[JET_D1][f] + shapes.slope[1][i] * work[JET_D2][f] : 0);
}

static rm_status_t add_batch(void *context, const batch_t *batch) {
    const heating_t *heating = context;
    for (int i = 0; i < batch->count; i++) {
        const section_t section = sections_at(heating->sections, &batch->samples[i], batch_index(batch, i), NULL);
        double free_strain[STRAINS] = {0};
        subtract_free_strain(&section, &batch->samples[i].point, free_strain);
        for (int m = 0; m < STRAINS; m++)
            free_strain[m] = -free_strain[m];
        for (int t = 0; t < heating->count; t++)
            add_term(heating, &heating->terms[t], &batch->samples[i], batch_index(batch, i), free_strain);
    }
    return RM_OK;
}

rm_status_t thermal_load_create(pool_t *pool, run_t *run, const sections_t *sections, thermal_load_t *load) {
    heating_t heating = {.sections = sections, .load = load};
    *load = (thermal_load_t){0};
    if (!sections->temperature.values)
        return RM_OK;
    heating.count = strain_terms(sections, heating.terms);
    NEW(pool, load->nodal, sections->space->node_count);
    for (int k = 0; k < sections->space->model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, sections->space, k, add_batch, &heating));
    return RM_OK;
}
