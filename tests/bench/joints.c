/* Finding joints. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <time.h>

static double time_survey(const rm_geometry_t *geometry, double *joints) {
    double best = HUGE_VAL;
    for (int k = 0; k < 5; k++) {
        const double start = now();
        OK(rm_geometry_survey(geometry, RM_SURVEY_JOINTS, joints));
        best = fmin(best, now() - start);
    }
    return best;
}

/* Rows of tiles on a cylinder, laid like bricks, so that no two sides match. */
static rm_geometry_t *bricks(int count) {
    const int columns = (int)sqrt(count);
    rm_geometry_t *geometry = new_geometry();
    for (int k = 0; k < count; k++) {
        const int row = k / columns;
        const double angle = 0.01 * (k % columns + row % 2 * 0.4);
        const spline_t tile = cylinder(100, angle, angle + 0.01, row, row + 1);
        OK(add_spline(geometry, &tile));
    }
    return geometry;
}

/* One long strip, with all other patches in a row along its side. */
static rm_geometry_t *comb(int count) {
    rm_geometry_t *geometry = new_geometry();
    const spline_t back = parallelogram(VEC(0, 0, 0), VEC(count - 1, 0, 0), VEC(0, 0, 1));
    OK(add_spline(geometry, &back));
    for (int k = 1; k < count; k++) {
        const spline_t tooth = parallelogram(VEC(k - 1, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
        OK(add_spline(geometry, &tooth));
    }
    return geometry;
}

/* In processor time, at the best of some runs. Each patch gets a tag and a support of its own. */
static double time_per_patch(rm_geometry_t *(*make)(int count), int count, int runs) {
    double best = HUGE_VAL;
    for (int run = 0; run < runs; run++) {
        rm_geometry_t *geometry = make(count);
        const clock_t start = clock();
        for (int k = 0; k < count; k++)
            OK(rm_geometry_tag_side(geometry, k, RM_SIDE_S_MAX, k + 1));
        rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.01);
        for (int k = 0; k < count; k++)
            OK(rm_problem_add_support(problem, k + 1, RM_SUPPORT_SIMPLE));
        best = fmin(best, (double)(clock() - start) / CLOCKS_PER_SEC);
        release_test_objects();
    }
    return best / count;
}

static void report_growth(const char *name, rm_geometry_t *(*make)(int count)) {
    double bodies;
    OK(rm_geometry_survey(make(300), RM_SURVEY_BODIES, &bodies));
    NEAR(bodies, 1, 0);
    const double few = time_per_patch(make, 3000, 2);
    const double many = time_per_patch(make, 30000, 1);
    printf("%s: joints, tags and supports take %.0f microseconds a patch\n", name, 1e6 * many);
    report_at_most("time a patch among 30,000 patches, over that among 3,000", many / few, 1.5);
}

TEST(joints_of_many_patches) {
    report_growth("Curved tiles laid like bricks", bricks);
    report_growth("Tiles along one strip", comb);
}

static int at_root(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    for (int i = 0; i < at->count; i++)
        tags[i] = fabs(at->x[3 * i + 1]) < 0.1;
    return 0;
}

TEST(joints_of_a_wing) {
    const char *folder = getenv("RMSHELL_GEOMETRY");
    if (!folder || !*folder)
        skip_test();
    char path[4096];
    (void)snprintf(path, sizeof path, "%s/iges/goldfish_pegasus_wing.iges", folder);
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_read(geometry, path));
    OK(rm_geometry_tag_boundary(geometry, at_root, NULL));
    rm_problem_t *problem = new_problem(geometry, 1e7, 0.3, 0.2);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, -1)));
    OK(rm_problem_set_mesh_size(problem, 3, 6));
    const rm_solution_t *solution = solve_anew(problem, 1);
    double joints;
    const double seconds = time_survey(geometry, &joints);
    printf("Wing of 90 patches, degree 3: %.0f joints in %.3f s; %.0f unknowns in %.2f s\n", joints, seconds,
           result(solution, RM_RESULT_UNKNOWNS), result(solution, RM_RESULT_TOTAL_SECONDS));
    report_at_most("finding the joints, in % of the solve",
                   100 * seconds / result(solution, RM_RESULT_TOTAL_SECONDS), 10);
}
