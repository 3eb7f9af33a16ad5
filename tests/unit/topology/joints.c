/* The interfaces, edges and bodies of flat rectangles that meet in known ways. */
#include "harness.h"

#include "topology/build_model.h"
#include "topology/topology_report.h"

static void release_model(void *model) {
    shared_release(&((model_t *)model)->shared);
}

/* Returns the model of the unit square at z = 0, and of a patch with these four corners. */
static const model_t *square_and(const double corners[12]) {
    SCRATCH(pool);
    const double knots[4] = {0, 0, 1, 1};
    const double *points[2] = {VEC(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0), corners};
    patch_t patches[2];
    for (int k = 0; k < 2; k++)
        OK(patch_from_nurbs(&pool, &(nurbs_data_t){{1, 1}, {2, 2}, {knots, knots}, points[k], NULL}, &patches[k]));
    model_t *model;
    OK(model_create(&(input_geometry_t){.patches = {.items = patches, .count = 2}, .joint_tolerance = 1e-4},
                    &model));
    at_test_end(release_model, model);
    return model;
}

TEST(a_rib_on_a_parameter_line_makes_c0_knots_there) {
    const model_t *model = square_and(VEC(0.3, 0.2, 0, 0.3, 0.9, 0, 0.3, 0.2, 1, 0.3, 0.9, 1));
    EXPECT(model->body_count == 1 && model->interfaces.count == 1);
    EXPECT(model->interfaces.items[0].kind == ON_LINE && model->interfaces.items[0].other == 0);
    const double_list_t *knots = model->of[0].c0_knots;
    EXPECT(knots[0].count == 3 && knots[1].count == 4);
    ALL_NEAR(knots[0].items, VEC(0, 0.3, 1), 3, 1e-9);
    ALL_NEAR(knots[1].items, VEC(0, 0.2, 0.9, 1), 4, 1e-9);
}

TEST(sides_that_overlap_in_part_make_one_joint) {
    const model_t *model = square_and(VEC(1, 0.4, 0, 2, 0.4, 0, 1, 1.4, 0, 2, 1.4, 0));
    const topology_report_t report = report_topology(model);
    EXPECT(report.joints == 1 && report.free_edges == 8);
    EXPECT(model->interfaces.count == 2 && model->interfaces.items[0].kind == ON_SIDE);
    ALL_NEAR(model->interfaces.items[0].line.range, VEC(0.4, 1), 2, 1e-9);
    ALL_NEAR(model->interfaces.items[0].on.range, VEC(0, 0.6), 2, 1e-9);
}

TEST(a_loose_body_knows_its_distance_from_the_rest) {
    const model_t *model = square_and(VEC(1.01, 0, 0, 2, 0, 0, 1.01, 1, 0, 2, 1, 0));
    EXPECT(model->body_count == 2 && bodies_consist_of_patches(model));
    projection_t nearest;
    OK(nearest_other_body(model, 0, &nearest));
    EXPECT(nearest.surface == 1);
    NEAR(nearest.distance, 0.01, 1e-12);
}
