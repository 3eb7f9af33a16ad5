/* Curves, and the searches along them, against the closed forms of a circle. */
#include "harness.h"

#include "nurbs/curve.h"
#include "nurbs/curve_closest_point.h"

/* The upper half of the unit circle, at the height z = 2, for t from 0 to 2. */
static nurbs_curve_t half_circle(pool_t *pool) {
    static const double corners[5][3] = {{1, 0, 2}, {1, 1, 2}, {0, 1, 2}, {-1, 1, 2}, {-1, 0, 2}};
    const double weights[5] = {1, sqrt(0.5), 1, sqrt(0.5), 1};
    nurbs_curve_t curve;
    OK(nurbs_curve_create(pool, 2, 5, VEC(0, 0, 0, 1, 1, 2, 2, 2), &curve));
    for (int i = 0; i < 5; i++)
        nurbs_curve_set_point(&curve, i, corners[i], weights[i]);
    return curve;
}

static void point_of(const void *curve, double t, double x[3], double derivative[3]) {
    nurbs_curve_eval(curve, t, x, derivative);
}

TEST(a_curve_keeps_its_shape_in_a_higher_degree_and_in_bezier_segments) {
    SCRATCH(pool);
    const nurbs_curve_t circle = half_circle(&pool);
    nurbs_curve_t higher;
    beziers_t segments = {0};
    OK(nurbs_curve_elevate(&pool, &circle, 5, &higher));
    OK(nurbs_curve_to_beziers(&pool, &higher, &segments));
    EXPECT(segments.count == 2);
    for (int k = 0; k < segments.count; k++) {
        double x[3], slope[3], expected_x[3], expected_slope[3];
        bezier_derivative(&segments.items[k], 0.3, x, slope);
        nurbs_curve_eval(&circle, k + 0.3, expected_x, expected_slope);
        NEAR(hypot(x[0], x[1]), 1, 1e-14);
        ALL_NEAR(x, expected_x, 3, 1e-14);
        ALL_NEAR(slope, expected_slope, 3, 1e-13);
        double crossing[2];
        const bezier_part_t whole = {&segments.items[k], {0, 1}};
        bezier_eval(whole.curve, bezier_crossing(&whole, 1, 0.6), crossing);
        NEAR(fabs(crossing[0]), 0.8, 1e-14);
    }
}

TEST(the_closest_point_of_a_circle_lies_on_the_radius_or_at_an_end) {
    SCRATCH(pool);
    const nurbs_curve_t circle = half_circle(&pool);
    const curve_point_t inner = curve_closest_point_in_parts(point_of, &circle, VEC(0, 2), 3, VEC(-3, 4, 5));
    ALL_NEAR(inner.x, VEC(-0.6, 0.8, 2), 3, 1e-14);
    NEAR(inner.distance, 5, 1e-14);
    const curve_point_t end = curve_closest_point(point_of, &circle, VEC(0, 1), VEC(1, -2, 2));
    EXPECT(end.t == 0);
    NEAR(end.distance, 2, 1e-14);
}
