/* Faces that share an edge in a STEP file are joined across any gap, and others only within the tolerance. */
#include "step_text.h"

#include <string.h>

static double survey_of(const rm_geometry_t *geometry, rm_survey_t what) {
    double value;
    OK(rm_geometry_survey(geometry, what, &value));
    return value;
}

static int put_level_plane(step_draft_t *draft, double z) {
    return put(draft, "PLANE('',#%d)", put_frame_at(draft, VEC(0, 0, z)));
}

/* Two unit squares that meet at x = 1, the second on a plane that lies `gap` higher. They share the edge from y = 0
 * to `shared`, and each has its own edge for the rest. */
static rm_geometry_t *stepped_strip(double gap, double shared) {
    step_draft_t *draft = new_step_draft();
    const int low = put_vertex(draft, VEC(1, 0, 0));
    const int middle = put_vertex(draft, VEC(1, shared, 0));
    const int common = put_straight_edge(draft, low, middle);
    int faces[2];
    for (int k = 0; k < 2; k++) {
        const int high = put_vertex(draft, VEC(1, 1, 0));
        const int far_high = put_vertex(draft, VEC(2 * k, 1, 0));
        const int far_low = put_vertex(draft, VEC(2 * k, 0, 0));
        const int last = shared < 1 ? high : middle;
        const int top = put_straight_edge(draft, last, far_high);
        const int side = put_straight_edge(draft, far_high, far_low);
        const int bottom = put_straight_edge(draft, far_low, low);
        const int own = shared < 1 ? put_straight_edge(draft, middle, high) : 0;
        const int loop = BOUND(draft, top, side, bottom, common, own) - 1;
        const int bound = put(draft, "FACE_BOUND('',#%d,%s)", loop, k == 0 ? ".T." : ".F.");
        faces[k] = FACE(draft, put_level_plane(draft, k * gap), true, bound);
    }
    const int sheet = put_sheet(draft, "", LIST_OF(faces[0], faces[1]));
    return step_geometry(step_text_with(draft, sheet, MILLIMETRES_AND_RADIANS));
}

TEST(a_shared_edge_carries_load_over_a_gap_of_many_tolerances) {
    const double gap = 0.005;
    const double young = 1e6;
    const double thickness = 0.02;
    rm_geometry_t *geometry = stepped_strip(gap, 1);
    NEAR(survey_of(geometry, RM_SURVEY_FREE_EDGES), 6, 0);
    CLOSE(survey_of(geometry, RM_SURVEY_LARGEST_GAP), gap, 1e-6);
    EXPECT(*rm_geometry_warnings(geometry) == '\0');
    tag_plane(geometry, 0, 0, 1);
    rm_problem_t *problem = new_problem(geometry, young, 0, thickness);
    OK(rm_problem_add_support(problem, 1, RM_SUPPORT_CLAMPED));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, 1e-3)));
    const double bending = 1e-3 * 16 / (8 * young * pow(thickness, 3) / 12);
    CLOSE(displacement(solve(problem), VEC(2, 0.5, gap)).v[2], bending, 1e-3);
}

TEST(only_the_stretch_that_a_file_shares_is_joined_over_a_gap) {
    rm_geometry_t *geometry = stepped_strip(0.005, 0.4);
    NEAR(survey_of(geometry, RM_SURVEY_BODIES), 1, 0);
    NEAR(survey_of(geometry, RM_SURVEY_FREE_EDGES), 8, 0);
    OK(rm_geometry_set_joint_tolerance(geometry, 0.005));
    NEAR(survey_of(geometry, RM_SURVEY_FREE_EDGES), 6, 0);
}

/* A closed drum, whose rims lie a little off its wall. */
static int put_drum(step_draft_t *draft) {
    const int bottom = put_ring(draft, 0, 1.001);
    const int top = put_ring(draft, 1, 1.001);
    const int cylinder = put(draft, "CYLINDRICAL_SURFACE('',#%d,1.)", put_frame_at(draft, VEC(0, 0, 0)));
    const int lower = BOUND(draft, bottom);
    const int wall = FACE(draft, cylinder, true, lower, BOUND(draft, -top));
    const int under = BOUND(draft, -bottom);
    const int base = FACE(draft, put_level_plane(draft, 0), false, under);
    const int over = BOUND(draft, top);
    const int lid = FACE(draft, put_level_plane(draft, 1), true, over);
    return put(draft, "MANIFOLD_SOLID_BREP('',#%d)", put(draft, "CLOSED_SHELL('',%s)", LIST_OF(wall, base, lid)));
}

TEST(each_instance_of_a_solid_is_closed_at_any_tolerance_and_joined_to_no_other) {
    step_draft_t *draft = new_step_draft();
    placed_t drum = {.frame = put_frame_at(draft, VEC(0, 0, 0))};
    drum.shape = put_shape(draft, LIST_OF(put_drum(draft)), INCHES_AND_DEGREES);
    drum.product = put_product(draft, "drum", drum.shape);
    placed_t stack = {.shape = put_shape(draft, "()", MILLIMETRES_AND_RADIANS)};
    stack.product = put_product(draft, "stack", stack.shape);
    for (int k = 0; k < 2; k++) {
        stack.frame = put_frame_at(draft, VEC(0, 0, k * 25.41));
        put_occurrence(draft, drum, stack);
    }
    const char *text = step_draft_text(draft);
    rm_geometry_t *geometry = new_geometry();
    const spline_t apart = parallelogram(VEC(50, 0, 0), VEC(1, 0, 0), VEC(0, 1, 0));
    OK(add_spline(geometry, &apart));
    OK(rm_geometry_read(geometry, write_file("drums.stp", text, strlen(text))));
    OK(rm_geometry_set_joint_tolerance(geometry, 1e-10));
    NEAR(survey_of(geometry, RM_SURVEY_BODIES), 3, 0);
    NEAR(survey_of(geometry, RM_SURVEY_FREE_EDGES), 4, 0);
}

TEST(an_edge_that_wobbles_about_a_side_within_its_own_error_trims_nothing) {
    enum { POINTS = 12 };
    step_draft_t *draft = new_step_draft();
    int corners[4], vertices[4];
    int points[POINTS + 1] = {0};
    for (int k = 0; k < 4; k++) {
        const double *x = VEC(0, 0, 0, 1, 0, 0, 1, 1, 0, 0, 1, 0) + 3 * k;
        corners[k] = put_point(draft, x);
        vertices[k] = put_vertex(draft, x);
    }
    for (int i = 0; i < POINTS; i++)
        points[i] = put_point(draft, VEC(i / (POINTS - 1.0), i % (POINTS - 1) == 0 ? 0 : 1e-4 * cos(M_PI * i), 0));
    int edges[5] = {put_edge(draft, vertices[0], vertices[1], put(draft, "POLYLINE('',%s)", list_of(points)))};
    for (int k = 1; k < 4; k++)
        edges[k] = put_straight_edge(draft, vertices[k], vertices[(k + 1) % 4]);
    const int surface = put(draft, "BEZIER_SURFACE('',1,1,((#%d,#%d),(#%d,#%d)),.UNSPECIFIED.,.F.,.F.,.F.)",
                            corners[0], corners[3], corners[1], corners[2]);
    const int face = FACE(draft, surface, true, put_bound(draft, edges));
    face_file_t file;
    OK(parse_text(step_text_with(draft, face, MILLIMETRES_AND_RADIANS), &file));
    NEAR(file.faces.items[0].loops.count, 0, 0);
    CLOSE(faces_area(&file), 1, 1e-12);
}
