/* The strip as one patch, cut askew from a larger one, as two along its length, and as a level set. */
#include "beams.h"

static double before_root(const double x[3]) {
    return -x[0];
}

static double past_tip(const double x[3]) {
    return x[0] - BEAM_LENGTH;
}

static double left_of_beam(const double x[3]) {
    return x[1] - BEAM_WIDTH / 2;
}

static double right_of_beam(const double x[3]) {
    return -x[1] - BEAM_WIDTH / 2;
}

static double height(const double x[3]) {
    return x[2];
}

static void add_strip(rm_geometry_t *geometry, double from_y, double to_y) {
    const spline_t strip = parallelogram(VEC(0, from_y, 0), VEC(BEAM_LENGTH, 0, 0), VEC(0, to_y - from_y, 0));
    OK(add_spline(geometry, &strip));
}

static rm_geometry_t *beam_geometry(beam_kind_t kind) {
    rm_geometry_t *geometry =
        kind == LEVEL_SET_BEAM ? level_geometry(VEC(-0.11, 2.13, -0.2, 0.21, -0.17, 0.2), height) : new_geometry();
    if (kind == WHOLE_BEAM)
        add_strip(geometry, -BEAM_WIDTH / 2, BEAM_WIDTH / 2);
    if (kind == JOINED_BEAM) {
        add_strip(geometry, -BEAM_WIDTH / 2, 0.03);
        /* The second has its r across the strip, so the same counts of elements make meshes that do not match. */
        spline_t other = {.degree = {1, 2}, .size = {2, 3}, .knots = {{0, 0, 1, 1}, {0, 0, 0, 1, 1, 1}}};
        for (int j = 0; j < 3; j++)
            for (int i = 0; i < 2; i++) {
                other.points[2 * j + i][0] = BEAM_LENGTH * j / 2;
                other.points[2 * j + i][1] = i == 0 ? BEAM_WIDTH / 2 : 0.03;
                other.weights[2 * j + i] = 1;
            }
        OK(add_spline(geometry, &other));
    }
    if (kind == TRIMMED_BEAM) {
        const spline_t larger = parallelogram(VEC(-0.2, -0.2, 0), VEC(2.3, 0, 0), VEC(0.15, 0.41, 0));
        OK(add_spline(geometry, &larger));
    }
    if (kind == TRIMMED_BEAM || kind == LEVEL_SET_BEAM) {
        add_bound(geometry, before_root);
        add_bound(geometry, past_tip);
        add_bound(geometry, left_of_beam);
        add_bound(geometry, right_of_beam);
    }
    return geometry;
}

rm_problem_t *beam(beam_kind_t kind) {
    rm_geometry_t *geometry = beam_geometry(kind);
    tag_plane(geometry, 0, 0, BEAM_ROOT);
    tag_plane(geometry, 0, BEAM_LENGTH, BEAM_TIP);
    rm_problem_t *problem = new_problem(geometry, BEAM_YOUNG, 0, BEAM_THICKNESS);
    OK(rm_problem_set_material(problem, RM_ALL, BEAM_YOUNG, 0, 0));
    return problem;
}

rm_problem_t *cantilever_beam(beam_kind_t kind) {
    rm_problem_t *problem = beam(kind);
    OK(rm_problem_add_support(problem, BEAM_ROOT, RM_SUPPORT_CLAMPED));
    return problem;
}

double root_between(double (*function)(double), double low, double high) {
    EXPECT(function(low) * function(high) < 0);
    for (int step = 0; step < 60; step++) {
        const double middle = (low + high) / 2;
        if (function(middle) * function(low) > 0)
            low = middle;
        else
            high = middle;
    }
    return low;
}
