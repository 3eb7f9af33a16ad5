/* Faces that cannot be used: each is named, or left out with a warning. */
#include "files.h"

#include <string.h>

static rm_geometry_t *skipping_geometry(void) {
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_skip_bad_faces(geometry, 1));
    return geometry;
}

static int count_lines(const char *text) {
    int lines = *text != '\0';
    for (; *text; text++)
        lines += *text == '\n';
    return lines;
}

static int trimmed_plate(draft_t *draft, const char *outer, const char *hole) {
    const int plate = plate_entity(draft, 0, 1, 1);
    const int rim = entity(draft, "142,0,%d,%d,0,1", plate, entity(draft, "%s", outer));
    if (!hole)
        return entity(draft, "144,%d,1,0,%d", plate, rim);
    return entity(draft, "144,%d,1,1,%d,%d", plate, rim,
                  entity(draft, "142,0,%d,%d,0,1", plate, entity(draft, "%s", hole)));
}

static void expect_named_or_skipped(const draft_t *draft, rm_status_t status, const char *name, const char *cause) {
    describe_case("%s", cause);
    const char *path = draft_path(draft);
    FAILS(rm_geometry_read(new_geometry(), path), status, name);
    EXPECT(strstr(rm_last_error(), cause));
    rm_geometry_t *geometry = skipping_geometry();
    OK(rm_geometry_read(geometry, path));
    CLOSE(area_of(geometry), 6, 1e-12);
    const char *warning = rm_geometry_warnings(geometry);
    EXPECT(count_lines(warning) == 1 && strstr(warning, "skipped face: ") == warning);
    EXPECT(strstr(warning, "draft.igs") && strstr(warning, name) && strstr(warning, cause));
}

static draft_t *draft_with_plate(void) {
    draft_t *draft = new_draft();
    plate_entity(draft, 0, 2, 3);
    return draft;
}

TEST(a_bad_surface_is_named_or_skipped) {
    const struct {
        const char *entity, *cause;
        rm_status_t status;
    } cases[] = {
        {"128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,1,1,0,0,1,0", "folds over", RM_ERROR_GEOMETRY},
        {"128,1,1,1,1,0,0,1,0,0,0,0,1,1,0,0,1,1,1,1,1,1,0,0,0,1,0,0,2,0,0,3,0,0", "no area", RM_ERROR_GEOMETRY},
        {"128,1,1,1,1,0,0,1,0,0,0,0,1,1", "parameters", RM_ERROR_FILE},
        {"128,1,x", "not a number", RM_ERROR_FILE},
        {"144,99,0,0,0", "no entity starts", RM_ERROR_FILE},
        {"140,0,0,1,0.5,1", "not read", RM_ERROR_UNSUPPORTED},
        {"150,1,1,1", "not read", RM_ERROR_UNSUPPORTED},
    };
    for (int k = 0; k < COUNT(cases); k++) {
        draft_t *draft = draft_with_plate();
        entity(draft, "%s", cases[k].entity);
        expect_named_or_skipped(draft, cases[k].status, "(D3)", cases[k].cause);
    }
}

TEST(a_face_that_cannot_be_trimmed_is_named_or_skipped) {
    const char *const triangle = "106,1,4,0,0,0,1,0,0,1,0,0";
    draft_t *open = draft_with_plate();
    draft_t *crossed = draft_with_plate();
    draft_t *emptied = draft_with_plate();
    draft_t *offset = draft_with_plate();
    trimmed_plate(open, "106,1,3,0,0,0,1,0,.5,.5", NULL);
    expect_named_or_skipped(open, RM_ERROR_FILE, "entity 144 (D9)", "is open");
    trimmed_plate(crossed, "106,1,5,0,.1,.1,.9,.6,.9,.4,.1,.9,.1,.1", NULL);
    expect_named_or_skipped(crossed, RM_ERROR_GEOMETRY, "entity 144 (D9)", "crosses itself");
    trimmed_plate(emptied, triangle, triangle);
    expect_named_or_skipped(emptied, RM_ERROR_GEOMETRY, "entity 144 (D13)", "leave nothing");
    trimmed_plate(offset, "130,1,1", NULL);
    expect_named_or_skipped(offset, RM_ERROR_UNSUPPORTED, "entity 144 (D9)", "offset curves");
}

/* The file says that the third entity exists only as a part of another. */
TEST(a_skipped_faces_own_surface_is_not_read_in_its_place) {
    const char *const owners[] = {"140,0,0,1,0.5,3", "412,3,1,0,0,0,2,2", "184,1,3,0", "144,3,x,0,0"};
    for (int k = 0; k < COUNT(owners); k++) {
        draft_t *draft = draft_with_plate();
        plate_entity(draft, 0, 5, 5);
        entity(draft, "%s", owners[k]);
        const char *text = replaced(draft_text(draft, IGES_GLOBAL), "00000000D      3", "00010000D      3");
        rm_geometry_t *geometry = skipping_geometry();
        OK(rm_geometry_read(geometry, write_file("owner", text, strlen(text))));
        CLOSE(area_of(geometry), 6, 1e-12);
        EXPECT(strstr(rm_geometry_warnings(geometry), "(D5)"));
    }
}

TEST(skipping_forgives_no_fault_of_the_whole_file) {
    rm_geometry_t *geometry = skipping_geometry();
    draft_t *draft = new_draft();
    entity(draft, "150,1,1,1");
    entity(draft, "144,99,0,0,0");
    FAILS(rm_geometry_read(geometry, draft_path(draft)), RM_ERROR_UNSUPPORTED, "none of its faces");
    plate_entity(draft, 0, 2, 3);
    const char *text = draft_text(draft, IGES_GLOBAL);
    FAILS(rm_geometry_read(geometry, write_file("cut", text, strlen(text) - 81)), RM_ERROR_FILE, "cut short");
    EXPECT(*rm_geometry_warnings(geometry) == '\0');
    pool_t pool = {0};
    const rm_status_t status = faces_parse(&pool, text, strlen(text), 2050, true, &(face_file_t){0});
    pool_free(&pool);
    FAILS(status, RM_ERROR_FILE, "more work");
    EXPECT(!strstr(rm_last_error(), "none of its faces"));
    OK(rm_geometry_read(geometry, draft_path(draft)));
    OK(rm_geometry_read(geometry, draft_path(draft)));
    EXPECT(count_lines(rm_geometry_warnings(geometry)) >= 4);
}

/* x = (2 r - 1)^2 doubles back at r = 1/2, and y = s. The hole takes all up to r = 0.6 + 0.2 s. */
TEST(a_fold_that_is_trimmed_away_does_no_harm) {
    const char *const parabola =
        "128,2,1,2,1,0,0,1,0,0,0,0,0,1,1,1,0,0,1,1,1,1,1,1,1,1,1,0,0,-1,0,0,1,0,0,1,1,0,-1,1,0,1,1,0";
    draft_t *kept = new_draft();
    draft_t *cut = new_draft();
    entity(kept, "%s", parabola);
    FAILS(try_draft(kept), RM_ERROR_GEOMETRY, "folds over");
    entity(cut, "%s", parabola);
    entity(cut, "144,1,0,1,0,%d",
           entity(cut, "142,0,1,%d,0,1", polygon_entity(cut, 4, VEC(0, 0, 0.6, 0, 0.8, 1, 0, 1))));
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_read(geometry, draft_path(cut)));
    /* The mean of 1 - (0.2 + 0.4 s)^2. */
    CLOSE(area_of(geometry), 1 - (0.04 + 0.08 + 0.16 / 3), 1e-9);
    EXPECT(*rm_geometry_warnings(geometry) == '\0');
}
