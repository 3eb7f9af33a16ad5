/* Trimmed regions of the unit square, against their areas and connected components. */
#include "harness.h"

#include "nurbs/gauss.h"
#include "nurbs/validate.h"
#include "trim/clip.h"
#include "trim/cut_cells.h"

static trimmed_region_t clip_square(pool_t *pool, const trim_loops_t *loops, int count,
                                    const plane_field_t *fields) {
    const double knots[4] = {0, 0, 1, 1};
    const nurbs_data_t data = {{1, 1}, {2, 2}, {knots, knots}, VEC(0, 0, 0, 1, 0, 0, 0, 1, 0, 1, 1, 0), NULL};
    surface_t square;
    OK(surface_from_data(pool, &data, &square));
    const rect_t domain = surface_domain(&square);
    trim_loops_t cycles = {0};
    bool whole;
    OK(clip_domain(pool, &domain, loops, count, fields, &cycles, &whole));
    EXPECT(!whole);
    trimmed_region_t region;
    OK(region_create(pool, &square, &cycles, &region));
    return region;
}

static double subcell_integral(const subcell_t *subcell) {
    const gauss_t rule = gauss_rule(12);
    double area = 0;
    for (int j = 0; j < rule.count; j++)
        for (int i = 0; i < rule.count; i++) {
            location_t location;
            area += rule.weight[i] * rule.weight[j] *
                    subcell_location(subcell, rule.point[i], rule.point[j], &location);
        }
    return area;
}

/* Sums the whole cells and the subcells of a grid of 4 x 4. */
static double area_on_grid(pool_t *pool, const trimmed_region_t *region) {
    basis_t grid[2];
    for (int d = 0; d < 2; d++)
        OK(basis_create(pool, 1, 5, VEC(0, 0, 0.25, 0.5, 0.75, 1, 1), &grid[d]));
    subcells_t cut = {0};
    OK(subcells_create(pool, region, grid, &cut));
    double area = 0;
    for (int cell = 0; cell < 16; cell++)
        if (cut.cover[cell] == 1)
            area += 1.0 / 16;
    for (int k = 0; k < cut.subcells.count; k++)
        area += subcell_integral(&cut.subcells.items[k]);
    return area;
}

TEST(a_slanted_slot_parts_the_square_in_two) {
    SCRATCH(pool);
    const loop_data_t data = {1, 5, VEC(0, 0, 1, 2, 3, 4, 4), VEC(0.1, -1, 0.2, -1, 0.8, 2, 0.7, 2, 0.1, -1), NULL};
    trim_loop_t slot = {.hole = true};
    OK(loop_from_data(&pool, &data, &slot));
    const trimmed_region_t region = clip_square(&pool, &(trim_loops_t){.items = &slot, .count = 1}, 0, NULL);
    EXPECT(region.components == 2 && region.edges.count == 8);
    EXPECT(!region_holds(&region, VEC(0.45, 0.5)));
    EXPECT(region_component(&region, VEC(0.1, 0.5)) != region_component(&region, VEC(0.9, 0.5)));
    NEAR(area_on_grid(&pool, &region), 0.9, 1e-13);
}

static rm_status_t round_hole(const void *context, int count, const double *param, double *values) {
    (void)context;
    for (int i = 0; i < count; i++)
        values[i] = 0.09 - pow(param[2 * i] - 0.45, 2) - pow(param[2 * i + 1] - 0.6, 2);
    return RM_OK;
}

TEST(an_implicit_hole_takes_the_area_of_its_disc) {
    SCRATCH(pool);
    const plane_field_t hole = {.fn = round_hole, .domain = {{{0, 1}, {0, 1}}}};
    const trimmed_region_t region = clip_square(&pool, &(trim_loops_t){0}, 1, &hole);
    EXPECT(region.components == 1);
    EXPECT(region_holds(&region, VEC(0.751, 0.6)) && !region_holds(&region, VEC(0.749, 0.6)));
    NEAR(area_on_grid(&pool, &region), 1 - 0.09 * M_PI, 1e-10);
}
