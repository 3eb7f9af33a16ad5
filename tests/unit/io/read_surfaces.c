/* IGES surfaces and curves, where they stand, and the limits on them. */
#include "files.h"

static int point_and_axes(draft_t *draft) {
    const int point = entity(draft, "116,1,2,3");
    entity(draft, "123,0,0,1");
    entity(draft, "123,1,0,0");
    return point;
}

static void expect_box(const face_t *face, const double low[3], const double high[3]) {
    ALL_NEAR(face->patch.box.low, low, 3, 1e-12);
    ALL_NEAR(face->patch.box.high, high, 3, 1e-12);
}

/* Uniform quadratic knots, with x = r - 1.5 over r from 2 to 4, and y = 3 s. */
TEST(a_nurbs_surface_keeps_to_its_parameter_range) {
    const struct {
        const char *range;
        double area;
    } cases[] = {{",2,4,0,1", 6}, {",0,0,0,0", 6}, {"", 6}, {",2.5,3.25,0.5,1", 1.125}, {",0,6,0,1", 6}};
    for (int k = 0; k < COUNT(cases) + 1; k++) {
        draft_t *draft = new_draft();
        entity(draft,
               "128,3,1,2,1,0,0,1,0,0,0,1,2,3,4,5,6,0,0,1,1,1,1,1,1,1,1,1,1,"
               "0,0,0,1,0,0,2,0,0,3,0,0,0,.3D1,0,1,3.,0,2,30E-1,0,3,3,0%s",
               k < COUNT(cases) ? cases[k].range : ",5,6,0,1");
        if (k < COUNT(cases))
            only_face(draft, 0, cases[k].area, 1e-12);
        else
            FAILS(try_draft(draft), RM_ERROR_FILE, "parameter range");
    }
}

TEST(matrices_chain_and_may_mirror) {
    draft_t *draft = new_draft();
    const int turn = entity(draft, "124,0,-1,0,0,1,0,0,0,0,0,1,5");
    plate_entity(draft, entity_with(draft, 1, turn, "124,-1,0,0,10,0,1,0,0,0,0,1,0"), 2, 3);
    const face_t face = only_face(draft, 0, 6, 1e-12);
    expect_box(&face, VEC(-3, 8, 5), VEC(0, 10, 5));
}

TEST(revolutions_have_the_areas_of_pappus) {
    draft_t *cone = new_draft(), *torus = new_draft(), *cup = new_draft();
    entity(cone, "110,0,0,0,0,0,7");
    entity(cone, "120,1,%d,0,%.17g", entity(cone, "110,3,0,0,0,0,4"), M_PI / 2);
    const face_t quarter = only_face(cone, 0, 15 * M_PI / 4, 1e-10);
    expect_box(&quarter, VEC(0, 0, 0), VEC(3, 3, 4));
    entity(torus, "110,0,0,0,0,1,0");
    entity(torus, "120,1,%d,0,6.283185", circle_entity(torus, 0, 5, 1, 0, 2));
    only_face(torus, 0, 40 * M_PI * M_PI, 1e-10);
    entity(cup, "110,0,0,0,0,1,0");
    entity(cup, "100,0,0,0,0,-2,2,0");
    entity(cup, "110,2,3,0,2,0,0"); /* the wrong way round */
    entity(cup, "120,1,%d,1,4", entity(cup, "102,2,3,5"));
    only_face(cup, 0, 3 * (4 + 6), 1e-10);
}

TEST(extrusions_have_the_lengths_of_their_curves) {
    const double parabola = sqrt(5) / 2 + asinh(2) / 4; /* of y = x^2 from 0 to 1 */
    const struct {
        const char *curve;
        double x, y, length;
    } cases[] = {
        {"100,0,1,1,3,1,1,-1", 3, 1, 3 * M_PI},
        {"104,1,0,1,-2,0,-3,0,3,0,1,2", 3, 0, M_PI},
        {"104,1,0,0,0,-1,0,0,0,0,1,1", 0, 0, parabola},
        {"106,1,3,0,0,0,3,4,3,6", 0, 0, 7},
        {"106,2,3,0,0,0,3,4,0,3,6,0", 0, 0, 7},
        {"112,3,1,2,2,0,.5,1,0,1,0,0,0,0,1,0,0,0,0,0,.5,1,0,0,.25,1,1,0,0,0,0,0,1,1,0,0,1,2,1,0,0,0,0,0", 0, 0,
         parabola},
        {"126,2,2,1,0,1,0,0,0,0,2,2,2,1,1,1,0,0,0,1,0,0,2,4,0,0,1", 0, 0, parabola},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        describe_case("%s", cases[k].curve);
        draft_t *draft = new_draft();
        entity(draft, "122,%d,%g,%g,2", entity(draft, "%s", cases[k].curve), cases[k].x, cases[k].y);
        only_face(draft, 0, 2 * cases[k].length, 1e-9);
    }
}

TEST(ruled_surfaces_join_their_curves) {
    for (int form = 0; form < 2; form++) {
        draft_t *frustum = new_draft(), *trapezium = new_draft(), *cone = new_draft();
        circle_entity(frustum, 0, 0, 0, 0, 4);
        entity_with(frustum, form, 0, "118,1,%d,0,1", circle_entity(frustum, 0, 0, 0, 4, 1));
        only_face(frustum, 0, 25 * M_PI, 1e-10);
        entity(trapezium, "110,0,0,0,4,0,0");
        entity(trapezium, "126,3,2,1,0,1,0,0,0,0,2,4,4,4,1,1,1,1,2,1,0,1.5,1,0,.5,1,0,0,1,0,0,4");
        entity_with(trapezium, form, 0, "118,1,3,1,0");
        only_face(trapezium, 0, 3, 1e-10);
        circle_entity(cone, 0, 0, 0, 0, 3);
        entity_with(cone, form, 0, "118,1,%d,0,1", entity(cone, "110,0,0,4,0,0,4"));
        only_face(cone, 0, 15 * M_PI, 1e-10);
    }
}

/* Between a quarter circle and its chord, lifted by 1. Both forms go by the angle a, so the ruling at r runs from
 * (cos a, sin a, 0) to (1 - r, r, 1), with a = r pi / 2. */
TEST(curves_at_unlike_speeds_are_ruled_by_length_or_by_parameter) {
    for (int form = 0; form < 2; form++)
        for (int uneven = 0; uneven < 2; uneven++) {
            describe_case("form %d, uneven %d", form, uneven);
            draft_t *draft = new_draft();
            entity(draft, "100,0,0,0,1,0,0,1");
            /* The second runs along the same chord as (t + t^2) / 2. */
            entity(draft,
                   uneven ? "126,2,2,1,0,1,0,0,0,0,1,1,1,1,1,1,1,0,1,.75,.25,1,0,1,1,0,1" : "110,1,0,1,0,1,1");
            entity_with(draft, form, 0, "118,1,3,0,0");
            const face_file_t file = read_draft(draft);
            const surface_t *surface = &file.faces.items[0].patch.exact;
            for (int k = 0; k < 20; k++) {
                const double r = random_between(0, 1);
                const double s = random_between(0, 1);
                const double along = uneven && form == 1 ? (r + r * r) / 2 : r;
                const double a = r * M_PI / 2;
                const location_t location = surface_location(surface, VEC(r, s));
                partials_t at;
                surface_eval(surface, &location, 0, &at);
                ALL_NEAR(at.d[D_0], VEC((1 - s) * cos(a) + s * (1 - along), (1 - s) * sin(a) + s * along, s), 3,
                         3e-7);
            }
        }
}

/* A plane between a square's two sides and a quarter circle: the corner is a knot of one curve alone. */
TEST(a_ruled_surface_keeps_the_corner_of_a_curve) {
    for (int form = 0; form < 2; form++) {
        draft_t *draft = new_draft();
        entity(draft, "100,0,0,0,1,0,0,1");
        entity(draft, "106,1,3,0,3,0,3,2,0,2");
        entity_with(draft, form, 0, "118,1,3,0,0");
        only_face(draft, 0, 6 - M_PI / 4, 1e-7);
    }
}

TEST(a_network_subfigure_stands_where_its_instance_puts_it) {
    draft_t *draft = new_draft();
    entity(draft, "420,%d,10,0,0,2,3,,0,,0,0",
           entity(draft, "320,0,1Ha,1,%d,0,,0,0", plate_entity(draft, 0, 1, 1)));
    const face_t face = only_face(draft, 0, 6, 1e-12);
    expect_box(&face, VEC(10, 0, 0), VEC(12, 3, 0));
}

TEST(spheres_and_tori_need_no_boundary) {
    draft_t *sphere = new_draft(), *torus = new_draft(), *cylinder = new_draft();
    entity(sphere, "196,%d,2", point_and_axes(sphere));
    const face_t face = only_face(sphere, 0, 16 * M_PI, 1e-10);
    expect_box(&face, VEC(-1, 0, 1), VEC(3, 4, 5));
    entity_with(torus, 1, 0, "198,%d,3,5,2,5", point_and_axes(torus));
    only_face(torus, 0, 40 * M_PI * M_PI, 1e-10);
    entity(cylinder, "192,%d,3,2", point_and_axes(cylinder));
    FAILS(try_draft(cylinder), RM_ERROR_UNSUPPORTED, "entity 192 (D7): it is unbounded");
}

TEST(no_face_is_dropped_in_silence) {
    const char *const cases[] = {"114,3,1,1,1", "140,0,0,1,0.5,1", "150,1,1,1", "412,1,1,0,0,0,2,2", "416,4Hpart"};
    for (int k = 0; k < COUNT(cases); k++) {
        draft_t *draft = new_draft();
        plate_entity(draft, 0, 1, 1);
        const int other = entity(draft, "%s", cases[k]);
        FAILS(try_draft(draft), RM_ERROR_UNSUPPORTED, "(D3)");
        entity(draft, "144,%d,0,0,0", other);
        EXPECT(try_draft(draft) != RM_OK);
    }
    draft_t *wires = new_draft();
    entity(wires, "110,0,0,0,1,0,0");
    entity(wires, "108,0,0,1,0,0");
    FAILS(try_draft(wires), RM_ERROR_FILE, "is a face");
}

TEST(subfigures_stand_once_for_each_instance) {
    draft_t *draft = new_draft();
    const int surface = plate_entity(draft, 0, 2, 3), face = entity(draft, "144,%d,0,0,0", surface);
    const int group = entity_with(draft, 7, 0, "402,2,%d,%d", face, surface);
    const int part = entity(draft, "308,0,5Hpa,rt,2,%d,%d", group, face);
    const int pair = entity(draft, "308,1,4Hpair,1,%d", entity(draft, "408,%d,0,0,1,2", part));
    entity(draft, "408,%d,10,0,0,", part);
    entity_with(draft, 0, entity(draft, "124,0,-1,0,0,1,0,0,0,0,0,1,0"), "408,%d,1,0,0,1", pair);
    entity(draft, "308,0,6Hunused,1,%d", plate_entity(draft, 0, 9, 9));
    entity_with(draft, 1, 0, "402,1,%d", face);
    const face_file_t file = read_draft(draft);
    NEAR(file.faces.count, 2, 0);
    expect_box(&file.faces.items[0], VEC(10, 0, 0), VEC(12, 3, 0));
    expect_box(&file.faces.items[1], VEC(-6, 1, 1), VEC(0, 5, 1));
}

TEST(cycles_and_wild_pointers_are_refused) {
    draft_t *matrix = new_draft(), *curve = new_draft(), *figure = new_draft();
    plate_entity(matrix, entity_with(matrix, 0, 1, "124,1,0,0,0,0,1,0,0,0,0,1,0"), 1, 1);
    FAILS(try_draft(matrix), RM_ERROR_FILE, "cycle");
    entity(curve, "122,%d,0,0,1", entity(curve, "102,2,1,1"));
    FAILS(try_draft(curve), RM_ERROR_FILE, "cycle");
    entity(figure, "408,%d,0,0,0,1", entity(figure, "308,0,1Ha,1,3"));
    FAILS(try_draft(figure), RM_ERROR_FILE, "cycle");
    const char *const cases[][2] = {{"144,2,0,0,0", "no entity starts"},
                                    {"144,99,0,0,0", "no entity starts"},
                                    {"144,3,0,0,0", "itself"},
                                    {"144,1,1,0,1", "not 142"},
                                    {"144,1,0,2000000000,0", "no count"},
                                    {"122,1,0,0,1", "where a curve should"},
                                    {"128,-1,1,1,1", "no count"}};
    for (int k = 0; k < COUNT(cases); k++) {
        draft_t *draft = new_draft();
        plate_entity(draft, 0, 1, 1);
        entity(draft, "%s", cases[k][0]);
        FAILS(try_draft(draft), RM_ERROR_FILE, cases[k][1]);
    }
}

/* Each level doubles the one below. */
TEST(a_small_file_cannot_ask_for_endless_work) {
    draft_t *curves = new_draft(), *figures = new_draft();
    int curve = entity(curves, "110,0,0,0,1,0,0"),
        figure = entity(figures, "308,0,1Ha,1,%d", plate_entity(figures, 0, 1, 1));
    for (int level = 0; level < 30; level++) {
        curve = entity(curves, "102,2,%d,%d", curve, curve);
        const int first = entity(figures, "408,%d,0,0,0", figure), second = entity(figures, "408,%d,0,0,1", figure);
        figure = entity(figures, "308,0,1Ha,2,%d,%d", first, second);
    }
    entity(curves, "122,%d,0,0,1", curve);
    entity(figures, "408,%d,0,0,0", figure);
    FAILS(try_draft(curves), RM_ERROR_FILE, "limit");
    FAILS(try_draft(figures), RM_ERROR_FILE, "limit");
}
