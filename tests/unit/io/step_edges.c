/* STEP faces in a plane: every sense flag, and every kind of curve and loop. */
#include "step_text.h"

/* The error of the Gauss rule on a cell that a conic cuts. */
static const double QUADRATURE = 1e-7;

static const char *flag(bool value) {
    return value ? ".T." : ".F.";
}

static int put_ground(step_draft_t *draft) {
    return put(draft, "PLANE('',#%d)", put_frame_at(draft, VEC(0, 0, 0)));
}

static const char *text_of_bound(step_draft_t *draft, int bound) {
    const int face = FACE(draft, put_ground(draft), true, bound);
    return step_text_with(draft, put_sheet(draft, "", LIST_OF(face)), MILLIMETRES_AND_RADIANS);
}

/* The area between a curve from one point to another and the chord back. */
static double area_over_chord(step_draft_t *draft, int curve, const double from[3], const double to[3]) {
    const int start = put_vertex(draft, from);
    const int end = put_vertex(draft, to);
    const int edge = put_edge(draft, start, end, curve);
    return measure_step(text_of_bound(draft, BOUND(draft, edge, put_straight_edge(draft, end, start)))).area;
}

typedef struct {
    bool circle, trim, oriented_face, passage, bound, surface, face, shell;
} senses_t;

/* Three quarters of the unit disc, whose loop runs counter-clockwise about z if the face's normal is z. */
static const char *three_quarters(senses_t sense) {
    step_draft_t *draft = new_step_draft();
    const int centre = put_vertex(draft, VEC(0, 0, 0));
    const int ends[2] = {put_vertex(draft, VEC(1, 0, 0)), put_vertex(draft, VEC(0, -1, 0))};
    const bool loop_turns_left = (sense.surface == sense.face) == sense.bound;
    const bool edge_turns_left = loop_turns_left == sense.passage;
    const int frame = put_frame(draft, VEC(0, 0, 0), VEC(0, 0, sense.circle ? 2 : -2), VEC(3, 3, 1));
    const int curve = put(draft, "TRIMMED_CURVE('',#%d,(PARAMETER_VALUE(0.)),(PARAMETER_VALUE(0.)),%s,.PARAMETER.)",
                          put(draft, "CIRCLE('',#%d,1.)", frame), flag(sense.trim));
    const int arc =
        put(draft, "EDGE_CURVE('',#%d,#%d,#%d,%s)", ends[edge_turns_left ? 0 : 1], ends[edge_turns_left ? 1 : 0],
            curve, flag(edge_turns_left == (sense.circle == sense.trim)));
    const int back = put_straight_edge(draft, ends[loop_turns_left ? 1 : 0], centre);
    const int out = put_straight_edge(draft, centre, ends[loop_turns_left ? 0 : 1]);
    const int loop = BOUND(draft, sense.passage ? arc : -arc, back, out) - 1;
    const int bound = put(draft, "FACE_OUTER_BOUND('',#%d,%s)", loop, flag(sense.bound));
    const int plane = put(draft, "PLANE('',#%d)",
                          put_frame(draft, VEC(5, 5, 0), VEC(0, 0, sense.surface ? 1 : -1), VEC(0, 1, 0)));
    const int face =
        put(draft, "ORIENTED_FACE('',*,#%d,%s)", FACE(draft, plane, sense.face, bound), flag(sense.oriented_face));
    const int shell =
        put(draft, "ORIENTED_OPEN_SHELL('',*,#%d,%s)", put(draft, "OPEN_SHELL('',(#%d))", face), flag(sense.shell));
    return step_text_with(draft, put(draft, "SHELL_BASED_SURFACE_MODEL('',(#%d))", shell), MILLIMETRES_AND_RADIANS);
}

TEST(every_sense_flag_of_a_step_face_counts) {
    for (int bits = 0; bits < 256; bits++) {
        describe_case("flags %#x", (unsigned)bits);
        const senses_t sense = {bits & 1,  bits & 2,  bits & 4,  bits & 8,
                                bits & 16, bits & 32, bits & 64, bits & 128};
        const bool points_up = (sense.surface == sense.face) == (sense.oriented_face == sense.shell);
        const step_measures_t measures = measure_step(three_quarters(sense));
        ALL_NEAR(measures.normal, VEC(0, 0, (points_up ? 0.75 : -0.75) * M_PI), 3, QUADRATURE);
        release_test_objects();
    }
}

TEST(step_edges_lie_on_ellipses_parabolas_and_hyperbolas) {
    step_draft_t *draft = new_step_draft();
    int curve = put(draft, "ELLIPSE('',#%d,2.,3.)", put_frame_at(draft, VEC(0, 0, 0)));
    CLOSE(area_over_chord(draft, curve, VEC(0, -3, 0), VEC(-2, 0, 0)), 6 * (0.75 * M_PI + 0.5), QUADRATURE);
    draft = new_step_draft();
    curve = put(draft, "PARABOLA('',#%d,0.5)", put_frame_at(draft, VEC(0, 0, 0)));
    CLOSE(area_over_chord(draft, curve, VEC(2, 2, 0), VEC(0.5, -1, 0)), 27.0 / 12, QUADRATURE);
    draft = new_step_draft();
    curve = put(draft, "HYPERBOLA('',#%d,2.,3.)", put_frame_at(draft, VEC(0, 0, 0)));
    CLOSE(
        area_over_chord(draft, curve, VEC(2 * cosh(1.5), 3 * sinh(1.5), 0), VEC(2 * cosh(0.5), -3 * sinh(0.5), 0)),
        6 * (sinh(2) - 2) / 2, QUADRATURE);
}

/* The points (0, 0), (1, 1), (2, 0), (3, -1), (4, 0), or the first of them. */
static const char *put_zigzag(step_draft_t *draft, int count) {
    static const double heights[] = {0, 1, 0, -1, 0};
    int points[6] = {0};
    for (int i = 0; i < count; i++)
        points[i] = put_point(draft, VEC(i, heights[i], 0));
    return list_of(points);
}

TEST(step_curves_have_all_forms_of_knots) {
    /* A quadratic has two thirds of the area of its control triangle. */
    static const struct {
        const char *type, *knots;
        double from[3], to[3], area;
    } forms[] = {
        {"BEZIER_CURVE", "", {0, 0, 0}, {2, 0, 0}, 2.0 / 3},
        {"QUASI_UNIFORM_CURVE", "", {0, 0, 0}, {1.5, 0.5, 0}, 1.0 / 3},
        {"UNIFORM_CURVE", "", {0.5, 0.5, 0}, {1.5, 0.5, 0}, 1.0 / 6},
        {"B_SPLINE_CURVE_WITH_KNOTS", ",(3,2,3),(2.,5.,6.),.UNSPECIFIED.", {2, 0, 0}, {4, 0, 0}, 2.0 / 3},
        {"B_SPLINE_CURVE_WITH_KNOTS", ",(3,2,3),(2.,5.,6.),.UNSPECIFIED.", {0, 0, 0}, {1, 0.5, 0}, 1.0 / 12},
    };
    for (int k = 0; k < COUNT(forms); k++) {
        describe_case("form %d", k);
        step_draft_t *draft = new_step_draft();
        const int curve =
            put(draft, "%s('',2,%s,.UNSPECIFIED.,.F.,.F.%s)", forms[k].type, put_zigzag(draft, 5), forms[k].knots);
        CLOSE(area_over_chord(draft, curve, forms[k].from, forms[k].to), forms[k].area, QUADRATURE);
    }
    step_draft_t *draft = new_step_draft();
    const int arc = put(draft,
                        "(BEZIER_CURVE()BOUNDED_CURVE()B_SPLINE_CURVE(2,%s,.UNSPECIFIED.,.F.,.F.)CURVE()"
                        "RATIONAL_B_SPLINE_CURVE((1.,%.15g,1.))REPRESENTATION_ITEM(''))",
                        put_zigzag(draft, 3), sqrt(0.5));
    CLOSE(area_over_chord(draft, arc, VEC(0, 0, 0), VEC(2, 0, 0)), M_PI / 2 - 1, QUADRATURE);
}

static int put_closed_square(step_draft_t *draft) {
    const int first = put_point(draft, VEC(0, 0, 0));
    const int second = put_point(draft, VEC(2, 0, 0));
    const int third = put_point(draft, VEC(2, 2, 0));
    return put(draft, "POLYLINE('',%s)", LIST_OF(first, second, third, put_point(draft, VEC(0, 2, 0)), first));
}

TEST(a_step_edge_may_pass_the_start_of_a_closed_curve) {
    step_draft_t *draft = new_step_draft();
    CLOSE(area_over_chord(draft, put_closed_square(draft), VEC(0, 1, 0), VEC(1, 0, 0)), 0.5, 1e-12);
    draft = new_step_draft();
    CLOSE(area_over_chord(draft, put_closed_square(draft), VEC(1, 0, 0), VEC(0, 1, 0)), 3.5, 1e-12);
    draft = new_step_draft();
    CLOSE(area_over_chord(draft, put_closed_square(draft), VEC(2, 1, 0), VEC(0, 0, 0)), 3, 1e-12);
    for (int along = 0; along < 3; along++) {
        draft = new_step_draft();
        const int vertex = put_vertex(draft, VEC(along, 0, 0));
        const int edge = put_edge(draft, vertex, vertex, put_closed_square(draft));
        CLOSE(measure_step(text_of_bound(draft, BOUND(draft, edge))).area, 4, 1e-12);
    }
}

TEST(close_vertices_on_a_step_circle_make_a_tiny_arc_and_copies_a_full_turn) {
    step_draft_t *draft = new_step_draft();
    const int start = put_vertex(draft, VEC(1e7, 0, 0));
    const int end = put_vertex(draft, VEC(1e7 * cos(1e-7), 1e7 * sin(1e-7), 0));
    const int tip = put_vertex(draft, VEC(1e7 - 2, 0, 0));
    const int arc = put_edge(draft, start, end, put_circle(draft, 0, 1e7));
    const int back = put_straight_edge(draft, end, tip);
    const int bound = BOUND(draft, arc, back, put_straight_edge(draft, tip, start));
    CLOSE(measure_step(text_of_bound(draft, bound)).area, 1, QUADRATURE);
    draft = new_step_draft();
    const int vertex = put_vertex(draft, VEC(1, 0, 0));
    const int copy = put_vertex(draft, VEC(1, 1e-15, 0));
    const int ring = put_edge(draft, vertex, copy, put_circle(draft, 0, 1));
    CLOSE(measure_step(text_of_bound(draft, BOUND(draft, ring))).area, M_PI, QUADRATURE);
}

TEST(a_step_edge_may_lie_on_a_composite_curve) {
    step_draft_t *draft = new_step_draft();
    const int arc =
        put(draft, "TRIMMED_CURVE('',#%d,(PARAMETER_VALUE(%.15g)),(PARAMETER_VALUE(0.)),.F.,.PARAMETER.)",
            put_circle(draft, 0, 1), M_PI / 2);
    const int end = put_point(draft, VEC(-2, 1, 0));
    const int line = put(draft, "TRIMMED_CURVE('',#%d,(PARAMETER_VALUE(0.)),(#%d),.T.,.CARTESIAN.)",
                         put_line(draft, VEC(0, 1, 0), VEC(-1, 1, 0)), end);
    const int first = put(draft, "COMPOSITE_CURVE_SEGMENT(.CONTINUOUS.,.F.,#%d)", arc);
    const int second = put(draft, "COMPOSITE_CURVE_SEGMENT(.DISCONTINUOUS.,.T.,#%d)", line);
    const int curve = put(draft, "SURFACE_CURVE('',#%d,(),.CURVE_3D.)",
                          put(draft, "COMPOSITE_CURVE('',(#%d,#%d),.F.)", first, second));
    CLOSE(area_over_chord(draft, curve, VEC(1, 0, 0), VEC(-2, 1, 0)), M_PI / 4 + 0.5, QUADRATURE);
}

TEST(a_step_loop_may_bridge_to_a_hole_and_list_its_edges_in_any_order) {
    step_draft_t *draft = new_step_draft();
    const int outer = put_vertex(draft, VEC(2, 0, 0));
    const int inner = put_vertex(draft, VEC(1, 0, 0));
    const int rim = put_edge(draft, outer, outer, put_circle(draft, 0, 2));
    const int hole = put_edge(draft, inner, inner, put_circle(draft, 0, 1));
    const int bridge = put_straight_edge(draft, outer, inner);
    const char *text = text_of_bound(draft, BOUND(draft, rim, bridge, -hole, -bridge));
    CLOSE(measure_step(text).area, 3 * M_PI, QUADRATURE);

    draft = new_step_draft();
    int corners[4], sides[4];
    for (int k = 0; k < 4; k++)
        corners[k] = put_vertex(draft, VEC(cos(k * M_PI / 2), sin(k * M_PI / 2), 0));
    for (int k = 0; k < 4; k++)
        sides[k] = put_straight_edge(draft, corners[k], corners[(k + 1) % 4]);
    CLOSE(measure_step(text_of_bound(draft, BOUND(draft, sides[0], sides[2], sides[3], sides[1]))).area, 2, 1e-12);
}

static const char *plate_with_loop(const double corners[9]) {
    step_draft_t *draft = new_step_draft();
    const int loop = put_polygon(draft, 3, corners);
    const int outer = put_polygon(draft, 3, VEC(0, 0, 0, 4, 0, 0, 0, 4, 0));
    const int face = FACE(draft, put_ground(draft), true, loop, outer);
    return step_text_with(draft, put_sheet(draft, "", LIST_OF(face)), MILLIMETRES_AND_RADIANS);
}

TEST(a_step_hole_may_run_either_way_but_a_second_piece_is_refused) {
    CLOSE(measure_step(plate_with_loop(VEC(1, 1, 0, 1, 2, 0, 2, 1, 0))).area, 7.5, 1e-12);
    CLOSE(measure_step(plate_with_loop(VEC(1, 1, 0, 2, 1, 0, 1, 2, 0))).area, 7.5, 1e-12);
    FAILS(try_step(plate_with_loop(VEC(3, 3, 0, 3.5, 3, 0, 3, 3.5, 0))), RM_ERROR_UNSUPPORTED, "separate pieces");
}

/* A shell of the tetrahedron between the axes, whose faces have no surfaces. */
static int put_tetrahedron(step_draft_t *draft, double corner, double side) {
    static const int faces[4][3] = {{0, 2, 1}, {0, 1, 3}, {0, 3, 2}, {1, 2, 3}};
    int points[4];
    int made[5] = {0};
    for (int k = 0; k < 4; k++) {
        double x[3] = {corner, corner, corner};
        if (k > 0)
            x[k - 1] += side;
        points[k] = put_point(draft, x);
    }
    for (int k = 0; k < 4; k++) {
        const int *at = faces[k];
        const int loop = put(draft, "POLY_LOOP('',%s)", LIST_OF(points[at[0]], points[at[2]], points[at[1]]));
        made[k] = put(draft, "FACE('',(#%d))", put(draft, "FACE_OUTER_BOUND('',#%d,.F.)", loop));
    }
    return put(draft, "CLOSED_SHELL('',%s)", list_of(made));
}

TEST(a_faceted_step_solid_has_its_normals_out_of_the_material) {
    step_draft_t *draft = new_step_draft();
    const int outer = put_tetrahedron(draft, 0, 6);
    const int cavity = put(draft, "ORIENTED_CLOSED_SHELL('',*,#%d,.F.)", put_tetrahedron(draft, 1, 1));
    const int solid = put(draft,
                          "(BREP_WITH_VOIDS((#%d))FACETED_BREP()GEOMETRIC_REPRESENTATION_ITEM()"
                          "MANIFOLD_SOLID_BREP(#%d)REPRESENTATION_ITEM('')SOLID_MODEL())",
                          cavity, outer);
    const step_measures_t measures = measure_step(step_text_with(draft, solid, MILLIMETRES_AND_RADIANS));
    NEAR(measures.faces, 8, 0);
    CLOSE(measures.volume, (216 - 1) / 6.0, 1e-12);
}

TEST(step_edges_that_make_no_loop_are_refused) {
    step_draft_t *draft = new_step_draft();
    const int start = put_vertex(draft, VEC(1, 0, 0));
    const int end = put_vertex(draft, VEC(-1, 0, 0));
    const int arc = put_edge(draft, start, end, put_circle(draft, 0, 1));
    FAILS(try_step(text_of_bound(draft, BOUND(draft, arc))), RM_ERROR_FILE, "is open");
    draft = new_step_draft();
    const int astray = put_vertex(draft, VEC(3, 0, 0));
    const int ring = put_edge(draft, astray, astray, put_circle(draft, 0, 1));
    FAILS(try_step(text_of_bound(draft, BOUND(draft, ring))), RM_ERROR_FILE, "(EDGE_CURVE): a vertex lies 2 off");
}
