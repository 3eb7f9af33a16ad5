/* Each group of a cell's quadrature points spans a smooth subcell, which serves for searches and for pictures. */
#include "tracefem/tracefem_subcells.h"

#include "levelset/saye_subdivide.h"
#include "tessellation/level_set_cells.h"
#include "tracefem/tracefem_basis.h"

/* Across a cell, in a picture: enough for the fields' curvature within it to show. */
enum { LEAST_PICTURE_CELLS = 3 };
/* In cells: how far the polynomial of a subcell may stray. A longer step back from an implicit trim means that the
 * trim all but touches the surface, and has no direction on it. */
static const double MOST_INTERPOLATION_ERROR = 0.1;

/* ---- Subcells */

/* One group of a cell's quadrature points. The polynomial through them maps the unit square onto the subcell. */
typedef struct {
    int cell;
    const weighted_t *points;
} tracefem_subcell_t;

rm_status_t tracefem_subcells(pool_t *pool, const mesh_t *mesh, mesh_subcells_t *list) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const int group = grid->gauss.count * grid->gauss.count;
    for (int cell = 0; cell < grid->cells.count; cell++) {
        weighted_list_t points = {0};
        TRY(integrate_cell(
            &(integral_t){pool, grid, &grid->cells.items[cell], WHOLE_SURFACE, &grid->gauss, &points}));
        tracefem_subcell_t *own;
        NEW(pool, own, points.count / group);
        for (int k = 0; k < points.count / group; k++) {
            own[k] = (tracefem_subcell_t){cell, points.items + k * group};
            PUSH(pool, *list, &own[k]);
        }
    }
    return RM_OK;
}

/* Takes one Newton step onto the surface, and then one along it back from each implicit trim that x has passed. */
static void step_onto_surface(const background_grid_t *grid, const grid_cell_t *cell, double x[3]) {
    bernstein_partials_t phi;
    double normal[3];
    grid_eval(grid, cell, PHI_POLYNOMIAL, x, 1, &phi);
    cube_gradient(&phi, normal);
    const double slope = normalise(normal);
    vec_add(-phi.d[0][0][0] / slope, normal, x);
    for (int b = 0; b < cell->bound_count; b++) {
        const double excess = grid_value(grid, cell, FIRST_BOUND_POLYNOMIAL + b, x);
        if (cell->bounds[b] < BOX_FACES || excess <= 0)
            continue;
        double outwards[3];
        grid_gradient(grid, cell, FIRST_BOUND_POLYNOMIAL + b, x, outwards);
        project(normal, outwards);
        const double rise = normalise(outwards);
        if (excess < MOST_INTERPOLATION_ERROR * grid_spacing(grid) * rise)
            vec_add(-excess / rise, outwards, x);
    }
}

location_t tracefem_subcell_location(const mesh_t *mesh, const void *subcell, const double at[2]) {
    const tracefem_subcell_t *own = subcell;
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const int n = grid->gauss.count;
    double factors[2][MAX_GAUSS], unused_slopes[MAX_GAUSS];
    for (int d = 0; d < 2; d++)
        gauss_lagrange(&grid->gauss, at[d], factors[d], unused_slopes);
    location_t location = {.cell = own->cell};
    for (int j = 0; j < n; j++)
        for (int i = 0; i < n; i++)
            vec_add(factors[0][i] * factors[1][j], own->points[j * n + i].x, location.x);
    step_onto_surface(grid, &grid->cells.items[own->cell], location.x);
    for (int k = 0; k < 3; k++)
        location.x[k] = clamp(location.x[k], grid->box.low[k], grid->box.high[k]);
    return location;
}

/* ---- Pictures */

rm_status_t tracefem_tessellate(pool_t *pool, const mesh_t *mesh, tessellation_t *tessellation) {
    return tessellate_level_set(pool, mesh->patch, &tracefem_of(mesh)->grid, LEAST_PICTURE_CELLS, tessellation);
}
