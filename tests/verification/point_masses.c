/* Point masses, point springs, point reactions and mass properties, against beams, plates and statics. */
#include "beams.h"
#include "plates.h"

#include <string.h>

#define ARM 0.3
#define DENSITY 1000.0
#define LINE_MASS (DENSITY * BEAM_WIDTH * BEAM_THICKNESS)
#define TIP_MASS 4.0
#define TIP_INERTIA 0.5
static const double ARM_END[3] = {BEAM_LENGTH + ARM, 0, 0};
static const double INERTIA[9] = {0.01, 0, 0, 0, TIP_INERTIA, 0, 0, 0, 0.5};

static rm_problem_t *cantilever_with_mass(beam_kind_t surface, rm_connector_t kind, double density) {
    rm_problem_t *problem = cantilever_beam(surface);
    OK(rm_problem_set_material(problem, RM_ALL, BEAM_YOUNG, 0, density));
    OK(rm_problem_add_connector(problem, BEAM_TIP, ARM_END, kind));
    OK(rm_problem_add_point_mass(problem, ARM_END, TIP_MASS, INERTIA));
    return problem;
}

static void results(const rm_solution_t *solution, rm_result_t first, int count, double *values) {
    for (int k = 0; k < count; k++)
        values[k] = result(solution, first + (rm_result_t)k);
}

static values_t point_reaction(const rm_solution_t *solution, const double x[3]) {
    values_t wrench;
    OK(rm_solution_point_reaction(solution, x, wrench.v, wrench.v + 3));
    return wrench;
}

/* The determinant of the tip's conditions on cosh - cos and sinh - sin of k x, for Euler and Bernoulli's beam:
 *   E I w'' = omega^2 (J w' + m a (w + a w')),    E I w''' = -omega^2 m (w + a w'). */
static double frequency_equation(double k) {
    const double z = k * BEAM_LENGTH;
    const double shapes[5] = {sinh(z) - sin(z), cosh(z) - cos(z), sinh(z) + sin(z), cosh(z) + cos(z),
                              sinh(z) - sin(z)};
    const double inertia = pow(k, 4) / LINE_MASS;
    double moment[2];
    double force[2];
    for (int i = 0; i < 2; i++) {
        const double *w = shapes + i;
        const double at_mass = w[0] + ARM * k * w[1];
        moment[i] = k * k * w[2] - inertia * (TIP_INERTIA * k * w[1] + TIP_MASS * ARM * at_mass);
        force[i] = k * k * k * w[3] + inertia * TIP_MASS * at_mass;
    }
    return moment[0] * force[1] - moment[1] * force[0];
}

TEST(a_cantilever_with_an_arm_and_a_tip_mass_vibrates_as_a_beam) {
    const double k = root_between(frequency_equation, 0.1, 1);
    const double frequency = k * k * sqrt(BEAM_BENDING / LINE_MASS) / (2 * M_PI);
    for (beam_kind_t surface = 0; surface < BEAM_KINDS; surface++)
        for (rm_connector_t kind = 0; kind <= RM_CONNECTOR_DISTRIBUTING; kind++) {
            describe_case("surface %d, connector %d", surface, kind);
            const modes_t modes = vibrate(cantilever_with_mass(surface, kind, DENSITY), 1);
            CLOSE(modes.value[0], frequency, 5e-5);
            EXPECT(result(modes.mode[0], RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
        }
}

TEST(a_tip_mass_has_weight_and_outlasts_the_loads_and_supports) {
    const double L = BEAM_LENGTH;
    const double weight = 1e-3 * TIP_MASS;
    rm_problem_t *problem = cantilever_with_mass(WHOLE_BEAM, RM_CONNECTOR_RIGID, 0);
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_clear_supports(problem));
    OK(rm_problem_add_support(problem, BEAM_ROOT, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, 0, VEC(0, 0, -1e-3)));
    const rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
    CLOSE(displacement(solution, ARM_END).v[2],
          -weight * ((L * L * L / 3 + ARM * L * L + ARM * ARM * L) / BEAM_BENDING + L / BEAM_SHEAR), 1e-7);
    ALL_CLOSE(reaction(solution, RM_ALL).v, VEC(0, 0, weight, 0, -weight * ARM_END[0], 0), 6, 1e-7);
}

/* The six modes are all that there are, so their effective masses sum to the whole. */
TEST(a_shell_without_density_is_the_spring_of_its_point_mass) {
    rm_problem_t *problem = cantilever_with_mass(WHOLE_BEAM, RM_CONNECTOR_RIGID, 0);
    const modes_t modes = vibrate(problem, 6);
    const double stretching = BEAM_YOUNG * BEAM_WIDTH * BEAM_THICKNESS / BEAM_LENGTH;
    CLOSE(modes.value[5], sqrt(stretching / TIP_MASS) / (2 * M_PI), 1e-7);
    double sums[6] = {0};
    for (int m = 0; m < 6; m++)
        for (int k = 0; k < 6; k++)
            sums[k] += result(modes.mode[m], (rm_result_t)(RM_RESULT_EFFECTIVE_MASS_X + k));
    ALL_CLOSE(sums, VEC(TIP_MASS, TIP_MASS, TIP_MASS, INERTIA[0], INERTIA[4], INERTIA[8]), 6, 1e-6);
    rm_solution_t *too_many[7];
    FAILS(rm_problem_solve_vibration(problem, 7, too_many), RM_ERROR_ARGUMENT, "no density");
    OK(rm_problem_clear_supports(problem));
    FAILS(rm_problem_solve_vibration(problem, 1, too_many), RM_ERROR_ARGUMENT, "free to move");
}

/* Navier's series: 1 = m omega^2 times the sum of phi^2 / (omega_ij^2 - omega^2), with phi^2 = 4 / (rho t). */
#define THIN 1e-3
static double plate_with_mass(double omega_squared) {
    double sum = 0;
    for (int i = 1; i < 200; i += 2)
        for (int j = 1; j < 200; j += 2)
            sum += 4 / (plate_bending(THIN) * pow(M_PI * M_PI * (i * i + j * j), 2) - THIN * omega_squared);
    return THIN / 4 * omega_squared * sum - 1;
}

TEST(a_mass_on_a_plate_lowers_its_frequency) {
    const double bare = 4 * pow(M_PI, 4) * plate_bending(THIN) / THIN;
    rm_problem_t *problem = navier_plate(1, THIN);
    OK(rm_problem_add_point_mass(problem, VEC(0.5, 0.5, 0), THIN / 4, NULL));
    const modes_t modes = vibrate(problem, 1);
    CLOSE(pow(2 * M_PI * modes.value[0], 2), root_between(plate_with_mass, 0, 0.99 * bare), 1e-3);
    EXPECT(result(modes.mode[0], RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
}

TEST(masses_and_springs_on_the_shell_are_point_forces) {
    const double centre[3] = {0.5, 0.5, 0};
    rm_problem_t *problem = navier_plate(1, 0.1);
    OK(rm_problem_set_tolerance(problem, 1e-2));
    OK(rm_problem_add_point_mass(problem, centre, 1, NULL));
    const rm_solution_t *mode = vibrate(problem, 1).mode[0];
    EXPECT(result(mode, RM_RESULT_STOP) == RM_STOP_UNBOUNDED);
    EXPECT(strstr(rm_solution_warnings(mode), "point masses, such as the one at (0.5, 0.5, 0)"));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, 1e-6)));
    EXPECT(result(solve(problem), RM_RESULT_STOP) == RM_STOP_UNBOUNDED);

    problem = navier_plate(1, 0.1);
    OK(rm_problem_add_point_spring(problem, centre, RM_FIX_U_NORMAL, 1e-3));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-6)));
    EXPECT(result(solve(problem), RM_RESULT_STOP) == RM_STOP_UNBOUNDED);
}

/* On one mesh, a spring and the shell under it share a load by their stiffnesses. A mass on a shell without density
 * vibrates on that same stiffness. */
TEST(a_spring_and_a_mass_on_the_shell_see_its_compliance) {
    const double x[3] = {1.3, 0, 0};
    for (beam_kind_t surface = 0; surface < BEAM_KINDS; surface++) {
        describe_case("surface %d", surface);
        rm_problem_t *problem = cantilever_beam(surface);
        OK(rm_problem_set_mesh(problem, RM_ALL, 3, 5, 2));
        OK(rm_problem_add_point_moment(problem, x, VEC(0, 1, 0)));
        const double turning = 1 / field_at(solve(problem), RM_FIELD_ROTATION, x).v[1];
        OK(rm_problem_add_point_spring(problem, x, RM_FIX_RY, 3 * turning));
        ALL_NEAR(point_reaction(solve(problem), x).v, VEC(0, 0, 0, 0, -0.75, 0), 6, 1e-6);

        OK(rm_problem_clear_loads(problem));
        OK(rm_problem_add_point_force(problem, x, VEC(0, 0, 1)));
        const double stiffness = 1 / displacement(solve(problem), x).v[2];
        OK(rm_problem_add_point_spring(problem, x, RM_FIX_UZ, stiffness));
        const rm_solution_t *solution = solve(problem);
        CLOSE(point_reaction(solution, x).v[2], -0.5, 1e-6);
        CLOSE(energy(solution), 1 / (4 * stiffness), 1e-6);
        CLOSE(reaction(solution, RM_ALL).v[2], -1, 1e-6);
        OK(rm_problem_add_point_mass(problem, x, TIP_MASS, NULL));
        CLOSE(vibrate(problem, 1).value[0], sqrt(2 * stiffness / TIP_MASS) / (2 * M_PI), 1e-4);
    }
}

TEST(springs_on_a_connector_hold_a_beam) {
    const double root[3] = {0, 0, 0};
    const double L = BEAM_LENGTH;
    rm_problem_t *problem = beam(WHOLE_BEAM);
    OK(rm_problem_add_connector(problem, BEAM_ROOT, root, RM_CONNECTOR_DISTRIBUTING));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, BEAM_TIP, VEC(0, 0, 0.01 / BEAM_WIDTH)));
    OK(rm_problem_add_point_spring(problem, root, RM_SUPPORT_SIMPLE, 20));
    FAILS(try_solve(problem), RM_ERROR_SINGULAR, "free to rotate");
    OK(rm_problem_add_point_spring(problem, root, RM_FIX_RX | RM_FIX_RY | RM_FIX_RZ, 50));
    const rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
    const double deflection = 0.01 * (1.0 / 20 + L * L / 50 + L * L * L / (3 * BEAM_BENDING) + L / BEAM_SHEAR);
    CLOSE(displacement(solution, VEC(L, 0, 0)).v[2], deflection, 1e-6);
    CLOSE(energy(solution), 0.01 * deflection / 2, 1e-6);
    ALL_CLOSE(point_reaction(solution, root).v, VEC(0, 0, -0.01, 0, 0.01 * L, 0), 6, 1e-6);
    OK(rm_problem_clear_supports(problem));
    FAILS(try_solve(problem), RM_ERROR_SINGULAR, "free to");
}

TEST(three_legs_carry_what_statics_gives_them) {
    const double legs[3][3] = {{0, 0, 0}, {1, 0.25, 0}, {0.25, 0.75, 0}};
    const double shares[3] = {0.2, 0.3, 0.5};
    double x[3] = {0};
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 1e6, 0.3, 0.02);
    OK(rm_problem_set_material(problem, RM_ALL, 1e6, 0.3, 0));
    for (int leg = 0; leg < 3; leg++)
        for (int k = 0; k < 3; k++)
            x[k] += shares[leg] * legs[leg][k];
    OK(rm_problem_add_point_support(problem, legs[0], RM_SUPPORT_SIMPLE));
    OK(rm_problem_add_point_support(problem, legs[1], RM_FIX_UY | RM_FIX_UZ));
    OK(rm_problem_add_point_spring(problem, legs[2], RM_FIX_UZ, 10));
    OK(rm_problem_add_point_mass(problem, x, 2, NULL));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, -0.5)));
    const rm_solution_t *solution = solve_on(problem, 3, 4, 4);
    for (int leg = 0; leg < 3; leg++)
        ALL_NEAR(point_reaction(solution, legs[leg]).v, VEC(0, 0, shares[leg], 0, 0, 0), 6, 1e-8);
    ALL_NEAR(reaction(solution, RM_POINT_SUPPORTS).v, VEC(0, 0, 1, x[1], -x[0], 0), 6, 1e-8);
    double force[3];
    FAILS(rm_solution_point_reaction(solution, x, force, NULL), RM_ERROR_ARGUMENT, "no point support");
    FAILS(rm_solution_point_reaction(solution, legs[0], NULL, NULL), RM_ERROR_ARGUMENT, "both NULL");
}

/* ---- Spin and preloads */

TEST(a_point_mass_feels_its_centrifugal_force_and_moment) {
    const double x[3] = {2.5, 0.1, 0.2};
    const double inertia[9] = {3, 0.1, 0.2, 0.1, 4, 0.3, 0.2, 0.3, 5};
    const double squared = 1e-4;
    rm_problem_t *problem = cantilever_beam(WHOLE_BEAM);
    OK(rm_problem_add_connector(problem, BEAM_TIP, x, RM_CONNECTOR_RIGID));
    OK(rm_problem_add_point_mass(problem, x, TIP_MASS, inertia));
    OK(rm_problem_add_point_mass(problem, VEC(1, 0, 0), 1, NULL));
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(-1, 0, 7, 0, 0, sqrt(squared))));
    const double force[2] = {squared * TIP_MASS * (x[0] + 1), squared * TIP_MASS * x[1]};
    /* The moment about the mass's own point is -Omega x J Omega. */
    const double expected[6] = {-force[0] - 2 * squared,
                                -force[1],
                                0,
                                x[2] * force[1] - squared * inertia[5],
                                -x[2] * force[0] + squared * inertia[2],
                                x[1] * force[0] - x[0] * force[1]};
    ALL_CLOSE(reaction(solve_on(problem, 3, 4, 2), RM_ALL).v, expected, 6, 1e-7);
}

/* Makes a stiff strip without density on a hinge at the origin, with the tip mass at the end of its arm. */
static rm_problem_t *hinged_mass(int free_rotation, const double inertia[9]) {
    const double hinge[3] = {0, 0, 0};
    rm_problem_t *problem = beam(WHOLE_BEAM);
    OK(rm_problem_set_thickness(problem, RM_ALL, 0.2));
    OK(rm_problem_add_connector(problem, BEAM_ROOT, hinge, RM_CONNECTOR_RIGID));
    OK(rm_problem_add_connector(problem, BEAM_TIP, ARM_END, RM_CONNECTOR_DISTRIBUTING));
    OK(rm_problem_add_point_support(problem, hinge,
                                    RM_SUPPORT_SIMPLE | ((RM_FIX_RX | RM_FIX_RY | RM_FIX_RZ) - free_rotation)));
    OK(rm_problem_add_point_mass(problem, ARM_END, TIP_MASS, inertia));
    return problem;
}

TEST(a_mass_on_an_arm_swings_as_a_pendulum) {
    const double length = ARM_END[0];
    rm_problem_t *problem = hinged_mass(RM_FIX_RY, INERTIA);
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(1, 0, 0)));
    OK(rm_problem_hold_loads(problem));
    CLOSE(pow(2 * M_PI * vibrate(problem, 1).value[0], 2),
          TIP_MASS * length / (TIP_MASS * length * length + TIP_INERTIA), 1e-4);
    OK(rm_problem_clear_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(-1, 0, 0)));
    OK(rm_problem_hold_loads(problem));
    rm_solution_t *mode;
    FAILS(rm_problem_solve_vibration(problem, 1, &mode), RM_ERROR_SINGULAR, "upturned pendulum");
}

/* With the inertias I about the hinge, a blade that spins about z flaps at omega^2 = Omega^2 (I_zz - I_xx) / I_yy.
 * It lags at Omega^2 m e r / I_zz, where e is the distance from the axis to the hinge. */
TEST(a_spinning_mass_flaps_and_lags_as_a_rigid_blade) {
    const double inertia[9] = {3, 0, 0, 0, 2, 0, 0, 0, 4};
    const double carried = TIP_MASS * ARM_END[0] * ARM_END[0];
    rm_problem_t *problem = hinged_mass(RM_FIX_RY, inertia);
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(0, 0, 0, 0, 0, 1)));
    OK(rm_problem_hold_loads(problem));
    CLOSE(pow(2 * M_PI * vibrate(problem, 1).value[0], 2),
          (carried + inertia[8] - inertia[0]) / (carried + inertia[4]), 1e-4);
    problem = hinged_mass(RM_FIX_RZ, inertia);
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(-0.5, 0, 0, 0, 0, 1)));
    OK(rm_problem_hold_loads(problem));
    CLOSE(pow(2 * M_PI * vibrate(problem, 1).value[0], 2), TIP_MASS * 0.5 * ARM_END[0] / (carried + inertia[8]),
          1e-4);
}

/* ---- Mass properties */

TEST(a_strip_with_a_point_mass_has_the_inertia_of_a_block_and_a_point) {
    const double x[3] = {2.5, 0.4, -0.3};
    const double given[9] = {3, 0.1, 0.2, 0.1, 4, 0.3, 0.2, 0.3, 5};
    const double block = LINE_MASS * BEAM_LENGTH;
    const double squares[3] = {pow(BEAM_LENGTH, 2), pow(BEAM_WIDTH, 2), pow(BEAM_THICKNESS, 2)};
    const double d[3] = {x[0] - BEAM_LENGTH / 2, x[1], x[2]};
    const double share = TIP_MASS / (block + TIP_MASS);
    const double reduced = share * block;
    double expected[10] = {block + TIP_MASS, BEAM_LENGTH / 2 + share * d[0], share * d[1], share * d[2]};
    for (int k = 0; k < 3; k++) {
        const int a = (k + 1) % 3;
        const int b = (k + 2) % 3;
        expected[4 + k] =
            given[4 * k] + block * (squares[a] + squares[b]) / 12 + reduced * (d[a] * d[a] + d[b] * d[b]);
        expected[9 - k] = given[3 * a + b] - reduced * d[a] * d[b];
    }
    for (beam_kind_t surface = 0; surface < BEAM_KINDS; surface++) {
        describe_case("surface %d", surface);
        rm_problem_t *problem = cantilever_beam(surface);
        OK(rm_problem_set_material(problem, RM_ALL, BEAM_YOUNG, 0, DENSITY));
        OK(rm_problem_add_connector(problem, BEAM_TIP, x, RM_CONNECTOR_RIGID));
        OK(rm_problem_add_point_mass(problem, x, TIP_MASS, given));
        double found[10];
        results(solve_on(problem, 2, 5, 2), RM_RESULT_MASS, 10, found);
        ALL_CLOSE(found, expected, 10, 1e-7);
    }
}

/* Mode i, j of a simply supported plate moves 64 / (pi^4 i^2 j^2) of its mass if both are odd. With i = 2 it has
 * 4 a^2 / pi^4 of it as its inertia about the centre. */
TEST(a_plate_has_the_effective_masses_of_its_sines) {
    const double length = 1.5;
    const double mass = length * 0.002;
    const modes_t modes = vibrate(navier_plate(length, 0.002), 2);
    double found[6];
    results(modes.mode[0], RM_RESULT_EFFECTIVE_MASS_X, 6, found);
    ALL_CLOSE(found, VEC(0, 0, 64 / pow(M_PI, 4) * mass, 0, 0, 0), 6, 2e-4);
    results(modes.mode[1], RM_RESULT_EFFECTIVE_MASS_X, 6, found);
    ALL_CLOSE(found, VEC(0, 0, 0, 0, 4 * length * length / pow(M_PI, 4) * mass, 0), 6, 2e-4);
}

/* The supports carry the mode's inertia forces, whose sum is omega^2 times the participation factor. */
TEST(a_cantilever_has_the_effective_mass_of_a_beam) {
    const double z = 1.8751040687;
    const double sigma = (sinh(z) - sin(z)) / (cosh(z) + cos(z));
    rm_problem_t *problem = cantilever_beam(TRIMMED_BEAM);
    OK(rm_problem_set_material(problem, RM_ALL, BEAM_YOUNG, 0, DENSITY));
    const modes_t modes = vibrate(problem, 1);
    CLOSE(result(modes.mode[0], RM_RESULT_EFFECTIVE_MASS_Z), pow(2 * sigma / z, 2) * LINE_MASS * BEAM_LENGTH, 1e-4);
    CLOSE(reaction(modes.mode[0], RM_ALL).v[2],
          -pow(2 * M_PI * modes.value[0], 2) * result(modes.mode[0], RM_RESULT_PARTICIPATION_Z), 1e-5);
}

/* A curved shell with an offset has all three of the section's inertias. */
TEST(the_rigid_modes_of_a_free_shell_have_all_of_its_mass) {
    const double x[3] = {0.3, 1.5, 0.2};
    rm_problem_t *problem = new_problem(spline_geometry(cylinder(1, 0, 1.5, 0, 1)), 1e6, 0.3, 0.1);
    OK(rm_problem_set_material(problem, RM_ALL, 1e6, 0.3, 10));
    OK(rm_problem_set_offset(problem, RM_ALL, 0.05));
    OK(rm_problem_add_connector(problem, S_MAX, x, RM_CONNECTOR_DISTRIBUTING));
    OK(rm_problem_add_point_mass(problem, x, 1, INERTIA));
    OK(rm_problem_add_point_mass(problem, VEC(0, 0.3, 1), 0.5, NULL));
    OK(rm_problem_set_mesh(problem, RM_ALL, 4, 4, 2));
    const modes_t modes = vibrate(problem, 7);
    double sums[6] = {0};
    for (int m = 0; m < 6; m++)
        for (int k = 0; k < 6; k++)
            sums[k] += result(modes.mode[m], (rm_result_t)(RM_RESULT_EFFECTIVE_MASS_X + k));
    double whole[10];
    results(modes.mode[0], RM_RESULT_MASS, 10, whole);
    CLOSE(whole[0], 1.5 + 1.5 * 1.05, 1e-6);
    ALL_CLOSE(sums, VEC(whole[0], whole[0], whole[0], whole[4], whole[5], whole[6]), 6, 1e-5);
    results(modes.mode[6], RM_RESULT_EFFECTIVE_MASS_X, 6, sums);
    ALL_NEAR(sums, VEC(0, 0, 0, 0, 0, 0), 6, 1e-8);
}

TEST(bad_masses_and_springs_are_refused) {
    const double x[3] = {1, 0, 0};
    rm_problem_t *problem = cantilever_beam(WHOLE_BEAM);
    FAILS(rm_problem_add_point_mass(problem, x, 0, NULL), RM_ERROR_ARGUMENT, "above 0");
    FAILS(rm_problem_add_point_mass(problem, VEC(1, 0, 1), 1, NULL), RM_ERROR_ARGUMENT, "off the surface");
    FAILS(rm_problem_add_point_mass(problem, x, 1, VEC(1, 2, 0, 2, 1, 0, 0, 0, 1)), RM_ERROR_ARGUMENT,
          "not positive");
    FAILS(rm_problem_add_point_mass(problem, x, 1, VEC(1, 0.1, 0, 0, 1, 0, 0, 0, 1)), RM_ERROR_ARGUMENT,
          "not symmetric");
    FAILS(rm_problem_add_point_mass(problem, x, 1, VEC(1, 0, 0, 0, NAN, 0, 0, 0, 1)), RM_ERROR_ARGUMENT, "nan");
    FAILS(rm_problem_add_point_spring(problem, x, RM_FIX_UZ, -1), RM_ERROR_ARGUMENT, "above 0");
    FAILS(rm_problem_add_point_spring(problem, x, 0, 1), RM_ERROR_ARGUMENT, "no sum of RM_FIX_");
    FAILS(rm_problem_add_point_spring(problem, x, RM_FIX_U_TANGENT, 1), RM_ERROR_ARGUMENT, "on no edge");
    const rm_solution_t *solution = solve_on(problem, 2, 2, 1);
    double value;
    EXPECT(result(solution, RM_RESULT_MASS) == 0);
    FAILS(rm_solution_get(solution, RM_RESULT_CENTRE_OF_MASS_X, &value), RM_ERROR_UNSUPPORTED, "no centre of mass");
    FAILS(rm_solution_get(solution, RM_RESULT_EFFECTIVE_MASS_X, &value), RM_ERROR_UNSUPPORTED, "only a mode");
}
