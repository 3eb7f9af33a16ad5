#include "lines.h"

#include <stdlib.h>
#include <string.h>

static void *kept_until_end(const void *values, size_t size) {
    void *copy = malloc(size);
    EXPECT(copy);
    at_test_end(free, copy);
    return memcpy(copy, values, size);
}

int plane_level(void *context, int count, const double *x, double *value) {
    const double *plane = context;
    for (int i = 0; i < count; i++)
        value[i] = plane[0] * x[3 * i] + plane[1] * x[3 * i + 1] + plane[2] * x[3 * i + 2] - plane[3];
    return 0;
}

static int circle_level(void *context, int count, const double *x, double *value) {
    const double *circle = context;
    for (int i = 0; i < count; i++) {
        const double apart[2] = {x[3 * i] - circle[0], x[3 * i + 1] - circle[1]};
        value[i] = apart[0] * apart[0] + apart[1] * apart[1] - circle[2] * circle[2];
    }
    return 0;
}

static int function_level(void *context, int count, const double *x, double *value) {
    const level_fn *psi = context;
    for (int i = 0; i < count; i++)
        value[i] = (*psi)(x + 3 * i);
    return 0;
}

void draw_plane(rm_geometry_t *geometry, int patch, const double plane[4], int tag) {
    OK(rm_geometry_add_line(geometry, patch, plane_level, kept_until_end(plane, 4 * sizeof *plane), tag));
}

void draw_circle(rm_geometry_t *geometry, int patch, const double circle[3], int tag) {
    OK(rm_geometry_add_line(geometry, patch, circle_level, kept_until_end(circle, 3 * sizeof *circle), tag));
}

void draw_line(rm_geometry_t *geometry, int patch, level_fn psi, int tag) {
    OK(rm_geometry_add_line(geometry, patch, function_level, kept_until_end(&psi, sizeof psi), tag));
}

void add_flat(rm_geometry_t *geometry, const double corner[3], const double along_r[3], const double along_s[3]) {
    const spline_t flat = parallelogram(corner, along_r, along_s);
    OK(add_spline(geometry, &flat));
}

rm_solution_t *solve_within(rm_problem_t *problem, int unknowns) {
    rm_solution_t *solution = solve(problem);
    EXPECT(result(solution, RM_RESULT_STOP) == RM_STOP_TOLERANCE_MET);
    BETWEEN(result(solution, RM_RESULT_UNKNOWNS), 0, unknowns);
    return solution;
}
