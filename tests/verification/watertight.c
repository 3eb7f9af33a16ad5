/* Joints that must close whatever their knots, slivers and sizes, and the free edges that are left. */
#include "shells.h"

#include "base/vec.h"

#include <string.h>

static double count_of(const rm_geometry_t *geometry, rm_survey_t what) {
    double value;
    OK(rm_geometry_survey(geometry, what, &value));
    return value;
}

static void add_flat(rm_geometry_t *geometry, const double corner[3], const double r[3], const double s[3]) {
    const spline_t flat = parallelogram(corner, r, s);
    OK(add_spline(geometry, &flat));
}

/* The unit square from y upwards, with a C0 knot at each of the points x = (i / spans)^power, or 1 - that. */
static void add_dense_square(rm_geometry_t *geometry, double y, int spans, double power, bool backwards) {
    enum { MOST_SPANS = 700 };
    static double knots[MOST_SPANS + 3];
    static double points[2 * (MOST_SPANS + 1)][3];
    for (int i = 0; i <= spans; i++) {
        const double x = pow((double)i / spans, power);
        knots[i + 1] = (double)i / spans;
        for (int j = 0; j < 2; j++)
            vec_copy(VEC(backwards ? 1 - x : x, y + j, 0), points[j * (spans + 1) + i]);
    }
    knots[0] = 0;
    knots[spans + 2] = 1;
    OK(rm_geometry_add_nurbs(geometry, (const int[]){1, 1}, (const int[]){spans + 1, 2}, knots, VEC(0, 0, 1, 1),
                             points[0], NULL));
}

TEST(a_joint_closes_however_dense_its_knots) {
    const struct {
        int spans[2];
        double power;
        bool backwards;
    } cases[] = {{{700, 700}, 1, false},
                 {{700, 1}, 1, false},
                 {{611, 700}, 1, true},
                 {{40, 40}, 4, false},
                 {{40, 33}, 4, true}};
    for (int k = 0; k < COUNT(cases); k++) {
        describe_case("case %d", k);
        rm_geometry_t *geometry = new_geometry();
        add_dense_square(geometry, 0, cases[k].spans[0], cases[k].power, false);
        add_dense_square(geometry, 1, cases[k].spans[1], cases[k].power, cases[k].backwards);
        NEAR(count_of(geometry, RM_SURVEY_BODIES), 1, 0);
        NEAR(count_of(geometry, RM_SURVEY_JOINTS), 1, 0);
        NEAR(count_of(geometry, RM_SURVEY_FREE_EDGES), 6, 0);
    }
}

/* A bar of unit section and modulus, and length 2, stretches by 2 under a unit force. */
TEST(a_joint_with_dense_knots_carries_an_even_tension) {
    for (int matching = 0; matching < 2; matching++) {
        describe_case("matching %d", matching);
        rm_geometry_t *geometry = new_geometry();
        add_dense_square(geometry, 0, 40, 1, false);
        add_dense_square(geometry, 1, matching ? 40 : 31, 1, true);
        OK(rm_geometry_set_joint_tolerance(geometry, 5e-3));
        OK(rm_geometry_tag_side(geometry, 0, RM_SIDE_S_MIN, 1));
        OK(rm_geometry_tag_side(geometry, 1, RM_SIDE_S_MAX, 2));
        rm_problem_t *problem = new_problem(geometry, 100, 0, 0.01);
        OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
        OK(rm_problem_add_load(problem, RM_LOAD_EDGE_FORCE, 2, VEC(0, 1, 0)));
        const rm_solution_t *solution = solve_on(problem, 2, 1, 1);
        CLOSE(energy(solution), 1, 1e-8);
        EXPECT((result(solution, RM_RESULT_MULTIPLIERS) == 0) == matching);
    }
}

/* A circle about the middle of the unit square of parameters. */
static void add_circle(rm_geometry_t *geometry, int patch, bool hole, double radius, double turn) {
    double points[9][2];
    double weights[9];
    for (int i = 0; i < 9; i++) {
        weights[i] = i % 2 ? sqrt(0.5) : 1;
        points[i][0] = 0.5 + radius / weights[i] * cos(turn + i % 8 * M_PI / 4);
        points[i][1] = 0.5 + radius / weights[i] * sin(turn + i % 8 * M_PI / 4);
    }
    OK(rm_geometry_add_loop(geometry, patch, hole, 2, 9, VEC(0, 0, 0, 1, 1, 2, 2, 3, 3, 4, 4, 4), points[0],
                            weights));
}

/* CAD systems cut a disc from a square that it just touches, or passes by a rounding error. */
static const double OVERSHOOTS[] = {0, 1e-10, 2e-8, 1e-6, 1e-5};

TEST(a_ring_has_two_free_edges) {
    for (int k = 0; k < 2 * COUNT(OVERSHOOTS); k++) {
        describe_case("case %d", k);
        rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
        add_circle(geometry, 0, false, 0.5 * (1 + OVERSHOOTS[k / 2]), k % 2 * 0.3);
        add_circle(geometry, 0, true, 0.3, 0);
        NEAR(count_of(geometry, RM_SURVEY_FREE_EDGES), 2, 0);
    }
}

static void expect_watertight(rm_geometry_t *geometry) {
    NEAR(count_of(geometry, RM_SURVEY_BODIES), 1, 0);
    NEAR(count_of(geometry, RM_SURVEY_FREE_EDGES), 0, 0);
    EXPECT(strcmp(rm_geometry_warnings(geometry), "") == 0);
    OK(rm_geometry_tag_boundary(geometry, tag_everything, NULL));
    FAILS(rm_problem_add_support(new_problem(geometry, 1, 0.3, 0.01), 1, RM_SUPPORT_CLAMPED), RM_ERROR_ARGUMENT,
          "tag");
}

TEST(a_can_has_no_free_edge) {
    for (int k = 0; k < COUNT(OVERSHOOTS); k++) {
        describe_case("overshoot %g", OVERSHOOTS[k]);
        rm_geometry_t *geometry = new_geometry();
        for (int lid = 0; lid < 2; lid++) {
            add_flat(geometry, VEC(-1, 3 * lid, -1), VEC(2, 0, 0), VEC(0, 0, 2));
            add_circle(geometry, lid, false, 0.5 * (1 + OVERSHOOTS[k]), 0.3 * lid);
        }
        /* The wall's seam lies a few tolerances from a point where the lids touch their squares. */
        const spline_t wall = cylinder(1, 1e-3 * k, 1e-3 * k + 2 * M_PI, 0, 3);
        OK(add_spline(geometry, &wall));
        expect_watertight(geometry);
    }
}

/* The lid and the front are each in two parts, whose corners miss each other by a few tolerances. */
TEST(corners_that_nearly_meet_leave_no_sliver) {
    const double tolerance = 2.5e-4 * sqrt(3);
    for (int k = 0; k < 10; k++) {
        const double split[2] = {0.4, 0.4 + 0.45 * k * tolerance};
        describe_case("%g tolerances apart", 0.45 * k);
        rm_geometry_t *geometry = new_geometry();
        add_flat(geometry, VEC(0, 0, 1), VEC(split[0], 0, 0), VEC(0, 1, 0));
        add_flat(geometry, VEC(split[0], 0, 1), VEC(1 - split[0], 0, 0), VEC(0, 1, 0));
        add_flat(geometry, VEC(0, 0, 0), VEC(split[1], 0, 0), VEC(0, 0, 1));
        add_flat(geometry, VEC(split[1], 0, 0), VEC(1 - split[1], 0, 0), VEC(0, 0, 1));
        add_flat(geometry, VEC(0, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
        add_flat(geometry, VEC(0, 1, 0), VEC(1, 0, 0), VEC(0, 0, 1));
        for (int x = 0; x < 2; x++)
            add_flat(geometry, VEC(x, 0, 0), VEC(0, 1, 0), VEC(0, 0, 1));
        expect_watertight(geometry);
    }
}

/* No corner of a tile lies near the rib, so only the rib's own probes can find them. */
TEST(a_long_rib_finds_every_small_patch_under_it) {
    enum { TILES = 7 };
    rm_geometry_t *geometry = new_geometry();
    add_flat(geometry, VEC(0, 0, 0), VEC(2000, 0, 0), VEC(0, 0, 1));
    for (int k = 0; k < TILES; k++)
        add_flat(geometry, VEC(random_between(1, 200) + 250 * k, -0.5, 0), VEC(1, 0, 0), VEC(0, 1, 0));
    NEAR(count_of(geometry, RM_SURVEY_BODIES), 1, 0);
    NEAR(count_of(geometry, RM_SURVEY_JOINTS), TILES, 0);
}

/* Tags 1 and `last` for the two ends of the side y = 0, and all between them for a narrow band around x = 0.5. */
static int tag_in_bands(void *context, const rm_points_t *at, int *tags) {
    const int last = *(const int *)context;
    for (int i = 0; i < at->count; i++) {
        const double band = (at->x[3 * i] - 0.5) / 2e-4;
        tags[i] = at->x[3 * i + 1] > 1e-9 ? 0 : (int)clamp(2 + band * (last - 2), 1, last);
    }
    return 0;
}

TEST(every_change_of_tag_between_two_samples_is_kept_or_refused) {
    int last = 12;
    rm_geometry_t *geometry = new_geometry();
    add_flat(geometry, VEC(0, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
    OK(rm_geometry_tag_boundary(geometry, tag_in_bands, &last));
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.01);
    for (int tag = 1; tag <= last; tag++)
        OK(rm_problem_add_support(problem, tag, RM_SUPPORT_SIMPLE));
    last = 5000;
    FAILS(rm_problem_create(geometry, &problem), RM_ERROR_CALLBACK, "the tag changes more than");
}
