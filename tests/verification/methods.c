/* The six tangent methods, and the strong-form residuals. */
#include "manufactured.h"

#include "base/vec.h"

#include <stdlib.h>
#include <string.h>

enum { METHODS = RM_TANGENT_PROJECTED + 1 };

typedef struct {
    rm_tangent_t method;
    int degree;
    double w_rate[2]; /* the least and the greatest */
} rate_case_t;

/* On the coarse mesh w locks a little, and then catches up, so its rate is over p + 1: most with a stiff penalty.
 * From degree 4 on, the nodal method's w has a small term of order 3.5 along the edges, which lowers its rate. */
TEST(manufactured_solution_converges_at_the_optimal_rates) {
    const rate_case_t cases[] = {
        {RM_TANGENT_NODAL, 2, {3, 4.2}},   {RM_TANGENT_NODAL, 3, {4, 5}},     {RM_TANGENT_NODAL, 4, {4.3, 5}},
        {RM_TANGENT_COVARIANT, 3, {4, 5}}, {RM_TANGENT_PRINCIPAL, 3, {4, 5}}, {RM_TANGENT_LAGRANGE, 3, {4, 5}},
        {RM_TANGENT_LAGRANGE, 4, {5, 6}},  {RM_TANGENT_PENALTY, 3, {4, 6.6}}, {RM_TANGENT_PROJECTED, 3, {4, 5}}};
    rm_problem_t *problem = manufactured_problem();
    OK(rm_problem_set_penalty(problem, 1e5)); /* the default's own error, which is tested below, would show */
    for (const rate_case_t *c = cases; c < cases + COUNT(cases); c++) {
        const int p = c->degree;
        describe_case("method %d, degree %d", c->method, p);
        OK(rm_problem_set_tangent_method(problem, c->method));
        const errors_t coarse = manufactured_errors(solve_on(problem, p, 6, 6), NULL);
        const errors_t fine = manufactured_errors(solve_on(problem, p, 12, 12), NULL);
        BETWEEN(log2(coarse.u / fine.u), p + 0.9, p + 1.3);
        BETWEEN(log2(coarse.w / fine.w), c->w_rate[0], c->w_rate[1]);
        BETWEEN(log2(coarse.energy / fine.energy), p - 0.1, p + 0.15);
    }
}

TEST(the_default_penalty_changes_the_energy_by_under_1e_5) {
    rm_problem_t *problem = manufactured_problem();
    const double nodal = energy(solve_on(problem, 5, 6, 6));
    OK(rm_problem_set_tangent_method(problem, RM_TANGENT_PENALTY));
    CLOSE(energy(solve(problem)), nodal, 1e-5);
}

/* The loads are independent of the library, so its residuals vanish only if each of their terms is right. */
TEST(manufactured_residuals_vanish) {
    rm_problem_t *problem = manufactured_problem();
    for (int method = 0; method < METHODS; method++) {
        describe_case("method %d", method);
        OK(rm_problem_set_tangent_method(problem, (rm_tangent_t)method));
        const rm_solution_t *coarse = solve_on(problem, 5, 3, 3), *fine = solve_on(problem, 5, 6, 6);
        for (rm_result_t norm_of = RM_RESULT_FORCE_RESIDUAL; norm_of <= RM_RESULT_MOMENT_RESIDUAL; norm_of++)
            BETWEEN(log2(result(coarse, norm_of) / result(fine, norm_of)), 3.5, 5.5);
        NEAR(result(fine, RM_RESULT_FORCE_RESIDUAL), 0, 1e-4);
    }
}

TEST(residual_fields_integrate_to_their_norms) {
    enum { N = 60 };
    rm_problem_t *problem = new_problem(spline_geometry(rectangle(2, 1)), 1e3, 0.3, 0.2);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, S_MAX, VEC(1, 0, 1)));
    for (int pressure = 0; pressure <= 3; pressure += 3) {
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(pressure)));
        const rm_solution_t *solution = solve_on(problem, 2, 3, 3);
        double squares[2] = {0};
        for (int i = 0; i < 2 * N * N; i++) {
            const int column = i / 2 % N, row = i / 2 / N;
            const values_t residual = field_at(solution, i % 2 ? RM_FIELD_MOMENT_RESIDUAL : RM_FIELD_FORCE_RESIDUAL,
                                               VEC(2 * (column + 0.5) / N, (row + 0.5) / N, 0));
            squares[i % 2] += dot(residual.v, residual.v) * 2 / (N * N);
        }
        CLOSE(result(solution, RM_RESULT_FORCE_RESIDUAL), sqrt(squares[0] / (pressure ? 18 : 1)), 1e-2);
        CLOSE(result(solution, RM_RESULT_MOMENT_RESIDUAL), sqrt(squares[1]), 1e-2);
    }
}

TEST(flower_residuals_fall) {
    rm_problem_t *problem = flower();
    for (int k = 0; k < 2; k++) {
        OK(rm_problem_set_tangent_method(problem, k ? RM_TANGENT_LAGRANGE : RM_TANGENT_NODAL));
        const rm_solution_t *coarse = solve_on(problem, 3, 64, 16), *fine = solve_on(problem, 3, 128, 32);
        for (rm_result_t norm_of = RM_RESULT_FORCE_RESIDUAL; norm_of <= RM_RESULT_MOMENT_RESIDUAL; norm_of++)
            BETWEEN(log2(result(coarse, norm_of) / result(fine, norm_of)), 1.7, 3);
    }
}

TEST(all_methods_give_the_same_energy) {
    rm_problem_t *problems[2] = {roof(), paraboloid(0.01)};
    for (int k = 0; k < 2; k++) {
        const double nodal = energy(solve_on(problems[k], 5, 10, 10));
        for (int method = 1; method < METHODS; method++) {
            describe_case("shell %d, method %d", k, method);
            OK(rm_problem_set_tangent_method(problems[k], (rm_tangent_t)method));
            CLOSE(energy(solve(problems[k])), nodal, 5e-5); /* the mesh's own error is 40 times that */
        }
    }
}

static const double FLOWER_ENERGY = 5.05297916e-4;

TEST(flower_by_the_other_methods) {
    const struct {
        rm_tangent_t method;
        int offset;
    } cases[] = {{RM_TANGENT_COVARIANT, 0},
                 {RM_TANGENT_LAGRANGE, -1},
                 {RM_TANGENT_LAGRANGE, 1},
                 {RM_TANGENT_PENALTY, 0},
                 {RM_TANGENT_PROJECTED, 0}};
    rm_problem_t *problem = flower();
    for (int k = 0; k < COUNT(cases); k++) {
        describe_case("case %d", k);
        OK(rm_problem_set_tangent_method(problem, cases[k].method));
        OK(rm_problem_set_multiplier_degree_offset(problem, cases[k].offset));
        CLOSE(energy(solve_on(problem, 4, 72, 12)), FLOWER_ENERGY,
              cases[k].method == RM_TANGENT_PENALTY ? 1.2e-3 : 3e-4);
    }
}

TEST(the_papers_penalty_locks_on_the_flower_but_converges_from_below) {
    rm_problem_t *problem = flower();
    OK(rm_problem_set_tangent_method(problem, RM_TANGENT_PENALTY));
    OK(rm_problem_set_penalty(problem, 1e6));
    const double coarse = 1 - energy(solve_on(problem, 4, 72, 12)) / FLOWER_ENERGY;
    const double fine = 1 - energy(solve_on(problem, 4, 144, 18)) / FLOWER_ENERGY;
    BETWEEN(coarse, 0, 0.04);
    BETWEEN(fine, 0, coarse / 8);
}

/* On a plate every method's space holds the same tangential fields. */
TEST(lagrange_works_on_a_plate_clamped_all_round) {
    const spline_t plate = parallelogram(VEC(0, 0, 0), VEC(2, 1, 2), VEC(-1, 2, 0.5));
    rm_problem_t *problem = new_problem(spline_geometry(plate), 1e3, 0.3, 0.1);
    for (int tag = R_MIN; tag <= S_MAX; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    const rm_solution_t *nodal = solve_on(problem, 3, 6, 6);
    OK(rm_problem_set_tangent_method(problem, RM_TANGENT_LAGRANGE));
    for (int offset = -1; offset <= 1; offset++) {
        OK(rm_problem_set_multiplier_degree_offset(problem, offset));
        const rm_solution_t *solution = solve(problem);
        CLOSE(energy(solution), energy(nodal), 1e-9);
        ALL_CLOSE(reaction(solution, RM_ALL).v, reaction(nodal, RM_ALL).v, 6, 1e-9);
        /* lambda_n, and five components at the seven inner functions of each edge */
        NEAR(result(solution, RM_RESULT_MULTIPLIERS), (9 + offset) * (9 + offset) + 4 * 7 * 5, 0);
    }
}

static void bowl(double r, double s, double x[3]) {
    vec_copy(VEC(r + 3, s - 2, r * r + s * s), x);
}

TEST(principal_directions_name_an_umbilic) {
    const rm_geometry_t *geometries[3] = {shape_geometry(VEC(-0.37, 1, -0.61, 1), bowl),
                                          spline_geometry(rectangle(1, 1)),
                                          spline_geometry(sphere_zone(1, 0, 1, 0, 1))};
    for (int k = 0; k < 4; k++) {
        rm_problem_t *problem = k < 3 ? new_problem(geometries[k], 1, 0, 0.1) : flower();
        OK(rm_problem_set_tangent_method(problem, RM_TANGENT_PRINCIPAL));
        FAILS(try_solve(problem), RM_ERROR_GEOMETRY, "an umbilic");
        double x[2] = {0};
        if (k > 0)
            continue;
        char *end = strchr(rm_last_error(), '(');
        for (int i = 0; i < 2; i++)
            x[i] = strtod(end + 1, &end);
        ALL_NEAR(x, VEC(3, -2), 2, 0.02);
    }
}

TEST(covariant_refuses_base_vectors_that_jump) {
    spline_t spline = cylinder(1, 0, M_PI, 0, 1);
    spline.knots[0][3] = spline.knots[0][4] = 0.3;
    rm_problem_t *problem = new_problem(spline_geometry(spline), 1, 0, 0.1);
    OK(rm_problem_set_tangent_method(problem, RM_TANGENT_COVARIANT));
    FAILS(try_solve(problem), RM_ERROR_UNSUPPORTED, "continuous base vectors, but they jump at (1, 0,");
}
