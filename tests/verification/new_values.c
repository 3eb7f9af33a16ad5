/* New sections on the same mesh and supports keep the ordering, and give the bits of a fresh problem. */
#include "shells.h"

typedef enum { BAND, DEFINITE, SADDLE_POINT, LOCKING_FREE, MORTAR, LEVEL_SET, SYSTEM_KINDS } system_kind_t;
typedef enum { THICKNESS, MATERIAL, THICKNESS_CALLBACK, CALLBACK_VALUES, LAMINATE, CHANGES } change_t;

/* Two plates at a right angle whose meshes differ, so that the joint's compliance follows the sections. */
static rm_problem_t *angle_section(void) {
    rm_geometry_t *geometry = spline_geometry(rectangle(2, 1));
    const spline_t web = parallelogram(VEC(2, 0, 0), VEC(0, 0, 1), VEC(0, 1, 0));
    OK(add_spline(geometry, &web));
    rm_problem_t *problem = new_problem(geometry, 1e7, 0.3, 0.05);
    OK(rm_problem_add_support(problem, R_MIN, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(1, 2, 3)));
    OK(rm_problem_set_mesh(problem, 0, 3, 3, 3));
    OK(rm_problem_set_mesh(problem, 1, 2, 4, 5));
    return problem;
}

static rm_problem_t *problem_of(system_kind_t kind) {
    if (kind == MORTAR)
        return angle_section();
    rm_problem_t *problem = kind == LEVEL_SET ? implicit_paraboloid() : paraboloid(0.01);
    if (kind == DEFINITE)
        OK(rm_problem_set_mesh(problem, RM_ALL, 2, 60, 8));
    else
        OK(rm_problem_set_mesh(problem, RM_ALL, 2, 4, 4));
    if (kind == SADDLE_POINT)
        OK(rm_problem_set_tangent_method(problem, RM_TANGENT_LAGRANGE));
    if (kind == LOCKING_FREE)
        OK(rm_problem_set_locking_free(problem, 1));
    return problem;
}

static int tapered(void *taper, const rm_points_t *at, double *values) {
    for (int i = 0; i < at->count; i++)
        values[i] = 0.02 + *(double *)taper * at->x[3 * i] * at->x[3 * i];
    return 0;
}

static void apply_change(rm_problem_t *problem, change_t change, double *taper) {
    const rm_ply_t plies[] = {{0.01, 0, 2e9, 1e8, 0.25, 5e7, 5e7, 2e7, 0, 0, 0},
                              {0.02, 60, 2e9, 1e8, 0.25, 5e7, 5e7, 2e7, 0, 0, 0}};
    if (change == THICKNESS)
        OK(rm_problem_set_thickness(problem, RM_ALL, 0.03));
    if (change == MATERIAL)
        OK(rm_problem_set_material(problem, RM_ALL, 3e9, 0.1, 0));
    if (change == THICKNESS_CALLBACK)
        OK(rm_problem_set_thickness_fn(problem, RM_ALL, tapered, taper));
    if (change == CALLBACK_VALUES)
        *taper = 0.01;
    if (change == LAMINATE) {
        OK(rm_problem_set_laminate(problem, RM_ALL, COUNT(plies), plies));
        OK(rm_problem_set_fibre_direction(problem, RM_ALL, VEC(1, 1, 1)));
    }
}

static void expect_same_bits(const rm_solution_t *updated, const rm_solution_t *fresh) {
    EXPECT(result(fresh, RM_RESULT_ORDERING_SECONDS) > 0);
    EXPECT(result(updated, RM_RESULT_ORDERING_SECONDS) == 0);
    EXPECT(result(updated, RM_RESULT_FACTORISATION_SECONDS) > 0);
    EXPECT(energy(updated) == energy(fresh));
    ALL_NEAR(displacement(updated, VEC(0.3, 0.2, 0.05)).v, displacement(fresh, VEC(0.3, 0.2, 0.05)).v, 3, 0);
    ALL_NEAR(reaction(updated, RM_ALL).v, reaction(fresh, RM_ALL).v, 6, 0);
}

TEST(new_sections_keep_the_ordering_and_give_the_bits_of_a_fresh_problem) {
    for (system_kind_t kind = 0; kind < SYSTEM_KINDS; kind++) {
        rm_problem_t *kept = problem_of(kind);
        double taper = 0.005;
        solve(kept);
        for (change_t change = 0; change < CHANGES; change++) {
            describe_case("system %d, change %d", kind, change);
            apply_change(kept, change, &taper);
            rm_problem_t *fresh = problem_of(kind);
            for (change_t earlier = 0; earlier <= change; earlier++)
                apply_change(fresh, earlier, &taper);
            expect_same_bits(solve(kept), solve(fresh));
        }
        release_test_objects();
    }
}

/* The thinnest need pivoting, which the next values must not inherit. */
TEST(a_hard_matrix_leaves_no_trace_in_the_next) {
    const double thicknesses[] = {1e-6, 1e-2, 1e-7, 1e-4};
    rm_problem_t *kept = problem_of(LOCKING_FREE);
    solve(kept);
    for (int k = 0; k < COUNT(thicknesses); k++) {
        describe_case("thickness %g", thicknesses[k]);
        rm_problem_t *fresh = problem_of(LOCKING_FREE);
        OK(rm_problem_set_thickness(kept, RM_ALL, thicknesses[k]));
        OK(rm_problem_set_thickness(fresh, RM_ALL, thicknesses[k]));
        expect_same_bits(solve(kept), solve(fresh));
    }
}

TEST(a_new_support_needs_a_new_ordering) {
    rm_problem_t *problem = problem_of(BAND);
    solve(problem);
    OK(rm_problem_set_thickness(problem, RM_ALL, 0.03));
    OK(rm_problem_add_support(problem, R_MAX, RM_SUPPORT_CLAMPED));
    EXPECT(result(solve(problem), RM_RESULT_ORDERING_SECONDS) > 0);
}

/* Returns a memory limit under which a fresh problem just fits. */
static int64_t tight_limit(system_kind_t kind) {
    enum { BISECTIONS = 10 };
    int64_t low = 0;
    int64_t high = 16 << 20;
    for (int k = 0; k < BISECTIONS; k++) {
        const int64_t middle = (low + high) / 2;
        rm_problem_t *problem = problem_of(kind);
        OK(rm_problem_set_memory_limit(problem, middle));
        if (try_solve(problem) == RM_OK)
            high = middle;
        else
            low = middle;
    }
    return high;
}

/* The old factors go before the new ones come, and no update leaves anything behind. */
TEST(new_sections_need_no_room_for_two_factorisations) {
    const system_kind_t kinds[] = {BAND, DEFINITE};
    for (int k = 0; k < COUNT(kinds); k++) {
        rm_problem_t *problem = problem_of(kinds[k]);
        OK(rm_problem_set_memory_limit(problem, tight_limit(kinds[k]) / 10 * 13));
        solve(problem);
        for (int step = 1; step <= 4; step++) {
            describe_case("system %d, step %d", kinds[k], step);
            OK(rm_problem_set_thickness(problem, RM_ALL, 0.01 + 0.001 * step));
            EXPECT(result(solve(problem), RM_RESULT_ORDERING_SECONDS) == 0);
        }
    }
}

/* Where MUMPS's analysis does not fit beside the assembly, the system is made anew. */
TEST(new_sections_fit_any_limit_that_a_fresh_problem_fits) {
    const system_kind_t kinds[] = {BAND, SADDLE_POINT};
    for (int k = 0; k < COUNT(kinds); k++) {
        rm_problem_t *problem = problem_of(kinds[k]);
        OK(rm_problem_set_memory_limit(problem, tight_limit(kinds[k])));
        const double first = energy(solve(problem));
        OK(rm_problem_set_thickness(problem, RM_ALL, 0.01));
        EXPECT(energy(solve(problem)) == first);
    }
}

static int cancel_factorisation(void *context, rm_phase_t phase, double fraction) {
    (void)context;
    (void)fraction;
    return phase == RM_PHASE_FACTORISATION;
}

TEST(a_cancelled_update_leaves_no_stale_factors) {
    rm_problem_t *problem = problem_of(SADDLE_POINT);
    const double before = energy(solve(problem));
    OK(rm_problem_set_thickness(problem, RM_ALL, 0.03));
    OK(rm_problem_set_progress_fn(problem, cancel_factorisation, NULL));
    FAILS(try_solve(problem), RM_ERROR_CANCELLED, "factorisation");
    OK(rm_problem_set_progress_fn(problem, NULL, NULL));
    OK(rm_problem_set_thickness(problem, RM_ALL, 0.01));
    EXPECT(energy(solve(problem)) == before);
}
