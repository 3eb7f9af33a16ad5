/* The surface operators of a chart and of a level set, on a cylinder of radius 2 about the z axis. */
#include "harness.h"

#include "tdc/chart.h"
#include "tdc/implicit.h"

static const double ANGLE = 0.7;

/* With the outward normal, H = t (x) t / radius, where t is the tangent around the cylinder. */
static void expect_cylinder(const local_geometry_t *point) {
    const double around[3] = {-sin(ANGLE), cos(ANGLE), 0};
    ALL_NEAR(point->n.d[JET_VALUE], VEC(cos(ANGLE), sin(ANGLE), 0), 3, 1e-15);
    const tensor2_t weingarten = point_weingarten(point);
    double H[9];
    tensor_to_global(point, &weingarten, H);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++)
            NEAR(H[3 * i + j], around[i] * around[j] / 2, 1e-15);
}

/* The chart is skew: x = (2 cos r, 2 sin r, r + 3 s). */
TEST(a_skew_chart_gives_the_cylinders_curvature_and_gradients) {
    const partials_t at = {.d = {[D_0] = {2 * cos(ANGLE), 2 * sin(ANGLE), ANGLE, 1},
                                 [D_R] = {-2 * sin(ANGLE), 2 * cos(ANGLE), 1},
                                 [D_S] = {0, 0, 3},
                                 [D_RR] = {-2 * cos(ANGLE), -2 * sin(ANGLE), 0}},
                           .sense = 1};
    chart_t chart;
    local_geometry_t point;
    chart_point(&at, FIRST_ORDER, &chart, &point);
    NEAR(chart.jacobian, 6, 1e-14);
    expect_cylinder(&point);

    /* The derivative of the position along a tangent is that tangent. */
    jet_t position;
    partials_jet(&at, FIRST_ORDER, &position);
    chart_to_surface(&chart, FIRST_ORDER, &position);
    for (int a = 0; a < 2; a++)
        ALL_NEAR(position.d[JET_D1 + a], point.e[a], 3, 1e-15);
}

/* phi = x^2 + y^2 - 4, which is no distance. */
TEST(a_level_set_gives_the_cylinders_curvature) {
    bernstein_partials_t phi = {0};
    phi.d[1][0][0] = 4 * cos(ANGLE);
    phi.d[0][1][0] = 4 * sin(ANGLE);
    phi.d[2][0][0] = 2;
    phi.d[0][2][0] = 2;
    local_geometry_t point;
    implicit_point(&phi, FIRST_ORDER, &point);
    expect_cylinder(&point);
}
