/* Strengths and the failure index, against classical lamination theory by hand. */
#include "shells.h"

/* T300/5208 in MPa, after Tsai and Hahn. */
static const double CARBON_STRENGTHS[5] = {1500, 1500, 40, 246, 68};
static const double YOUNG_1 = 181e3, YOUNG_2 = 10.3e3, POISSON_12 = 0.28;
static const double EXPANSION_1 = 0.02e-6, EXPANSION_2 = 22.5e-6;

static rm_ply_t carbon(double thickness, double degrees) {
    return (rm_ply_t){thickness, degrees, YOUNG_1, YOUNG_2,     POISSON_12, 7170,
                      7170,      4000,    1,       EXPANSION_1, EXPANSION_2};
}

/* A free unit square of thickness 1. */
static rm_problem_t *free_square(void) {
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(1, 1)), 2e5, 0.3, 1);
    OK(rm_problem_allow_rigid_motion(problem, 1));
    return problem;
}

/* Loads its edges with the uniform membrane forces xx, yy and xy, and the moment xx. */
static void load_edges(rm_problem_t *problem, const double force[3], double moment) {
    OK(rm_problem_clear_loads(problem));
    for (int side = 0; side < 2; side++) {
        const double sign = side == 0 ? -1 : 1;
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MIN + side,
                               VEC(sign * force[0], sign * force[2], 0)));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, S_MIN + side,
                               VEC(sign * force[2], sign * force[1], 0)));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_MOMENT, R_MIN + side, VEC(0, sign * moment, 0)));
    }
}

static double index_of(rm_problem_t *problem) {
    return field_at(solve_on(problem, 2, 1, 1), RM_FIELD_FAILURE_INDEX, VEC(0.3, 0.6, 0)).v[0];
}

/* Tsai and Wu's polynomial, at the stress over an index. It is 1 if the index is right. */
static double polynomial(const double strength[5], const double stress[3], double index) {
    const double F_11 = 1 / (strength[0] * strength[1]);
    const double F_22 = 1 / (strength[2] * strength[3]);
    const double s[3] = {stress[0] / index, stress[1] / index, stress[2] / index};
    return (1 / strength[0] - 1 / strength[1]) * s[0] + (1 / strength[2] - 1 / strength[3]) * s[1] +
           F_11 * s[0] * s[0] + F_22 * s[1] * s[1] - sqrt(F_11 * F_22) * s[0] * s[1] + pow(s[2] / strength[4], 2);
}

TEST(a_materials_failure_index_is_von_mises_on_the_worse_face) {
    rm_problem_t *problem = free_square();
    OK(rm_problem_set_strengths(problem, RM_ALL, 1, VEC(250)));
    for (int sign = -1; sign <= 1; sign += 2) {
        load_edges(problem, VEC(40, 0, 30), sign * 10);
        CLOSE(index_of(problem), sqrt(100 * 100 + 3 * 30 * 30) / 250, 1e-9);
    }
}

TEST(a_ply_fails_at_each_of_its_five_strengths) {
    const double strengths[5] = {1500, 1100, 40, 246, 68};
    const double stresses[5][3] = {{1500, 0, 0}, {-1100, 0, 0}, {0, 40, 0}, {0, -246, 0}, {0, 0, -68}};
    const rm_ply_t ply = carbon(1, 0);
    rm_problem_t *problem = free_square();
    OK(rm_problem_set_laminate(problem, RM_ALL, 1, &ply));
    OK(rm_problem_set_strengths(problem, RM_ALL, 5, strengths));
    for (int k = 0; k < 5; k++) {
        load_edges(problem, stresses[k], 0);
        CLOSE(index_of(problem), 1, 1e-8);
        load_edges(problem, VEC(stresses[k][0] / 4, stresses[k][1] / 4, stresses[k][2] / 4), 0);
        CLOSE(index_of(problem), 0.25, 1e-8);
    }
}

TEST(an_off_axis_ply_meets_tsai_wu_at_its_stress_over_the_index) {
    const double c = cos(30 * DEGREES);
    const double s = sin(30 * DEGREES);
    const rm_ply_t ply = carbon(1, 30);
    rm_problem_t *problem = free_square();
    OK(rm_problem_set_laminate(problem, RM_ALL, 1, &ply));
    OK(rm_problem_set_strengths(problem, RM_ALL, 5, CARBON_STRENGTHS));
    for (int sign = -1; sign <= 1; sign += 2) {
        const double pull = sign * 50;
        load_edges(problem, VEC(pull, 0, 0), 0);
        const double index = index_of(problem);
        EXPECT(index > 0);
        NEAR(polynomial(CARBON_STRENGTHS, VEC(pull * c * c, pull * s * s, -pull * c * s), index), 1, 1e-8);
    }
}

/* The stresses of the 0 and the 90 degree plies of [0/90]s, of thickness 1, under a force xx and a temperature. */
static void cross_ply_stresses(double force, double temperature, double stresses[2][3]) {
    const double divisor = 1 - POISSON_12 * POISSON_12 * YOUNG_2 / YOUNG_1;
    const double Q_11 = YOUNG_1 / divisor;
    const double Q_22 = YOUNG_2 / divisor;
    const double Q_12 = POISSON_12 * Q_22;
    const double A_11 = (Q_11 + Q_22) / 2;
    const double thermal_force = temperature * ((Q_11 + Q_12) * EXPANSION_1 + (Q_12 + Q_22) * EXPANSION_2) / 2;
    const double mean = (force / 2 + thermal_force) / (A_11 + Q_12);
    const double difference = force / 2 / (A_11 - Q_12);
    for (int k = 0; k < 2; k++) {
        const double sign = k == 0 ? 1 : -1;
        const double along = mean + sign * difference - EXPANSION_1 * temperature;
        const double across = mean - sign * difference - EXPANSION_2 * temperature;
        stresses[k][0] = Q_11 * along + Q_12 * across;
        stresses[k][1] = Q_12 * along + Q_22 * across;
        stresses[k][2] = 0;
    }
}

static rm_problem_t *cross_ply(void) {
    const rm_ply_t plies[4] = {carbon(0.25, 0), carbon(0.25, 90), carbon(0.25, 90), carbon(0.25, 0)};
    rm_problem_t *problem = free_square();
    OK(rm_problem_set_laminate(problem, RM_ALL, 4, plies));
    return problem;
}

TEST(the_inner_plies_of_a_cross_ply_fail_first_and_sooner_once_it_has_cooled) {
    rm_problem_t *problem = cross_ply();
    OK(rm_problem_set_strengths(problem, RM_ALL, 5, CARBON_STRENGTHS));
    double index[2];
    for (int k = 0; k < 2; k++) {
        double stresses[2][3];
        cross_ply_stresses(100, -100.0 * k, stresses);
        load_edges(problem, VEC(100, 0, 0), 0);
        OK(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(-100.0 * k, 0)));
        index[k] = index_of(problem);
        NEAR(polynomial(CARBON_STRENGTHS, stresses[1], index[k]), 1, 1e-8);
        EXPECT(polynomial(CARBON_STRENGTHS, stresses[0], index[k]) < 1);
    }
    EXPECT(index[0] > 0 && index[1] > 2 * index[0]);
}

TEST(each_ply_has_strengths_of_its_own) {
    double stresses[2][3];
    cross_ply_stresses(100, 0, stresses);
    rm_problem_t *problem = cross_ply();
    load_edges(problem, VEC(100, 0, 0), 0);
    for (int weak = 0; weak < 4; weak++) {
        double strengths[4][5];
        for (int ply = 0; ply < 4; ply++)
            for (int k = 0; k < 5; k++)
                strengths[ply][k] = CARBON_STRENGTHS[k] * (ply == weak ? 1 : 100);
        OK(rm_problem_set_strengths(problem, 0, 20, (const double *)strengths));
        NEAR(polynomial(CARBON_STRENGTHS, stresses[weak == 1 || weak == 2], index_of(problem)), 1, 1e-8);
    }
}

/* Bending across the fibres gives 6 m / t^2 on the outer faces, and half of that between the plies. */
TEST(both_faces_of_each_ply_count_in_the_failure_index) {
    const rm_ply_t plies[2] = {carbon(0.75, 90), carbon(0.25, 90)};
    rm_problem_t *problem = free_square();
    OK(rm_problem_set_laminate(problem, RM_ALL, 2, plies));
    OK(rm_problem_set_strengths(problem, RM_ALL, 10, VEC(1500, 1500, 40, 246, 68, 1500, 1500, 400, 246, 68)));
    load_edges(problem, VEC(0, 0, 0), 1);
    CLOSE(index_of(problem), 3.0 / 40, 1e-8);
    load_edges(problem, VEC(0, 0, 0), -1);
    CLOSE(index_of(problem), 6.0 / 40, 1e-8);
}

/* A force on a face of the section gives N / t + 6 N (t / 2) / t^2 there. */
TEST(the_failure_index_of_an_offset_section_has_the_bending_from_its_offset) {
    const rm_ply_t plies[2] = {carbon(0.5, 0), carbon(0.5, 0)};
    rm_problem_t *problem = free_square();
    load_edges(problem, VEC(100, 0, 0), 0);
    OK(rm_problem_set_offset(problem, 0, 0.5));
    OK(rm_problem_set_strengths(problem, 0, 1, VEC(500)));
    CLOSE(index_of(problem), 400.0 / 500, 1e-8);
    OK(rm_problem_set_laminate(problem, 0, 2, plies));
    OK(rm_problem_set_strengths(problem, 0, 5, CARBON_STRENGTHS));
    CLOSE(index_of(problem), 400.0 / 1500, 1e-8);
}

TEST(a_solution_keeps_its_strengths_and_new_ones_need_no_factorisation) {
    rm_problem_t *problem = free_square();
    load_edges(problem, VEC(100, 0, 0), 0);
    OK(rm_problem_set_strengths(problem, RM_ALL, 1, VEC(200)));
    const rm_solution_t *first = solve_on(problem, 2, 1, 1);
    OK(rm_problem_set_strengths(problem, RM_ALL, 1, VEC(400)));
    const rm_solution_t *second = solve(problem);
    CLOSE(field_at(first, RM_FIELD_FAILURE_INDEX, VEC(0, 0, 0)).v[0], 0.5, 1e-9);
    CLOSE(field_at(second, RM_FIELD_FAILURE_INDEX, VEC(0, 0, 0)).v[0], 0.25, 1e-9);
    NEAR(result(second, RM_RESULT_FACTORISATION_SECONDS), 0, 0);
}

TEST(bad_strengths_are_refused_and_leave_the_former_ones) {
    rm_problem_t *problem = free_square();
    load_edges(problem, VEC(100, 0, 0), 0);
    OK(rm_problem_set_strengths(problem, 0, 1, VEC(200)));
    FAILS(rm_problem_set_strengths(problem, 0, 1, NULL), RM_ERROR_ARGUMENT, "`strengths` is NULL");
    FAILS(rm_problem_set_strengths(problem, 1, 1, VEC(1)), RM_ERROR_ARGUMENT, "patch 1");
    FAILS(rm_problem_set_strengths(problem, 0, 0, VEC(1)), RM_ERROR_ARGUMENT, "0 strengths");
    FAILS(rm_problem_set_strengths(problem, 0, 2, VEC(1, 1)), RM_ERROR_ARGUMENT, "2 strengths");
    FAILS(rm_problem_set_strengths(problem, 0, 5005, VEC(1)), RM_ERROR_ARGUMENT, "up to 1000 plies");
    FAILS(rm_problem_set_strengths(problem, 0, 1, VEC(NAN)), RM_ERROR_ARGUMENT, "strength 0 is nan");
    FAILS(rm_problem_set_strengths(problem, 0, 5, VEC(1, -1, 1, 1, 1)), RM_ERROR_ARGUMENT, "strength 1 is -1");
    FAILS(rm_problem_set_strengths(problem, 0, 5, CARBON_STRENGTHS), RM_ERROR_ARGUMENT, "takes 1 strength, not 5");
    CLOSE(index_of(problem), 0.5, 1e-9);
    FAILS(rm_problem_set_strengths(cross_ply(), 0, 10, VEC(1, 1, 1, 1, 1, 1, 1, 1, 1, 1)), RM_ERROR_ARGUMENT,
          "laminate of 4 plies");
}

static rm_status_t try_index(rm_problem_t *problem) {
    return rm_solution_extreme(solve_on(problem, 2, 1, 1), RM_FIELD_FAILURE_INDEX, RM_ALL, &(double){0}, NULL);
}

TEST(the_failure_index_says_what_it_lacks) {
    const double stiffness[36] = {[0] = 9, [7] = 9, [14] = 4, [21] = 1, [28] = 1, [35] = 1};
    const rm_ply_t ply = carbon(1, 0);
    rm_problem_t *problem = free_square();
    FAILS(try_index(problem), RM_ERROR_ARGUMENT, "patch 0 has no strengths");
    OK(rm_problem_set_strengths(problem, 0, 1, VEC(200)));
    OK(rm_problem_set_laminate(problem, 0, 1, &ply));
    FAILS(try_index(problem), RM_ERROR_ARGUMENT, "takes 5 strengths");
    OK(rm_problem_set_section(problem, 0, stiffness, VEC(3, 0, 0, 3), NULL));
    FAILS(try_index(problem), RM_ERROR_UNSUPPORTED, "no stresses");
    FAILS(rm_problem_set_strengths(problem, 0, 1, VEC(200)), RM_ERROR_UNSUPPORTED, "no stresses");
    OK(rm_problem_set_material(problem, 0, 1, 0, 0));
    OK(try_index(problem));
}
