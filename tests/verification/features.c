/* Every kind of geometry, with every analysis and option. All are one cylindrical panel, clamped along a straight
 * edge and squeezed towards it, so all must give what a fine mesh on the plain patch gives. docs/limits.md has this
 * table. */
#include "adjoints.h"
#include "lines.h"

enum { PATCH, MAP, MANY, TRIMMED, LEVEL_SET, GEOMETRIES };
enum { STATICS, VIBRATION, BUCKLING, ANALYSES };
enum { LAST_METHOD = RM_TANGENT_PROJECTED, LOCKING_FREE, TOLERANCE, LAMINATE, SECTION, OPTIONS };

static const double ANGLE = 0.8, WIDTH = 0.6;

/* Words from the reason, where a cell is unsupported. */
static const char *const REFUSALS[GEOMETRIES][OPTIONS] = {
    [TRIMMED] = {[RM_TANGENT_LAGRANGE] = "cut cells"},
    [LEVEL_SET] = {[RM_TANGENT_COVARIANT] = "parametrisation",
                   [RM_TANGENT_PRINCIPAL] = "parametrisation",
                   [RM_TANGENT_LAGRANGE] = "cut cells",
                   [LOCKING_FREE] = "cut cells"},
};

static void panel_shape(double r, double s, double x[3]) {
    x[0] = sin(r);
    x[1] = s;
    x[2] = cos(r);
}

static void sheared_shape(double r, double s, double x[3]) {
    panel_shape(r + 0.2 * s, s + 0.1 * r, x);
}

static double panel_level(const double x[3]) {
    return hypot(x[0], x[2]) - 1;
}

static double between_sides(const double x[3]) {
    return x[1] * (x[1] - WIDTH);
}

static double between_ends(const double x[3]) {
    return x[0] * (x[0] - sin(ANGLE));
}

static rm_geometry_t *panel(int kind) {
    rm_geometry_t *geometry =
        kind == LEVEL_SET ? level_geometry(VEC(0, sin(ANGLE), 0, WIDTH, 0.6, 1.1), panel_level) : new_geometry();
    for (int k = 0; k < (kind == MANY ? 2 : kind == PATCH); k++) {
        const spline_t part = cylinder(1, k ? 0.3 : 0, kind == MANY && !k ? 0.3 : ANGLE, 0, WIDTH);
        OK(add_spline(geometry, &part));
    }
    if (kind == MAP)
        OK(add_shape(geometry, VEC(0, ANGLE, 0, WIDTH), panel_shape));
    if (kind == TRIMMED) {
        OK(add_shape(geometry, VEC(-0.2, 0.9, -0.15, 0.7), sheared_shape));
        add_bound(geometry, between_sides);
        add_bound(geometry, between_ends);
    }
    tag_plane(geometry, 0, 0, 1);
    return geometry;
}

static void choose(rm_problem_t *problem, int option) {
    const rm_ply_t plies[2] = {{0.06, 0, 2, 1, 0, 0.6, 0.6, 0.4, 1, 0, 0},
                               {0.04, 90, 2, 1, 0, 0.6, 0.6, 0.4, 2, 0, 0}};
    const double matrix[36] = {
        [0] = 0.2, [7] = 0.1, [14] = 0.05, [3] = 1e-3, [18] = 1e-3, [21] = 1e-4, [28] = 1e-4, [35] = 5e-5};
    OK(rm_problem_set_material(problem, RM_ALL, 1, 0, 1));
    OK(rm_problem_set_tangent_method(problem, option <= LAST_METHOD ? (rm_tangent_t)option : RM_TANGENT_NODAL));
    OK(rm_problem_set_locking_free(problem, option == LOCKING_FREE));
    if (option == TOLERANCE)
        OK(rm_problem_set_tolerance(problem, 3e-3));
    if (option == LAMINATE)
        OK(rm_problem_set_laminate(problem, RM_ALL, 2, plies));
    if (option == SECTION)
        OK(rm_problem_set_section(problem, RM_ALL, matrix, VEC(0.04, 0, 0, 0.03), VEC(0.1, 1e-3, 1e-4)));
}

static rm_problem_t *clamped_under_weight(const rm_geometry_t *geometry) {
    rm_problem_t *problem = new_problem(geometry, 1, 0, 0.1);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(-1, 0, 0.5)));
    return problem;
}

static rm_problem_t *loaded_panel(int kind) {
    return clamped_under_weight(panel(kind));
}

static double answer(rm_problem_t *problem, int analysis) {
    return analysis == STATICS     ? energy(solve(problem))
           : analysis == VIBRATION ? vibrate(problem, 2).value[1]
                                   : buckle(problem, 1).value[0];
}

static rm_status_t attempt(rm_problem_t *problem, int analysis) {
    rm_solution_t *mode;
    return analysis == STATICS ? try_solve(problem)
                               : (analysis == VIBRATION ? rm_problem_solve_vibration
                                                        : rm_problem_solve_buckling)(problem, 1, &mode);
}

TEST(every_geometry_takes_every_analysis_and_option_or_says_why_not) {
    rm_problem_t *problems[GEOMETRIES], *reference = loaded_panel(PATCH);
    OK(rm_problem_set_mesh(reference, 0, 5, 8, 8));
    for (int kind = 0; kind < GEOMETRIES; kind++)
        problems[kind] = loaded_panel(kind);
    for (int k = 0; k < OPTIONS * ANALYSES; k++) {
        const int option = k / ANALYSES, analysis = k % ANALYSES;
        choose(reference, option >= LAMINATE ? option : RM_TANGENT_NODAL);
        const double expected = answer(reference, analysis);
        for (int kind = 0; kind < GEOMETRIES; kind++) {
            describe_case("geometry %d, analysis %d, option %d", kind, analysis, option);
            OK(rm_problem_set_mesh_size(problems[kind], 3, 0.15));
            if (kind == MANY)
                OK(rm_problem_set_mesh(problems[kind], 1, 3, 4, 5));
            choose(problems[kind], option);
            if (REFUSALS[kind][option])
                FAILS(attempt(problems[kind], analysis), RM_ERROR_UNSUPPORTED, REFUSALS[kind][option]);
            else
                CLOSE(answer(problems[kind], analysis), expected, 3e-3);
        }
    }
}

/* The greatest failure index over the greatest displacement, which does not depend on a mode's scale. */
static double relative_peak(rm_problem_t *problem, int analysis) {
    OK(rm_problem_set_strengths(problem, RM_ALL, 1, VEC(2)));
    const rm_solution_t *solution = analysis == STATICS     ? solve(problem)
                                    : analysis == VIBRATION ? vibrate(problem, 1).mode[0]
                                                            : buckle(problem, 1).mode[0];
    double index, motion, x[3];
    OK(rm_solution_extreme(solution, RM_FIELD_FAILURE_INDEX, RM_ALL, &index, x));
    OK(rm_solution_extreme(solution, RM_FIELD_DISPLACEMENT, RM_ALL, &motion, NULL));
    NEAR(field_at(solution, RM_FIELD_SINGULARITY, x).v[0], 0, 0);
    return index / motion;
}

TEST(every_geometry_has_extremes_and_a_failure_index_in_every_analysis) {
    for (int analysis = 0; analysis < ANALYSES; analysis++) {
        rm_problem_t *reference = loaded_panel(PATCH);
        OK(rm_problem_set_mesh(reference, 0, 5, 8, 1));
        const double expected = relative_peak(reference, analysis);
        for (int kind = 0; kind < GEOMETRIES; kind++) {
            describe_case("geometry %d, analysis %d", kind, analysis);
            rm_problem_t *problem = loaded_panel(kind);
            OK(rm_problem_set_mesh_size(problem, 3, 0.15));
            CLOSE(relative_peak(problem, analysis), expected, 2e-2);
        }
    }
}

static rm_solution_t *first_solution(rm_problem_t *problem, int analysis) {
    if (analysis == STATICS)
        return solve(problem);
    return (analysis == VIBRATION ? vibrate : buckle)(problem, 1).mode[0];
}

TEST(every_geometry_has_gradients_in_every_analysis_on_the_mesh_of_a_tolerance) {
    for (int kind = 0; kind < GEOMETRIES; kind++) {
        rm_problem_t *problem = loaded_panel(kind);
        OK(rm_problem_set_tolerance(problem, 0.1));
        OK(rm_problem_keep_mesh(problem, solve(problem)));
        for (int analysis = 0; analysis < ANALYSES; analysis++) {
            describe_case("geometry %d, analysis %d", kind, analysis);
            const rm_response_t response = analysis == STATICS ? RM_RESPONSE_ENERGY : RM_RESPONSE_EIGENVALUE;
            const rm_solution_t *adjoints[3];
            for (int k = 0; k < 3; k++) {
                OK(rm_problem_set_thickness(problem, 0, 0.1 + (k - 1) * 1e-5));
                adjoints[k] = adjoint_of(problem, first_solution(problem, analysis), response, NULL);
            }
            const double change = result(adjoints[2], RM_RESULT_RESPONSE) - result(adjoints[0], RM_RESULT_RESPONSE);
            CLOSE(thickness_gradient(adjoints[1], 0), change / 2e-5, 1e-6);
        }
    }
}

static rm_problem_t *preloaded_panel(int kind) {
    rm_problem_t *problem = new_problem(panel(kind), 1, 0, 0.1);
    OK(rm_problem_set_offset(problem, RM_ALL, -0.05));
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(0, 0, 1, 0, 0.05, 0.1)));
    OK(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(-3e-4)));
    OK(rm_problem_hold_loads(problem));
    OK(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(-0.01, 0, 0.005)));
    return problem;
}

TEST(every_geometry_takes_an_offset_and_a_preload) {
    rm_problem_t *reference = preloaded_panel(PATCH);
    OK(rm_problem_set_mesh(reference, 0, 5, 6, 6));
    const int options[GEOMETRIES][2] = {[PATCH] = {RM_TANGENT_LAGRANGE, RM_TANGENT_PRINCIPAL},
                                        [MAP] = {RM_TANGENT_COVARIANT, TOLERANCE},
                                        [MANY] = {RM_TANGENT_NODAL, RM_TANGENT_PENALTY},
                                        [TRIMMED] = {LOCKING_FREE, RM_TANGENT_PROJECTED},
                                        [LEVEL_SET] = {RM_TANGENT_NODAL, RM_TANGENT_PENALTY}};
    for (int analysis = 0; analysis < ANALYSES; analysis++) {
        const double expected = answer(reference, analysis);
        for (int kind = 0; kind < GEOMETRIES; kind++) {
            rm_problem_t *problem = preloaded_panel(kind);
            for (int k = 0; k < 2; k++) {
                describe_case("geometry %d, analysis %d, option %d", kind, analysis, options[kind][k]);
                OK(rm_problem_set_mesh_size(problem, 3, 0.15));
                if (kind == MANY)
                    OK(rm_problem_set_mesh(problem, 1, 3, 4, 5));
                choose(problem, options[kind][k]);
                CLOSE(answer(problem, analysis), expected, 3e-3);
            }
        }
    }
}

/* Its mean angle is 0.43. */
static double slanted_line(const double x[3]) {
    return atan2(x[0], x[2]) - 0.4 - 0.1 * x[1];
}

TEST(every_geometry_but_a_level_set_takes_a_line_in_every_analysis) {
    FAILS(rm_geometry_add_line(panel(LEVEL_SET), 0, plane_level, NULL, 0), RM_ERROR_UNSUPPORTED, "level set");
    rm_problem_t *reference = loaded_panel(PATCH);
    OK(rm_problem_set_mesh(reference, 0, 5, 8, 8));
    const double expected[ANALYSES] = {answer(reference, STATICS), answer(reference, VIBRATION),
                                       answer(reference, BUCKLING)};
    for (int kind = 0; kind < LEVEL_SET; kind++) {
        rm_geometry_t *geometry = panel(kind);
        draw_line(geometry, RM_ALL, slanted_line, 2);
        rm_problem_t *problem = clamped_under_weight(geometry);
        OK(rm_problem_set_mesh_size(problem, 3, 0.15));
        for (int analysis = 0; analysis < ANALYSES; analysis++) {
            describe_case("geometry %d, analysis %d", kind, analysis);
            CLOSE(answer(problem, analysis), expected[analysis], 3e-3);
        }
        double force[3];
        OK(rm_solution_section_force(solve(problem), 2, RM_ALL, -1, force, NULL));
        CLOSE(force[0], -0.1 * WIDTH * (ANGLE - 0.43), 1e-4);
    }
}
