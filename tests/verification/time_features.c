/* Time steps with moving supports, free motions, masses, temperatures and preloads; and what they refuse. */
#include "beams.h"
#include "plates.h"
#include "steps.h"

#include <string.h>

static const double DENSITY = 1000;
static const double BEAM_MASS = 1000 * BEAM_LENGTH * BEAM_WIDTH * BEAM_THICKNESS;
static const double TIP[3] = {BEAM_LENGTH, 0, 0};

static rm_problem_t *heavy(rm_problem_t *problem) {
    OK(rm_problem_set_material(problem, RM_ALL, BEAM_YOUNG, 0, DENSITY));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 6, 1));
    return problem;
}

static rm_status_t try_step(rm_problem_t *problem, const rm_solution_t *before, double dt) {
    rm_solution_t *after;
    const rm_status_t status = rm_problem_solve_step(problem, before, dt, &after);
    EXPECT((status == RM_OK) == (after != NULL));
    rm_solution_destroy(after);
    return status;
}

/* ---- Free motions and moving supports */

TEST(a_free_shell_falls_with_its_drag) {
    rm_problem_t *problem = heavy(beam(WHOLE_BEAM));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(1, 2, -10)));
    const rm_solution_t *step = step_after(problem, NULL, 0.1);
    ALL_CLOSE(field_at(step, RM_FIELD_ACCELERATION, TIP).v, VEC(1, 2, -10), 3, 1e-7);
    step = run_steps(problem, step, 0.3, 3);
    ALL_CLOSE(displacement(step, TIP).v, VEC(0.5, 1, -5), 3, 1e-7);
    CLOSE(result(step, RM_RESULT_KINETIC_ENERGY), BEAM_MASS * 105 / 2, 1e-7);
    EXPECT(*rm_solution_warnings(step) == '\0');
    OK(rm_problem_set_damping(problem, 2, 0.1));
    step = run_steps(problem, NULL, 0.01, 100);
    CLOSE(field_at(step, RM_FIELD_VELOCITY, TIP).v[2], -5 * (1 - exp(-2)), 1e-4);
}

static void shaken_along_x(double time, const double x[3], double *motion) {
    (void)x;
    motion[0] = 1e-3 * sin(time);
}

/* Along its length the strip is as good as rigid. Its support starts with a speed, and the steps change. */
TEST(a_moving_support_carries_the_inertia_without_alternating) {
    for (beam_kind_t kind = WHOLE_BEAM; kind <= TRIMMED_BEAM; kind++) {
        rm_problem_t *problem = heavy(beam(kind));
        history_t motion = {shaken_along_x, 6};
        OK(rm_problem_add_motion_fn(problem, BEAM_ROOT, RM_SUPPORT_CLAMPED, call_history, &motion));
        OK(rm_problem_set_damping(problem, kind == TRIMMED_BEAM ? 0.3 : 0, kind == TRIMMED_BEAM ? 0.01 : 0));
        const rm_solution_t *step = NULL;
        for (int k = 0; k < 200; k++) {
            describe_case("kind %d, step %d", kind, k);
            step = step_after(problem, step, k < 100 ? 0.05 : 0.03);
            const double time = result(step, RM_RESULT_TIME);
            const double force = 1e-3 * BEAM_MASS * ((kind == TRIMMED_BEAM ? 0.3 : 0) * cos(time) - sin(time));
            const double share = k < 3 ? 0.05 : 6e-3; /* the first accelerations have few places to go by */
            NEAR(reaction(step, BEAM_ROOT).v[0], force, share * 1e-3 * BEAM_MASS);
            NEAR(field_at(step, RM_FIELD_VELOCITY, VEC(0, 0, 0)).v[0], 1e-3 * cos(time), 1e-6);
            NEAR(field_at(step, RM_FIELD_ACCELERATION, TIP).v[0], -1e-3 * sin(time), share * 1e-3);
        }
    }
}

static void rising(double time, const double x[3], double *motion) {
    (void)x;
    motion[2] = 1e-3 * time;
}

/* Both ends of a beam start to rise. Its middle lags by the sum of 4 / (m pi omega) sin(omega t), over the odd
 * modes m in turn. */
TEST(a_support_that_starts_with_a_speed_leaves_the_shell_behind) {
    rm_problem_t *problem = heavy(beam(WHOLE_BEAM));
    history_t motion = {rising, 6};
    for (int tag = BEAM_ROOT; tag <= BEAM_TIP; tag++)
        OK(rm_problem_add_motion_fn(problem, tag, RM_SUPPORT_SIMPLE, call_history, &motion));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 16, 1));
    const double first = pow(M_PI / BEAM_LENGTH, 2) * sqrt(BEAM_BENDING * BEAM_LENGTH / BEAM_MASS);
    double lag = 0;
    for (int m = 1; m < 40; m += 2)
        lag += 4e-3 * sin(m * M_PI / 2) / (pow(m, 3) * M_PI * first) * sin(m * m);
    CLOSE(1e-3 / first - displacement(run_steps(problem, NULL, 0.005 / first, 200), VEC(1, 0, 0)).v[2], lag, 5e-3);
}

static void lifted(double time, const double x[3], double *motion) {
    (void)x;
    motion[2] = 0.005 * time * time;
}

/* Seen from a support that speeds up, there is gravity. The host may also set the motion itself, step by step. */
TEST(an_accelerating_support_acts_as_gravity) {
    rm_problem_t *weighed = heavy(cantilever_beam(WHOLE_BEAM));
    OK(rm_problem_add_load(weighed, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, -0.01)));
    const rm_solution_t *expected = run_steps(weighed, NULL, 0.02, 50);
    const double tip = displacement(expected, TIP).v[2] + 0.005;
    rm_problem_t *problem = heavy(beam(WHOLE_BEAM));
    history_t motion = {lifted, 6};
    OK(rm_problem_add_motion_fn(problem, BEAM_ROOT, RM_SUPPORT_CLAMPED, call_history, &motion));
    const rm_solution_t *step = run_steps(problem, NULL, 0.02, 40);
    for (int k = 41; k <= 50; k++) {
        double values[6] = {0};
        lifted(0.02 * k, TIP, values);
        OK(rm_problem_clear_supports(problem));
        OK(rm_problem_add_motion(problem, BEAM_ROOT, RM_SUPPORT_CLAMPED, values));
        step = step_after(problem, step, 0.02);
    }
    NEAR(displacement(step, TIP).v[2], tip, 1e-8);
    ALL_CLOSE(reaction(step, BEAM_ROOT).v, reaction(expected, BEAM_ROOT).v, 6, 1e-5);
}

static void pressure_until_the_start(double time, const double x[3], double *pressure) {
    (void)x;
    pressure[0] = time > 0 ? 0 : 1e-3;
}

TEST(a_callback_may_let_go_at_time_zero) {
    rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
    history_t pressure = {pressure_until_the_start, 1};
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_history, &pressure));
    const rm_solution_t *bent = solve(problem);
    CLOSE(total_energy(step_after(problem, bent, 0.1)), energy(bent), 1e-8);
}

TEST(a_shell_swings_when_a_support_lets_go) {
    rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
    OK(rm_problem_add_motion(problem, BEAM_TIP, RM_FIX_UZ, VEC(0, 0, 1e-3, 0, 0, 0)));
    const rm_solution_t *bent = solve(problem);
    OK(rm_problem_clear_supports(problem));
    OK(rm_problem_add_support(problem, BEAM_ROOT, RM_SUPPORT_CLAMPED));
    const rm_solution_t *step = run_steps(problem, bent, 0.02, 62); /* half a period */
    CLOSE(total_energy(step), energy(bent), 1e-7);
    BETWEEN(displacement(step, TIP).v[2], -1e-3, -0.93e-3); /* the first mode has 97% of the deflection */
}

/* ---- Masses and connectors */

TEST(a_mass_on_a_massless_beam_is_one_oscillator) {
    const double compliance = pow(BEAM_LENGTH, 3) / (3 * BEAM_BENDING) + BEAM_LENGTH / BEAM_SHEAR;
    const double spring = 2;
    const double omega = sqrt((1 / compliance + spring) / 3);
    for (rm_connector_t kind = RM_CONNECTOR_RIGID; kind <= RM_CONNECTOR_DISTRIBUTING; kind++) {
        rm_problem_t *problem = cantilever_beam(WHOLE_BEAM);
        OK(rm_problem_set_mesh(problem, RM_ALL, 3, 2, 1));
        OK(rm_problem_add_connector(problem, BEAM_TIP, TIP, kind));
        OK(rm_problem_add_point_mass(problem, TIP, 3, NULL));
        OK(rm_problem_add_point_spring(problem, TIP, RM_FIX_UZ, spring));
        OK(rm_problem_add_point_force(problem, TIP, VEC(0, 0, 3e-3)));
        const rm_solution_t *step = run_steps(problem, NULL, 0.02 / omega, 100);
        const double deflection = 1e-3 * (1 - cos(2)) / (omega * omega);
        CLOSE(displacement(step, TIP).v[2], deflection, 1e-4);
        CLOSE(field_at(step, RM_FIELD_VELOCITY, TIP).v[2], 1e-3 * sin(2) / omega, 5e-4);
        CLOSE(field_at(step, RM_FIELD_ACCELERATION, TIP).v[2], 1e-3 * cos(2), 1e-3);
        CLOSE(reaction(step, BEAM_ROOT).v[2], -deflection / compliance, 1e-4);
        CLOSE(reaction(step, RM_POINT_SUPPORTS).v[2], -spring * deflection, 1e-4);
    }
}

static void growing_pressure(double time, const double x[3], double *pressure) {
    (void)x;
    pressure[0] = 1e-3 * time;
}

/* The mass sits on the support, so the beam follows its load at once. */
TEST(a_massless_shell_has_a_steady_velocity) {
    rm_problem_t *problem = cantilever_beam(WHOLE_BEAM);
    history_t pressure = {growing_pressure, 1};
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 2, 1));
    OK(rm_problem_add_point_mass(problem, VEC(0, 0, 0), 1, NULL));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_history, &pressure));
    const rm_solution_t *step = step_after(problem, NULL, 0.1);
    for (int k = 0; k < 2; k++) {
        step = step_after(problem, step, 0.1);
        CLOSE(field_at(step, RM_FIELD_VELOCITY, TIP).v[2],
              1e-3 * BEAM_WIDTH * pow(BEAM_LENGTH, 4) / (8 * BEAM_BENDING), 1e-4);
    }
}

static int across_the_middle(void *context, int count, const double *x, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = x[3L * i] - 1;
    return 0;
}

/* Returns the integral of a field's z over [from, 2] x [0, 0.25], by Simpson's rule along the middle. */
static double strip_integral(const rm_solution_t *step, rm_field_t field, double from) {
    enum { PANELS = 120 };
    const double width = (2 - from) / PANELS;
    double sum = 0;
    for (int i = 0; i <= PANELS; i++) {
        const double weight = i == 0 || i == PANELS ? 1 : 2 + 2 * (i % 2);
        sum += weight * field_at(step, field, VEC(from + i * width, 0.125, 0)).v[2];
    }
    return 0.25 * sum * width / 3;
}

TEST(reactions_section_forces_and_residuals_have_inertia_and_damping) {
    enum { LINE = 5 };
    rm_geometry_t *geometry = spline_geometry(rectangle(2, 0.25));
    OK(rm_geometry_add_line(geometry, 0, across_the_middle, NULL, LINE));
    rm_problem_t *problem = new_problem(geometry, 1e9, 0, 0.05);
    OK(rm_problem_set_material(problem, RM_ALL, 1e9, 0, 20));
    OK(rm_problem_set_mesh(problem, RM_ALL, 6, 10, 1));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_set_damping(problem, 10, 1e-3));
    const rm_solution_t *step = run_steps(problem, NULL, 1e-3, 25);
    double beyond[2];
    for (int from = 0; from < 2; from++)
        beyond[from] = 0.25 * (2 - from) - strip_integral(step, RM_FIELD_ACCELERATION, from) -
                       10 * strip_integral(step, RM_FIELD_VELOCITY, from);
    EXPECT(beyond[0] > 0.6);
    CLOSE(reaction(step, R_MIN).v[2], -beyond[0], 1e-6);
    double force[3];
    OK(rm_solution_section_force(step, LINE, RM_ALL, -1, force, NULL));
    CLOSE(force[2], beyond[1], 1e-6);
    NEAR(field_at(step, RM_FIELD_FORCE_RESIDUAL, VEC(1.5, 0.1, 0)).v[2], 0, 1e-2);
    /* A mass on the shell is a load to the section too. */
    OK(rm_problem_add_point_mass(problem, VEC(0.05, 0.1, 0), 5, NULL));
    step = run_steps(problem, step, 1e-3, 3);
    OK(rm_solution_section_force(step, R_MIN, RM_ALL, 0, force, NULL));
    ALL_CLOSE(force, reaction(step, R_MIN).v, 3, 1e-7);
}

/* ---- Temperatures */

static void warming(double time, const double x[3], double *temperature) {
    (void)x;
    temperature[0] = 10 + time;
}

/* Slow beside its lengthwise vibration, a strip that is warmed has no stress if it is free, and all if it is held.
 */
TEST(a_strip_follows_its_temperature) {
    for (int variant = 0; variant < 4; variant++) {
        describe_case("variant %d", variant);
        const bool is_held = variant >= 2;
        rm_problem_t *problem = heavy(beam(WHOLE_BEAM));
        history_t temperature = {warming, 2};
        OK(rm_problem_add_support(problem, BEAM_ROOT, RM_FIX_UX));
        OK(rm_problem_set_locking_free(problem, variant % 2));
        OK(rm_problem_set_expansion(problem, RM_ALL, 1e-5));
        OK(rm_problem_set_damping(problem, 0, 0.2));
        OK(rm_problem_add_load_fn(problem, RM_LOAD_TEMPERATURE, RM_ALL, call_history, &temperature));
        if (is_held)
            OK(rm_problem_add_support(problem, BEAM_TIP, RM_FIX_UX));
        const rm_solution_t *step = NULL;
        for (int k = 1; k <= 3; k++) {
            step = step_after(problem, step, 1);
            const double strain = 1e-5 * (10 + k);
            const double stress = is_held ? -BEAM_YOUNG * strain : 0;
            NEAR(displacement(step, TIP).v[0], is_held ? 0 : BEAM_LENGTH * strain, 1e-7);
            NEAR(field_at(step, RM_FIELD_STRESS_TOP, VEC(1, 0, 0)).v[0], stress, 50);
            NEAR(energy(step), -stress * strain * BEAM_MASS / DENSITY / 2, 1e-7);
            double force[3];
            OK(rm_solution_section_force(step, BEAM_ROOT, RM_ALL, 0, force, NULL));
            NEAR(force[0], reaction(step, BEAM_ROOT).v[0], 1e-3);
        }
    }
}

/* A sudden gradient bends a cantilever into a parabola, about which it then swings. */
TEST(a_thermal_shock_swings_as_a_release_does) {
    for (int locking_free = 0; locking_free < 2; locking_free++) {
        rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
        OK(rm_problem_set_locking_free(problem, locking_free));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_MOMENT, BEAM_TIP,
                               VEC(0, 1e-3 * BEAM_BENDING / BEAM_WIDTH, 0)));
        const rm_solution_t *bent = solve(problem);
        OK(rm_problem_clear_loads(problem));
        const double released = displacement(run_steps(problem, bent, 0.005, 100), TIP).v[2];
        OK(rm_problem_set_expansion(problem, RM_ALL, 1e-5));
        OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(0, 100)));
        NEAR(displacement(run_steps(problem, NULL, 0.005, 100), TIP).v[2], -2e-3 - released, 2e-5);
    }
}

/* ---- Preloads */

static void half_wave(double time, const double x[3], double *pressure) {
    (void)time;
    pressure[0] = 1e-3 * sin(M_PI * x[0] / BEAM_LENGTH);
}

static rm_problem_t *pulled_beam(double euler_loads) {
    rm_problem_t *problem = heavy(beam(WHOLE_BEAM));
    const double force = euler_loads * BEAM_BENDING * pow(M_PI / BEAM_LENGTH, 2);
    OK(rm_problem_add_support(problem, BEAM_ROOT, RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_support(problem, BEAM_TIP, RM_FIX_UY | RM_FIX_UZ));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, BEAM_TIP, VEC(force / BEAM_WIDTH, 0, 0)));
    OK(rm_problem_hold_loads(problem));
    return problem;
}

/* A pull of three times Euler's load doubles the frequency. */
TEST(a_step_is_linearised_about_the_preload) {
    rm_problem_t *problem = pulled_beam(3);
    const rm_solution_t *pulled = solve(problem);
    history_t pressure = {half_wave, 1};
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_history, &pressure));
    const double omega = 2 * pow(M_PI / BEAM_LENGTH, 2) * sqrt(BEAM_BENDING * BEAM_LENGTH / BEAM_MASS);
    const double deflection = 1e-3 / (DENSITY * BEAM_THICKNESS * omega * omega) * (1 - cos(2));
    const rm_solution_t *step = run_steps(problem, NULL, 0.04 / omega, 50);
    CLOSE(displacement(step, VEC(1, 0, 0)).v[2], deflection, 1e-3);
    CLOSE(displacement(step, TIP).v[0], displacement(pulled, TIP).v[0], 1e-7);
    CLOSE(reaction(step, BEAM_ROOT).v[0], reaction(pulled, BEAM_ROOT).v[0], 1e-7);
    CLOSE(total_energy(step) - energy(pulled), 1e-3 * deflection * BEAM_WIDTH, 2e-3);
    double values[3];
    FAILS(rm_solution_section_force(step, BEAM_ROOT, RM_ALL, 0, values, NULL), RM_ERROR_UNSUPPORTED, "preload");
    FAILS(rm_solution_get(step, RM_RESULT_FORCE_RESIDUAL, values), RM_ERROR_UNSUPPORTED, "preload");
    FAILS(try_step(pulled_beam(-1.2), NULL, 0.01), RM_ERROR_ARGUMENT, "past buckling");
}

/* ---- Changes between steps */

/* Each change must show as it does in a problem that never kept anything. */
TEST(what_a_problem_keeps_follows_its_setters) {
    for (int change = 0; change < 6; change++) {
        describe_case("change %d", change);
        double tips[2];
        for (int is_used = 0; is_used < 2; is_used++) {
            rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
            OK(rm_problem_set_expansion(problem, RM_ALL, 1e-5));
            OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(10, 0, 0.01)));
            OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(0, 1)));
            if (is_used)
                run_steps(problem, NULL, 0.05, 2);
            OK(change == 0   ? rm_problem_set_thickness(problem, RM_ALL, 0.02)
               : change == 1 ? rm_problem_add_point_mass(problem, TIP, 1, NULL)
               : change == 2 ? rm_problem_set_expansion(problem, RM_ALL, 2e-5)
               : change == 3 ? rm_problem_set_damping(problem, 1, 0.1)
               : change == 4 ? rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1))
                             : rm_problem_hold_loads(problem));
            tips[is_used] = displacement(run_steps(problem, NULL, 0.05, 4), TIP).v[2];
        }
        NEAR(tips[1], tips[0], 0);
    }
}

TEST(locking_free_forces_follow_a_new_section) {
    rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
    OK(rm_problem_set_locking_free(problem, 1));
    OK(rm_problem_add_motion(problem, BEAM_TIP, RM_FIX_UX, VEC(2e-4, 0, 0, 0, 0, 0)));
    const rm_solution_t *step = step_after(problem, solve(problem), 0.01);
    OK(rm_problem_set_material(problem, RM_ALL, 2 * BEAM_YOUNG, 0, DENSITY));
    for (int k = 0; k < 2; k++) {
        step = step_after(problem, step, 0.01);
        CLOSE(field_at(step, RM_FIELD_STRESS_TOP, VEC(1, 0, 0)).v[0], 2e-4 * BEAM_YOUNG, 1e-6);
    }
}

/* ---- Warnings and refusals */

static void blow_on_the_tip(double time, const double x[3], double *force) {
    (void)x;
    force[2] = time > 1.5e-4 && time < 3.5e-4 ? 1 : 0;
}

TEST(a_step_warns_of_a_motion_that_its_mesh_was_not_made_for) {
    rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
    OK(rm_problem_set_tolerance(problem, 0.05));
    history_t blow = {blow_on_the_tip, 3};
    OK(rm_problem_add_load_fn(problem, RM_LOAD_EDGE_FORCE, BEAM_TIP, call_history, &blow));
    const rm_solution_t *unloaded = solve(problem);
    const rm_solution_t *step = run_steps(problem, unloaded, 1e-4, 5);
    EXPECT(result(step, RM_RESULT_NODES) == result(unloaded, RM_RESULT_NODES));
    EXPECT(strstr(rm_solution_warnings(step), "tolerance not met: the mesh is known to resolve"));
}

TEST(a_release_on_the_mesh_of_its_static_solution_gets_no_warning) {
    rm_problem_t *problem = navier_plate(1, 0.01);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-9)));
    const rm_solution_t *deflected = solve(problem);
    OK(rm_problem_clear_loads(problem));
    const rm_solution_t *step = run_steps(problem, deflected, 1, 20);
    EXPECT(*rm_solution_warnings(step) == '\0');
    CLOSE(total_energy(step), energy(deflected), 1e-7);
}

TEST(a_large_deflection_is_remembered) {
    rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, 1)));
    const rm_solution_t *early = step_after(problem, NULL, 0.05);
    EXPECT(*rm_solution_warnings(early) == '\0');
    const rm_solution_t *back = run_steps(problem, early, 0.05, 49);
    EXPECT(fabs(displacement(back, TIP).v[2]) < 0.02 && strstr(rm_solution_warnings(back), "large deflection: "));
}

TEST(a_step_refuses_what_it_cannot_follow) {
    rm_problem_t *problem = heavy(cantilever_beam(WHOLE_BEAM));
    const rm_solution_t *at_rest = solve(problem);
    const rm_solution_t *step = step_after(problem, NULL, 1);
    FAILS(try_step(heavy(cantilever_beam(WHOLE_BEAM)), step, 1), RM_ERROR_ARGUMENT, "another problem");
    FAILS(try_step(problem, vibrate(problem, 1).mode[0], 1), RM_ERROR_ARGUMENT, "no mode");
    FAILS(try_step(problem, NULL, 0), RM_ERROR_ARGUMENT, "time step");
    FAILS(try_step(problem, NULL, NAN), RM_ERROR_ARGUMENT, "time step");
    FAILS(try_step(problem, NULL, 1e-200), RM_ERROR_ARGUMENT, "range");
    FAILS(try_step(problem, step, 1e-17), RM_ERROR_ARGUMENT, "range");
    FAILS(rm_problem_solve_step(problem, NULL, 1, NULL), RM_ERROR_ARGUMENT, "`after` is NULL");
    FAILS(rm_problem_set_damping(problem, -1, 0), RM_ERROR_ARGUMENT, "damping");
    FAILS(rm_problem_set_damping(problem, 0, INFINITY), RM_ERROR_ARGUMENT, "damping");
    double values[3];
    rm_solution_t *adjoint;
    FAILS(rm_problem_solve_adjoint(problem, step, RM_RESPONSE_MASS, NULL, &adjoint), RM_ERROR_UNSUPPORTED, "step");
    FAILS(rm_solution_get(step, RM_RESULT_ERROR_ESTIMATE, values), RM_ERROR_UNSUPPORTED, "step");
    FAILS(rm_solution_get(at_rest, RM_RESULT_TIME, values), RM_ERROR_UNSUPPORTED, "only a time step");
    FAILS(rm_solution_eval(at_rest, RM_FIELD_VELOCITY, 1, TIP, values), RM_ERROR_UNSUPPORTED, "only a time step");
    history_t motion = {lifted, 6};
    OK(rm_problem_add_motion_fn(problem, BEAM_ROOT, RM_FIX_UZ, call_history, &motion));
    FAILS(try_step(problem, step, 1), RM_ERROR_ARGUMENT, "contradict");
    OK(rm_problem_clear_supports(problem));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 7, 1));
    FAILS(try_step(problem, step, 1), RM_ERROR_ARGUMENT, "another mesh");
    OK(rm_problem_set_tolerance(problem, 0.01));
    OK(try_step(problem, step, 1));
    OK(rm_problem_add_connector(problem, BEAM_TIP, VEC(3, 0, 0), RM_CONNECTOR_RIGID));
    FAILS(try_step(problem, step, 1), RM_ERROR_ARGUMENT, "connectors");
    FAILS(try_step(cantilever_beam(WHOLE_BEAM), NULL, 1), RM_ERROR_ARGUMENT, "no density");
}
