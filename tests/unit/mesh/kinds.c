/* What every kind of mesh must answer alike, on the plane z = 0.3 x + 0.2 y over the unit square. */
#include "harness.h"

#include "space/quadrature_cells.h"
#include "space/quadrature_loop.h"
#include "space/space_create.h"
#include "topology/build_model.h"

typedef enum { WHOLE, TRIMMED, LEVEL_SET, KINDS } surface_kind_t;

static int above_plane(void *context, int count, const double *x, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = x[3 * i + 2] - 0.3 * x[3 * i] - 0.2 * x[3 * i + 1];
    return 0;
}

/* It takes off a corner, which is 0.18 of the square. */
static int past_corner(void *context, int count, const double *x, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = x[3 * i] + x[3 * i + 1] - 1.4;
    return 0;
}

static void release_space(void *space) {
    space_release(space);
}

static const space_t *plane_space(surface_kind_t kind) {
    describe_case("kind %d", kind);
    SCRATCH(pool);
    const double knots[4] = {0, 0, 1, 1};
    const nurbs_data_t data = {{1, 1}, {2, 2}, {knots, knots}, VEC(0, 0, 0, 1, 0, 0.3, 0, 1, 0.2, 1, 1, 0.5), NULL};
    patch_t patch;
    if (kind == LEVEL_SET)
        OK(patch_from_level_set(&(implicit_function_t){above_plane, NULL}, VEC(0, 1, 0, 1, -0.13, 0.6), &patch));
    else
        OK(patch_from_nurbs(&pool, &data, &patch));
    implicit_function_t bound = {past_corner, NULL};
    const input_geometry_t input = {.patches = {.items = &patch, .count = 1},
                                    .bounds = {.items = &bound, .count = kind == WHOLE ? 0 : 1},
                                    .joint_tolerance = 1e-4};
    model_t *model;
    OK(model_create(&input, &model));
    patch_mesh_options_t mesh = {.degree = 2, .continuity = 1, .along = {{.elements = 4}, {.elements = 3}}};
    const mesh_options_t options = {.patch_count = 1, .meshes = &mesh, .tangency.method = RM_TANGENT_NODAL};
    space_t *space;
    OK(space_create(&(run_t){.host = &(host_t){0}}, model, &options, &space));
    shared_release(&model->shared);
    at_test_end(release_space, space);
    return space;
}

static rm_status_t check_shapes(void *context, const batch_t *batch) {
    (void)context;
    for (int q = 0; q < batch->count; q++) {
        const mesh_point_t *point = &batch->mesh_points[q];
        shapes_t shapes;
        point->mesh->kind->shapes_with_slopes(point->mesh, point, &shapes);
        double sums[3] = {0};
        for (int i = 0; i < shapes.count; i++)
            vec_add(1, VEC(shapes.value[i], shapes.slope[0][i], shapes.slope[1][i]), sums);
        ALL_NEAR(sums, VEC(1, 0, 0), 3, 1e-12);
    }
    return RM_OK;
}

TEST(each_kind_of_mesh_has_a_partition_of_unity) {
    for (surface_kind_t kind = WHOLE; kind < KINDS; kind++)
        OK(for_quadrature_points(plane_space(kind), 0, check_shapes, NULL));
}

/* A cell's map must give back each of its own Gauss points. */
static void check_cell(const space_t *space, const quadrature_cells_t *cells, const quadrature_cell_t *cell) {
    oriented_point_t points[MAX_GAUSS * MAX_GAUSS];
    cell_points_at(cells, cell, cell->rules, points, NULL);
    for (int q = 0; q < cell_point_count(cell); q++) {
        mesh_point_t expected;
        mesh_point_of_rule(space, 0, &cells->points.items[cell->first + q], &expected);
        ALL_NEAR(points[q].x, expected.point.x, 3, 1e-12);
    }
}

TEST(the_cells_of_each_kind_of_mesh_cover_the_area) {
    for (surface_kind_t kind = WHOLE; kind < KINDS; kind++) {
        const space_t *space = plane_space(kind);
        SCRATCH(pool);
        quadrature_cells_t cells;
        OK(patch_cells(&pool, space, 0, true, &cells));
        double area = 0;
        for (int c = 0; c < cells.cells.count; c++) {
            check_cell(space, &cells, &cells.cells.items[c]);
            area += cells.cells.items[c].measure;
        }
        CLOSE(area, sqrt(1.13) * (kind == WHOLE ? 1 : 0.82), 1e-7);
    }
}

TEST(a_whole_mesh_knows_its_spans_at_a_point) {
    const space_t *space = plane_space(WHOLE);
    const mesh_t *mesh = &space->meshes[0];
    const location_t location = surface_location(mesh_surface(mesh), VEC(0.3, 0.9));
    mesh_point_t point;
    mesh_point_at(space, 0, &location, FIRST_ORDER, &point);
    NEAR(mesh->kind->span_fraction(&point, 0), 0.2, 1e-14);
    NEAR(mesh->kind->span_fraction(&point, 1), 0.7, 1e-14);
    double along_r[3] = {1, 0, 0.3};
    const double span_length = normalise(along_r) / 4;
    const double direction[2] = {dot(along_r, point.point.e[0]), dot(along_r, point.point.e[1])};
    double spans[2];
    NEAR(spans_per_length(&point, direction, spans), span_length, 1e-14);
    ALL_NEAR(spans, VEC(1 / span_length, 0), 2, 1e-13);
    NEAR(mesh->kind->span_along(&point, 0, direction), span_length, 1e-14);

    SCRATCH(pool);
    element_pairs_t pairs = {0};
    OK(mesh->kind->element_pairs(&pool, mesh, &pairs));
    EXPECT(pairs.count == 3 * 3 + 4 * 2);
}
