/* A joint holds between meshes that differ eightfold, whichever is the finer, and whichever is trimmed. */
#include "shells.h"

enum { COARSE = 4, FINE = 32, SAMPLES = 61 };

/* Keeps s from `from` to `to`. */
static void keep_band(rm_geometry_t *geometry, int patch, double from, double to) {
    OK(rm_geometry_add_loop(geometry, patch, 0, 1, 5, VEC(0, 0, 1, 2, 3, 4, 4),
                            VEC(0, from, 1, from, 1, to, 0, to, 0, from), NULL));
}

/* A cantilever under its weight, whose flange and web meet on the x axis: an angle, or a tee if the flange runs on.
 */
static rm_problem_t *cantilever(bool is_tee, int trimmed_patches) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t flange = parallelogram(VEC(0, -1, 0), VEC(2, 0, 0), VEC(0, is_tee ? 1.7 : 1, 0));
    const spline_t web = parallelogram(VEC(0, 0, 0), VEC(2, 0, 0), VEC(0, 0, 1));
    OK(add_spline(geometry, &flange));
    OK(add_spline(geometry, &web));
    if (trimmed_patches & 1)
        keep_band(geometry, 0, 0.1, 1);
    if (trimmed_patches & 2)
        keep_band(geometry, 1, 0, 0.9);
    tag_plane(geometry, 0, 0, 1);
    rm_problem_t *problem = new_problem(geometry, 1e7, 0.3, 0.02);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0.3, -1, -1)));
    return problem;
}

/* Returns the largest jump across the joint, over the joint's own displacement. That is a thousandth of the
 * flange's flapping, so it shows a small slip. No multiplier holds the joint's very end. */
static double relative_slip(const rm_solution_t *solution) {
    const double beside = 1e-8;
    double jump = 0;
    double largest = 0;
    for (int i = 0; i < SAMPLES; i++) {
        const double x = 0.3 + 1.5 * i / (SAMPLES - 1);
        const values_t on_flange = displacement(solution, VEC(x, -beside, 0));
        const values_t on_web = displacement(solution, VEC(x, 0, beside));
        for (int k = 0; k < 3; k++) {
            jump = fmax(jump, fabs(on_flange.v[k] - on_web.v[k]));
            largest = fmax(largest, fabs(on_flange.v[k]));
        }
    }
    return jump / largest;
}

static void expect_no_slip(bool is_tee) {
    for (int trimmed_patches = 0; trimmed_patches < 4; trimmed_patches++)
        for (int fine = 0; fine < 2; fine++) {
            describe_case("trimmed patches %d, patch %d is fine", trimmed_patches, fine);
            rm_problem_t *problem = cantilever(is_tee, trimmed_patches);
            OK(rm_problem_set_mesh(problem, fine, 3, FINE, 4));
            OK(rm_problem_set_mesh(problem, 1 - fine, 3, COARSE, 2));
            NEAR(relative_slip(solve(problem)), 0, 1e-2);
            release_test_objects();
        }
}

TEST(two_edges_with_unequal_meshes_do_not_slip) {
    expect_no_slip(false);
}

TEST(an_edge_on_a_face_with_an_unequal_mesh_does_not_slip) {
    expect_no_slip(true);
}
