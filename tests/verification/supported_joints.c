/* Supports and motions along a joint whose sides have different meshes. */
#include "lines.h"

#include "base/vec.h"

enum { ROOT = 1, JOINT, OTHER_SIDE };

static const double TURN[3] = {3e-4, 5e-4, 7e-4};

static rm_problem_t *unequal_meshes(rm_geometry_t *geometry, double poisson, int spans, int second_tag) {
    OK(rm_geometry_tag_side(geometry, 0, RM_SIDE_S_MIN, ROOT));
    OK(rm_geometry_tag_side(geometry, 0, RM_SIDE_S_MAX, JOINT));
    OK(rm_geometry_tag_side(geometry, 1, RM_SIDE_S_MIN, second_tag));
    rm_problem_t *problem = new_problem(geometry, 1e7, poisson, 0.01);
    OK(rm_problem_set_mesh(problem, 0, 4, 7, 2));
    OK(rm_problem_set_mesh(problem, 1, 4, spans, 2));
    return problem;
}

/* A clamped span of 1 with an overhang of 1 under q has the tip deflection q / 8 D, and q / 8 D more as the prop
 * turns. */
static void expect_overhang(double gap, int spans, int second_tag) {
    describe_case("a gap of %g, %d spans, tag %d", gap, spans, second_tag);
    const double bending = 1e7 * 1e-6 / 12;
    rm_geometry_t *geometry = new_geometry();
    add_flat(geometry, VEC(0, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
    add_flat(geometry, VEC(0, 1 + gap, 0), VEC(1, 0, 0), VEC(0, 1, 0));
    rm_problem_t *problem = unequal_meshes(geometry, 0, spans, second_tag);
    OK(rm_problem_add_support(problem, ROOT, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_support(problem, JOINT, RM_SUPPORT_SIMPLE));
    if (second_tag != JOINT)
        OK(rm_problem_add_support(problem, second_tag, RM_FIX_UZ));
    OK(rm_problem_add_load(problem, RM_LOAD_PRESSURE, 1, VEC(1e-3)));
    CLOSE(displacement(solve(problem), VEC(0.5, 2, 0)).v[2], 1e-3 / (4 * bending), 1e-3);
}

TEST(a_hinge_along_a_joint_with_a_gap_turns) {
    const double gaps[] = {0, 1e-7, 1e-5};
    for (int k = 0; k < COUNT(gaps); k++)
        for (int spans = 4; spans <= 10; spans += 6) {
            expect_overhang(gaps[k], spans, JOINT);
            expect_overhang(gaps[k], spans, OTHER_SIDE);
        }
}

static void rigid_turn(const double x[3], const double normal[3], double *motion) {
    (void)normal;
    cross(TURN, x, motion);
    vec_copy(TURN, motion + 3);
}

/* The second patch goes on as a cylinder, or flares into a cone. */
TEST(a_curved_joint_turns_rigidly) {
    for (int flare = 0; flare < 2; flare++)
        for (int spans = 4; spans <= 10; spans += 6) {
            describe_case("a flare of %d, %d spans", flare, spans);
            const spline_t first = cylinder(1, 0, 60 * DEGREES, 0, 1);
            spline_t second = cylinder(1, 0, 60 * DEGREES, 1, 2);
            for (int i = 0; i < second.size[0] * second.size[1]; i++) {
                const double radius = 1 + flare * (second.points[i][1] - 1);
                second.points[i][0] *= radius;
                second.points[i][2] *= radius;
            }
            rm_geometry_t *geometry = new_geometry();
            OK(add_spline(geometry, &first));
            OK(add_spline(geometry, &second));
            rm_problem_t *problem = unequal_meshes(geometry, 0.3, spans, JOINT);
            OK(rm_problem_add_motion_fn(problem, JOINT, RM_SUPPORT_CLAMPED, call_value_fn,
                                        value_context(rigid_turn, 6)));
            const rm_solution_t *solution = solve(problem);
            const double corners[2][3] = {{0, 0, 1}, {0, 2, 1 + flare}};
            for (int c = 0; c < 2; c++) {
                double expected[3];
                cross(TURN, corners[c], expected);
                ALL_CLOSE(displacement(solution, corners[c]).v, expected, 3, 1e-3);
            }
        }
}
