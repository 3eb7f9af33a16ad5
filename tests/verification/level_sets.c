/* Shells with no parametrisation. `make bench` takes the paper's three to finer grids. */
#include "shells.h"

#include "base/vec.h"

static const double CUBE[6] = {-1.2, 1.2, -1.2, 1.2, -1.2, 1.2};

/* No distance, on purpose. */
static double sphere(const double x[3]) {
    return (dot(x, x) - 1) * exp(x[0] / 2);
}

static double torus(const double x[3]) {
    return pow(hypot(x[0], x[1]) - 2, 2) + x[2] * x[2] - 0.49;
}

static double floor_level(const double x[3]) {
    return x[2];
}

static double through_nodes(const double x[3]) {
    return x[0] + x[1] + x[2];
}

static double below_cap(const double x[3]) {
    return x[2] - 0.3;
}

static double wedge_left(const double x[3]) {
    return x[0] + x[1];
}

static double wedge_right(const double x[3]) {
    return x[0] - x[1];
}

TEST(level_sets_have_their_areas) {
    CLOSE(area_of(level_geometry(VEC(-1, 1, -1, 1, -1, 1), sphere)), 4 * M_PI, 1e-6);
    CLOSE(area_of(level_geometry(VEC(-3, 3, -3, 3, -1, 1), torus)), 5.6 * M_PI * M_PI, 1e-6);
    CLOSE(area_of(level_geometry(VEC(-1, 1, -1, 1, -1, 1), through_nodes)), 3 * sqrt(3), 1e-7);
    CLOSE(area_of(level_geometry(VEC(-1, 1, -1, 1, 0, 1), floor_level)), 4, 1e-7);
    CLOSE(area_of(level_geometry(VEC(-1, 1, -1, 1, -1, 0), floor_level)), 4, 1e-7);
    rm_geometry_t *cup = level_geometry(CUBE, sphere),
                  *wedge = level_geometry(VEC(-1, 1, -1, 1, -1, 1), floor_level);
    add_bound(cup, below_cap);
    CLOSE(area_of(cup), 2.6 * M_PI, 1e-7);
    add_bound(wedge, wedge_left);
    add_bound(wedge, wedge_right);
    CLOSE(area_of(wedge), 1, 1e-7);
}

TEST(an_implicit_sphere_meets_its_closed_form) {
    const double t = 0.05, swell = 0.7 / (2 * t * (1 + t * t / 12));
    rm_problem_t *problem = new_problem(level_geometry(CUBE, sphere), 1, 0.3, t);
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
    OK(rm_problem_set_mesh_size(problem, 3, 0.35));
    FAILS(try_solve(problem), RM_ERROR_SINGULAR, "free to");
    OK(rm_problem_allow_rigid_motion(problem, 1));
    const rm_solution_t *solution = solve(problem);
    CLOSE(energy(solution), 2 * M_PI * swell, 1e-4);
    for (int k = 0; k < 20; k++) {
        double n[3] = {random_between(-1, 1), random_between(-1, 1), random_between(-1, 1)}, x[3];
        normalise(n);
        vec_scale(k % 2 ? 1 : random_between(0.4, 3), n, x);
        ALL_NEAR(field_at(solution, RM_FIELD_POSITION, x).v, n, 3, 1e-4);
        CLOSE(dot(displacement(solution, x).v, n), swell, 1e-3);
        ALL_NEAR(field_at(solution, RM_FIELD_PRINCIPAL_FORCES, x).v, VEC(0.5, 0.5), 2, 2e-3);
    }
    BETWEEN(result(solution, RM_RESULT_FORCE_RESIDUAL), 0, 0.02);
    FAILS(rm_solution_eval_param(solution, RM_FIELD_POSITION, 0, 1, VEC(0, 0), (double[3]){0}), RM_ERROR_ARGUMENT,
          "no parameters");
    FAILS(rm_problem_set_mesh_size(problem, 7, 0.4), RM_ERROR_ARGUMENT, "at most 6");
    FAILS(rm_problem_set_mesh_size(problem, 4, 1e-3), RM_ERROR_ARGUMENT, "2^31");
}

TEST(the_implicit_roof_and_paraboloid_near_their_converged_values) {
    const rm_solution_t *solution = solve_on(implicit_roof(), 3, 12, 12);
    CLOSE(displacement(solution, ROOF_EDGE).v[2], -0.301897, 5e-3);
    CLOSE(reaction(solution, S_MIN).v[2], 90 * 25 * 80 * DEGREES * 25, 1e-4);
    CLOSE(displacement(solve_on(implicit_paraboloid(), 3, 8, 8), PARABOLOID_TIP).v[2], -9.349e-5, 1e-2);
}

static double from_root(const double x[3]) {
    return -x[0];
}

static double to_tip(const double x[3]) {
    return x[0] - 2;
}

static double sides(const double x[3]) {
    return x[1] * x[1] - 0.25;
}

static double ramp(const double x[3]) {
    return x[2] - x[0];
}

/* The first offsets put the strip on a grid plane or through nodes, its edges on grid planes, and then leave
 * slivers. */
TEST(a_cantilever_keeps_its_energy_as_the_grid_moves) {
    const double special[] = {0, 1e-10, -1e-10, 1e-8, -1e-6, 1e-3}, h = 0.5;
    for (int k = 0; k < 50; k++) {
        double box[6] = {-0.5, 2.5, -1, 1, -0.5, 2.5};
        for (int axis = 0; axis < 3; axis++) {
            const double offset = h * (k / 2 < COUNT(special) ? special[k / 2] : random_between(-0.9, 0.9));
            box[2 * axis] += offset;
            box[2 * axis + 1] += offset;
        }
        describe_case("box from %.12g, %.12g, %.12g", box[0], box[2], box[4]);
        rm_geometry_t *geometry = level_geometry(box, k % 2 ? ramp : floor_level);
        add_bound(geometry, from_root);
        add_bound(geometry, to_tip);
        add_bound(geometry, sides);
        tag_plane(geometry, 0, 0, 1);
        rm_problem_t *problem = new_problem(geometry, 12, 0, 0.5);
        OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
        OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1)));
        OK(rm_problem_set_mesh_size(problem, 2, h));
        const double length = k % 2 ? sqrt(8) : 2;
        const rm_solution_t *solution = solve(problem);
        CLOSE(energy(solution), pow(length, 5) / 5 + pow(length, 3) / 15, 8e-3);
        CLOSE(norm(reaction(solution, 1).v), length, 1e-6);
        release_test_objects();
    }
}

static double gyroid(const double x[3]) {
    return sin(x[0]) * cos(x[1]) + sin(x[1]) * cos(x[2]) + sin(x[2]) * cos(x[0]);
}

/* Schoen's minimal surface, which this one approximates, has the area 3.0915 in a unit cell. */
TEST(a_gyroid_cell_converges) {
    rm_geometry_t *geometry = level_geometry(VEC(0, 2 * M_PI, 0, 2 * M_PI, 0, 2 * M_PI), gyroid);
    CLOSE(area_of(geometry), 3.0915 * 4 * M_PI * M_PI, 1e-3);
    OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.4);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, -1)));
    const rm_solution_t *fine = solve_on(problem, 3, 10, 10);
    CLOSE(energy(solve_on(problem, 2, 8, 8)), energy(fine), 2e-2);
    CLOSE(energy(solve_on(problem, 2, 14, 14)), energy(fine), 4e-3);
    CLOSE(reaction(fine, 1).v[2], area_of(geometry), 2e-5);
}

static double no_zeros(const double x[3]) {
    return 1 + dot(x, x);
}

static double double_cone(const double x[3]) {
    return x[0] * x[0] + x[1] * x[1] - (x[2] - 0.1) * (x[2] - 0.1);
}

static double sphere_and_bead(const double x[3]) {
    return fmin(dot(x, x) - 1, 10 * (pow(distance(x, VEC(0.95, 0.95, 0.95)), 2) - 0.04));
}

static double undefined(const double x[3]) {
    return sqrt(x[0]) - 0.5;
}

TEST(a_bad_level_set_is_refused_with_its_place) {
    rm_problem_t *problem;
    FAILS(rm_problem_create(level_geometry(VEC(0, 1, 0, 1, 0, 0.1), no_zeros), &problem), RM_ERROR_GEOMETRY,
          "no surface");
    FAILS(rm_problem_create(level_geometry(VEC(-0.5, 0.5, -0.5, 0.5, -0.4, 0.5), double_cone), &problem),
          RM_ERROR_GEOMETRY, "gradient vanishes");
    FAILS(rm_problem_create(level_geometry(CUBE, undefined), &problem), RM_ERROR_CALLBACK, "nan at (-1.2");
    problem = new_problem(level_geometry(CUBE, sphere_and_bead), 1, 0.3, 0.01);
    OK(rm_problem_set_mesh_size(problem, 2, 1.2));
    FAILS(try_solve(problem), RM_ERROR_GEOMETRY, "too fine");
    FAILS(rm_geometry_tag_side(level_geometry(CUBE, sphere), 0, RM_SIDE_R_MIN, 1), RM_ERROR_ARGUMENT, "no sides");
}
