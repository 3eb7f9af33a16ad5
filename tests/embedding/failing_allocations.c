/* Any allocation may fail: the call says so, leaks nothing, and can be made again. */
#include "counted_memory.h"
#include "shells.h"
#include "step_text.h"
#include "strip.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static int refusals;

static bool was_refused(rm_status_t status) {
    if (status == RM_OK)
        return false;
    FAILS(status, RM_ERROR_MEMORY, "out of memory");
    EXPECT(++refusals == 1);
    return true;
}

/* A call that fails leaves its handle unchanged, so making it again must put the whole run right. */
#define RETRY(call) while (was_refused(call))

static int constant_thickness(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        values[i] = 0.1;
    return 0;
}

static int saddle(void *context, int count, const double *param, double *x) {
    (void)context;
    for (int i = 0; i < count; i++)
        saddle_shape(param[2 * i], param[2 * i + 1], x + 3 * i);
    return 0;
}

static double read_everything(const rm_solution_t *solution, const char *path) {
    double u[3], moment[3], residual;
    RETRY(rm_solution_eval(solution, RM_FIELD_DISPLACEMENT, 1, VEC(0.3, 0.4, 0), u));
    RETRY(rm_solution_eval_param(solution, RM_FIELD_MOMENT_RESIDUAL, 0, 1, VEC(0.3, 0.4), moment));
    RETRY(rm_solution_get(solution, RM_RESULT_FORCE_RESIDUAL, &residual));
    double peak;
    RETRY(rm_solution_extreme(solution, RM_FIELD_FAILURE_INDEX, RM_ALL, &peak, NULL));
    if (path)
        RETRY(rm_solution_write_vtk(solution, path));
    return peak + u[2] + moment[0] + residual + energy(solution);
}

static double solve_and_read(rm_problem_t *problem, const char *path) {
    rm_solution_t *solution;
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    RETRY(rm_problem_set_material(problem, RM_ALL, 1e3, 0.3, 0));
    RETRY(rm_problem_set_thickness_fn(problem, RM_ALL, constant_thickness, NULL));
    RETRY(rm_problem_set_strengths(problem, RM_ALL, 1, VEC(3)));
    RETRY(rm_problem_solve(problem, &solution));
    rm_problem_destroy(problem);
    const double sum = read_everything(solution, path);
    rm_solution_destroy(solution);
    return sum;
}

static rm_problem_t *problem_of(rm_geometry_t *geometry) {
    rm_problem_t *problem;
    double area;
    RETRY(rm_geometry_area(geometry, &area));
    RETRY(rm_problem_create(geometry, &problem));
    rm_geometry_destroy(geometry);
    return problem;
}

static double supported_map(void) {
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    RETRY(rm_geometry_add_map(geometry, VEC(0, 0.5, 0, 0.5), saddle, NULL));
    RETRY(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    RETRY(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MAX, 2));
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_set_tangent_method(problem, RM_TANGENT_LAGRANGE));
    RETRY(rm_problem_add_support(problem, 1, RM_SUPPORT_DIAPHRAGM));
    RETRY(rm_problem_add_motion(problem, 2, RM_FIX_R_TANGENT, VEC(0, 0, 0, 0, 1e-3, 0)));
    RETRY(rm_problem_add_point_support(problem, VEC(0.2, 0.2, 0), RM_FIX_UX));
    RETRY(rm_problem_add_load_fn(problem, RM_LOAD_PRESSURE, RM_ALL, constant_thickness, NULL));
    RETRY(rm_problem_add_load(problem, RM_LOAD_EDGE_MOMENT, 1, VEC(1e-2, 0, 0)));
    return solve_and_read(problem, NULL);
}

/* A narrow plate, for a small VTK file. */
static double free_spline(void) {
    const spline_t plate = rectangle(20, 0.5);
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    RETRY(add_spline(geometry, &plate));
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_allow_rigid_motion(problem, 1));
    RETRY(rm_problem_add_point_force(problem, VEC(0, 0, 0), VEC(-1, 0, 0)));
    RETRY(rm_problem_add_point_force(problem, VEC(20, 0, 0), VEC(1, 0, 0)));
    return solve_and_read(problem, "/dev/null");
}

static double connected_strip(void) {
    const spline_t plate = rectangle(4, 1);
    const double root[3] = {-1, 0.5, 0};
    const double tip[3] = {5, 0.5, 0};
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    RETRY(add_spline(geometry, &plate));
    RETRY(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MIN, 1));
    RETRY(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MAX, 2));
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_mesh(problem, RM_ALL, 2, 1, 1));
    RETRY(rm_problem_set_material(problem, RM_ALL, 1e3, 0.3, 1));
    RETRY(rm_problem_set_thickness(problem, RM_ALL, 0.1));
    RETRY(rm_problem_add_connector(problem, 1, root, RM_CONNECTOR_RIGID));
    RETRY(rm_problem_add_connector(problem, 2, tip, RM_CONNECTOR_DISTRIBUTING));
    RETRY(rm_problem_add_point_support(problem, root, RM_SUPPORT_CLAMPED));
    RETRY(rm_problem_add_point_spring(problem, tip, RM_FIX_UZ, 1));
    RETRY(rm_problem_add_point_spring(problem, VEC(2, 0, 0), RM_FIX_UZ, 1));
    RETRY(rm_problem_add_point_mass(problem, tip, 1, NULL));
    RETRY(rm_problem_add_point_mass(problem, VEC(2, 1, 0), 1, NULL));
    RETRY(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(0, 0, 0, 0, 0, 0.1)));
    RETRY(rm_problem_add_point_force(problem, tip, VEC(1, 0, 0)));
    RETRY(rm_problem_hold_loads(problem));
    rm_solution_t *mode;
    RETRY(rm_problem_solve_vibration(problem, 1, &mode));
    rm_problem_destroy(problem);
    double force[3];
    double participation;
    RETRY(rm_solution_point_reaction(mode, root, force, NULL));
    RETRY(rm_solution_get(mode, RM_RESULT_PARTICIPATION_Z, &participation));
    rm_solution_destroy(mode);
    return force[2] + participation;
}

static int tilted_plane(void *context, int count, const double *x, double *value) {
    (void)context;
    for (int i = 0; i < count; i++)
        value[i] = x[3 * i + 2] + 1e-3 * x[3 * i];
    return 0;
}

static int slanted_end(void *context, int count, const double *x, double *value) {
    (void)context;
    for (int i = 0; i < count; i++)
        value[i] = x[3 * i] + x[3 * i + 1] - 15.3;
    return 0;
}

static double cut_laminate(rm_geometry_t *geometry) {
    const rm_ply_t ply = {0.5, 30, 2, 1, 0.3, 0.5, 0.5, 0.4, 1, 1e-3, 2e-3};
    rm_solution_t *modes[2];
    RETRY(rm_geometry_add_bound(geometry, slanted_end, NULL));
    RETRY(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    RETRY(rm_problem_set_laminate(problem, RM_ALL, 1, &ply));
    RETRY(rm_problem_add_edge_spring(problem, 1, RM_SUPPORT_CLAMPED, 1));
    RETRY(rm_problem_add_foundation(problem, 0, 1, 1));
    RETRY(rm_problem_add_load(problem, RM_LOAD_TEMPERATURE, RM_ALL, VEC(1, 1)));
    RETRY(rm_problem_solve_vibration(problem, 1, &modes[0]));
    RETRY(rm_problem_solve(problem, &modes[1]));
    rm_problem_destroy(problem);
    double peak;
    RETRY(rm_solution_extreme(modes[1], RM_FIELD_DISPLACEMENT, RM_ALL, &peak, NULL));
    const double sum = peak + energy(modes[0]) + energy(modes[1]);
    rm_solution_destroy(modes[0]);
    rm_solution_destroy(modes[1]);
    return sum;
}

static double trimmed_plate(void) {
    const spline_t plate = rectangle(20, 4);
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    RETRY(add_spline(geometry, &plate));
    RETRY(rm_geometry_add_loop(geometry, 0, 1, 1, 4, VEC(0, 0, 1, 2, 3, 3),
                               VEC(0.1, 0.2, 0.4, 0.3, 0.2, 0.8, 0.1, 0.2), NULL));
    return cut_laminate(geometry);
}

static double implicit_plate(void) {
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    RETRY(rm_geometry_add_level_set(geometry, VEC(0, 20, 0, 1, -0.5, 0.4), tilted_plane, NULL));
    return cut_laminate(geometry);
}

/* A hinged blade, whose preload leaves it free to turn, and has both skew terms. */
static double preloaded_blade(void) {
    const spline_t plate = rectangle(20, 4);
    rm_geometry_t *geometry;
    rm_solution_t *modes[2];
    RETRY(rm_geometry_create(&geometry));
    RETRY(add_spline(geometry, &plate));
    RETRY(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MIN, 1));
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_material(problem, RM_ALL, 1e3, 0.3, 1));
    RETRY(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 1));
    RETRY(rm_problem_set_thickness(problem, RM_ALL, 0.5));
    RETRY(rm_problem_set_offset(problem, RM_ALL, 1e-3));
    RETRY(rm_problem_add_support(problem, 1, RM_SUPPORT_SIMPLE));
    RETRY(rm_problem_allow_rigid_motion(problem, 1));
    RETRY(rm_problem_add_load(problem, RM_LOAD_SPIN, RM_ALL, VEC(0, 2, 1e-3, 0, 1e-2, 0)));
    RETRY(rm_problem_add_load(problem, RM_LOAD_FOLLOWER_PRESSURE, RM_ALL, VEC(1e-12)));
    RETRY(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(-1e-12)));
    RETRY(rm_problem_hold_loads(problem));
    RETRY(rm_problem_solve_vibration(problem, 2, modes));
    const double vibrating = energy(modes[1]);
    rm_solution_destroy(modes[0]);
    rm_solution_destroy(modes[1]);
    RETRY(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(-1, 0, 0)));
    RETRY(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    RETRY(rm_problem_solve_buckling(problem, 1, modes));
    rm_problem_destroy(problem);
    const double sum = vibrating + result(modes[0], RM_RESULT_LOAD_FACTOR);
    rm_solution_destroy(modes[0]);
    return sum;
}

static int across_strip(void *context, int count, const double *x, double *value) {
    (void)context;
    for (int i = 0; i < count; i++)
        value[i] = x[3 * i] - 5;
    return 0;
}

/* One line follows a parameter line, and the other cuts through elements. */
static double plate_with_lines(void) {
    const spline_t plate = rectangle(20, 4);
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    RETRY(add_spline(geometry, &plate));
    RETRY(rm_geometry_add_line(geometry, 0, across_strip, NULL, 1));
    RETRY(rm_geometry_add_line(geometry, RM_ALL, slanted_end, NULL, 2));
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 1));
    RETRY(rm_problem_set_material(problem, RM_ALL, 1e3, 0.3, 0));
    RETRY(rm_problem_set_thickness_fn(problem, RM_ALL, constant_thickness, NULL));
    RETRY(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    RETRY(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2, VEC(1, 0, 0)));
    rm_solution_t *solution;
    RETRY(rm_problem_solve(problem, &solution));
    rm_problem_destroy(problem);
    double u[3];
    double forces[2][3];
    RETRY(rm_solution_eval_patch(solution, RM_FIELD_DISPLACEMENT, 0, 1, VEC(19, 1, 0), u));
    RETRY(rm_solution_section_force(solution, 1, 0, 1, forces[0], NULL));
    RETRY(rm_solution_section_force(solution, 2, 0, -1, forces[1], NULL));
    rm_solution_destroy(solution);
    return u[0] + forces[0][0] - forces[1][0];
}

/* A whole patch, a trimmed one and a level set, all narrow, for small pictures. */
static double pictures(void) {
    enum { ROOM = 10000 };
    static double thickness[ROOM];
    const spline_t plates[2] = {parallelogram(VEC(0, 0, 2), VEC(9, 0, 0), VEC(0, 0.2, 0)),
                                parallelogram(VEC(9, 0, 2), VEC(9, 0, 0), VEC(0, 0.2, 0))};
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    for (int k = 0; k < 2; k++)
        RETRY(add_spline(geometry, &plates[k]));
    RETRY(rm_geometry_add_level_set(geometry, VEC(0, 20, 0, 0.5, -0.5, 0.4), tilted_plane, NULL));
    RETRY(rm_geometry_add_bound(geometry, slanted_end, NULL));
    RETRY(rm_geometry_write_vtk(geometry, "/dev/null"));
    rm_problem_t *problem = problem_of(geometry);
    rm_solution_t *solution;
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    RETRY(rm_problem_set_material(problem, RM_ALL, 1e3, 0.3, 0));
    RETRY(rm_problem_set_thickness(problem, RM_ALL, 0.1));
    RETRY(rm_problem_add_foundation(problem, RM_ALL, 1, 1));
    RETRY(rm_problem_solve(problem, &solution));
    rm_problem_destroy(problem);
    int counts[2] = {ROOM, 0};
    RETRY(rm_solution_triangles(solution, RM_FIELD_THICKNESS, counts, thickness, NULL, NULL, NULL));
    rm_solution_destroy(solution);
    return counts[0] + counts[1] + thickness[counts[0] - 1];
}

static void stop_refusing(void *unused) {
    (void)unused;
    refused_allocation = 0;
}

/* A long run has a random few of its allocations refused, `gap` apart on average. */
static void refuse_allocations(double (*run)(void), int gap) {
    at_test_end(stop_refusing, NULL);
    const long before = live_blocks;
    allocations = 0;
    const double expected = run();
    const long count = allocations;
    EXPECT(count > 100);
    for (long k = 1; k <= count; k += 1 + (int)random_between(0, 2 * gap - 2)) {
        describe_case("allocation %ld of %ld", k, count);
        allocations = refusals = 0;
        refused_allocation = k;
        CLOSE(run(), expected, 1e-10);
        EXPECT(refusals == 1 && live_blocks == before);
    }
}

TEST(each_allocation_may_fail_on_a_supported_map) {
    refuse_allocations(supported_map, 1);
}

TEST(each_allocation_may_fail_on_a_free_spline) {
    refuse_allocations(free_spline, 1);
}

TEST(allocations_may_fail_in_pictures) {
    refuse_allocations(pictures, 151);
}

TEST(allocations_may_fail_on_cut_surfaces_and_in_the_search_for_modes) {
    refuse_allocations(trimmed_plate, 13);
    refuse_allocations(implicit_plate, 13);
    refuse_allocations(connected_strip, 7);
}

static const char *step_path;

/* Two instances of a tube with a lid, whose shared edge is wider than the joint tolerance. */
static const char *write_step_tubes(void) {
    step_draft_t *draft = new_step_draft();
    placed_t tube = {.frame = put_frame_at(draft, VEC(0, 0, 0))};
    const int top = put_ring(draft, 0, 1.005);
    const int lower = BOUND(draft, put_ring(draft, -1, 1));
    const int upper = BOUND(draft, -top);
    const int wall = FACE(draft, put(draft, "CYLINDRICAL_SURFACE('',#%d,1.)", tube.frame), true, lower, upper);
    const int rim = BOUND(draft, top);
    const int lid = FACE(draft, put(draft, "PLANE('',#%d)", tube.frame), true, rim);
    tube.shape = put_shape(draft, LIST_OF(put_sheet(draft, "can", LIST_OF(wall, lid))), MILLIMETRES_AND_RADIANS);
    tube.product = put_product(draft, "tube", tube.shape);
    placed_t pair = {.shape = put_shape(draft, "()", MILLIMETRES_AND_RADIANS)};
    pair.product = put_product(draft, "pair", pair.shape);
    for (int k = 0; k < 2; k++) {
        pair.frame = put_frame_at(draft, VEC(3 * k, 0, 0));
        put_occurrence(draft, tube, pair);
    }
    const char *text = step_draft_text(draft);
    return write_file("tubes.step", text, strlen(text));
}

static double step_assembly(void) {
    rm_geometry_t *geometry;
    const char *name;
    double bodies;
    RETRY(rm_geometry_create(&geometry));
    RETRY(rm_geometry_skip_bad_faces(geometry, 1));
    RETRY(rm_geometry_read(geometry, step_path));
    RETRY(rm_geometry_patch_name(geometry, 3, &name));
    RETRY(rm_geometry_survey(geometry, RM_SURVEY_BODIES, &bodies));
    const double sum = bodies + (double)strlen(name);
    rm_geometry_destroy(geometry);
    return sum;
}

TEST(allocations_may_fail_on_a_step_assembly) {
    step_path = write_step_tubes();
    NEAR(step_assembly(), 2 + (double)strlen("pair/tube/can"), 0);
    refuse_allocations(step_assembly, 7);
}

TEST(allocations_may_fail_under_a_preload) {
    refuse_allocations(preloaded_blade, 13);
}

TEST(allocations_may_fail_on_a_patch_with_lines) {
    refuse_allocations(plate_with_lines, 41);
}

static int sloping_thickness(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        values[i] = 0.1 + 0.01 * at->x[3 * i];
    return 0;
}

/* A laminate that is tied to a patch with a thickness callback. */
static rm_problem_t *designed_strip(void) {
    const rm_ply_t ply = {0.1, 30, 2, 1, 0.3, 0.5, 0.5, 0.4, 1, 0, 0};
    const spline_t halves[2] = {rectangle(1, 1), parallelogram(VEC(1, 0, 0), VEC(1, 0, 0.1), VEC(0, 1, 0))};
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    for (int k = 0; k < 2; k++) {
        RETRY(add_spline(geometry, &halves[k]));
        RETRY(rm_geometry_tag_side(geometry, k, k == 0 ? RM_SIDE_R_MIN : RM_SIDE_R_MAX, 1 + k));
    }
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_set_threads(problem, 1));
    for (int k = 0; k < 2; k++)
        RETRY(rm_problem_set_mesh(problem, k, 2, 1, 1 + k));
    RETRY(rm_problem_set_laminate(problem, 0, 1, &ply));
    RETRY(rm_problem_set_strengths(problem, 0, 5, VEC(1, 1, 1, 1, 1)));
    RETRY(rm_problem_set_material(problem, 1, 1, 0.3, 1));
    RETRY(rm_problem_set_thickness_fn(problem, 1, sloping_thickness, NULL));
    RETRY(rm_problem_set_strengths(problem, 1, 1, VEC(1)));
    RETRY(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    RETRY(rm_problem_add_connector(problem, 2, VEC(3, 0, 0), RM_CONNECTOR_DISTRIBUTING));
    RETRY(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(-1e-3, 0, 0)));
    return problem;
}

static double gradients(void) {
    rm_problem_t *problem = designed_strip();
    rm_solution_t *solutions[2];
    rm_solution_t *adjoints[2];
    RETRY(rm_problem_solve(problem, &solutions[0]));
    RETRY(rm_problem_keep_mesh(problem, solutions[0]));
    RETRY(rm_problem_solve_buckling(problem, 1, &solutions[1]));
    RETRY(rm_problem_solve_adjoint(problem, solutions[0], RM_RESPONSE_FAILURE, VEC(4), &adjoints[0]));
    RETRY(rm_problem_solve_adjoint(problem, solutions[1], RM_RESPONSE_EIGENVALUE, NULL, &adjoints[1]));
    rm_problem_destroy(problem);
    double sum = 0;
    for (int k = 0; k < 2; k++) {
        double values[2];
        rm_solution_destroy(solutions[k]);
        RETRY(rm_solution_gradient(adjoints[k], RM_DESIGN_THICKNESS, RM_ALL, 2, values));
        rm_solution_destroy(adjoints[k]);
        sum += values[0] + values[1];
    }
    return sum;
}

TEST(allocations_may_fail_in_adjoints_and_gradients) {
    refuse_allocations(gradients, 5);
}

static int rising_support(void *context, const rm_points_t *at, double *values) {
    (void)context;
    for (long i = 0; i < at->count; i++)
        values[6 * i + 2] = 1e-4 * at->time;
    return 0;
}

static double time_steps(void) {
    rm_problem_t *problem = designed_strip();
    RETRY(rm_problem_hold_loads(problem));
    RETRY(rm_problem_add_point_motion(problem, VEC(3, 0, 0), RM_FIX_UY, VEC(0, 1e-4, 0, 0, 0, 0)));
    RETRY(rm_problem_add_motion_fn(problem, 2, RM_FIX_UZ, rising_support, NULL));
    RETRY(rm_problem_add_load(problem, RM_LOAD_PRESSURE, RM_ALL, VEC(1e-6)));
    RETRY(rm_problem_set_damping(problem, 0.1, 0.1));
    rm_solution_t *steps[2];
    RETRY(rm_problem_solve_step(problem, NULL, 1, &steps[0]));
    RETRY(rm_problem_solve_step(problem, steps[0], 2, &steps[1]));
    rm_solution_destroy(steps[0]);
    rm_problem_destroy(problem);
    double energies[2];
    RETRY(rm_solution_get(steps[1], RM_RESULT_ENERGY, &energies[0]));
    RETRY(rm_solution_get(steps[1], RM_RESULT_KINETIC_ENERGY, &energies[1]));
    rm_solution_destroy(steps[1]);
    return energies[0] * energies[1];
}

TEST(allocations_may_fail_in_time_steps) {
    refuse_allocations(time_steps, 41);
}

static double shape_gradients(void) {
    const spline_t panel = cylinder(2, 0, 0.5, 0, 1);
    rm_geometry_t *geometry;
    RETRY(rm_geometry_create(&geometry));
    RETRY(add_spline(geometry, &panel));
    RETRY(rm_geometry_tag_side(geometry, 0, RM_SIDE_S_MIN, 1));
    RETRY(rm_geometry_tag_side(geometry, 0, RM_SIDE_S_MAX, 2));
    rm_problem_t *problem = problem_of(geometry);
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_mesh(problem, 0, 2, 1, 1));
    RETRY(rm_problem_set_material(problem, 0, 1, 0.3, 1));
    RETRY(rm_problem_set_thickness_fn(problem, 0, sloping_thickness, NULL));
    RETRY(rm_problem_add_support(problem, 1, RM_SUPPORT_SIMPLE));
    RETRY(rm_problem_add_point_support(problem, VEC(0, 1, 2), RM_FIX_U_NORMAL));
    RETRY(rm_problem_add_edge_spring(problem, 2, RM_FIX_U_NORMAL, 0.1));
    RETRY(rm_problem_add_connector(problem, 2, VEC(0, 2, 2), RM_CONNECTOR_DISTRIBUTING));
    RETRY(rm_problem_add_load(problem, RM_LOAD_GRAVITY, RM_ALL, VEC(0, 0, -1e-4)));
    RETRY(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2, VEC(0, 1e-5, 0)));
    rm_solution_t *solution;
    rm_solution_t *adjoint;
    RETRY(rm_problem_solve(problem, &solution));
    RETRY(rm_problem_solve_adjoint(problem, solution, RM_RESPONSE_ENERGY, NULL, &adjoint));
    rm_problem_destroy(problem);
    rm_solution_destroy(solution);
    double values[18];
    RETRY(rm_solution_gradient(adjoint, RM_DESIGN_POINTS, RM_ALL, COUNT(values), values));
    rm_solution_destroy(adjoint);
    return values[2];
}

TEST(allocations_may_fail_in_gradients_for_control_points) {
    refuse_allocations(shape_gradients, 10);
}

static double coupled_plate(void) {
    rm_geometry_t *geometry;
    const spline_t plate = rectangle(1, 1);
    RETRY(rm_geometry_create(&geometry));
    RETRY(add_spline(geometry, &plate));
    RETRY(rm_geometry_tag_side(geometry, 0, RM_SIDE_R_MIN, 1));
    rm_problem_t *problem = problem_of(geometry);
    rm_solution_t *solution;
    double u[3];
    RETRY(rm_problem_set_threads(problem, 1));
    RETRY(rm_problem_set_mesh(problem, RM_ALL, 2, 1, 1));
    RETRY(rm_problem_set_material(problem, RM_ALL, 1e6, 0.3, 0));
    RETRY(rm_problem_set_thickness(problem, RM_ALL, 0.1));
    RETRY(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    RETRY(rm_problem_set_coupling_points(problem, 1, VEC(1.2, 0.5, 0.1)));
    RETRY(rm_problem_set_coupling_forces(problem, 1, VEC(0, 1e-3, 1e-3)));
    RETRY(rm_problem_solve(problem, &solution));
    RETRY(rm_problem_eval_coupling(problem, solution, RM_FIELD_DISPLACEMENT, 1, u));
    rm_problem_destroy(problem);
    rm_solution_destroy(solution);
    return u[2];
}

TEST(each_allocation_may_fail_with_coupling_points) {
    refuse_allocations(coupled_plate, 1);
}

/* A pulled strip, which any mesh solves exactly. If only its estimate runs out of memory, the solution stands. */
TEST(any_allocation_of_a_solve_to_a_tolerance_may_fail) {
    const rm_geometry_t *geometry = spline_geometry(rectangle(1, 0.1));
    int without_estimate = 0;
    bool refused = true;
    for (long turn = 1; refused; turn++) {
        const long blocks = live_blocks;
        rm_problem_t *problem;
        OK(rm_problem_create(geometry, &problem));
        OK(rm_problem_set_material(problem, RM_ALL, 1e6, 0, 1));
        OK(rm_problem_set_thickness(problem, RM_ALL, 0.1));
        OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, R_MAX, VEC(1, 0, 0)));
        OK(rm_problem_set_tolerance(problem, 0.1));
        rm_solution_t *solution;
        refused_allocation = allocations + turn;
        const rm_status_t status = rm_problem_solve(problem, &solution);
        refused = allocations >= refused_allocation;
        refused_allocation = 0;
        if (status == RM_OK) {
            CLOSE(energy(solution), 0.5e-6, 1e-9);
            without_estimate += result(solution, RM_RESULT_ERROR_ESTIMATE) == 1;
        } else {
            FAILS(status, RM_ERROR_MEMORY, "out of memory");
        }
        rm_solution_destroy(solution);
        rm_problem_destroy(problem);
        EXPECT(live_blocks == blocks);
    }
    EXPECT(without_estimate > 0);
}
