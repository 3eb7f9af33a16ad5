/* Integrates the preload's stiffness and the mass between each body's six rigid motions, and looks at the part that
 * is free. The geometric stiffness knows only the effective membrane forces, while a rigid rotation turns all of
 * the section's forces. So the stiffness is found both ways. */
#include "modes/free_preload.h"

#include "analysis/point_results.h"
#include "base/eigen.h"
#include "constraint/free_motions.h"
#include "constraint/rigid_motion.h"
#include "shell/thermal_strain.h"

#include <string.h>

/* Of the preload's forces. A motion with less stiffness is neutral: loads balance only to a tenth of this. */
static const double NEUTRAL_SHARE = 1e-3;
/* Of G t. Forces count as at least this, so that those which are only rounding leave each motion neutral. */
static const double LEAST_FORCE_SHARE = 1e-9;
/* The two stiffnesses of a motion that swings may differ by this share, which is 1% of its frequency. */
static const double SWING_TOLERANCE = 0.02;
/* The shell yields to the loads as they turn, which lowers a neutral eigenvalue. This many times its own stiffness
 * and this share of the preload's forces leave room for that. */
static const double MARGIN_FACTOR = 4;
static const double MARGIN_SHARE = 0.05;

/* A form between rigid motions: a translation, and a rotation times the body's size about its centre. */
typedef struct {
    double c[WRENCH][WRENCH];
} rigid_form_t;

typedef struct {
    rigid_form_t modelled, exact; /* the stiffness that the preload adds */
    rigid_form_t mass;
    double forces; /* the integral of the size of the preload's forces, as a stiffness */
} body_forms_t;

typedef struct {
    load_stiffness_t held; /* on Cartesian fields */
    int *first_linked;     /* of each of the space's bodies: the one that stands for all that move with it */
    body_forms_t *bodies;
} body_integrals_t;

/* The free motions of a body, with all that its connectors tie to it. */
typedef struct {
    int body, count;
    bool is_linked;
    double motion[WRENCH][WRENCH];
} free_body_t;

/* ---- The integrals */

static field_jet_t rigid_fields(const body_t *body, const local_geometry_t *point, int motion) {
    field_jet_t fields = {0};
    if (motion < U_FIELDS) {
        fields.d[JET_VALUE][motion] = 1;
        return fields;
    }
    double rotation[3] = {0};
    double arm[3];
    rotation[motion - U_FIELDS] = 1 / body->size;
    vec_sub(point->x, body->centre, arm);
    cross(rotation, arm, fields.d[JET_VALUE]);
    for (int a = 0; a < 2; a++)
        cross(rotation, point->e[a], fields.d[JET_D1 + a]);
    for (int j = 0; j < FIRST_ORDER; j++)
        cross(rotation, point->n.d[j], fields.d[j] + U_FIELDS);
    return fields;
}

static void add_form(double weight, const integrand_t *form, const field_jet_t fields[WRENCH], rigid_form_t *sum) {
    for (int i = 0; i < WRENCH; i++) {
        field_jet_t work = {0};
        add_form_work(form, &fields[i], &work);
        for (int k = 0; k < WRENCH; k++)
            for (int j = 0; j < FIRST_ORDER; j++)
                for (int f = 0; f < NODE_FIELDS; f++)
                    sum->c[i][k] += weight * work.d[j][f] * fields[k].d[j][f];
    }
}

/* The forces across a cut normal to e_b are n_real_ab e_a + q_b n, and the rotation turns e_a into D_a u and n into
 * w. */
static void add_turned_forces(double weight, const resultants_t *resultants, const field_jet_t fields[WRENCH],
                              rigid_form_t *sum) {
    for (int i = 0; i < WRENCH; i++)
        for (int b = 0; b < 2; b++) {
            double turned[3];
            vec_scale(resultants->q[b], fields[i].d[JET_VALUE] + U_FIELDS, turned);
            for (int a = 0; a < 2; a++)
                vec_add(resultants->n_real.c[a][b], fields[i].d[JET_D1 + a], turned);
            for (int k = 0; k < WRENCH; k++) {
                const double half = weight * dot(turned, fields[k].d[JET_D1 + b]) / 2;
                sum->c[i][k] += half;
                sum->c[k][i] += half;
            }
        }
}

/* The resultants are those about the surface, so a pressure on it has no arm. */
static void add_moving_loads(const load_stiffness_t *held, const mesh_point_t *point, long index,
                             const section_t *section, const field_jet_t fields[WRENCH], rigid_form_t *sum) {
    const double weight = held->factor * point->weight;
    if (held->pressure.values) {
        integrand_t form = {0};
        form_follower_pressure(held->method, &point->point, 0, follower_pressure_at(held, point, index), &form);
        add_form(weight, &form, fields, sum);
    }
    if (held->spins) {
        integrand_t form = {0};
        form_spin_softening(held->method, &point->point, section, &held->spins[point->patch], 1, &form);
        add_form(weight, &form, fields, sum);
    }
}

/* A thermal strain counts with the force that would undo it, as what it leaves may be only noise. */
static double force_size(const section_t *section, const resultants_t *resultants) {
    double thermal[STRAINS];
    flat_free_strain(section, section->temperature, thermal);
    const double(*N)[2] = resultants->n_real.c;
    return fabs(N[0][0]) + fabs(N[1][1]) + fabs(N[0][1]) + hypot(resultants->q[0], resultants->q[1]) +
           section_shear_scale(section) * (norm(thermal + MEMBRANE) + LEAST_FORCE_SHARE);
}

static void add_point(const body_integrals_t *integrals, const mesh_point_t *point, long index) {
    const model_t *model = integrals->held.solution->space->model;
    const int body = integrals->first_linked[model_body(model, point->patch, &point->location)];
    body_forms_t *forms = &integrals->bodies[body];
    field_jet_t fields[WRENCH];
    for (int i = 0; i < WRENCH; i++)
        fields[i] = rigid_fields(&model->bodies[body], &point->point, i);
    const term_sum_t terms = load_stiffness_terms(&integrals->held);
    for (int t = 0; t < terms.count; t++) {
        integrand_t form = {0};
        terms.items[t].form(&terms.items[t], point, index, &form);
        add_form(point->weight, &form, fields, &forms->modelled);
    }
    point_results_t results = {.mesh_point = *point};
    solution_complete_results(integrals->held.solution, index, true, &results);
    const resultants_t resultants = section_resultants(&results.section, &point->point, results.strain);
    add_turned_forces(point->weight, &resultants, fields, &forms->exact);
    add_moving_loads(&integrals->held, point, index, &results.section, fields, &forms->exact);
    forms->forces += point->weight * force_size(&results.section, &resultants) / pow(model->bodies[body].size, 2);
    integrand_t mass = {0};
    form_mass(integrals->held.method, &results.section, &point->point, &mass);
    add_form(point->weight, &mass, fields, &forms->mass);
}

static rm_status_t add_batch(void *context, const batch_t *batch) {
    for (int i = 0; i < batch->count; i++)
        add_point(context, &batch->mesh_points[i], batch_index(batch, i));
    return RM_OK;
}

static int attached_body(const body_integrals_t *integrals, const attachment_t *at) {
    const space_t *space = integrals->held.solution->space;
    if (at->reference != ON_SHELL)
        return integrals->first_linked[reference_body(space, at->reference)];
    return integrals->first_linked[model_body(space->model, at->on_patch.patch, &at->on_patch.location)];
}

static void add_point_term(const body_t *body, const point_term_t *term, double factor, rigid_form_t *sum) {
    double arm[3];
    double moved[WRENCH][WRENCH] = {{0}};
    vec_sub(term->at.x, body->centre, arm);
    for (int i = 0; i < WRENCH; i++) {
        moved[i][i] = i < U_FIELDS ? 1 : 1 / body->size;
        cross_add(1, moved[i] + 3, arm, moved[i]);
    }
    for (int i = 0; i < WRENCH; i++)
        for (int k = 0; k < WRENCH; k++)
            for (int a = 0; a < 3; a++)
                sum->c[i][k] += factor * (moved[i][a] * dot(term->translation[a], moved[k]) +
                                          moved[i][3 + a] * dot(term->rotation[a], moved[k] + 3));
}

static void add_point_terms(const body_integrals_t *integrals) {
    const load_stiffness_t *held = &integrals->held;
    for (int t = 0; t < held->points.count; t++) {
        const point_term_t *term = &held->points.items[t];
        const int index = attached_body(integrals, &term->at);
        const body_t body = space_body(held->solution->space, index);
        add_point_term(&body, term, held->factor, &integrals->bodies[index].modelled);
        add_point_term(&body, term, held->factor, &integrals->bodies[index].exact);
    }
    for (int m = 0; m < held->solution->masses.count; m++) {
        const point_term_t term = point_mass_term(&held->solution->masses.items[m]);
        const int index = attached_body(integrals, &term.at);
        const body_t body = space_body(held->solution->space, index);
        add_point_term(&body, &term, 1, &integrals->bodies[index].mass);
    }
}

/* ---- The free motions */

static void apply_rigid_form(const rigid_form_t *form, const double motion[WRENCH], double force[WRENCH]) {
    for (int i = 0; i < WRENCH; i++)
        force[i] = dot(form->c[i], motion) + dot(form->c[i] + 3, motion + 3);
}

static double form_between(const rigid_form_t *form, const double a[WRENCH], const double b[WRENCH]) {
    double force[WRENCH];
    apply_rigid_form(form, b, force);
    return dot(a, force) + dot(a + 3, force + 3);
}

/* Writes the form's eigenvalues among the free motions, ascending, and the motion of each. */
static rm_status_t principal_motions(const rigid_form_t *form, const free_body_t *free, double values[WRENCH],
                                     double motions[WRENCH][WRENCH]) {
    const int count = free->count;
    double matrix[WRENCH * WRENCH];
    for (int a = 0; a < count; a++)
        for (int b = 0; b < count; b++)
            matrix[a * count + b] = form_between(form, free->motion[a], free->motion[b]);
    TRY(symmetric_eigen(count, matrix, values));
    for (int m = 0; m < count; m++)
        for (int k = 0; k < WRENCH; k++) {
            motions[m][k] = 0;
            for (int a = 0; a < count; a++)
                motions[m][k] += matrix[m * count + a] * free->motion[a][k];
        }
    return RM_OK;
}

/* The motions that stay free are those on which the swing's force does no work. */
static void restrain_swing(const rigid_form_t *stiffness, const double motion[WRENCH], restraint_t *restraint) {
    double force[WRENCH];
    apply_rigid_form(stiffness, motion, force);
    const double square = dot(force, force) + dot(force + 3, force + 3);
    for (int i = 0; i < WRENCH; i++)
        for (int k = 0; k < WRENCH; k++)
            restraint->gram[i][k] += force[i] * force[k] / square;
}

static rm_status_t check_swing(const model_t *model, const free_body_t *free, const double motion[WRENCH],
                               double modelled, double exact) {
    if (exact < 0) {
        set_error(", and the preload drives that motion away, as it does an upturned pendulum or a mass that "
                  "spins off its axis: add a support. A fluid's pressure is RM_LOAD_FOLLOWER_PRESSURE");
        return name_free_motion(model, free->body, free->is_linked, motion);
    }
    if (fabs(modelled - exact) <= SWING_TOLERANCE * exact)
        return RM_OK;
    set_error(", and the preload makes it swing. That frequency cannot be found, as the preload bends the shell "
              "and only its membrane forces count: add a support");
    name_free_motion(model, free->body, free->is_linked, motion);
    return RM_ERROR_UNSUPPORTED;
}

static rm_status_t restrain_body(constraints_t *constraints, const free_body_t *free, const body_forms_t *forms,
                                 double *margin) {
    double masses[WRENCH], stiffnesses[WRENCH], motions[WRENCH][WRENCH];
    TRY(principal_motions(&forms->mass, free, masses, motions));
    TRY(principal_motions(&forms->modelled, free, stiffnesses, motions));
    for (int m = 0; m < free->count; m++) {
        const double exact = form_between(&forms->exact, motions[m], motions[m]);
        if (lesser(fabs(stiffnesses[m]), fabs(exact)) <= NEUTRAL_SHARE * forms->forces) {
            *margin =
                greater(*margin, (MARGIN_FACTOR * fabs(stiffnesses[m]) + MARGIN_SHARE * forms->forces) / masses[0]);
            continue;
        }
        TRY(check_swing(constraints->space->model, free, motions[m], stiffnesses[m], exact));
        restrain_swing(&forms->modelled, motions[m], &constraints->restraints[free->body]);
    }
    return RM_OK;
}

static rm_status_t find_first_linked(const space_t *space, const free_motions_t *free, int *first_linked) {
    for (int body = 0; body < space_body_count(space); body++)
        first_linked[body] = body;
    for (int m = 0; m < free->motions.count; m++) {
        const free_motion_t *motion = &free->motions.items[m];
        CHECK(motion->is_rigid, RM_ERROR_UNSUPPORTED,
              "bodies that share only a distributing connector are free to move, and what the preload does to that "
              "motion cannot be found: add supports");
        for (int b = motion->bodies.first; b < motion->bodies.end; b++)
            first_linked[free->moved.items[b].body] = motion->linkage;
    }
    return RM_OK;
}

/* Returns the free body whose motions start with this one. */
static free_body_t free_body_from(const free_motions_t *free, int first) {
    const free_motion_t *motions = free->motions.items + first;
    free_body_t body = {.body = motions->linkage, .is_linked = motions->bodies.end - motions->bodies.first > 1};
    while (first + body.count < free->motions.count && motions[body.count].linkage == body.body) {
        memcpy(body.motion[body.count], free->moved.items[motions[body.count].bodies.first].motion,
               sizeof body.motion[0]);
        body.count++;
    }
    return body;
}

rm_status_t restrain_by_preload(constraints_t *constraints, const load_stiffness_t *held, double *margin) {
    const model_t *model = constraints->space->model;
    *margin = 0;
    SCRATCH(scratch);
    free_motions_t free;
    TRY(find_free_motions(&scratch, constraints, &free));
    if (free.motions.count == 0)
        return RM_OK;
    body_integrals_t integrals = {.held = *held};
    integrals.held.method = RM_TANGENT_PENALTY;
    NEW(&scratch, integrals.bodies, space_body_count(constraints->space));
    NEW(&scratch, integrals.first_linked, space_body_count(constraints->space));
    TRY(find_first_linked(constraints->space, &free, integrals.first_linked));
    for (int k = 0; k < model->patch_count; k++)
        TRY(for_quadrature_points_in_run(constraints->run, constraints->space, k, add_batch, &integrals));
    add_point_terms(&integrals);
    int first = 0;
    while (first < free.motions.count) {
        const free_body_t body = free_body_from(&free, first);
        TRY(restrain_body(constraints, &body, &integrals.bodies[body.body], margin));
        first += body.count;
    }
    return RM_OK;
}
