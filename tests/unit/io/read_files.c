/* rm_geometry_read: paths, text as people save it, GeoPDEs, and the public files. */
#include "files.h"

#include "cad/text.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

/* A quarter of a cylinder of radius 2 and height 3. */
static const char QUARTER[] = "# nurbs mesh v.2.1\n#\n2 3 1 0 0\nPATCH 1\n2 1\n3 2\n0 0 0 1 1 1\n0 0 1 1\n"
                              "2 1.4142135623730951 0 2 1.4142135623730951 0\n"
                              "0 1.4142135623730951 2 0 1.4142135623730951 2\n"
                              "0 0 0 3 2.1213203435596424 3\n"
                              "1 0.7071067811865476 1 1 0.7071067811865476 1\n";
#define TRAPEZIUM "1 1\n2 2\n0 0 1 1\n0 0 1 1\n0 4 0 2\n0 0 1 1\n1 1 1 1\n" /* of area 3 */

static double unit_of(const rm_geometry_t *geometry) {
    double metres;
    OK(rm_geometry_file_unit(geometry, &metres));
    return metres;
}

static void expect_read(const char *name, const char *bytes, size_t size, double area, double unit) {
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_read(geometry, write_file(name, bytes, size)));
    CLOSE(area_of(geometry), area, 1e-10);
    NEAR(unit_of(geometry), unit, 0);
}

static void expect_text(const char *text, double area, double unit) {
    expect_read("model", text, strlen(text), area, unit);
}

static rm_status_t try_text(const char *text) {
    return parse_text(text, &(face_file_t){0});
}

static draft_t *plate_draft(void) {
    draft_t *draft = new_draft();
    plate_entity(draft, 0, 2.5, 4);
    return draft;
}

TEST(numbers_are_read_in_every_spelling) {
    const struct {
        const char *text;
        double value;
    } good[] = {{"1.", 1}, {".01D0", 0.01}, {"1E-008", 1e-8}, {"-2.5d+2", -250},
                {"+7", 7}, {"0.1", 0.1},    {"1e-999", 0}};
    const char *const bad[] = {"", ".", "-", "1e", "1.2.3", "0x10", "nan", "inf", "1e999", "1 2", "1,5"};
    double value;
    for (int k = 0; k < COUNT(good); k++) {
        EXPECT(text_number((text_t){good[k].text, strchr(good[k].text, 0)}, &value));
        NEAR(value, good[k].value, 0);
    }
    for (int k = 0; k < COUNT(bad); k++)
        EXPECT(!text_number((text_t){bad[k], strchr(bad[k], 0)}, &value));
}

static void expect_saved_forms(const char *text, double area, double unit) {
    const char *const line_ends[] = {"\n", "\r\n", "\r", "  \t\n", "\n\n", "\r\r\n"};
    for (int k = 0; k < COUNT(line_ends); k++)
        expect_text(replaced(text, "\n", line_ends[k]), area, unit);
    const size_t size = strlen(text);
    char bytes[4096];
    EXPECT(2 * size + 2 <= sizeof bytes);
    expect_read("Tr\xc3\xa4ger 1.IGS", text, size - 1, area, unit);
    expect_read("marked.txt", bytes, (size_t)snprintf(bytes, sizeof bytes, "\xef\xbb\xbf%s\x1a", text), area, unit);
    for (size_t low = 0; low < 2; low++) {
        memset(bytes, 0, sizeof bytes);
        bytes[low] = '\xff';
        bytes[1 - low] = '\xfe';
        for (size_t i = 0; i < size; i++)
            bytes[2 + 2 * i + low] = text[i];
        expect_read("utf16", bytes, 2 * size + 2, area, unit);
    }
}

TEST(files_as_people_save_them_give_the_same_result) {
    const char *iges = draft_text(plate_draft(), IGES_GLOBAL);
    expect_saved_forms(iges, 10, 1e-3);
    expect_saved_forms(QUARTER, 3 * M_PI, 0);
    expect_text(replaced(iges, "\n", ""), 10, 1e-3);
    expect_text(replaced(replaced(iges, ",", "/"), ";", "#"), 10, 1e-3);
    expect_text(replaced(iges, "4Htest", "4Ht\xc3\xa9st"), 10, 1e-3);
    expect_text(replaced(iges, "4Htest", "4Ht,;t"), 10, 1e-3);
    expect_text(replaced(iges, "7Hrmshell", "9Hrmshell"), 10, 1e-3);
    expect_text(replaced(iges, "7Hrmshell", "5Hrmshell"), 10, 1e-3);
    expect_text(replaced(iges, "        1P      2", ",       1P      2"), 10, 1e-3);
    expect_text(replaced(QUARTER, " ", "\t"), 3 * M_PI, 0);
    expect_text(replaced(QUARTER, "0 0 0 3 ", "0, 0, 0, .3D1, "), 3 * M_PI, 0);
}

TEST(the_unit_is_reported_and_nothing_is_rescaled) {
    const struct {
        const char *declared;
        double metres;
    } cases[] = {{"1,4HINCH", 0.0254}, {"6,1HM", 1}, {"3,2HFT", 0.3048}, {"10,", 0.01}, {",", 0}, {"3,3HELL", 0}};
    NEAR(unit_of(new_geometry()), 0, 0);
    for (int k = 0; k < COUNT(cases); k++)
        expect_text(draft_text(plate_draft(), replaced(IGES_GLOBAL, "2,2HMM", cases[k].declared)), 10,
                    cases[k].metres);
}

/* IGES 5.3, 2.2.4.3.13: at a scale of 0.125, one unit of the model is 8 real ones. */
TEST(the_model_space_scale_enters_the_unit) {
    const struct {
        const char *declared;
        double metres;
    } cases[] = {{"0.125,2,2HMM", 8e-3}, {"1.D1,6,1HM", 0.1}, {",2,2HMM", 1e-3}, {"0.,2,2HMM", 1e-3}, {"2.,,", 0}};
    for (int k = 0; k < COUNT(cases); k++)
        expect_text(draft_text(plate_draft(), replaced(IGES_GLOBAL, "1.,2,2HMM", cases[k].declared)), 10,
                    cases[k].metres);
}

TEST(geopdes_is_read_in_each_version) {
    expect_text("# nurbs mesh v.0.6\n2 1\n" TRAPEZIUM, 3, 0);
    expect_text("# nurbs mesh v.0.7\n2 2 1 0\n" TRAPEZIUM TRAPEZIUM "INTERFACE 1\n1 4\n2 3\n1\n", 6, 0);
    expect_text("# nurbs mesh v.2.1\n2 2 1\nPATCH 1\n" TRAPEZIUM, 3, 0);
    expect_text("2 2 2 0 0\nPATCH 1\n" TRAPEZIUM "PATCH 2\n" TRAPEZIUM, 6, 0);
}

TEST(a_bad_geopdes_file_is_refused_with_its_line) {
    FAILS(try_text("3 3 1 0 0\n"), RM_ERROR_UNSUPPORTED, "volumes");
    FAILS(try_text("1 2 1 0 0\n"), RM_ERROR_UNSUPPORTED, "curves");
    FAILS(try_text("2 2\n" TRAPEZIUM), RM_ERROR_FILE, "line 8: the file ends");
    FAILS(try_text("2 1\n" TRAPEZIUM TRAPEZIUM), RM_ERROR_FILE, "line 9: there are more patches");
    FAILS(try_text("2 2000000000\n"), RM_ERROR_FILE, "limits");
    FAILS(try_text(replaced(QUARTER, "3 2\n", "9000000 2\n")), RM_ERROR_FILE, "line 7: it should hold");
    FAILS(try_text(replaced(QUARTER, "0 0 1 1\n", "0 0 1 \x01x\n")), RM_ERROR_FILE, "line 8: \"?x\"");
    FAILS(try_text(replaced(QUARTER, "0 0 1 1\n", "0 2 1 1\n")), RM_ERROR_FILE, "line 4, patch 1: knot 2");
    FAILS(try_text(replaced(QUARTER, "\n1 0.7", "\n0 0.7")), RM_ERROR_FILE, "line 12: a weight");
}

TEST(an_iges_file_cut_anywhere_is_refused) {
    char *text = draft_text(plate_draft(), IGES_GLOBAL);
    for (size_t size = strlen(text) - 2; size > 0; size--) {
        text[size] = '\0';
        describe_case("%zu bytes", size);
        FAILS(try_text(text), RM_ERROR_FILE, "line ");
    }
}

TEST(an_inconsistent_iges_file_is_refused_with_its_line) {
    const char *const cases[][3] = {
        {"P      2\n", "P      3\n", "line 7: record P3"},
        {"D      2P      2", "D      2P      3", "line 8: the Terminate record counts 3"},
        {"     128       1", "     128       2", "line 4, entity 128 (D1): its 2 records from P2"},
        {"      1P      2", "      3P      2", "line 7: the record belongs to \"3\""},
        {"128,1,1,1,1,", "126,1,1,1,1,", "line 6: the parameters are of type 126"},
        {"128,1,1,1,1,", "128,9,1,1,1,", "line 4, entity 128 (D1): it needs"},
        {"2.5,4,", "2x5,4,", "line 7: parameter 31 of D1 is \"2x5\""},
        {"0,1;", "0,1,", "line 7: the parameters of D1 have no end"},
        {"T      1\n", "T      1\nmore\n", "line 9: text follows"},
    };
    const char *text = draft_text(plate_draft(), IGES_GLOBAL);
    for (int k = 0; k < COUNT(cases); k++)
        FAILS(try_text(replaced(text, cases[k][0], cases[k][1])), RM_ERROR_FILE, cases[k][2]);
    FAILS(try_text(replaced(text, "S      1\n", "C      1\n")), RM_ERROR_UNSUPPORTED, "compressed");
}

TEST(what_is_no_geometry_file_is_named) {
    rm_geometry_t *geometry = new_geometry();
    const char *folder = scratch_path("folder"), *pipe = scratch_path("pipe"), *huge = write_file("huge", "", 0);
    EXPECT(mkdir(folder, 0700) == 0 && mkfifo(pipe, 0600) == 0 && truncate(huge, MAX_FILE_BYTES + 1L) == 0);
    FAILS(rm_geometry_read(geometry, folder), RM_ERROR_FILE, "directory");
    FAILS(rm_geometry_read(geometry, pipe), RM_ERROR_FILE, "not a regular file");
    FAILS(rm_geometry_read(geometry, huge), RM_ERROR_FILE, "limit");
    FAILS(rm_geometry_read(geometry, scratch_path("absent.igs")), RM_ERROR_FILE, "absent.igs");
    FAILS(rm_geometry_read(geometry, write_file("blank", " \n", 2)), RM_ERROR_FILE, "empty");
    FAILS(rm_geometry_read(geometry, write_file("nothing", "", 0)), RM_ERROR_FILE, "empty");
    FAILS(rm_geometry_read(geometry, NULL), RM_ERROR_ARGUMENT, "path");
    FAILS(rm_geometry_file_unit(geometry, NULL), RM_ERROR_ARGUMENT, "metres");
    FAILS(try_text("ISO-10303-21;\n"), RM_ERROR_FILE, "cut short");
    FAILS(try_text("\n<?xml version=\"1.0\" encoding=\"UTF-8\"?>"), RM_ERROR_FILE, "...\" starts neither");
}

TEST(a_failed_read_leaves_the_geometry_unchanged) {
    rm_geometry_t *geometry = spline_geometry(rectangle(1, 1));
    draft_t *draft = plate_draft();
    OK(rm_geometry_read(geometry, draft_path(draft)));
    const char *half = "2 2\n" TRAPEZIUM;
    FAILS(rm_geometry_read(geometry, write_file("half", half, strlen(half))), RM_ERROR_FILE, "ends");
    entity(draft, "140,0,0,1,0.5,1");
    FAILS(rm_geometry_read(geometry, draft_path(draft)), RM_ERROR_UNSUPPORTED, "entity 140 (D3)");
    CLOSE(area_of(geometry), 11, 1e-12);
    NEAR(unit_of(geometry), 1e-3, 0);
}

TEST(a_trimmed_face_is_read_with_its_hole) {
    draft_t *draft = plate_draft();
    entity(draft, "144,1,0,1,0,%d", entity(draft, "142,0,1,0,%d,2", circle_entity(draft, 0, 1, 1, 0, 0.5)));
    rm_geometry_t *trimmed = new_geometry(), *whole = new_geometry();
    OK(rm_geometry_read(trimmed, draft_path(draft)));
    OK(rm_geometry_read(whole, draft_path(plate_draft())));
    CLOSE(area_of(whole) - area_of(trimmed), M_PI / 4, 1e-9);
}

/* The areas of untrimmed files are from adaptive quadrature, and those of trimmed ones from OpenCASCADE. */
TEST(public_files_have_their_faces_and_areas) {
    const struct {
        const char *name;
        int faces;
        bool trimmed;
        double area;
    } files[] = {
        {"iges/rhino_sphere.igs", 1, false, 12.56637061},
        {"iges/rhino_single.igs", 1, false, 810.7224727},
        {"iges/surf128_matrices.igs", 4, false, 36.84574232},
        {"iges/occ_goldfish_plate.igs", 6, false, 1},
        {"iges/occ_goldfish_tbeam.igs", 2, false, 40},
        {"iges/goldfish_pegasus_wing.iges", 90, false, 52653.97919},
        {"iges/occ_goldfish_pav_wing.igs", 26, false, 8.247244608},
        {"geopdes/geo_roof.txt", 1, false, 1.570796327},
        {"geopdes/geo_Lshaped_mp_v07.txt", 3, false, 3},
        {"iges/rounded_cube.igs", 7, true, 14581.5267},
        {"iges/ideas_box_143.igs", 6, true, 1499999.2},
        {"iges/occ_shaft_periodic.iges", 7, true, 0.203638},
        {"iges/occ_bow_brep_trimmed.iges", 1, true, 0.642837},
    };
    const char *folder = getenv("RMSHELL_GEOMETRY");
    if (!folder || !*folder)
        skip_test();
    for (int k = 0; k < COUNT(files); k++) {
        char path[4096];
        (void)snprintf(path, sizeof path, "%s/%s", folder, files[k].name);
        describe_case("%s", files[k].name);
        const face_file_t file = read_faces(path);
        NEAR(file.faces.count, files[k].faces, 0);
        CLOSE(faces_area(&file), files[k].area, files[k].trimmed ? 3e-3 : 1e-6);
        rm_geometry_t *geometry = new_geometry();
        OK(rm_geometry_read(geometry, path));
        CLOSE(area_of(geometry), faces_area(&file), 1e-6);
    }
}
