/* Integrates f = (free strain) . modulus . (trial operator) for each term whose test operator is the strain. */
#include "assembly/thermal_load.h"

#include "assembly/stiffness.h"
#include "shell/thermal_strain.h"
#include "space/mixed_fields.h"

typedef struct {
    const sections_t *sections;
    thermal_load_t *load;
    term_t terms[MAX_TERMS];
    int count;
} thermal_assembly_t;

/* Writes the resultants that the free strain would cause in a form, times the point's weight. */
static void thermal_forces(const integrand_t *form, double weight, const double free_strain[STRAINS],
                           double forces[STRAINS]) {
    for (int k = 0; k < STRAINS; k++) {
        forces[k] = 0;
        for (int m = 0; m < STRAINS; m++)
            forces[k] += weight * free_strain[m] * form->modulus[m][k];
    }
}

/* Adds the forces' work on each term of the jet of each field. */
static void add_work(const operator_t *trial, const double forces[STRAINS], double work[FIRST_ORDER][NODE_FIELDS]) {
    for (int k = 0; k < STRAINS; k++)
        for (int j = 0; j < FIRST_ORDER; j++)
            for (int f = 0; f < NODE_FIELDS; f++)
                work[j][f] += forces[k] * trial->row[k][j][f];
}

static void add_term(const thermal_assembly_t *assembly, const term_t *term, const mesh_point_t *mesh_point,
                     long index, const double free_strain[STRAINS]) {
    const space_t *space = assembly->sections->space;
    const bool on_shell = term->trial_block == SHELL_BLOCK; /* or else on mixed forces, which have no slopes */
    integrand_t form = {0};
    term->form(term, mesh_point, index, &form);
    double forces[STRAINS];
    thermal_forces(&form, mesh_point->weight, free_strain, forces);
    double work[FIRST_ORDER][NODE_FIELDS] = {{0}};
    add_work(on_shell ? &form.test : &form.trial, forces, work);
    shapes_t shapes;
    if (on_shell) {
        for (int k = 0; k < STRAINS; k++)
            assembly->load->energy += forces[k] * free_strain[k] / 2;
        shapes_with_slopes(space, mesh_point, &shapes);
    } else {
        force_shapes(&space->field_blocks[term->trial_block].dof_maps[mesh_point->patch], &mesh_point->location,
                     &shapes);
    }
    for (int i = 0; i < shapes.count; i++)
        for (int f = 0; f < space->field_blocks[term->trial_block].fields; f++) {
            double force = shapes.value[i] * work[JET_VALUE][f];
            if (on_shell)
                force += shapes.slope[0][i] * work[JET_D1][f] + shapes.slope[1][i] * work[JET_D2][f];
            assembly->load->nodal[shapes.node[i]][f] += force;
        }
}

static rm_status_t add_batch(void *context, const batch_t *batch) {
    const thermal_assembly_t *assembly = context;
    for (int i = 0; i < batch->count; i++) {
        const section_t section =
            sections_at(assembly->sections, &batch->mesh_points[i], batch_index(batch, i), NULL);
        double free_strain[STRAINS] = {0};
        subtract_free_strain(&section, &batch->mesh_points[i].point, free_strain);
        for (int m = 0; m < STRAINS; m++)
            free_strain[m] = -free_strain[m];
        for (int t = 0; t < assembly->count; t++)
            if (term_acts_on(assembly->sections->space, &assembly->terms[t], batch->patch))
                add_term(assembly, &assembly->terms[t], &batch->mesh_points[i], batch_index(batch, i), free_strain);
    }
    return RM_OK;
}

rm_status_t thermal_load_create(pool_t *pool, run_t *run, const sections_t *sections, thermal_load_t *load) {
    thermal_assembly_t assembly = {.sections = sections, .load = load};
    *load = (thermal_load_t){0};
    if (!sections->temperature.values)
        return RM_OK;
    assembly.count = strain_terms(sections, assembly.terms);
    NEW(pool, load->nodal, sections->space->node_count);
    for (int k = 0; k < sections->space->model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, sections->space, k, add_batch, &assembly));
    return RM_OK;
}
