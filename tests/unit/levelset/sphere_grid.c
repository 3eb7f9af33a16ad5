/* The coarse grid of a zone of the unit sphere, against its area, rims and closest points. */
#include "harness.h"

#include "levelset/coarse_grid.h"
#include "levelset/grid_closest_point.h"

static int unit_sphere(void *context, int count, const double *x, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = dot(x + 3 * i, x + 3 * i) - 1;
    return 0;
}

/* The box keeps it from z = 0 to 0.6. */
TEST(the_coarse_grid_of_a_spherical_zone_has_its_measures) {
    SCRATCH(pool);
    const level_set_t zone = {.phi = {unit_sphere, NULL}, .box = {{-1.2, -1.3, 0}, {1.3, 1.2, 0.6}}};
    background_grid_t grid = {0};
    double sense;
    OK(coarse_grid_of_level_set(&pool, &zone, &grid, &sense));
    EXPECT(grid.pieces == 1);
    double area = 0;
    for (int c = 0; c < grid.cells.count; c++)
        area += grid.cells.items[c].area;
    CLOSE(area, 2 * M_PI * 0.6, 1e-6);
    double length = 0;
    for (int s = 0; s < grid.boundary_segments.count; s++)
        for (int q = 0; q < grid.gauss.count; q++)
            length += grid.boundary_segments.items[s].weight[q];
    CLOSE(length, 2 * M_PI * (1 + 0.8), 1e-6);

    const location_t on_radius = grid_nearest(&grid, VEC(1, 1, 0.5));
    ALL_NEAR(on_radius.x, VEC(2.0 / 3, 2.0 / 3, 1.0 / 3), 3, 1e-6);
    const location_t on_rim = grid_nearest(&grid, VEC(0.3, 0.4, 1));
    /* The rim is a polynomial between its Gauss points, and the distance hardly changes along it. */
    NEAR(distance(on_rim.x, VEC(0.3, 0.4, 1)), 0.5, 1e-6);
    ALL_NEAR(on_rim.x, VEC(0.48, 0.64, 0.6), 3, 1e-4);
}
