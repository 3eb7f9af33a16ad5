/* Time steps against series and closed forms: their accuracy, their order and their energy. */
#include "beams.h"
#include "plates.h"
#include "steps.h"

#include <string.h>

/* ---- NAFEMS 13 and 21 */

typedef struct {
    double thickness, pressure, alpha, beta;
    double peak, time, stress; /* at the centre, by Navier's series for a Mindlin plate */
} sudden_pressure_t;

static const sudden_pressure_t NAFEMS[] = {{0.05, 100, 0.299, 1.339e-3, 3.460e-3, 0.2104, 2.298e6},
                                           {1, 1e6, 5.772, 6.929e-5, 4.601e-3, 0.01063, 60.4e6}};

static rm_problem_t *nafems_plate(const sudden_pressure_t *test) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(10, 10)), 200e9, 0.3, test->thickness);
    OK(rm_problem_set_material(problem, RM_ALL, 200e9, 0.3, 8000));
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SIMPLE | RM_FIX_R_CONORMAL));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, &test->pressure));
    OK(rm_problem_set_damping(problem, test->alpha, test->beta));
    return problem;
}

static void check_peaks(rm_problem_t *problem, const sudden_pressure_t *test, double dt) {
    const rm_solution_t *step = NULL;
    double peak = 0;
    double time = 0;
    double stress = 0;
    double speed = 0;
    for (int k = 0; k * dt < 1.2 * test->time; k++) {
        step = step_after(problem, step, dt);
        EXPECT(*rm_solution_warnings(step) == '\0');
        peak = fmax(peak, displacement(step, VEC(5, 5, 0)).v[2]);
        stress = fmax(stress, field_at(step, RM_FIELD_STRESS_TOP, VEC(5, 5, 0)).v[0]);
        const double later = field_at(step, RM_FIELD_VELOCITY, VEC(5, 5, 0)).v[2];
        if (speed > 0 && later <= 0)
            time = result(step, RM_RESULT_TIME) + dt * later / (speed - later);
        speed = later;
    }
    CLOSE(peak, test->peak, 5e-3);
    CLOSE(time, test->time, 5e-3);
    CLOSE(stress, test->stress, 5e-3);
}

TEST(nafems_13_and_21_meet_their_series) {
    for (int k = 0; k < COUNT(NAFEMS); k++) {
        describe_case("thickness %g", NAFEMS[k].thickness);
        rm_problem_t *problem = nafems_plate(&NAFEMS[k]);
        OK(rm_problem_set_mesh(problem, RM_ALL, 4, 8, 8));
        check_peaks(problem, &NAFEMS[k], NAFEMS[k].time / 150);
    }
}

TEST(a_step_finds_its_own_mesh) {
    rm_problem_t *problem = nafems_plate(&NAFEMS[1]);
    OK(rm_problem_set_tolerance(problem, 0.01));
    check_peaks(problem, &NAFEMS[1], NAFEMS[1].time / 70);
}

TEST(a_loop_can_keep_the_mesh_of_its_first_step) {
    rm_problem_t *problem = nafems_plate(&NAFEMS[1]);
    OK(rm_problem_set_tolerance(problem, 0.1));
    const rm_solution_t *first = step_after(problem, NULL, 1e-3);
    OK(rm_problem_keep_mesh(problem, first));
    const rm_solution_t *again = step_after(problem, NULL, 1e-3);
    EXPECT(result(again, RM_RESULT_FACTORISATION_SECONDS) == 0);
    NEAR(total_energy(again), total_energy(first), 0);
}

/* ---- One mode of a thin plate, which has a closed form for any load */

static const double THIN = 1e-3;

static double plate_frequency(void) {
    return 2 * M_PI * M_PI * sqrt(plate_bending(THIN) / THIN);
}

static void modal_pressure(double time, const double x[3], double *values) {
    (void)time;
    values[0] = 1e-12 * sin(M_PI * x[0]) * sin(M_PI * x[1]);
}

static void swinging_pressure(double time, const double x[3], double *values) {
    modal_pressure(time, x, values);
    values[0] *= sin(plate_frequency() * time / 2);
}

static rm_problem_t *modal_plate(history_t *pressure) {
    rm_problem_t *problem = navier_plate(1, THIN);
    OK(rm_problem_set_mesh(problem, RM_ALL, 6, 3, 3));
    OK(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, call_history, pressure));
    return problem;
}

/* Returns the error of the displacement, the velocity and the acceleration, each over its static scale. */
static double modal_error(const rm_solution_t *step, const double exact[3]) {
    static const rm_field_t fields[] = {RM_FIELD_DISPLACEMENT, RM_FIELD_VELOCITY, RM_FIELD_ACCELERATION};
    double sum = 0;
    for (int k = 0; k < 3; k++) {
        const double scale = 1e-12 / THIN * pow(plate_frequency(), k - 2);
        sum += pow(field_at(step, fields[k], VEC(0.5, 0.5, 0)).v[2] / scale - exact[k], 2);
    }
    return sqrt(sum);
}

/* The steps may alternate between two sizes. Each halving must divide the error by 4. */
static void check_second_order(rm_problem_t *problem, const rm_solution_t *start, double phase, double share,
                               const double exact[3]) {
    double errors[3];
    for (int level = 0; level < 3; level++) {
        const int pairs = 15 << level;
        const double dt = phase / plate_frequency() / pairs;
        const rm_solution_t *step = start;
        for (int k = 0; k < pairs; k++)
            step = step_after(problem, step_after(problem, step, share * dt), (1 - share) * dt);
        CLOSE(result(step, RM_RESULT_TIME), phase / plate_frequency(), 1e-12);
        errors[level] = modal_error(step, exact);
    }
    BETWEEN(errors[0] / errors[1], 3.6, 4.5);
    BETWEEN(errors[1] / errors[2], 3.6, 4.5);
    EXPECT(errors[2] < 3e-3);
}

TEST(the_error_of_a_damped_sudden_load_falls_with_the_square_of_the_step) {
    history_t pressure = {modal_pressure, 1};
    rm_problem_t *problem = modal_plate(&pressure);
    const double ratio = 0.1; /* half of it from each term */
    OK(rm_problem_set_damping(problem, ratio * plate_frequency(), ratio / plate_frequency()));
    const double root = sqrt(1 - ratio * ratio);
    const double phase = 7;
    const double cosine = exp(-ratio * phase) * cos(root * phase);
    const double sine = exp(-ratio * phase) * sin(root * phase) / root;
    check_second_order(problem, NULL, phase, 0.5, VEC(1 - cosine - ratio * sine, sine, cosine - ratio * sine));
}

TEST(the_error_of_a_swinging_load_falls_with_the_square_of_unequal_steps) {
    history_t pressure = {swinging_pressure, 1};
    const double t = 5;
    check_second_order(
        modal_plate(&pressure), NULL, t, 0.3,
        VEC((4 * sin(t / 2) - 2 * sin(t)) / 3, 2 * (cos(t / 2) - cos(t)) / 3, (2 * sin(t) - sin(t / 2)) / 3));
}

TEST(the_error_of_a_release_falls_with_the_square_of_the_step) {
    history_t pressure = {modal_pressure, 1};
    rm_problem_t *problem = modal_plate(&pressure);
    const rm_solution_t *deflected = solve(problem);
    OK(rm_problem_clear_loads(problem));
    check_second_order(problem, deflected, 7, 0.5, VEC(cos(7), -sin(7), -cos(7)));
}

TEST(a_shell_in_equilibrium_stays_there) {
    rm_problem_t *problem = roof();
    OK(rm_problem_set_material(problem, RM_ALL, 4.32e8, 0, 1));
    OK(rm_problem_set_locking_free(problem, 1));
    OK(rm_problem_set_damping(problem, 1, 0.01));
    const rm_solution_t *loaded = solve_on(problem, 3, 4, 4);
    const rm_solution_t *step = run_steps(problem, loaded, 0.003, 10);
    ALL_CLOSE(displacement(step, ROOF_EDGE).v, displacement(loaded, ROOF_EDGE).v, 3, 1e-8);
    ALL_CLOSE(reaction(step, S_MAX).v, reaction(loaded, S_MAX).v, 6, 1e-7);
    CLOSE(energy(step), energy(loaded), 1e-8);
    CLOSE(result(step, RM_RESULT_FORCE_RESIDUAL), result(loaded, RM_RESULT_FORCE_RESIDUAL), 1e-6);
}

/* ---- Energy */

static void check_energy_is_kept(rm_problem_t *problem, double dt, int steps) {
    const rm_solution_t *deflected = solve(problem);
    OK(rm_problem_clear_loads(problem));
    const rm_solution_t *step = deflected;
    double greatest = 0;
    for (int k = 0; k < 10; k++) {
        step = run_steps(problem, step, k % 2 ? dt : 3 * dt, steps / 10);
        CLOSE(total_energy(step), energy(deflected), 1e-7);
        greatest = fmax(greatest, result(step, RM_RESULT_KINETIC_ENERGY));
    }
    EXPECT(greatest > 0.3 * energy(deflected));
}

TEST(energy_is_kept_over_a_thousand_steps) {
    for (int form = 0; form < 3; form++) {
        describe_case("formulation %d", form);
        rm_problem_t *problem = paraboloid(0.01);
        OK(rm_problem_set_material(problem, RM_ALL, 2e11, 0.3, 8000));
        OK(rm_problem_set_mesh(problem, RM_ALL, 3, 2, 2));
        OK(rm_problem_set_locking_free(problem, form == 1));
        OK(rm_problem_set_tangent_method(problem, form == 2 ? RM_TANGENT_LAGRANGE : RM_TANGENT_NODAL));
        check_energy_is_kept(problem, 1e-3, 1000);
    }
}

/* Two walls at a right angle, whose meshes do not match, on springs and with a mass on a connector. */
TEST(energy_is_kept_across_a_mortar_joint) {
    rm_geometry_t *geometry = spline_geometry(rectangle(2, 1));
    const spline_t wall = parallelogram(VEC(0, 1, 0), VEC(2, 0, 0), VEC(0, 0, 0.5));
    OK(add_spline(geometry, &wall));
    rm_problem_t *problem = new_problem(geometry, 1e6, 0.3, 0.05);
    OK(rm_problem_set_material(problem, RM_ALL, 1e6, 0.3, 1));
    OK(rm_problem_set_mesh(problem, 0, 3, 3, 2));
    OK(rm_problem_set_mesh(problem, 1, 2, 4, 2));
    OK(rm_problem_set_offset(problem, 0, 0.02));
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_edge_spring(problem, S_MIN, RM_FIX_UZ, 10));
    OK(rm_problem_add_foundation(problem, 1, 5, 1));
    OK(rm_problem_add_connector(problem, R_MAX, VEC(2.2, 0.5, 0), RM_CONNECTOR_DISTRIBUTING));
    OK(rm_problem_add_point_mass(problem, VEC(2.2, 0.5, 0), 0.05, NULL));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0.1, 1)));
    check_energy_is_kept(problem, 0.01, 200);
}

/* ---- Every kind of geometry */

static const double DENSITY = 1000;

static double cantilever_equation(double root) {
    return 1 + cos(root) * cosh(root);
}

/* Returns the tip's deflection of Bernoulli's cantilever under a sudden load of 1 for each unit of mass. */
static double sudden_tip_deflection(double time) {
    double sum = 0;
    for (int mode = 0; mode < 5; mode++) {
        const double root = root_between(cantilever_equation, mode * M_PI, (mode + 1) * M_PI);
        const double omega =
            pow(root / BEAM_LENGTH, 2) * sqrt(BEAM_BENDING / (DENSITY * BEAM_WIDTH * BEAM_THICKNESS));
        const double share = 4 * (cosh(root) + cos(root)) / (sinh(root) + sin(root)) / root;
        sum += (mode % 2 ? -share : share) * (1 - cos(omega * time)) / (omega * omega);
    }
    return sum;
}

TEST(a_cantilever_of_any_kind_swings_under_sudden_gravity) {
    for (beam_kind_t kind = 0; kind < BEAM_KINDS; kind++) {
        describe_case("kind %d", kind);
        rm_problem_t *problem = cantilever_beam(kind);
        OK(rm_problem_set_material(problem, RM_ALL, BEAM_YOUNG, 0, DENSITY));
        OK(rm_problem_set_mesh(problem, RM_ALL, kind == LEVEL_SET_BEAM ? 3 : 4, kind == LEVEL_SET_BEAM ? 14 : 8,
                               kind == JOINED_BEAM ? 3 : 1));
        OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, 0.01)));
        const rm_solution_t *step = run_steps(problem, NULL, 0.02, 40);
        CLOSE(displacement(step, VEC(BEAM_LENGTH, 0, 0)).v[2], 0.01 * sudden_tip_deflection(0.8), 5e-3);
        OK(rm_problem_clear_loads(problem));
        step = step_after(problem, step, 0.02);
        CLOSE(total_energy(run_steps(problem, step, 0.02, 20)), total_energy(step), 1e-6);
    }
}

/* A whole sphere under a sudden pressure breathes, with omega^2 = 2 E / ((1 - nu) rho R^2). It has poles, a seam
 * and no support. */
TEST(a_free_sphere_breathes) {
    const spline_t sphere = sphere_zone(1, 0, 2 * M_PI, -M_PI / 2, M_PI / 2);
    rm_problem_t *problem = new_problem(spline_geometry(sphere), 1, 0.3, 0.01);
    OK(rm_problem_set_material(problem, RM_ALL, 1, 0.3, 1));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 8, 4));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-6)));
    const double omega = sqrt(2 / 0.7);
    const double scale = 1e-6 / 0.01;
    const rm_solution_t *step = run_steps(problem, NULL, 0.02, 50);
    for (int d = 0; d < 3; d += 2) {
        double x[3] = {0};
        x[d] = 1;
        CLOSE(displacement(step, x).v[d], scale * (1 - cos(omega)) / (omega * omega), 2e-3);
        CLOSE(field_at(step, RM_FIELD_VELOCITY, x).v[d], scale * sin(omega) / omega, 2e-3);
        NEAR(field_at(step, RM_FIELD_ACCELERATION, x).v[d], scale * cos(omega), 2e-3 * scale);
    }
}

/* ---- The same bits */

static void read_step(const rm_solution_t *step, double values[16]) {
    memcpy(values, displacement(step, ROOF_EDGE).v, 3 * sizeof *values);
    memcpy(values + 3, field_at(step, RM_FIELD_VELOCITY, ROOF_EDGE).v, 3 * sizeof *values);
    memcpy(values + 6, field_at(step, RM_FIELD_ACCELERATION, ROOF_EDGE).v, 3 * sizeof *values);
    memcpy(values + 9, reaction(step, S_MIN).v, 6 * sizeof *values);
    values[15] = total_energy(step);
}

static void check_same_bits(const rm_solution_t *step, const rm_solution_t *repeated) {
    double expected[16], found[16];
    read_step(step, expected);
    read_step(repeated, found);
    ALL_NEAR(found, expected, 16, 0);
}

TEST(a_repeated_step_gives_the_same_bits) {
    for (int locking_free = 0; locking_free < 2; locking_free++) {
        rm_problem_t *problem = roof();
        OK(rm_problem_set_material(problem, RM_ALL, 4.32e8, 0, 1));
        OK(rm_problem_set_mesh(problem, RM_ALL, 3, 5, 5));
        OK(rm_problem_set_locking_free(problem, locking_free));
        const rm_solution_t *first = step_after(problem, NULL, 1e-3);
        const rm_solution_t *second = step_after(problem, first, 1e-3);
        EXPECT(result(first, RM_RESULT_FACTORISATION_SECONDS) > 0);
        EXPECT(result(second, RM_RESULT_FACTORISATION_SECONDS) == 0);
        EXPECT(result(step_after(problem, second, 0.101 - 0.1), RM_RESULT_FACTORISATION_SECONDS) == 0);
        check_same_bits(second, step_after(problem, first, 1e-3));
        run_steps(problem, second, 0.07, 3);
        check_same_bits(second, step_after(problem, first, 1e-3));
        solve(problem);
        OK(rm_problem_set_threads(problem, 2));
        check_same_bits(second, step_after(problem, first, 1e-3));
        check_same_bits(first, step_after(problem, NULL, 1e-3));
    }
}
