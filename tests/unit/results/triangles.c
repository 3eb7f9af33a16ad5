/* The surface as triangles, and the file of a geometry. */
#include "shells.h"

#include "base/vec.h"

#include <stdlib.h>
#include <unistd.h>

typedef struct {
    int counts[2];
    double (*x)[3], (*normal)[3], (*param)[2];
    int *patch, (*corner)[3];
} surface_triangles_t;

static void *buffer(int count, size_t size) {
    void *block = calloc((size_t)count, size);
    EXPECT(block);
    at_test_end(free, block);
    return block;
}

static surface_triangles_t triangles_of(const rm_solution_t *solution) {
    surface_triangles_t made = {0};
    OK(rm_solution_triangles(solution, RM_FIELD_POSITION, made.counts, NULL, NULL, NULL, NULL));
    made.x = buffer(made.counts[0], sizeof *made.x);
    made.normal = buffer(made.counts[0], sizeof *made.normal);
    made.param = buffer(made.counts[0], sizeof *made.param);
    made.patch = buffer(made.counts[0], sizeof *made.patch);
    made.corner = buffer(made.counts[1], sizeof *made.corner);
    OK(rm_solution_triangles(solution, RM_FIELD_POSITION, made.counts, made.x[0], made.patch, made.param[0],
                             made.corner[0]));
    OK(rm_solution_triangles(solution, RM_FIELD_NORMAL, made.counts, made.normal[0], NULL, NULL, NULL));
    return made;
}

/* Returns the area of the triangles, each of which must face the normal at all its corners. */
static double facing_area(const surface_triangles_t *surface) {
    double sum = 0;
    for (int t = 0; t < surface->counts[1]; t++) {
        const int *corner = surface->corner[t];
        double sides[2][3], area[3];
        for (int k = 0; k < 3; k++)
            EXPECT(corner[k] >= 0 && corner[k] < surface->counts[0]);
        vec_sub(surface->x[corner[1]], surface->x[corner[0]], sides[0]);
        vec_sub(surface->x[corner[2]], surface->x[corner[0]], sides[1]);
        cross(sides[0], sides[1], area);
        for (int k = 0; k < 3; k++)
            EXPECT(dot(area, surface->normal[corner[k]]) > 0);
        sum += norm(area) / 2;
    }
    return sum;
}

/* On a foundation alone, a uniform load moves every point alike, by 1/2. */
static const rm_solution_t *sinking(const rm_geometry_t *geometry, int elements) {
    rm_problem_t *problem = new_problem(geometry, 1, 0.3, 0.1);
    OK(rm_problem_add_foundation(problem, RM_ALL, 2, 2));
    OK(rm_problem_add_load(problem, RM_LOAD_AREA_FORCE, RM_ALL, VEC(0, 0, -1)));
    return solve_on(problem, 2, elements, elements);
}

static double round_hole(const double x[3]) {
    return 0.09 - (x[0] - 1) * (x[0] - 1) - (x[1] - 0.5) * (x[1] - 0.5);
}

static double unit_ball(const double x[3]) {
    return dot(x, x) - 1;
}

static double above_latitude(const double x[3]) {
    return 0.2 - x[2];
}

TEST(triangles_cover_a_pole_and_face_its_normal) {
    const spline_t cap = sphere_zone(2, 0, 90 * DEGREES, 0, 90 * DEGREES);
    const surface_triangles_t surface = triangles_of(sinking(spline_geometry(cap), 3));
    CLOSE(facing_area(&surface), 2 * M_PI, 1e-3);
}

TEST(triangles_leave_a_hole_open_and_have_their_parameters) {
    rm_geometry_t *geometry = spline_geometry(rectangle(2, 1));
    add_bound(geometry, round_hole);
    const surface_triangles_t surface = triangles_of(sinking(geometry, 3));
    CLOSE(facing_area(&surface), 2 - 0.09 * M_PI, 1e-3);
    for (int i = 0; i < surface.counts[0]; i++) {
        EXPECT(round_hole(surface.x[i]) < 1e-6);
        ALL_NEAR(surface.x[i], VEC(2 * surface.param[i][0], surface.param[i][1], 0), 3, 1e-12);
    }
}

TEST(triangles_cover_a_level_set) {
    rm_geometry_t *geometry = level_geometry(VEC(-1.2, 1.2, -1.2, 1.2, 0, 1.2), unit_ball);
    add_bound(geometry, above_latitude);
    const surface_triangles_t surface = triangles_of(sinking(geometry, 6));
    CLOSE(facing_area(&surface), 2 * M_PI * 0.8, 2e-3);
    for (int i = 0; i < surface.counts[0]; i++)
        EXPECT(surface.param[i][0] == 0 && surface.param[i][1] == 0 && fabs(unit_ball(surface.x[i])) < 1e-5);
}

TEST(each_side_of_a_joint_has_its_own_points_and_values) {
    rm_geometry_t *geometry = spline_geometry(rectangle(2, 1));
    const spline_t wall = parallelogram(VEC(2, 0, 0), VEC(0, 0, 1), VEC(0, 1, 0));
    OK(add_spline(geometry, &wall));
    const surface_triangles_t surface = triangles_of(sinking(geometry, 2));
    CLOSE(facing_area(&surface), 3, 1e-12);
    for (int i = 0; i < surface.counts[0]; i++) {
        EXPECT(i == 0 || surface.patch[i] >= surface.patch[i - 1]);
        ALL_NEAR(surface.normal[i], surface.patch[i] == 0 ? VEC(0, 0, 1) : VEC(-1, 0, 0), 3, 1e-12);
    }
}

TEST(triangles_refuse_too_little_room_and_missing_fields) {
    const rm_solution_t *solution = sinking(spline_geometry(rectangle(20, 1)), 2);
    const surface_triangles_t surface = triangles_of(solution);
    int counts[2] = {surface.counts[0] - 1, surface.counts[1] - 1};
    FAILS(rm_solution_triangles(solution, RM_FIELD_POSITION, counts, NULL, surface.patch, NULL, NULL),
          RM_ERROR_ARGUMENT, "points, but there are");
    FAILS(rm_solution_triangles(solution, RM_FIELD_POSITION, counts, NULL, NULL, NULL, surface.corner[0]),
          RM_ERROR_ARGUMENT, "triangles, but there are");
    EXPECT(counts[0] == surface.counts[0] - 1 && counts[1] == surface.counts[1] - 1);
    counts[0] = surface.counts[0];
    FAILS(rm_solution_triangles(solution, RM_FIELD_ERROR_INDICATOR, counts, surface.x[0], NULL, NULL, NULL),
          RM_ERROR_UNSUPPORTED, "indicator");
    FAILS(rm_solution_triangles(solution, (rm_field_t)-1, counts, NULL, NULL, NULL, NULL), RM_ERROR_ARGUMENT,
          "rm_field_t");
    FAILS(rm_solution_triangles(solution, RM_FIELD_POSITION, NULL, NULL, NULL, NULL, NULL), RM_ERROR_ARGUMENT,
          "counts");
}

static int failing_tag(void *context, const rm_points_t *at, int *tags) {
    (void)context;
    (void)at;
    (void)tags;
    return 7;
}

TEST(a_geometry_that_cannot_be_drawn_leaves_no_file) {
    const char *path = scratch_path("geometry.vtu");
    FAILS(rm_geometry_write_vtk(new_geometry(), path), RM_ERROR_ARGUMENT, "no patch");
    rm_geometry_t *geometry = spline_geometry(rectangle(20, 1));
    FAILS(rm_geometry_write_vtk(geometry, NULL), RM_ERROR_ARGUMENT, "path");
    FAILS(rm_geometry_write_vtk(geometry, scratch_path("missing/geometry.vtu")), RM_ERROR_FILE, "No such file");
    OK(rm_geometry_tag_boundary(geometry, failing_tag, NULL));
    FAILS(rm_geometry_write_vtk(geometry, path), RM_ERROR_CALLBACK, "returned 7");
    EXPECT(access(path, F_OK) != 0);
}
