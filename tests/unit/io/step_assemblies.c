/* STEP products and assemblies: placements, units, names, and what is refused or left out. */
#include "step_text.h"

#include <string.h>

/* A plate 2 by 1, with a frame at its far corner. */
static placed_t put_plate_part(step_draft_t *draft, const char *name, int context) {
    const int sheet = put_sheet(draft, "skin", LIST_OF(put_plate(draft, "top", 2, 1)));
    placed_t part = {.frame = put_frame_at(draft, VEC(2, 1, 0))};
    part.shape = put_shape(draft, LIST_OF(part.frame), context);
    part.product = put_product(draft, name, part.shape);
    const int bodies = put(draft, "MANIFOLD_SURFACE_SHAPE_REPRESENTATION('',(#%d),#%d)", sheet, context);
    put(draft, "SHAPE_REPRESENTATION_RELATIONSHIP('','',#%d,#%d)", part.shape, bodies);
    return part;
}

/* An assembly with a frame at (0, 0, 5), whose x is y and whose z is x. */
static placed_t put_assembly(step_draft_t *draft, const char *name, int context) {
    placed_t assembly = {.frame = put_frame(draft, VEC(0, 0, 5), VEC(1, 0, 0), VEC(0, 1, 0))};
    assembly.shape = put_shape(draft, LIST_OF(assembly.frame), context);
    assembly.product = put_product(draft, name, assembly.shape);
    return assembly;
}

/* Expects such a plate in that frame, with a unit of so many of the assembly's. */
static void expect_placed_plate(const char *text, double unit) {
    const step_measures_t measures = measure_step(text);
    NEAR(measures.faces, 1, 0);
    ALL_NEAR(measures.box.low, VEC(0, -2 * unit, 5 - unit), 3, 1e-12);
    ALL_NEAR(measures.normal, VEC(2 * unit * unit, 0, 0), 3, 1e-9);
}

static const char *name_of(const rm_geometry_t *geometry, int patch) {
    const char *name;
    OK(rm_geometry_patch_name(geometry, patch, &name));
    return name;
}

static int put_relationship(step_draft_t *draft, int first, int second, int transformation) {
    return put(draft,
               "(REPRESENTATION_RELATIONSHIP('','',#%d,#%d)REPRESENTATION_RELATIONSHIP_WITH_TRANSFORMATION(#%d)"
               "SHAPE_REPRESENTATION_RELATIONSHIP())",
               first, second, transformation);
}

static int put_usage(step_draft_t *draft, placed_t part, placed_t assembly) {
    const int usage =
        put(draft, "NEXT_ASSEMBLY_USAGE_OCCURRENCE('','','',#%d,#%d,$)", assembly.product, part.product);
    return put(draft, "PRODUCT_DEFINITION_SHAPE('','',#%d)", usage);
}

TEST(a_step_part_comes_in_the_unit_of_the_root) {
    static const double metres[] = {[MILLIMETRES_AND_RADIANS] = 1e-3, [INCHES_AND_DEGREES] = 0.0254};
    for (int of_part = 1; of_part <= 2; of_part++)
        for (int of_root = 1; of_root <= 2; of_root++) {
            step_draft_t *draft = new_step_draft();
            const placed_t part = put_plate_part(draft, "plate", of_part);
            put_occurrence(draft, part, put_assembly(draft, "frame", of_root));
            expect_placed_plate(step_draft_text(draft), metres[of_part] / metres[of_root]);
            double unit;
            OK(rm_geometry_file_unit(step_geometry(step_draft_text(draft)), &unit));
            CLOSE(unit, metres[of_root], 1e-15);
        }
}

TEST(a_step_relationship_may_name_its_representations_and_frames_in_either_order) {
    for (int shapes = 0; shapes < 2; shapes++)
        for (int frames = 0; frames < 2; frames++) {
            describe_case("shapes %d, frames %d", shapes, frames);
            step_draft_t *draft = new_step_draft();
            const placed_t both[2] = {put_plate_part(draft, "plate", INCHES_AND_DEGREES),
                                      put_assembly(draft, "frame", MILLIMETRES_AND_RADIANS)};
            const int transformation = put(draft, "ITEM_DEFINED_TRANSFORMATION('','',#%d,#%d)", both[frames].frame,
                                           both[1 - frames].frame);
            const int relationship =
                put_relationship(draft, both[shapes].shape, both[1 - shapes].shape, transformation);
            put(draft, "CONTEXT_DEPENDENT_SHAPE_REPRESENTATION(#%d,#%d)", relationship,
                put_usage(draft, both[0], both[1]));
            expect_placed_plate(step_draft_text(draft), 25.4);
        }
}

TEST(a_mapped_item_places_a_step_part_once) {
    enum { IN_ASSEMBLY = 1, IN_USAGE = 2, RELATED_TOO = 4 };
    for (int ways = 1; ways < 8; ways++) {
        describe_case("ways %d", ways);
        step_draft_t *draft = new_step_draft();
        const placed_t part = put_plate_part(draft, "plate", INCHES_AND_DEGREES);
        placed_t assembly = {.frame = put_frame(draft, VEC(0, 0, 5), VEC(1, 0, 0), VEC(0, 1, 0))};
        const int source = put(draft, "REPRESENTATION_MAP(#%d,#%d)", part.frame, part.shape);
        const int item = put(draft, "MAPPED_ITEM('',#%d,#%d)", source, assembly.frame);
        assembly.shape =
            put_shape(draft, LIST_OF(assembly.frame, ways & IN_ASSEMBLY ? item : 0), MILLIMETRES_AND_RADIANS);
        assembly.product = put_product(draft, "frame", assembly.shape);
        const int usage =
            ways & RELATED_TOO ? put_occurrence(draft, part, assembly) - 3 : put_usage(draft, part, assembly);
        if (ways & IN_USAGE)
            put(draft, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", usage,
                put_shape(draft, LIST_OF(item), MILLIMETRES_AND_RADIANS));
        expect_placed_plate(step_draft_text(draft), 25.4);
    }
}

TEST(a_step_operator_may_scale_and_mirror) {
    step_draft_t *draft = new_step_draft();
    const int shape = put_shape(draft, LIST_OF(put_plate(draft, "", 2, 1)), MILLIMETRES_AND_RADIANS);
    const int source = put(draft, "REPRESENTATION_MAP(#%d,#%d)", put_frame_at(draft, VEC(0, 0, 0)), shape);
    const int backwards = put_direction(draft, VEC(0, -1, 0));
    const int mirror = put(draft, "CARTESIAN_TRANSFORMATION_OPERATOR_3D('','','',$,#%d,#%d,3.,$)", backwards,
                           put_point(draft, VEC(1, 0, 0)));
    const int item = put(draft, "MAPPED_ITEM('',#%d,#%d)", source, mirror);
    const step_measures_t measures = measure_step(step_text_with(draft, item, MILLIMETRES_AND_RADIANS));
    ALL_NEAR(measures.box.low, VEC(1, -3, 0), 3, 1e-12);
    ALL_NEAR(measures.normal, VEC(0, 0, 18), 3, 1e-12);
}

/* Each level holds so many instances of the one below, 10 apart along z. */
static const char *nested_plates(int levels, int instances) {
    step_draft_t *draft = new_step_draft();
    placed_t part = put_plate_part(draft, "plate", MILLIMETRES_AND_RADIANS);
    part.frame = put_frame_at(draft, VEC(0, 0, 0));
    for (int level = 0; level < levels; level++) {
        placed_t assembly = put_assembly(draft, level == 0 ? "rack" : "hall", MILLIMETRES_AND_RADIANS);
        for (int k = 0; k < instances; k++) {
            assembly.frame = put_frame_at(draft, VEC(0, 0, 10 * k * pow(instances, level)));
            put_occurrence(draft, part, assembly);
        }
        part = (placed_t){assembly.product, assembly.shape, part.frame};
    }
    return step_draft_text(draft);
}

TEST(step_instances_nest_and_repeat_and_keep_their_path) {
    const char *text = nested_plates(2, 3);
    const step_measures_t measures = measure_step(text);
    NEAR(measures.faces, 9, 0);
    CLOSE(measures.volume, 2 * (10 * 8 * 9 / 2.0) / 3, 1e-12);
    rm_geometry_t *geometry = new_geometry();
    const spline_t unnamed = rectangle(1, 1);
    OK(add_spline(geometry, &unnamed));
    OK(rm_geometry_read(geometry, write_file("nested.stp", text, strlen(text))));
    OK(add_spline(geometry, &unnamed));
    for (int patch = 0; patch <= 10; patch++)
        EXPECT(strcmp(name_of(geometry, patch), patch % 10 == 0 ? "" : "hall/rack/plate/skin/top") == 0);
    const char *name;
    FAILS(rm_geometry_patch_name(geometry, 11, &name), RM_ERROR_ARGUMENT, "no patch 11");
    FAILS(rm_geometry_patch_name(geometry, RM_ALL, &name), RM_ERROR_ARGUMENT, "RM_ALL");
    FAILS(rm_geometry_patch_name(geometry, 0, NULL), RM_ERROR_ARGUMENT, "name");
}

TEST(the_names_of_step_instances_count_if_they_differ) {
    const char *same = replaced(nested_plates(1, 2), "OCCURRENCE('','',", "OCCURRENCE('','next',");
    EXPECT(strcmp(name_of(step_geometry(same), 1), "rack/plate/skin/top") == 0);
    char *different = replaced(same, "'next'", "'left'");
    *strstr(different, "left") = 'h';
    const rm_geometry_t *geometry = step_geometry(different);
    EXPECT(strcmp(name_of(geometry, 0), "rack/heft/plate/skin/top") == 0);
    EXPECT(strcmp(name_of(geometry, 1), "rack/left/plate/skin/top") == 0);
}

TEST(step_assemblies_past_a_limit_or_in_a_cycle_are_refused_at_once) {
    const double little_work = 1e6;
    const char *texts[] = {nested_plates(60, 2), nested_plates(70, 1)};
    const char *causes[] = {"limit of 100000 faces", "nested deeper than the limit of 64"};
    for (int k = 0; k < 2; k++) {
        pool_t pool = {0};
        FAILS(faces_parse(&pool, texts[k], strlen(texts[k]), little_work, true, &(face_file_t){0}), RM_ERROR_FILE,
              causes[k]);
        pool_free(&pool);
    }
    step_draft_t *draft = new_step_draft();
    const placed_t part = put_plate_part(draft, "plate", MILLIMETRES_AND_RADIANS);
    const placed_t assembly = put_assembly(draft, "frame", MILLIMETRES_AND_RADIANS);
    put_occurrence(draft, part, assembly);
    put_occurrence(draft, assembly, part);
    FAILS(try_step(step_draft_text(draft)), RM_ERROR_FILE, "cycle");
}

TEST(a_step_part_with_no_placement_stays_where_it_is_unless_it_is_used_twice) {
    step_draft_t *draft = new_step_draft();
    const placed_t part = put_plate_part(draft, "plate", INCHES_AND_DEGREES);
    const placed_t assembly = put_assembly(draft, "frame", MILLIMETRES_AND_RADIANS);
    put_usage(draft, part, assembly);
    ALL_NEAR(measure_step(step_draft_text(draft)).box.high, VEC(50.8, 25.4, 0), 3, 1e-12);
    put_usage(draft, part, assembly);
    FAILS(try_step(step_draft_text(draft)), RM_ERROR_FILE, "use it 2 times, but place it 0 times");
}

/* Expects that a file with one good face is refused, and read with a warning if bad faces are skipped. */
static void expect_skippable(const char *text, rm_status_t status, const char *words) {
    FAILS(try_step(text), status, words);
    rm_geometry_t *geometry = new_geometry();
    OK(rm_geometry_skip_bad_faces(geometry, 1));
    OK(rm_geometry_read(geometry, write_file("bad.stp", text, strlen(text))));
    CLOSE(area_of(geometry), 2, 1e-12);
    EXPECT(strstr(rm_geometry_warnings(geometry), "skipped face") && strstr(rm_geometry_warnings(geometry), words));
}

TEST(what_a_step_file_has_and_is_not_read_is_named) {
    static const struct {
        const char *item, *words;
        rm_status_t status;
    } items[] = {
        {"CSG_SOLID('',#1)", "line 14, entity #9 (CSG_SOLID)", RM_ERROR_UNSUPPORTED},
        {"(GEOMETRIC_REPRESENTATION_ITEM()REPRESENTATION_ITEM('')SOLID_MODEL()SOLID_REPLICA(#1,#1))",
         "#9 (SOLID_REPLICA)", RM_ERROR_UNSUPPORTED},
        {"RECTANGULAR_COMPOSITE_SURFACE('',())", "#9 (RECTANGULAR_COMPOSITE_SURFACE)", RM_ERROR_UNSUPPORTED},
        {"TESSELLATED_SHELL('',(),$)", "#9 (TESSELLATED_SHELL): its part has only triangles", RM_ERROR_UNSUPPORTED},
        {"OPEN_SHELL('',(#999))", "line 14, entity #9 (OPEN_SHELL): it refers to #999", RM_ERROR_FILE},
        {"OPEN_SHELL('',(#3))", "where an entity of type FACE should", RM_ERROR_FILE},
        {"ORIENTED_FACE('',*,#9,.T.)", "contains itself", RM_ERROR_FILE},
        {"OFFSET_SURFACE('',#9,1.,.F.)", "cycle", RM_ERROR_FILE},
        {"ADVANCED_FACE('',())", "it needs 4 attributes, but has 2", RM_ERROR_FILE},
    };
    for (int k = 0; k < COUNT(items); k++) {
        describe_case("%s", items[k].item);
        step_draft_t *draft = new_step_draft();
        put_product(draft, "odd",
                    put_shape(draft, LIST_OF(put(draft, "%s", items[k].item)), MILLIMETRES_AND_RADIANS));
        put_plate_part(draft, "plate", MILLIMETRES_AND_RADIANS);
        expect_skippable(step_draft_text(draft), items[k].status, items[k].words);
    }
}

TEST(a_step_part_in_another_file_is_refused_but_its_drawing_is_not) {
    step_draft_t *draft = new_step_draft();
    const int file = put(draft, "DOCUMENT_FILE('tail.stp','','',$,'',$)");
    const placed_t part = put_plate_part(draft, "plate", MILLIMETRES_AND_RADIANS);
    const placed_t assembly = put_assembly(draft, "frame", MILLIMETRES_AND_RADIANS);
    put_occurrence(draft, part, assembly);
    put(draft, "APPLIED_DOCUMENT_REFERENCE(#%d,'',(#%d,#%d))", file, part.product, assembly.product);
    expect_placed_plate(step_draft_text(draft), 1);
    const placed_t tail = put_assembly(draft, "tail", MILLIMETRES_AND_RADIANS);
    put_occurrence(draft, tail, assembly);
    put(draft, "APPLIED_DOCUMENT_REFERENCE(#%d,'',(#%d))", file, tail.product);
    expect_skippable(step_draft_text(draft), RM_ERROR_UNSUPPORTED,
                     "line 14, entity #9 (DOCUMENT_FILE): a part is only a reference to another file, tail.stp");
}

TEST(annotation_datums_and_pictures_beside_a_step_shape_are_no_faces) {
    step_draft_t *draft = new_step_draft();
    const int face = put_plate(draft, "", 2, 1);
    const int origin = put_frame_at(draft, VEC(0, 0, 0));
    const int shape =
        put_shape(draft, LIST_OF(origin, put_sheet(draft, "", LIST_OF(face))), MILLIMETRES_AND_RADIANS);
    const int property = put_product(draft, "plate", shape) + 1;
    const int datum = put(draft, "CONSTRUCTIVE_GEOMETRY_REPRESENTATION('',(#%d),#1)", put_plate(draft, "", 9, 9));
    put(draft, "CONSTRUCTIVE_GEOMETRY_REPRESENTATION_RELATIONSHIP('','',#%d,#%d)", shape, datum);
    const int view = put(draft, "MAPPED_ITEM('',#%d,#%d)", put(draft, "REPRESENTATION_MAP(#%d,#%d)", origin, shape),
                         put_frame_at(draft, VEC(7, 7, 7)));
    const int drawing = put(draft,
                            "(DRAUGHTING_MODEL()REPRESENTATION('',(#%d),#1)SHAPE_REPRESENTATION()"
                            "TESSELLATED_SHAPE_REPRESENTATION())",
                            view);
    put(draft, "REPRESENTATION_RELATIONSHIP('','',#%d,#%d)", drawing, shape);
    const int aspect = put(draft, "SHAPE_ASPECT('','',#%d,.F.)", property);
    const int feature = put_shape(draft, LIST_OF(face, put_plate(draft, "", 3, 3)), MILLIMETRES_AND_RADIANS);
    put(draft, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", put(draft, "PROPERTY_DEFINITION('','',#%d)", aspect),
        feature);
    put(draft, "COORDINATES_LIST('',1,((1.#INF,0.,0.)))");
    const int picture = put(draft, "TESSELLATED_SHAPE_REPRESENTATION('',(#%d),#1)",
                            put(draft, "TESSELLATED_SHELL('',(),#%d)", face));
    put(draft, "SHAPE_REPRESENTATION_RELATIONSHIP('','',#%d,#%d)", picture, shape);
    const step_measures_t measures = measure_step(step_draft_text(draft));
    ALL_NEAR(measures.box.high, VEC(2, 1, 0), 3, 0);
    NEAR(measures.faces, 1, 0);

    put(draft, "SHAPE_DEFINITION_REPRESENTATION(#%d,#%d)", property,
        put_shape(draft, LIST_OF(put(draft, "TRIANGULATED_FACE('',$,0,(),$,(),())")), MILLIMETRES_AND_RADIANS));
    EXPECT(strstr(rm_geometry_warnings(step_geometry(step_draft_text(draft))), "names no exact body"));
}

TEST(step_faces_of_no_product_are_the_model_or_else_get_a_warning) {
    step_draft_t *draft = new_step_draft();
    const int face = put_plate(draft, "", 3, 1);
    CLOSE(measure_step(step_draft_text(draft)).area, 3, 1e-12);
    put_shape(draft, LIST_OF(face), INCHES_AND_DEGREES);
    double unit;
    OK(rm_geometry_file_unit(step_geometry(step_draft_text(draft)), &unit));
    CLOSE(unit, 0.0254, 1e-15);
    put_plate_part(draft, "plate", MILLIMETRES_AND_RADIANS);
    const rm_geometry_t *geometry = step_geometry(step_draft_text(draft));
    CLOSE(area_of(geometry), 2, 1e-12);
    EXPECT(strstr(rm_geometry_warnings(geometry), "(ADVANCED_FACE): this face belongs to no part"));
    FAILS(try_step(step_draft_text(new_step_draft())), RM_ERROR_FILE,
          "none of the STEP file's 8 entities is a face");
}
