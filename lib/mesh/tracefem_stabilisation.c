/* The ghost penalty and the normal derivative's stabilisation on a TraceFEM mesh. */
#include "mesh/tracefem_stabilisation.h"

#include "mesh/tracefem_basis.h"

static location_t location_in_cell(const background_grid_t *grid, int cell) {
    location_t location = {.cell = cell};
    vec_copy(grid->cells.items[cell].x, location.x);
    return location;
}

/* ---- The ghost penalty */

/* Adds a penalty for each row of functions that runs through a cell and the next along an axis. On even knots the
 * jump is a difference of order p + 1, whose factors are binomial coefficients of alternating sign. */
static rm_status_t penalise_face(pool_t *pool, const mesh_t *mesh, int cell, int next, int axis,
                                 ghost_penalties_t *penalties) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const int p = mesh->degree;
    const int stride = cube_stride(p, axis);
    const int *nodes = tracefem_cell_nodes(mesh, cell);
    const int *next_nodes = tracefem_cell_nodes(mesh, next);
    ghost_penalty_t ghost = {.patch = mesh->patch,
                             .location = location_in_cell(grid, cell),
                             .size = grid_spacing(grid),
                             .weight = 1.0 / (p + 1),
                             .count = p + 2};
    ghost.factor[0] = ldexp(1, 1 - p);
    for (int i = 1; i < ghost.count; i++)
        ghost.factor[i] = -ghost.factor[i - 1] * (p + 2 - i) / i;
    for (int slice = 0; slice < mesh->element_functions; slice += stride * (p + 1))
        for (int first = slice; first < slice + stride; first++) {
            for (int i = 0; i <= p; i++)
                ghost.node[i] = nodes[first + i * stride];
            ghost.node[p + 1] = next_nodes[first + p * stride];
            PUSH(pool, *penalties, ghost);
        }
    return RM_OK;
}

/* Away from the boundary, the normal derivative's stabilisation carries the surface into every cell. */
static bool is_sliver(const background_grid_t *grid, int index) {
    const grid_cell_t *cell = &grid->cells.items[index];
    return cell->bound_count > 0 && cell->area < SLIVER_COVER * grid_spacing(grid) * grid_spacing(grid);
}

rm_status_t tracefem_ghost_penalties(pool_t *pool, const mesh_t *mesh, ghost_penalties_t *penalties) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    for (int cell = 0; cell < grid->cells.count; cell++)
        for (int axis = 0; axis < 3; axis++) {
            const int next = tracefem_next_cell(grid, cell, axis);
            if (next >= 0 && (is_sliver(grid, cell) || is_sliver(grid, next)))
                TRY(penalise_face(pool, mesh, cell, next, axis, penalties));
        }
    return RM_OK;
}

/* ---- The normal derivative */

/* Adds weight dN_i/dn dN_j/dn at one Gauss point of the cell, for j <= i. */
static void add_point_products(const mesh_t *mesh, int cell, const int index[3], double *products) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    const double *weights = tracefem_of(mesh)->rule.weight;
    const double weight = weights[index[0]] * weights[index[1]] * weights[index[2]] * grid->h[0] * grid->h[1] *
                          grid->h[2] / grid_spacing(grid);
    const location_t location = tracefem_gauss_location(mesh, cell, index);
    double normal[1][3];
    grid_gradient(grid, &grid->cells.items[cell], 0, location.x, normal[0]);
    normalise(normal[0]);
    shapes_t shapes;
    tracefem_shapes_along(mesh, &location, 1, (const double(*)[3])normal, &shapes);
    const int size = shapes.count;
    for (int i = 0; i < size; i++) {
        const double weighted = weight * shapes.slope[0][i];
        for (int j = 0; j <= i; j++)
            products[i * size + j] += weighted * shapes.slope[0][j];
    }
}

location_t tracefem_normal_derivative_products(const mesh_t *mesh, int cell, double *products) {
    const int n = tracefem_of(mesh)->rule.count;
    const int size = mesh->element_functions;
    for (int i = 0; i < size * size; i++)
        products[i] = 0;
    for (int k = 0; k < n; k++)
        for (int j = 0; j < n; j++)
            for (int i = 0; i < n; i++)
                add_point_products(mesh, cell, (const int[3]){i, j, k}, products);
    return location_in_cell(&tracefem_of(mesh)->grid, cell);
}
