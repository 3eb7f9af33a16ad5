/* Every function of the header, in random order and with good and bad arguments, on every kind of geometry. The
 * sanitizers watch for crashes and leaks. tools/drift.py checks that no function is left out. */
#include "shells.h"

#include "base/status.h"
#include "base/vec.h"

#include <stdio.h>
#include <string.h>

enum { NURBS, MAP, JOINED, LOOP_TRIMMED, BOUND_TRIMMED, WITH_LINE, LEVEL_SET, MIXED, FROM_FILE, KINDS };
enum { MOST_PATCHES = 3, ROUNDS = 3, SOLUTIONS = 2 };

typedef struct {
    uint64_t seed;
    rm_geometry_t *geometry;
    rm_problem_t *problem;
    rm_solution_t *solutions[SOLUTIONS];
    double out[3 * 9]; /* what the last call wrote */
} host_program_t;

/* ---- Arguments. Each call has a seed of its own, so that leaving one out does not change the others. */

static int pick(host_program_t *host, int count) {
    host->seed = host->seed * 6364136223846793005U + 1442695040888963407U;
    return (int)((host->seed >> 33) % (uint64_t)count);
}

static int whole(host_program_t *host, int low, int high) {
    static const int bad[] = {-4, -1, 0, 1 << 20, INT32_MAX, INT32_MIN};
    return pick(host, 10) == 0 ? bad[pick(host, COUNT(bad))] : low + pick(host, high - low + 1);
}

static double real(host_program_t *host, double low, double high) {
    static const double bad[] = {0, -1, 1e300, -1e300, INFINITY, NAN};
    return pick(host, 16) == 0 ? bad[pick(host, COUNT(bad))] : low + (high - low) * pick(host, 1001) / 1000;
}

static int patch(host_program_t *host) {
    return pick(host, 2) ? RM_ALL : whole(host, 0, 1);
}

static int tag(host_program_t *host) {
    return whole(host, 1, 2);
}

static int flags(host_program_t *host) {
    return pick(host, 2) ? RM_SUPPORT_SIMPLE : whole(host, 1, 2047);
}

static values_t numbers(host_program_t *host) {
    values_t values;
    for (int k = 0; k < COUNT(values.v); k++)
        values.v[k] = pick(host, 2001) / 1e6 - 1e-3;
    values.v[pick(host, COUNT(values.v))] = real(host, -1e-3, 1e-3);
    return values;
}

/* Mostly on the unit square, which every geometry has a part of. */
static values_t points(host_program_t *host) {
    values_t x = {{0}};
    for (int i = 0; i < 3; i++)
        for (int d = 0; d < 2; d++)
            x.v[3 * i + d] = pick(host, 5) / 4.0;
    x.v[pick(host, 2)] = real(host, 0, 1);
    return x;
}

static void flat_map(double r, double s, double x[3]) {
    vec_copy(VEC(r, s, 0), x);
}

static int plane(void *context, int count, const double *x, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = x[3 * i + 2] - (x[3 * i] > 2 ? 0.01 : 0);
    return 0;
}

static int cut_corner(void *context, int count, const double *x, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = x[3 * i + 1] + 0.2 * x[3 * i] * (x[3 * i] < 2) - 1.1;
    return 0;
}

static int slanted_line(void *context, int count, const double *x, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = x[3 * i] + 0.3 * x[3 * i + 1] - 0.75;
    return 0;
}

static int ends(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        tags[i] = at->conormal[3 * i] < -0.9 ? 1 : at->conormal[3 * i] > 0.9 ? 2 : 0;
    return 0;
}

/* One value a point is within the buffer of every function that takes a callback. */
static int first_values(void *context, const rm_points_t *at, double *values) {
    for (int i = 0; i < at->count; i++)
        values[i] = 0.1;
    return context != NULL;
}

static int progress(void *context, rm_phase_t phase, double fraction) {
    EXPECT(fraction >= 0 && fraction <= 1);
    return context != NULL && phase == RM_PHASE_ORDERING;
}

static int failing_solver(void *context, const rm_system_t *system, double *solutions) {
    (void)context;
    solutions[system->size * system->count - 1] = 1;
    return 0;
}

/* A context that is not NULL makes the callback fail. */
static void *context(host_program_t *host) {
    return pick(host, 12) == 0 ? host : NULL;
}

/* ---- Geometry */

static rm_status_t add_plate(rm_geometry_t *geometry, double x, double rise) {
    return rm_geometry_add_nurbs(geometry, (int[]){1, 1}, (int[]){2, 2}, VEC(0, 0, 1, 1), VEC(0, 0, 1, 1),
                                 VEC(x, 0, 0, x + 1, 0, rise, x, 1, 0, x + 1, 1, rise), NULL);
}

static rm_status_t add_hole(rm_geometry_t *geometry, int index, double corner) {
    return rm_geometry_add_loop(geometry, index, 1, 1, 4, VEC(0, 0, 1, 2, 3, 3),
                                VEC(0.3, 0.3, 0.6, corner, 0.4, 0.6, 0.3, 0.3), NULL);
}

static rm_status_t read_plate(rm_geometry_t *geometry, bool cut_short) {
    const char *path = scratch_path("plate.txt");
    FILE *file = fopen(path, "w");
    EXPECT(file);
    EXPECT(fputs("# nurbs geometry v.2.1\n2 3 1 0 0\nPATCH 1\n1 1\n2 2\n0 0 1 1\n0 0 1 1\n0 1 0 1\n", file) >= 0);
    EXPECT(cut_short || fputs("0 0 1 1\n0 0 0 0\n1 1 1 1\n", file) >= 0);
    EXPECT(fclose(file) == 0);
    return rm_geometry_read(geometry, path);
}

static void make_geometry(int kind, rm_geometry_t *geometry) {
    if (kind == MAP)
        OK(add_shape(geometry, VEC(0, 1, 0, 1), flat_map));
    else if (kind == LEVEL_SET)
        OK(rm_geometry_add_level_set(geometry, VEC(0, 1, 0, 1, -0.2, 0.3), plane, NULL));
    else
        OK(kind == FROM_FILE ? read_plate(geometry, false) : add_plate(geometry, 0, 0));
    if (kind == JOINED)
        OK(add_plate(geometry, 1, 0.5));
    if (kind == LOOP_TRIMMED)
        OK(add_hole(geometry, 0, 0.35));
    if (kind == BOUND_TRIMMED)
        OK(rm_geometry_add_bound(geometry, cut_corner, NULL));
    if (kind == WITH_LINE)
        OK(rm_geometry_add_line(geometry, 0, slanted_line, NULL, 2));
    if (kind == MIXED)
        OK(rm_geometry_add_level_set(geometry, VEC(3, 4, 0, 1, -0.2, 0.3), plane, NULL));
    OK(rm_geometry_tag_boundary(geometry, ends, NULL));
}

static int far_map(void *context, int count, const double *param, double *x) {
    for (int i = 0; i < count; i++)
        vec_copy(VEC(param[2 * i] + 5, param[2 * i + 1], 0), x + 3 * i);
    return context != NULL;
}

static rm_status_t add_patch(host_program_t *host, int call) {
    double patches;
    OK(rm_geometry_survey(host->geometry, RM_SURVEY_PATCHES, &patches));
    /* Past a few patches only bad ones are offered, which keeps the solves quick. */
    const bool bad = patches >= MOST_PATCHES || pick(host, 2);
    switch (call) {
    case 0:
        return add_plate(host->geometry, -1, bad ? NAN : 0);
    case 1:
        return rm_geometry_add_map(host->geometry, VEC(0, 1, 0, 1), far_map, bad ? host : NULL);
    case 2:
        return rm_geometry_add_level_set(host->geometry, VEC(7, bad ? 7 : 8, 0, 1, -0.2, 0.3), plane, NULL);
    default:
        return read_plate(host->geometry, bad);
    }
}

static rm_status_t geometry_call(host_program_t *host, int call) {
    rm_geometry_t *geometry = host->geometry;
    const int index = patch(host);
    const int choice = whole(host, 0, 3);
    switch (call) {
    case 0:
        return rm_geometry_add_bound(geometry, pick(host, 3) ? NULL : cut_corner, NULL);
    case 1:
        return add_hole(geometry, index, real(host, 0.1, 0.5));
    case 2:
        return rm_geometry_skip_bad_faces(geometry, choice);
    case 3:
        return pick(host, 2) ? rm_geometry_file_unit(geometry, host->out)
                             : rm_geometry_patch_name(geometry, index, &(const char *){NULL});
    case 4:
        return rm_geometry_tag_boundary(geometry, pick(host, 2) ? ends : NULL, NULL);
    case 5:
        return rm_geometry_tag_side(geometry, index, (rm_side_t)choice, tag(host));
    case 6:
        return rm_geometry_set_joint_tolerance(geometry, real(host, 1e-6, 1e-2));
    case 7:
        return rm_geometry_orient_normals(geometry, choice);
    case 8:
        return rm_geometry_area(geometry, host->out);
    case 9:
        return rm_geometry_box(geometry, host->out);
    case 10:
        return rm_geometry_survey(geometry, (rm_survey_t)whole(host, 0, 4), host->out);
    case 11:
        host->out[0] = (double)strlen(rm_geometry_warnings(geometry));
        return RM_OK;
    case 12:
        return rm_geometry_add_line(geometry, index, pick(host, 2) ? NULL : slanted_line, NULL, choice);
    case 13:
        return rm_geometry_write_vtk(geometry, scratch_path(pick(host, 2) ? "no/such/folder.vtu" : "geometry.vtu"));
    default:
        return add_patch(host, call - 14);
    }
}

/* ---- Problem */

/* It starts ready to solve, on a mesh that is quick. */
static rm_status_t renew_problem(host_program_t *host) {
    rm_problem_t *problem;
    TRY(rm_problem_create(host->geometry, &problem));
    rm_problem_destroy(host->problem);
    host->problem = problem;
    OK(rm_problem_set_mesh(problem, RM_ALL, 2, 2, 2));
    OK(rm_problem_set_size_limit(problem, 500));
    OK(rm_problem_set_material(problem, RM_ALL, 100, 0.3, 1));
    OK(rm_problem_set_thickness(problem, RM_ALL, 0.1));
    OK(rm_problem_add_foundation(problem, RM_ALL, 1, 1));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(-1, 0, 0.1)));
    (void)rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED);
    return RM_OK;
}

static rm_status_t mesh_call(host_program_t *host, int call) {
    rm_problem_t *problem = host->problem;
    const int index = patch(host);
    const int degree = whole(host, 1, 3);
    const int choice = whole(host, 0, 1);
    const double fraction = real(host, 0.3, 0.9);
    switch (call) {
    case 0:
        return rm_problem_set_tolerance(problem, fraction);
    case 1:
        return rm_problem_set_size_limit(problem, min_int(whole(host, 1, 500), 500));
    case 2:
        return rm_problem_set_mesh(problem, index, degree, whole(host, 1, 3), 2);
    case 3:
        return rm_problem_set_mesh_size(problem, degree, fraction);
    case 4:
        return rm_problem_set_knots(problem, index, degree, (int[]){min_int(choice, 1), 2}, &fraction,
                                    VEC(0.5, 0.5));
    case 5:
        return rm_problem_set_continuity(problem, index, choice);
    case 6:
        return rm_problem_set_grading(problem, choice);
    case 7:
        return pick(host, 2) ? rm_problem_set_c0_lines(problem, choice)
                             : rm_problem_set_error_estimate(problem, choice);
    case 8:
        return rm_problem_set_locking_free(problem, pick(host, 4) == 0);
    case 9:
        return rm_problem_set_tangent_method(problem, (rm_tangent_t)(pick(host, 2) * whole(host, 0, 5)));
    case 10:
        return rm_problem_set_multiplier_degree_offset(problem, whole(host, -1, 1));
    case 11:
        return rm_problem_keep_mesh(problem, host->solutions[pick(host, 2)]);
    default:
        return rm_problem_set_penalty(problem, fraction);
    }
}

static rm_status_t section_call(host_program_t *host, int call) {
    rm_problem_t *problem = host->problem;
    const int index = patch(host);
    const double a = real(host, 0.05, 0.4);
    const rm_ply_t plies[2] = {{a, 30, 200, 100, 0.3, 40, 40, 30, 1, 0.01, 0.02},
                               {0.05, 0, 90, 50, a, 40, 40, 30, 1, 0, 0}};
    const double stiffness[36] = {[0] = 9, [7] = 9, [14] = 4, [21] = a, [28] = 0.1, [35] = 0.1};
    switch (call) {
    case 0:
        return rm_problem_set_material(problem, index, 100, a, real(host, 0, 2));
    case 1:
        return rm_problem_set_thickness(problem, index, a);
    case 2:
        return rm_problem_set_thickness_fn(problem, index, first_values, context(host));
    case 3:
        return rm_problem_set_expansion(problem, index, a);
    case 4:
        return rm_problem_set_laminate(problem, index, whole(host, 1, 2), plies);
    case 5:
        return rm_problem_set_section(problem, index, stiffness, VEC(3, 0, 0, 3),
                                      pick(host, 4) ? VEC(1, 0, 1) : NULL);
    case 6:
        return rm_problem_set_fibre_direction(problem, index, numbers(host).v);
    case 7:
        return rm_problem_set_fibre_direction_fn(problem, index, first_values, context(host));
    case 8:
        return rm_problem_set_strengths(problem, index, pick(host, 2) ? 5 : min_int(whole(host, 1, 1), 5),
                                        VEC(a, 2, 1, 3, 1));
    case 9:
        return rm_problem_set_offset(problem, index, a - 0.2);
    default:
        return rm_problem_set_shear_factor(problem, a);
    }
}

static rm_status_t support_or_load_call(host_program_t *host, int call) {
    rm_problem_t *problem = host->problem;
    const int edge = tag(host);
    const int fixed = flags(host);
    const values_t x = points(host);
    const values_t values = numbers(host);
    const rm_load_t kind = (rm_load_t)whole(host, 0, RM_LOAD_SPIN);
    const int where = kind == RM_LOAD_EDGE_FORCE || kind == RM_LOAD_EDGE_MOMENT ? edge : patch(host);
    switch (call) {
    case 0:
        return rm_problem_add_support(problem, edge, fixed);
    case 1:
        return rm_problem_add_motion(problem, edge, fixed, values.v);
    case 2:
        return rm_problem_add_motion_fn(problem, edge, fixed, first_values, context(host));
    case 3:
        return rm_problem_add_point_support(problem, x.v, fixed);
    case 4:
        return rm_problem_add_point_motion(problem, x.v, fixed, values.v);
    case 5:
        return rm_problem_add_edge_spring(problem, edge, fixed, real(host, 1, 2));
    case 6:
        return rm_problem_add_foundation(problem, where, 1, real(host, 0, 2));
    case 7:
        return rm_problem_clear_supports(problem);
    case 8:
        return rm_problem_allow_rigid_motion(problem, whole(host, 0, 1));
    case 9:
        return rm_problem_add_load(problem, kind, where, values.v);
    case 10:
        return rm_problem_add_load_fn(problem, kind, where, first_values, context(host));
    case 11:
        return rm_problem_add_point_force(problem, x.v, values.v);
    case 12:
        return rm_problem_add_point_moment(problem, x.v, values.v);
    case 13:
        return rm_problem_hold_loads(problem);
    case 14:
        return rm_problem_add_connector(problem, edge, x.v, (rm_connector_t)whole(host, 0, 1));
    case 15:
        return rm_problem_add_point_mass(problem, x.v, real(host, 1, 2),
                                         pick(host, 2) ? NULL : VEC(real(host, 1, 2), 0, 0, 0, 1, 0, 0, 0, 1));
    case 16:
        return rm_problem_add_point_spring(problem, x.v, fixed, real(host, 1, 2));
    default:
        return rm_problem_clear_loads(problem);
    }
}

static rm_status_t host_call(host_program_t *host, int call) {
    switch (call) {
    case 0:
        return rm_problem_set_threads(host->problem, whole(host, 0, 2));
    case 1:
        return rm_problem_set_progress_fn(host->problem, progress, context(host));
    case 2:
        return rm_problem_set_memory_limit(host->problem, pick(host, 4) ? 0 : whole(host, 1, 1 << 22));
    case 3:
        return rm_problem_set_solver_fn(host->problem, context(host) ? failing_solver : NULL, NULL);
    case 4:
        host->out[0] = rm_version() + rm_field_size((rm_field_t)whole(host, 0, 20));
        EXPECT(*rm_status_text((rm_status_t)whole(host, 0, 12)) && *rm_build_info());
        return RM_OK;
    default:
        return renew_problem(host);
    }
}

static rm_status_t solve_call(host_program_t *host, int call) {
    rm_solution_t *made[SOLUTIONS] = {0};
    const int count = whole(host, 1, SOLUTIONS);
    const rm_status_t status = call % 3 == 0   ? rm_problem_solve(host->problem, made)
                               : call % 3 == 1 ? rm_problem_solve_vibration(host->problem, count, made)
                                               : rm_problem_solve_buckling(host->problem, count, made);
    EXPECT((status == RM_OK) == (made[0] != NULL));
    for (int k = 0; k < SOLUTIONS; k++)
        if (made[k]) {
            OK(rm_solution_get(made[k], RM_RESULT_ENERGY, host->out + k));
            rm_solution_destroy(host->solutions[k]);
            host->solutions[k] = made[k];
        }
    return status;
}

/* ---- Solution */

/* It asks only for the counts, or offers a buffer that is far too small. */
static rm_status_t ask_for_triangles(host_program_t *host, const rm_solution_t *solution, rm_field_t field) {
    int counts[2] = {whole(host, 0, 1), 0};
    const bool has_buffer = counts[0] <= 1 && pick(host, 2);
    TRY(rm_solution_triangles(solution, field, counts, has_buffer ? host->out : NULL, NULL, NULL, NULL));
    host->out[0] = counts[0];
    host->out[1] = counts[1];
    return RM_OK;
}

static rm_status_t solution_call(host_program_t *host, int call) {
    const rm_solution_t *solution = host->solutions[pick(host, 4) == 0];
    const rm_field_t field = (rm_field_t)whole(host, 0, RM_FIELD_ACCELERATION);
    const int count = min_int(whole(host, 1, 3), 3);
    const values_t x = points(host);
    const int index = whole(host, 0, 1);
    const rm_result_t result = (rm_result_t)whole(host, 0, RM_RESULT_KINETIC_ENERGY);
    const bool is_time = result >= RM_RESULT_ASSEMBLY_SECONDS && result <= RM_RESULT_TOTAL_SECONDS;
    switch (call) {
    case 0:
        return rm_solution_eval(solution, field, count, x.v, host->out);
    case 1:
        return rm_solution_eval_param(solution, field, index, count, x.v, host->out);
    case 2:
        return rm_solution_eval_ply(solution, index, real(host, -1, 1), count, x.v, host->out);
    case 3:
        return rm_solution_get(solution, result, is_time ? &(double){0} : host->out);
    case 4:
        return rm_solution_reaction(solution, whole(host, RM_FOUNDATIONS, 2), host->out, host->out + 3);
    case 5:
        host->out[0] = (double)strlen(rm_solution_warnings(solution));
        return RM_OK;
    case 6:
        return rm_solution_extreme(solution, field, patch(host), host->out, host->out + 1);
    case 7:
        return rm_solution_point_reaction(solution, x.v, host->out, host->out + 3);
    case 8:
        return rm_solution_eval_patch(solution, field, index, count, x.v, host->out);
    case 9:
        return rm_solution_section_force(solution, tag(host), RM_ALL, index, host->out, host->out + 3);
    case 10:
        return ask_for_triangles(host, solution, field);
    default:
        return rm_solution_write_vtk(solution, scratch_path(pick(host, 2) ? "no/such/folder.vtu" : "result.vtu"));
    }
}

/* ---- Gradients */

static rm_status_t read_adjoint(host_program_t *host, const rm_solution_t *adjoint) {
    const rm_points_t *samples;
    OK(rm_solution_get(adjoint, RM_RESULT_RESPONSE, host->out));
    OK(rm_solution_thickness_samples(adjoint, &samples));
    host->out[1] = samples->count;
    const rm_design_t design = (rm_design_t)whole(host, 0, RM_DESIGN_THICKNESS_SAMPLES);
    const int index = patch(host);
    const int count = min_int(whole(host, 1, 2), 2);
    return rm_solution_gradient(adjoint, pick(host, 2) ? RM_DESIGN_THICKNESS : design, index, count, host->out + 2);
}

/* Most solutions are outdated by the time, so every other call solves first. */
static rm_status_t gradient_call(host_program_t *host, int call) {
    const rm_response_t response = (rm_response_t)whole(host, 0, RM_RESPONSE_EIGENVALUE);
    const values_t arguments = points(host);
    rm_solution_t *fresh = NULL;
    rm_solution_t *adjoint = NULL;
    rm_status_t status = call % 2 == 0 ? rm_problem_solve(host->problem, &fresh) : RM_OK;
    if (status == RM_OK)
        status = rm_problem_solve_adjoint(host->problem, fresh ? fresh : host->solutions[0], response, arguments.v,
                                          &adjoint);
    rm_solution_destroy(fresh);
    if (status == RM_OK)
        status = read_adjoint(host, adjoint);
    rm_solution_destroy(adjoint);
    return status;
}

/* ---- Time steps */

static rm_status_t time_call(host_program_t *host, int call) {
    if (call == 0) {
        const double alpha = real(host, 0, 1);
        return rm_problem_set_damping(host->problem, alpha, real(host, 0, 1));
    }
    const double dt = real(host, 0.1, 2);
    rm_solution_t *after;
    const rm_status_t status =
        rm_problem_solve_step(host->problem, call % 2 ? host->solutions[0] : NULL, dt, &after);
    EXPECT((status == RM_OK) == (after != NULL));
    if (after) {
        OK(rm_solution_get(after, RM_RESULT_TIME, host->out));
        OK(rm_solution_reaction(after, RM_ALL, host->out + 1, NULL));
        rm_solution_destroy(host->solutions[0]);
        host->solutions[0] = after;
    }
    return status;
}

/* ---- Coupling */

static rm_status_t coupling_call(host_program_t *host, int call) {
    const values_t values = points(host);
    const int count = min_int(whole(host, 2, 2), 3);
    switch (call) {
    case 0:
        return rm_problem_set_coupling_points(host->problem, count, values.v);
    case 1:
        return rm_problem_set_coupling_forces(host->problem, count, values.v);
    case 2:
        return rm_problem_eval_coupling(host->problem, host->solutions[0], (rm_field_t)whole(host, 2, 2), count,
                                        host->out);
    default:
        return rm_solution_write_series(host->solutions[0], scratch_path("series.pvd"), pick(host, 2) ? 0 : 9);
    }
}

/* ---- Sequences */

typedef struct {
    rm_status_t (*group)(host_program_t *host, int call);
    uint64_t seed;
    int call;
    rm_status_t status;
    double out[3 * 9];
} step_t;

enum { MOST_STEPS = 128 };

/* Each call once, and the solves more often, in random order. Returns how many. */
static int shuffle_calls(step_t *steps) {
    const struct {
        rm_status_t (*group)(host_program_t *host, int call);
        int calls;
    } groups[] = {{geometry_call, 18}, {mesh_call, 13},  {section_call, 11},  {support_or_load_call, 18},
                  {host_call, 7},      {solve_call, 15}, {solution_call, 12}, {coupling_call, 4},
                  {gradient_call, 4},  {time_call, 6}};
    int count = 0;
    for (int g = 0; g < COUNT(groups); g++)
        for (int call = 0; call < groups[g].calls; call++) {
            const int place = (int)random_between(0, count + 1);
            steps[count++] = steps[place];
            steps[place] =
                (step_t){.group = groups[g].group, .seed = (uint64_t)random_between(0, 0x1p53), .call = call};
        }
    return count;
}

static void start_program(int kind, host_program_t *host) {
    *host = (host_program_t){0};
    OK(rm_geometry_create(&host->geometry));
    make_geometry(kind, host->geometry);
    OK(renew_problem(host));
    OK(rm_problem_solve(host->problem, &host->solutions[0]));
}

static void end_program(host_program_t *host) {
    rm_geometry_destroy(host->geometry);
    rm_solution_destroy(host->solutions[0]);
    rm_problem_destroy(host->problem);
    rm_solution_destroy(host->solutions[1]);
}

static rm_status_t take_step(host_program_t *host, const step_t *step) {
    host->seed = step->seed;
    memset(host->out, 0, sizeof host->out);
    set_error("%s", "");
    const rm_status_t status = step->group(host, step->call);
    EXPECT(status >= RM_OK && status <= RM_ERROR_UNSUPPORTED);
    EXPECT(status == RM_OK ? first_not_finite(host->out, COUNT(host->out)) < 0 : *rm_last_error() != '\0');
    return status;
}

/* A failed call leaves its handle unchanged. So a second program, which leaves out the calls that failed, must get
 * the same from the others. Returns how many solves succeeded. */
static int run_twice(int kind, int round) {
    step_t steps[MOST_STEPS] = {0};
    const int count = shuffle_calls(steps);
    int solved = 0;
    host_program_t host;
    start_program(kind, &host);
    for (int s = 0; s < count; s++) {
        describe_case("geometry %d, round %d, step %d", kind, round, s);
        steps[s].status = take_step(&host, &steps[s]);
        memcpy(steps[s].out, host.out, sizeof host.out);
        solved += steps[s].group == solve_call && steps[s].status == RM_OK;
    }
    end_program(&host);
    start_program(kind, &host);
    for (int s = 0; s < count; s++) {
        describe_case("geometry %d, round %d, step %d repeated", kind, round, s);
        if (steps[s].status != RM_OK)
            continue;
        OK(take_step(&host, &steps[s]));
        ALL_NEAR(host.out, steps[s].out, COUNT(host.out), 0);
    }
    end_program(&host);
    return solved;
}

TEST(random_calls_fail_cleanly_and_failures_change_nothing) {
    for (int kind = 0; kind < KINDS; kind++) {
        int solved = 0;
        for (int round = 0; round < ROUNDS; round++)
            solved += run_twice(kind, round);
        EXPECT(solved >= ROUNDS);
    }
}

TEST(a_level_set_refuses_knots) {
    rm_geometry_t *geometry = new_geometry();
    make_geometry(MIXED, geometry);
    rm_problem_t *problem = new_problem(geometry, 1, 0, 1);
    FAILS(rm_problem_set_knots(problem, 1, 3, (int[]){1, 1}, VEC(0.5), VEC(0.5)), RM_ERROR_UNSUPPORTED,
          "level set");
    FAILS(rm_problem_set_knots(problem, RM_ALL, 3, (int[]){0, 0}, NULL, NULL), RM_ERROR_UNSUPPORTED, "patch 1");
}
