/* Integrates M x against the functions of the other space, and solves for that load with the supports at rest. */
#include "modes/inverse_iteration.h"

#include "analysis/rounding_failure.h"
#include "analysis/statics.h"
#include "constraint/rigid_motion.h"
#include "modes/buckling.h"
#include "modes/vibration.h"

/* The inertia forces of an elastic mode balance, so a free shell may be held in the mean. */
static rm_status_t begin_vibration(pool_t *pool, const problem_t *problem, run_t *run,
                                   inverse_iteration_t *iteration) {
    load_case_t *load_case = &iteration->load_case;
    run_prepare(run, RM_PHASE_ASSEMBLY);
    TRY(sections_create(pool, run, iteration->discretisation->space, problem->sections, problem->shear_factor,
                        &iteration->sections));
    TRY(load_case_constrain(pool, run, problem, &iteration->sections, load_case));
    TRY(hold_rigid_motions(&load_case->constraints, true));
    iteration->term = mass_term(&iteration->sections);
    return discretisation_provide_system(iteration->discretisation, run, &iteration->sections,
                                         &load_case->constraints, &load_case->frames);
}

rm_status_t inverse_iteration_begin(pool_t *pool, const problem_t *problem, discretisation_t *discretisation,
                                    run_t *run, solution_kind_t kind, inverse_iteration_t *iteration) {
    iteration->discretisation = discretisation;
    if (kind == VIBRATION_MODE)
        return begin_vibration(pool, problem, run, iteration);
    TRY(solve_equilibrium(pool, problem, discretisation, run, &iteration->load_case, &iteration->loaded));
    iteration->term = prestress_term(&iteration->loaded);
    return sections_copy(pool, &iteration->loaded.sections, &iteration->sections);
}

typedef struct {
    const term_t *term;
    const solution_t *forcing;
    const space_t *space;
    integrand_t form;
    double (*nodal)[NODE_FIELDS];
} modal_load_t;

/* Writes the fields of the forcing at the same point of its own mesh, with their slopes in this point's frame. */
static void forcing_at(const solution_t *forcing, const mesh_point_t *point,
                       double fields[FIRST_ORDER][NODE_FIELDS]) {
    mesh_point_t there;
    mesh_point_like(forcing->space, point, &there);
    jet_t jets[2];
    there.mesh->kind->field_jets(there.mesh, solution_fields(forcing), &there, FIRST_ORDER, jets);
    for (int part = 0; part < 2; part++) {
        const int first = part * U_FIELDS;
        vec_copy(jets[part].d[JET_VALUE], fields[JET_VALUE] + first);
        for (int a = 0; a < 2; a++) {
            double *slope = fields[JET_D1 + a] + first;
            vec_scale(dot(point->point.e[a], there.point.e[0]), jets[part].d[JET_D1], slope);
            vec_add(dot(point->point.e[a], there.point.e[1]), jets[part].d[JET_D2], slope);
        }
    }
}

/* With B the form's operator and C its modulus: work = B^T C B fields. */
static void apply_form(const integrand_t *form, double fields[FIRST_ORDER][NODE_FIELDS],
                       double work[FIRST_ORDER][NODE_FIELDS]) {
    ASSERT(form->symmetric);
    double values[MAX_ROWS] = {0};
    for (int m = 0; m < form->rows; m++)
        for (int j = 0; j < FIRST_ORDER; j++)
            for (int f = 0; f < NODE_FIELDS; f++)
                values[m] += form->test.row[m][j][f] * fields[j][f];
    for (int m = 0; m < form->rows; m++) {
        double force = 0;
        for (int k = 0; k < form->rows; k++)
            force += form->modulus[m][k] * values[k];
        for (int j = 0; j < FIRST_ORDER; j++)
            for (int f = 0; f < NODE_FIELDS; f++)
                work[j][f] += force * form->test.row[m][j][f];
    }
}

static rm_status_t add_batch(void *context, const batch_t *batch) {
    modal_load_t *load = context;
    for (int i = 0; i < batch->count; i++) {
        const mesh_point_t *point = &batch->mesh_points[i];
        double fields[FIRST_ORDER][NODE_FIELDS];
        double work[FIRST_ORDER][NODE_FIELDS] = {{0}};
        forcing_at(load->forcing, point, fields);
        load->term->form(load->term, point, batch_index(batch, i), &load->form);
        apply_form(&load->form, fields, work);
        shapes_t shapes;
        shapes_with_slopes(load->space, point, &shapes);
        for (int k = 0; k < shapes.count; k++)
            for (int f = 0; f < NODE_FIELDS; f++)
                load->nodal[shapes.node[k]][f] +=
                    point->weight * (shapes.value[k] * work[JET_VALUE][f] + shapes.slope[0][k] * work[JET_D1][f] +
                                     shapes.slope[1][k] * work[JET_D2][f]);
    }
    return RM_OK;
}

static rm_status_t solve_for(run_t *run, const inverse_iteration_t *iteration, fields_view_t nodal,
                             solution_t *response) {
    system_t *system = iteration->discretisation->system;
    const nodal_frames_t *frames = &iteration->load_case.frames;
    SCRATCH(scratch);
    double *vector;
    NEW(&scratch, vector, system->linear.matrix.size);
    for (int node = 0; node < response->space->node_count; node++)
        frame_reduce(&frames->of[node], nodal[node], vector + frames->of[node].first);
    TRY(diagnose_rounding(system, &iteration->sections, frames, linear_solve(run, &system->linear, vector)));
    TRY(load_case_expand(system, &iteration->load_case, vector, false, response));
    for (int node = 0; node < response->space->node_count; node++)
        for (int f = 0; f < NODE_FIELDS; f++)
            response->energy += nodal[node][f] * response->fields[node][f] / 2;
    return RM_OK;
}

rm_status_t inverse_iteration_step(run_t *run, const inverse_iteration_t *iteration, const solution_t *forcing,
                                   solution_t *response) {
    space_t *space = iteration->discretisation->space;
    *response = (solution_t){.kind = forcing->kind, .space = space, .sections = iteration->sections};
    SCRATCH(scratch);
    modal_load_t load = {.term = &iteration->term, .forcing = forcing, .space = space};
    NEW(&scratch, load.nodal, space->node_count);
    for (int k = 0; k < space->model->patch_count; k++)
        TRY(for_quadrature_points_in_run(run, space, k, add_batch, &load));
    return solve_for(run, iteration, (fields_view_t)load.nodal, response);
}
