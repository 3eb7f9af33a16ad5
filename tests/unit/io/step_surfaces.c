/* STEP faces on every kind of surface: their seams, poles and normals. */
#include "step_text.h"

/* Curves on curved surfaces are fitted. */
static const double FITTED = 1e-6;

static step_measures_t measure_face(step_draft_t *draft, int face, int context) {
    const step_measures_t measures =
        measure_step(step_text_with(draft, put_sheet(draft, "", LIST_OF(face)), context));
    NEAR(measures.faces, 1, 0);
    return measures;
}

static void expect_face(step_draft_t *draft, int face, double area, double volume) {
    const step_measures_t measures = measure_face(draft, face, MILLIMETRES_AND_RADIANS);
    CLOSE(measures.area, area, FITTED);
    NEAR(measures.volume, volume, FITTED * area);
}

static int put_round(step_draft_t *draft, const char *type, const char *radii) {
    return put(draft, "%s_SURFACE('',#%d,%s)", type, put_frame_at(draft, VEC(0, 0, 0)), radii);
}

/* ---- Cylinders */

/* A bound on the unit cylinder through corners, each an angle in degrees and a z, by arcs and straight lines. */
static int put_steps(step_draft_t *draft, int count, const double *corners) {
    int vertices[16] = {0};
    int edges[17] = {0};
    for (int k = 0; k < count; k++)
        vertices[k] = put_vertex(
            draft, VEC(cos(corners[2 * k] * DEGREES), sin(corners[2 * k] * DEGREES), corners[2 * k + 1]));
    for (int k = 0; k < count; k++) {
        const double *from = corners + 2 * k;
        const double *to = from + 2;
        const int next = vertices[(k + 1) % count];
        edges[k] = from[1] != to[1] ? put_straight_edge(draft, vertices[k], next)
                                    : put(draft, "EDGE_CURVE('',#%d,#%d,#%d,%s)", vertices[k], next,
                                          put_circle(draft, from[1], 1), to[0] > from[0] ? ".T." : ".F.");
    }
    return put_bound(draft, edges);
}

TEST(a_step_band_needs_no_seam_and_its_hole_may_cross_one) {
    for (int outwards = 0; outwards < 2; outwards++) {
        step_draft_t *draft = new_step_draft();
        const int way = outwards ? 1 : -1;
        const int hole =
            put_steps(draft, 4, VEC(-30 * way, 1, -30 * way, 2, 30 * way, 2, 30 * way, 1, -30 * way, 1));
        const int top = BOUND(draft, -way * put_ring(draft, 3, 1));
        const int bottom = BOUND(draft, way * put_ring(draft, 0, 1));
        const double area = 6 * M_PI - M_PI / 3;
        expect_face(draft, FACE(draft, put_round(draft, "CYLINDRICAL", "1."), outwards, hole, top, bottom), area,
                    way * area / 3);
    }
}

TEST(a_step_seam_may_lie_anywhere_on_its_surface) {
    step_draft_t *draft = new_step_draft();
    const int low = put_vertex(draft, VEC(0, 1, 0));
    const int high = put_vertex(draft, VEC(0, 1, 3));
    const int seam = put_straight_edge(draft, low, high);
    const int bottom = put_edge(draft, low, low, put_circle(draft, 0, 1));
    const int bound = BOUND(draft, bottom, seam, -put_edge(draft, high, high, put_circle(draft, 3, 1)), -seam);
    expect_face(draft, FACE(draft, put_round(draft, "CYLINDRICAL", "1."), true, bound), 6 * M_PI, 2 * M_PI);
}

TEST(the_rim_of_a_step_band_may_cross_the_seam_three_times) {
    step_draft_t *draft = new_step_draft();
    const int bayonet =
        put_steps(draft, 8, VEC(-20, 0, -20, 2, 40, 2, 40, 1.5, -10, 1.5, -10, 0, 90, 0, 200, 0, 340, 0));
    const int top = BOUND(draft, -put_ring(draft, 3, 1));
    const double area = (3 * 360 - 10 * 2 - 50 * 0.5) * DEGREES;
    const int face = FACE(draft, put_round(draft, "CYLINDRICAL", "1."), true, bayonet, top);
    expect_face(draft, face, area, area / 3);
    double bodies;
    OK(rm_geometry_survey(step_geometry(step_draft_text(draft)), RM_SURVEY_BODIES, &bodies));
    NEAR(bodies, 1, 0);
}

TEST(a_step_face_may_spiral_round_its_surface) {
    step_draft_t *draft = new_step_draft();
    const int spiral = put_steps(draft, 14,
                                 VEC(0, 0, 200, 0, 200, 2, 400, 2, 400, 4, 600, 4, 600, 5, 380, 5, 380, 3, 180, 3,
                                     180, 1, 90, 1, 45, 1, 0, 1, 0, 0));
    const int hole = put_steps(draft, 4, VEC(500, 4.25, 500, 4.75, 520, 4.75, 520, 4.25, 500, 4.25));
    const double area = (200 + 2 * 220 + 2 * 20 - 10) * DEGREES;
    expect_face(draft, FACE(draft, put_round(draft, "CYLINDRICAL", "1."), true, spiral, hole), area, area / 3);
}

/* ---- Cones and spheres */

TEST(a_step_cone_may_end_in_its_apex_on_either_side) {
    for (int side = -1; side <= 1; side += 2)
        for (int has_vertex_loop = 0; has_vertex_loop < 2; has_vertex_loop++) {
            describe_case("side %d, vertex loop %d", side, has_vertex_loop);
            step_draft_t *draft = new_step_draft();
            const int rim = BOUND(draft, -side * put_ring(draft, -1 + 2 * side, 2));
            const int apex = has_vertex_loop ? put_vertex_bound(draft, VEC(0, 0, -1)) : 0;
            const int face = FACE(draft, put_round(draft, "CONICAL", "1.,45."), true, rim, apex);
            const step_measures_t measures = measure_face(draft, face, INCHES_AND_DEGREES);
            CLOSE(measures.area, 4 * M_PI * sqrt(2), FITTED);
            ALL_NEAR(measures.normal, VEC(0, 0, -side * 4 * M_PI), 3, FITTED);
        }
}

TEST(a_slight_step_taper_keeps_its_accuracy) {
    step_draft_t *draft = new_step_draft();
    const int hole = put_steps(draft, 4, VEC(30, 0.25, 30, 0.5, 60, 0.5, 60, 0.25, 30, 0.25));
    const int bottom = BOUND(draft, put_ring(draft, 0, 1));
    const int top = BOUND(draft, -put_ring(draft, 1, 1 + 1e-8));
    const double area = 2 * M_PI - M_PI / 24;
    expect_face(draft, FACE(draft, put_round(draft, "CONICAL", "1.,1.E-8"), true, hole, bottom, top), area,
                area / 3);
}

static int put_meridian(step_draft_t *draft, double angle) {
    const int frame = put_frame(draft, VEC(0, 0, 0), VEC(sin(angle), -cos(angle), 0), VEC(0, 0, -1));
    return put(draft, "CIRCLE('',#%d,1.)", frame);
}

TEST(a_whole_step_sphere_has_a_vertex_loop_or_a_seam) {
    for (int has_seam = 0; has_seam < 2; has_seam++) {
        step_draft_t *draft = new_step_draft();
        const int south = put_vertex(draft, VEC(0, 0, -1));
        const int north = put_vertex(draft, VEC(0, 0, 1));
        const int seam = put_edge(draft, south, north, put_meridian(draft, 1));
        const int bound = has_seam ? BOUND(draft, seam, -seam) : put_vertex_bound(draft, VEC(0, 0, 1));
        expect_face(draft, FACE(draft, put_round(draft, "SPHERICAL", "1."), true, bound), 4 * M_PI, 4 * M_PI / 3);
    }
}

TEST(a_face_on_a_step_sphere_lies_left_of_its_loop) {
    /* Axes of a circle: through the poles, about one, clear of both, across the seam, and with a pole on it. */
    static const double axes[][3] = {{0, 0, 1}, {0.28, 0, -0.96}, {-1, 0, 0}, {1, 0, 0}, {0, 0.8, 0.6}};
    for (int k = 0; k < COUNT(axes); k++)
        for (int way = -1; way <= 1; way += 2) {
            describe_case("axis %d, way %d", k, way);
            step_draft_t *draft = new_step_draft();
            double centre[3], x[3], y[3], start[3];
            vec_scale(0.6, axes[k], centre);
            complete_triad(axes[k], x, y);
            vec_copy(centre, start);
            vec_add(0.8, x, start);
            const int vertex = put_vertex(draft, start);
            const int circle = put(draft, "CIRCLE('',#%d,0.8)", put_frame(draft, centre, axes[k], y));
            const int bound = BOUND(draft, way * put_edge(draft, vertex, vertex, circle));
            const double area = 2 * M_PI * (1 - way * 0.6);
            expect_face(draft, FACE(draft, put_round(draft, "SPHERICAL", "1."), true, bound), area, area / 3);
        }
}

TEST(a_step_loop_may_pass_through_both_poles) {
    for (int way = -1; way <= 1; way += 2) {
        step_draft_t *draft = new_step_draft();
        const int south = put_vertex(draft, VEC(0, 0, -1));
        const int north = put_vertex(draft, VEC(0, 0, 1));
        const int up = put_edge(draft, south, north, put_meridian(draft, 0.5 * way));
        const int bound = BOUND(draft, up, -put_edge(draft, south, north, put_meridian(draft, -0.5 * way)));
        const double area = way > 0 ? 2 : 4 * M_PI - 2;
        expect_face(draft, FACE(draft, put_round(draft, "SPHERICAL", "1."), true, bound), area, area / 3);

        draft = new_step_draft();
        const int vertex = put_vertex(draft, VEC(0, 1, 0));
        const int ring = put_edge(draft, vertex, vertex, put_meridian(draft, M_PI / 2));
        const int half = FACE(draft, put_round(draft, "SPHERICAL", "1."), true, BOUND(draft, way * ring));
        ALL_NEAR(measure_face(draft, half, MILLIMETRES_AND_RADIANS).normal, VEC(way * M_PI, 0, 0), 3, FITTED);
    }
}

/* ---- Tori */

TEST(a_step_torus_has_two_seams_or_is_a_band_on_the_left_of_its_loops) {
    step_draft_t *draft = new_step_draft();
    const int vertex = put_vertex(draft, VEC(4, 0, 0));
    const int equator = put_edge(draft, vertex, vertex, put_circle(draft, 0, 4));
    const int tube =
        put_edge(draft, vertex, vertex,
                 put(draft, "CIRCLE('',#%d,1.)", put_frame(draft, VEC(3, 0, 0), VEC(0, -1, 0), VEC(1, 0, 0))));
    const int seams = BOUND(draft, equator, tube, -equator, -tube);
    expect_face(draft, FACE(draft, put_round(draft, "TOROIDAL", "3.,1."), true, seams), 12 * M_PI * M_PI,
                6 * M_PI * M_PI);
    for (int way = -1; way <= 1; way += 2) {
        draft = new_step_draft();
        const int bottom = BOUND(draft, way * put_ring(draft, -1, 3));
        const int top = BOUND(draft, -way * put_ring(draft, 1, 3));
        const int face = FACE(draft, put_round(draft, "TOROIDAL", "3.,1."), true, bottom, top);
        CLOSE(measure_face(draft, face, MILLIMETRES_AND_RADIANS).area, 2 * M_PI * (3 * M_PI + 2 * way), FITTED);
    }
}

TEST(a_step_torus_may_be_an_apple_or_a_lemon) {
    /* The band between z = 0 and 0.6 has its loops about the outward normal, whatever a writer takes the surface's
     * normal for. */
    static const struct {
        const char *type, *radii;
        double centre;
        bool same_sense;
    } tori[] = {{"DEGENERATE_TOROIDAL", "0.5,1.,.T.", 0.5, true},
                {"DEGENERATE_TOROIDAL", "0.5,1.,.F.", -0.5, true},
                {"DEGENERATE_TOROIDAL", "0.5,1.,.F.", -0.5, false},
                {"TOROIDAL", "0.5,1.", 0.5, true},
                {"TOROIDAL", "0.5,1.", -0.5, false},
                {"TOROIDAL", "-0.5,1.", -0.5, true},
                {"TOROIDAL", "1.,1.", 1, true}};
    for (int k = 0; k < COUNT(tori); k++) {
        describe_case("torus %d", k);
        step_draft_t *draft = new_step_draft();
        const double radii[2] = {tori[k].centre + 1, tori[k].centre + 0.8};
        const int bottom = BOUND(draft, put_ring(draft, 0, radii[0]));
        const int top = BOUND(draft, -put_ring(draft, 0.6, radii[1]));
        const int face =
            FACE(draft, put_round(draft, tori[k].type, tori[k].radii), tori[k].same_sense, bottom, top);
        const step_measures_t measures = measure_face(draft, face, MILLIMETRES_AND_RADIANS);
        CLOSE(measures.area, 2 * M_PI * (tori[k].centre * asin(0.6) + 0.6), FITTED);
        CLOSE(measures.normal[2], M_PI * (radii[0] * radii[0] - radii[1] * radii[1]), FITTED);
    }
    step_draft_t *draft = new_step_draft();
    const int tip = put_vertex_bound(draft, VEC(0, 0, 0.8));
    const int lemon = FACE(draft, put_round(draft, "DEGENERATE_TOROIDAL", "0.6,1.,.F."), true, tip);
    const double half = acos(0.6);
    expect_face(draft, lemon, 4 * M_PI * (0.8 - 0.6 * half), 2 * M_PI * (0.8 - 0.512 / 3 - 0.6 * half));
}

/* ---- Swept surfaces */

static int put_revolution(step_draft_t *draft, int profile) {
    return put(draft, "SURFACE_OF_REVOLUTION('',#%d,#%d)", profile,
               put(draft, "AXIS1_PLACEMENT('',#%d,$)", put_point(draft, VEC(0, 0, 7))));
}

TEST(a_step_line_revolves_into_a_cone_an_annulus_or_a_hyperboloid) {
    step_draft_t *draft = new_step_draft();
    int surface = put_revolution(draft, put_line(draft, VEC(-1, 0, -24), VEC(-0.75, 0, -18)));
    int face = FACE(draft, surface, true, BOUND(draft, -put_ring(draft, 24, 1)));
    ALL_NEAR(measure_face(draft, face, MILLIMETRES_AND_RADIANS).normal, VEC(0, 0, -M_PI), 3, FITTED);
    for (int way = -1; way <= 1; way += 2) {
        draft = new_step_draft();
        surface = put_revolution(draft, put_line(draft, VEC(1, 0, 0), VEC(2, 0, 0)));
        const int outer = BOUND(draft, way * put_ring(draft, 0, 2));
        face = FACE(draft, surface, way < 0, outer, BOUND(draft, -way * put_ring(draft, 0, 1)));
        ALL_NEAR(measure_face(draft, face, MILLIMETRES_AND_RADIANS).normal, VEC(0, 0, way * 3 * M_PI), 3, FITTED);
    }
    draft = new_step_draft();
    surface = put_revolution(draft, put_line(draft, VEC(1, 0, 0), VEC(1, 1, 1)));
    const int waist = BOUND(draft, put_ring(draft, 0, 1));
    face = FACE(draft, surface, true, waist, BOUND(draft, -put_ring(draft, 2, sqrt(5))));
    CLOSE(measure_face(draft, face, MILLIMETRES_AND_RADIANS).area, M_PI * (6 + asinh(sqrt(8)) / sqrt(2)), FITTED);
}

TEST(a_step_conic_that_crosses_its_axis_sweeps_the_face_once) {
    for (int side = -1; side <= 1; side += 2) {
        step_draft_t *draft = new_step_draft();
        const int frame = put_frame(draft, VEC(0, 0, 0), VEC(0, 1, 0), VEC(0, 0, 1));
        const int parabola = put(draft, "PARABOLA('',#%d,0.25)", frame);
        const int rim = put_vertex(draft, VEC(side, 0, 1));
        const int tip = put_vertex(draft, VEC(0, 0, 0));
        const int seam = side > 0 ? put_edge(draft, tip, rim, parabola) : -put_edge(draft, rim, tip, parabola);
        const int ring = put_edge(draft, rim, rim, put_circle(draft, 1, 1));
        const int dish =
            FACE(draft, put_revolution(draft, parabola), true, BOUND(draft, seam, -side * ring, -seam));
        const step_measures_t measures = measure_face(draft, dish, MILLIMETRES_AND_RADIANS);
        CLOSE(measures.area, M_PI / 6 * (5 * sqrt(5) - 1), FITTED);
        CLOSE(measures.normal[2], -side * M_PI, FITTED);
    }
    step_draft_t *draft = new_step_draft();
    const int circle = put_meridian(draft, 0);
    const int ball = FACE(draft, put_revolution(draft, circle), false, put_vertex_bound(draft, VEC(0, 0, 1)));
    expect_face(draft, ball, 4 * M_PI, 4 * M_PI / 3);

    draft = new_step_draft();
    const int cap =
        FACE(draft, put_revolution(draft, put_meridian(draft, 0)), true, BOUND(draft, put_ring(draft, 0, 1)));
    FAILS(try_step(step_text_with(draft, cap, MILLIMETRES_AND_RADIANS)), RM_ERROR_UNSUPPORTED, "sweeps it twice");
}

static int put_extrusion(step_draft_t *draft, int profile, const double vector[3]) {
    return put(draft, "SURFACE_OF_LINEAR_EXTRUSION('',#%d,#%d)", profile, put_vector(draft, vector));
}

TEST(a_step_extrusion_reaches_as_far_as_its_face) {
    step_draft_t *draft = new_step_draft();
    int surface = put_extrusion(draft, put_circle(draft, -40, 1), VEC(0, 0, -0.01));
    const int bottom = BOUND(draft, put_ring(draft, 0, 1));
    expect_face(draft, FACE(draft, surface, false, bottom, BOUND(draft, -put_ring(draft, 3, 1))), 6 * M_PI,
                2 * M_PI);
    draft = new_step_draft();
    surface = put_extrusion(draft, put_line(draft, VEC(90, -9, 1), VEC(91, -9, 1)), VEC(5, 1, 0));
    expect_face(draft, FACE(draft, surface, true, BOUND(draft, put_ring(draft, 1, 2))), 4 * M_PI, 4 * M_PI / 3);
}

/* ---- Bare surfaces */

static const char *text_of_surface(step_draft_t *draft, int surface, int context) {
    const int datum = put(draft, "PLANE('',#%d)", put_frame_at(draft, VEC(0, 0, 0)));
    return step_text_with(
        draft, put(draft, "GEOMETRIC_SET('',%s)", LIST_OF(datum, surface, put_circle(draft, 0, 1))), context);
}

/* A quarter of the unit cylinder, 2 long, with its arc along u. */
static int put_quarter(step_draft_t *draft, const char *form) {
    static const double corners[3][2] = {{1, 0}, {1, 1}, {0, 1}};
    const char *rows[3];
    for (int i = 0; i < 3; i++) {
        const int low = put_point(draft, VEC(corners[i][0], corners[i][1], 0));
        rows[i] = LIST_OF(low, put_point(draft, VEC(corners[i][0], corners[i][1], 2)));
    }
    return put(draft,
               "(BOUNDED_SURFACE()B_SPLINE_SURFACE(2,1,(%s,%s,%s),.UNSPECIFIED.,.F.,.F.,.F.)%s"
               "GEOMETRIC_REPRESENTATION_ITEM()"
               "RATIONAL_B_SPLINE_SURFACE(((1.,1.),(%.15g,%.15g),(1.,1.)))REPRESENTATION_ITEM('')SURFACE())",
               rows[0], rows[1], rows[2], form, sqrt(0.5), sqrt(0.5));
}

TEST(step_surfaces_have_all_forms_of_knots_and_may_be_offset) {
    static const char *const forms[] = {"BEZIER_SURFACE()", "QUASI_UNIFORM_SURFACE()",
                                        "B_SPLINE_SURFACE_WITH_KNOTS((3,3),(2,2),(1.,4.),(-1.,0.),.UNSPECIFIED.)"};
    for (int k = 0; k < COUNT(forms); k++) {
        step_draft_t *draft = new_step_draft();
        const int quarter = put_quarter(draft, forms[k]);
        const step_measures_t measures = measure_step(text_of_surface(draft, quarter, MILLIMETRES_AND_RADIANS));
        CLOSE(measures.area, M_PI, 1e-12);
        ALL_NEAR(measures.normal, VEC(2, 2, 0), 3, 1e-9);
    }
    step_draft_t *draft = new_step_draft();
    const int quarter = put_quarter(draft, forms[0]);
    const int offset = put(draft, "OFFSET_SURFACE('',#%d,0.5,.F.)", quarter);
    CLOSE(measure_step(text_of_surface(draft, offset, MILLIMETRES_AND_RADIANS)).area, 1.5 * M_PI, 2 * FITTED);
}

static int put_trimmed(step_draft_t *draft, int surface, const char *limits) {
    return put(draft, "RECTANGULAR_TRIMMED_SURFACE('',#%d,%s)", surface, limits);
}

TEST(a_step_surface_may_be_trimmed_to_a_rectangle_and_offset) {
    static const struct {
        const char *type, *radii, *limits;
        double offset, area, normal_x;
    } cases[] = {
        {"CYLINDRICAL", "1.", "270.,90.,0.,2.,.T.,.T.", 0, 2 * M_PI, 4},
        {"CYLINDRICAL", "1.", "270.,90.,0.,2.,.F.,.T.", 0, 2 * M_PI, 4},
        {"CYLINDRICAL", "1.", "90.,-90.,2.,0.,.F.,.F.", 1, 4 * M_PI, 8},
        {"CYLINDRICAL", "1.", "90.,-90.,0.,2.,.F.,.T.", 0.5, M_PI, -2},
        {"CYLINDRICAL", "1.", "30.,30.,0.,2.,.T.,.T.", 0, 4 * M_PI, 0},
        {"SPHERICAL", "1.", "-90.,90.,-90.,90.,.T.,.T.", 1, 8 * M_PI, 4 * M_PI},
        {"CONICAL", "1.,45.", "-90.,90.,0.,1.,.T.,.T.", M_SQRT2, 2.5 * M_SQRT2 * M_PI, 5},
        {"TOROIDAL", "3.,1.", "0.,360.,270.,90.,.T.,.T.", 0, 2 * M_PI * (3 * M_PI + 2), 0},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        describe_case("case %d", k);
        step_draft_t *draft = new_step_draft();
        const int trimmed = put_trimmed(draft, put_round(draft, cases[k].type, cases[k].radii), cases[k].limits);
        const int offset = put(draft, "OFFSET_SURFACE('',#%d,%.15g,.F.)", trimmed, cases[k].offset);
        const step_measures_t measures = measure_step(text_of_surface(draft, offset, INCHES_AND_DEGREES));
        CLOSE(measures.area, cases[k].area, FITTED);
        NEAR(measures.normal[0], cases[k].normal_x, FITTED * cases[k].area);
    }
    step_draft_t *draft = new_step_draft();
    const int wall = put_extrusion(draft, put_circle(draft, 0, 1), VEC(0, 0, 4));
    const int half =
        put_trimmed(draft, put_trimmed(draft, wall, "30.,330.,1.,2.,.T.,.T."), "60.,240.,0.,0.5,.T.,.T.");
    const step_measures_t measures = measure_step(text_of_surface(draft, half, INCHES_AND_DEGREES));
    ALL_NEAR(measures.normal, VEC(-4, 0, 0), 3, FITTED);
    NEAR(measures.box.low[2], 4, FITTED);

    draft = new_step_draft();
    FAILS(try_step(text_of_surface(draft, put_round(draft, "CYLINDRICAL", "1."), INCHES_AND_DEGREES)),
          RM_ERROR_UNSUPPORTED, "unbounded");
}

static int put_boundary_curve(step_draft_t *draft, const char *type, int curve) {
    return put(draft, "%s('',(#%d),.F.)", type, put(draft, "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.T.,#%d)", curve));
}

TEST(a_step_surface_may_be_bounded_by_curves_in_space_or_in_its_parameters) {
    step_draft_t *draft = new_step_draft();
    const int plane = put(draft, "PLANE('',#%d)", put_frame_at(draft, VEC(1, 1, 0)));
    const int hole = put_boundary_curve(draft, "BOUNDARY_CURVE", put_circle(draft, 0, 1));
    const int outer = put_boundary_curve(draft, "OUTER_BOUNDARY_CURVE", put_circle(draft, 0, 2));
    int surface = put(draft, "CURVE_BOUNDED_SURFACE('',#%d,(#%d,#%d),.F.)", plane, hole, outer);
    ALL_NEAR(measure_step(text_of_surface(draft, surface, INCHES_AND_DEGREES)).normal, VEC(0, 0, 3 * M_PI), 3,
             FITTED);

    draft = new_step_draft();
    const int band = put_trimmed(draft, put_round(draft, "CYLINDRICAL", "2."), "90.,270.,0.,3.,.T.,.T.");
    const int centre = put(draft, "AXIS2_PLACEMENT_2D('',#%d,$)", put(draft, "CARTESIAN_POINT('',(90.,1.5))"));
    const int oval =
        put(draft, "DEFINITIONAL_REPRESENTATION('',(#%d),$)", put(draft, "ELLIPSE('',#%d,30.,1.)", centre));
    const int window = put_boundary_curve(draft, "BOUNDARY_CURVE", put(draft, "PCURVE('',#%d,#%d)", band, oval));
    surface = put(draft, "CURVE_BOUNDED_SURFACE('',#%d,(#%d),.T.)", band, window);
    CLOSE(measure_step(text_of_surface(draft, surface, INCHES_AND_DEGREES)).area, 6 * M_PI - M_PI * M_PI / 3,
          FITTED);
}

static int put_bilinear(step_draft_t *draft, const double corners[12]) {
    int points[4];
    for (int k = 0; k < 4; k++)
        points[k] = put_point(draft, corners + 3 * k);
    return put(draft, "UNIFORM_SURFACE('',1,1,((#%d,#%d),(#%d,#%d)),.UNSPECIFIED.,.F.,.F.,.F.)", points[0],
               points[1], points[2], points[3]);
}

TEST(a_collapsed_step_surface_keeps_its_number_as_an_empty_patch) {
    step_draft_t *draft = new_step_draft();
    const int point = put_bilinear(draft, VEC(0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0));
    const int line = put_bilinear(draft, VEC(0, 0, 0, 0, 0, 0, 2, 0, 0, 2, 0, 0));
    const int plate = put_bilinear(draft, VEC(0, 0, 0, 0, 1, 0, 2, 0, 0, 2, 1, 0));
    const int set = put(draft, "GEOMETRIC_SET('',%s)", LIST_OF(point, line, plate));
    rm_geometry_t *geometry = step_geometry(step_text_with(draft, set, MILLIMETRES_AND_RADIANS));
    CLOSE(area_of(geometry), 2, 1e-12);
    EXPECT(*rm_geometry_warnings(geometry) == '\0');
    OK(rm_geometry_tag_side(geometry, 2, RM_SIDE_R_MIN, 1));
    rm_problem_t *problem = new_problem(geometry, 1e3, 0, 0.1);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(1, 0, 0)));
    CLOSE(displacement(solve(problem), VEC(2, 0.5, 0)).v[0], 2 * 2 / (2 * 1e3 * 0.1), 1e-6);
}
