/* STEP text as writers and editors leave it, the names in it and in IGES, and files that are damaged. */
#include "step_text.h"

#include <stdlib.h>
#include <string.h>

static const char *plate_named(const char *name) {
    step_draft_t *draft = new_step_draft();
    return step_text_with(draft, put_plate(draft, name, 2.25, 1), MILLIMETRES_AND_RADIANS);
}

static void expect_name(const rm_geometry_t *geometry, int patch, const char *expected) {
    const char *name;
    OK(rm_geometry_patch_name(geometry, patch, &name));
    describe_case("\"%s\" for \"%s\"", name, expected);
    EXPECT(strcmp(name, expected) == 0);
}

static void expect_plate(const char *text) {
    const rm_geometry_t *geometry = step_geometry(text);
    CLOSE(area_of(geometry), 2.25, 1e-12);
    expect_name(geometry, 0, "part/a;#1='/*b");
}

TEST(blanks_comments_and_sections_of_a_step_file_make_no_difference) {
    static const char *const changes[][2] = {
        {"\n", "\r\n"},
        {"\n", "\r"},
        {"\n", ""},
        {",", " /* ; ' #9=PLANE( */ ,\t"},
        {"ISO-10303-21;\nHEADER", "\xef\xbb\xbf\n/* first */ iso-10303-21;\nHEADER"},
        {"ADVANCED_FACE", "advanced_face "},
        {"(2.25", "(+225.E-02"},
        {"DATA;", "ANCHOR;<a/*b;'>=#1;ENDSEC;REFERENCE;ENDSEC;DATA('one',('AUTOMOTIVE_DESIGN'));"},
        {"#20=", "ENDSEC;DATA;#9000000000=!OWN(((1)),\"0F\");#20="},
        {"END-ISO-10303-21;", "END-ISO-10303-21;SIGNATURE abc= ENDSEC;\x1a"},
    };
    const char *text = plate_named("a;#1=''/*b");
    for (int k = 0; k < COUNT(changes); k++)
        expect_plate(replaced(text, changes[k][0], changes[k][1]));
    char *broken = calloc(2, strlen(text) + 1);
    EXPECT(broken);
    at_test_end(free, broken);
    char *out = broken;
    for (const char *at = text; *at; at++) {
        *out++ = *at;
        if (at - text >= (long)strlen("ISO-10303-21"))
            *out++ = '\n';
    }
    expect_plate(broken);
}

TEST(step_names_are_decoded_to_valid_utf8) {
    static const char *const names[][2] = {
        {"Stra\\X\\DFe", "part/Stra\u00dfe"},
        {"\\X2\\04200435\\X0\\bro", "part/\u0420\u0435bro"},
        {"\\X2\\D83DDE00\\X0\\\\X4\\0001F600\\X0\\", "part/\U0001F600\U0001F600"},
        {"\\S\\D\\PE\\\\S\\D\\PB\\\\S\\#\\PA\\\\S\\'", "part/\u00c4\u0424\u0141\u00a7"},
        {"Tr\xc3\xa4ger", "part/Tr\u00e4ger"},
        {"Tr\xe4ger \x80", "part/Tr\u00e4ger \u20ac"},
        {"a\\X\\00b\\X2\\000AD800FFFF\\X0\\\\X4\\7FFFFFFF\\X0\\", "part/a b \ufffd\ufffd\ufffd"},
        {"\xed\xa0\x80\xc0\xaf", "part/\ufffd\u00c0\u00af"},
        {"C:\\dir\\\\\\X\\", "part/C:\\dir\\\\X\\"},
        {" Bob's rib ", "part/Bob's rib"},
        {"NONE", "part"},
    };
    for (int k = 0; k < COUNT(names); k++)
        expect_name(step_geometry(plate_named(names[k][0])), 0, names[k][1]);
}

TEST(a_step_file_may_be_in_utf16_or_utf32) {
    const char *text = plate_named("\xe4");
    const size_t length = strlen(text);
    for (size_t width = 2; width <= 4; width += 2)
        for (size_t low = 0; low < width; low += width - 1) {
            char *wide = calloc(width, length);
            EXPECT(wide);
            at_test_end(free, wide);
            for (size_t i = 0; i < length; i++)
                wide[width * i + low] = text[i];
            rm_geometry_t *geometry = new_geometry();
            OK(rm_geometry_read(geometry, write_file("wide.stp", wide, width * length)));
            expect_name(geometry, 0, "part/\u00e4");
        }
}

TEST(a_step_file_that_is_cut_short_anywhere_is_refused_with_its_line) {
    const char *text = plate_named("name");
    for (size_t length = strlen("ISO-10303-21"); length < strlen(text) - 1; length += 3) {
        describe_case("%zu bytes", length);
        pool_t pool = {0};
        FAILS(faces_parse(&pool, text, length, faces_work_limit(length), true, &(face_file_t){0}), RM_ERROR_FILE,
              "cut short");
        EXPECT(strncmp(rm_last_error(), "line ", strlen("line ")) == 0);
        pool_free(&pool);
    }
}

TEST(a_damaged_step_file_is_refused_with_its_line) {
    static const struct {
        const char *old, *with, *words;
    } damages[] = {
        {"#11=CARTESIAN_POINT('',(2.25", "#11=CARTESIAN_POINT('',(2.2x5", "line 16: "},
        {"#11=CARTESIAN_POINT('',(2.25", "#11=CARTESIAN_POINT('',(2. 25", "line 16: "},
        {"#11=CARTESIAN_POINT('',(2.25", "#11=CARTESIAN_POINT('',(1.E999", "line 16: "},
        {"#11=CARTESIAN_POINT('',(2.25", "#11=CARTESIAN_POINT('',('2'", "line 16, entity #11"},
        {"#11=CARTESIAN_POINT('',(", "#11=CARTESIAN_POINT('',((", "line 16: "},
        {"#11=CARTESIAN_POINT('',", "#11=CARTESIAN_POINT(',", "line 16: "},
        {";\n#12=", "\n#12=", "line 16: "},
        {"#12=", "#11=", "line 17: #11 is defined on line 16 already"},
        {"#11=", "#999=", "line 17, entity #12 (VERTEX_POINT): it refers to #11, which is not in the file"},
        {".T.)", ".U.)", "neither .T. nor .F."},
        {".MILLI.", ".MILI.", "line 8, entity #3"},
        {"ENDSEC;\nDATA", "DATA", "line 4: "},
        {"ENDSEC;\nEND-", "END-", "where the number of an entity"},
        {"END-ISO-10303-21;", "END-ISO-10303-21;ISO-10303-21;DATA;", "more data follows"},
    };
    const char *text = plate_named("name");
    for (int k = 0; k < COUNT(damages); k++) {
        describe_case("%s", damages[k].with);
        FAILS(try_step(replaced(text, damages[k].old, damages[k].with)), RM_ERROR_FILE, damages[k].words);
    }
    FAILS(try_step(replaced(text, "DATA;", "REFERENCE;\n#900=<other.stp#top>;ENDSEC;DATA;")), RM_ERROR_UNSUPPORTED,
          "line 6: ");
    char deep[200] = "DATA;#900=A";
    memset(deep + strlen(deep), '(', 100);
    FAILS(try_step(replaced(replaced(text, "DATA;", "DATA@;"), "DATA@", deep)), RM_ERROR_FILE, "nested deeper");
}

TEST(iges_faces_have_the_names_of_properties_labels_groups_and_subfigures) {
    static const char plate[] = "128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,0,1,0,1,1,0,0,1,0,1";
    draft_t *draft = new_draft();
    const int level = entity_with(draft, 3, 0, "406,2,1,5Hlayer");
    const int web = entity_with(draft, 15, 0, "406,1,8HSt\xe9g, 1;");
    const int named = entity(draft, "%s,0,2,%d,%d", plate, level, web);
    const int rib = entity(draft, "308,0,4Hrib1,1,%d", entity(draft, "144,%d,0,0,0", named));
    entity(draft, "408,%d,0,0,5,1", rib);
    const int loose = entity(draft, "%s", plate);
    entity_with(draft, 7, 0, "402,1,%d,0,1,%d", loose, entity_with(draft, 15, 0, "406,1,4Hdeck"));
    entity(draft, "%s,0,1,999", plate);
    const char *text =
        replaced(draft_text(draft, IGES_GLOBAL), "                D     14", "    SKIN        D     14");
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_read(geometry, write_file("named.igs", text, strlen(text))));
    expect_name(geometry, 0, "rib1/St\u00e9g, 1;");
    expect_name(geometry, 1, "deck/SKIN");
    expect_name(geometry, 2, "");
}
