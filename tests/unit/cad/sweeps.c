/* Conics and swept surfaces, against their equations and areas. */
#include "harness.h"

#include "cad/conics.h"
#include "cad/swept_surfaces.h"
#include "nurbs/measure.h"

TEST(an_arc_of_a_hyperbola_meets_its_equation) {
    SCRATCH(pool);
    const conic_t hyperbola = {.xy = 1, .constant = -2};
    nurbs_curve_t arc;
    EXPECT(!conic_is_ellipse(&hyperbola));
    OK(conic_arc(&pool, &hyperbola, &(arc_ends_t){{1, 2}, {4, 0.5}}, &arc));
    double x[3];
    double tangent[3];
    for (int i = 0; i <= 10; i++) {
        nurbs_curve_eval(&arc, i / 10.0, x, tangent);
        NEAR(x[0] * x[1], 2, 1e-13);
    }
    ALL_NEAR(x, VEC(4, 0.5, 0), 3, 1e-14);
}

/* By Pappus's theorem it is the line's length times the way of its middle. */
TEST(a_revolved_line_has_the_area_of_its_cone) {
    SCRATCH(pool);
    nurbs_curve_t line;
    nurbs_curve_t circle;
    surface_t cone;
    OK(nurbs_curve_line(&pool, VEC(1, 0, 0), VEC(4, 0, 4), &line));
    OK(unit_circle_arc(&pool, 0.5, 4.5, &circle));
    OK(sweep_revolve(&pool, &line, &(revolution_axis_t){.direction = {0, 0, 1}}, &circle, 0, &cone));
    CLOSE(surface_area(&cone), 5 * 2.5 * 4, 1e-9);
}
