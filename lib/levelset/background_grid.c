/* Coordinates, polynomials and point location on the background grid. */
#include "levelset/background_grid.h"

#include "base/assert.h"

/* In cells: a side that passes a whole number by less does so by rounding, and gets no further cell. */
static const double COUNT_ROUNDING = 1e-6;
/* Steps of at most half a cell reach the surface from any neighbouring cell, with some left to converge. */
enum { MOST_NEWTON_STEPS = 12 };
/* In cells. Newton's method converges quadratically, so after such a step the error is rounding. */
static const double LAST_NEWTON_STEP = 1e-7;
/* Keeps a gradient of 0 out of a division. */
static const double LEAST_GRADIENT = 1e-300;
/* In cells: how far outside its cell a point may lie, as the polynomials of neighbours differ a little. */
static const double CELL_MARGIN = 0.01;
/* In cells: covers the hair by which the polynomial of a face lies inside the box. */
static const double FACE_MARGIN = 1e-7;

const int LATER_OFFSETS[LATER_NEIGHBOURS][3] = {{1, 0, 0},  {0, 1, 0},  {0, 0, 1},  {1, 1, 0},  {-1, 1, 0},
                                                {1, 0, 1},  {-1, 0, 1}, {0, 1, 1},  {0, -1, 1}, {1, 1, 1},
                                                {-1, 1, 1}, {1, -1, 1}, {-1, -1, 1}};

int whole_cells(double cells) {
    return max_int(1, (int)ceil(cells - COUNT_ROUNDING));
}

void cubic_cells(const box_t *box, int cells, int size[3]) {
    double sides[3];
    vec_sub(box->high, box->low, sides);
    const double longest = greater(sides[0], greater(sides[1], sides[2]));
    for (int k = 0; k < 3; k++)
        size[k] = whole_cells(cells * sides[k] / longest);
}

void grid_coordinates(const background_grid_t *grid, const double x[3], double t[3]) {
    for (int k = 0; k < 3; k++)
        t[k] = (x[k] - grid->box.low[k]) / grid->h[k];
}

void grid_local(const background_grid_t *grid, const grid_cell_t *cell, const double x[3], double t[3]) {
    grid_coordinates(grid, x, t);
    for (int k = 0; k < 3; k++)
        t[k] -= cell->index[k];
}

void grid_global(const background_grid_t *grid, const grid_cell_t *cell, const double t[3], double x[3]) {
    for (int k = 0; k < 3; k++)
        x[k] = grid->box.low[k] + (cell->index[k] + t[k]) * grid->h[k];
}

void grid_eval(const background_grid_t *grid, const grid_cell_t *cell, int polynomial, const double x[3], int order,
               bernstein_partials_t *partials) {
    ASSERT(order >= 0 && order <= MAX_DERIVATIVE);
    basis_values_t along[3];
    double t[3];
    grid_local(grid, cell, x, t);
    for (int k = 0; k < 3; k++) {
        bernstein_values(grid->degree, t[k], order, &along[k]);
        basis_values_stretch(grid->degree, order, grid->h[k], &along[k]);
    }
    cube_eval(grid->degree, grid_polynomial(grid, cell, polynomial), along, order, partials);
}

double grid_value(const background_grid_t *grid, const grid_cell_t *cell, int polynomial, const double x[3]) {
    bernstein_partials_t partials;
    grid_eval(grid, cell, polynomial, x, 0, &partials);
    return partials.d[0][0][0];
}

void grid_gradient(const background_grid_t *grid, const grid_cell_t *cell, int polynomial, const double x[3],
                   double gradient[3]) {
    bernstein_partials_t partials;
    grid_eval(grid, cell, polynomial, x, 1, &partials);
    cube_gradient(&partials, gradient);
}

/* A Bernstein polynomial has its own coefficients on each face, edge and corner. */
void grid_range_towards(const background_grid_t *grid, const grid_cell_t *cell, int polynomial, const int offset[3],
                        double range[2]) {
    const int order = grid->degree + 1;
    const double *coefficients = grid_polynomial(grid, cell, polynomial);
    index_range_t along[3];
    for (int axis = 0; axis < 3; axis++)
        along[axis] = (index_range_t){offset[axis] > 0 ? order - 1 : 0, offset[axis] < 0 ? 1 : order};
    range[0] = HUGE_VAL;
    range[1] = -HUGE_VAL;
    for (int k = along[2].first; k < along[2].end; k++)
        for (int j = along[1].first; j < along[1].end; j++)
            for (int i = along[0].first; i < along[0].end; i++) {
                const double coefficient = coefficients[(k * order + j) * order + i];
                range[0] = lesser(range[0], coefficient);
                range[1] = greater(range[1], coefficient);
            }
}

bool grid_is_trimmed_towards(const background_grid_t *grid, const grid_cell_t *cell, const int offset[3]) {
    for (int b = 0; b < cell->bound_count; b++) {
        double range[2];
        grid_range_towards(grid, cell, FIRST_BOUND_POLYNOMIAL + b, offset, range);
        if (cell->bounds[b] >= BOX_FACES && range[0] > 0)
            return true;
    }
    return false;
}

int grid_linked_cell(const background_grid_t *grid, int cell, const int offset[3]) {
    const grid_cell_t *own = &grid->cells.items[cell];
    const int index[3] = {own->index[0] + offset[0], own->index[1] + offset[1], own->index[2] + offset[2]};
    const int other = grid_hash_find(&grid->table, index);
    return other >= 0 && grid_is_trimmed_towards(grid, own, offset) ? -1 : other;
}

bool grid_keeps(const background_grid_t *grid, const location_t *location) {
    static const box_t unit_cube = {{0, 0, 0}, {1, 1, 1}};
    const grid_cell_t *cell = &grid->cells.items[location->cell];
    double t[3];
    grid_local(grid, cell, location->x, t);
    if (!(box_distance(&unit_cube, t) < CELL_MARGIN))
        return false;
    for (int b = 0; b < cell->bound_count; b++) {
        const double margin = cell->bounds[b] < BOX_FACES ? FACE_MARGIN : 0;
        if (grid_value(grid, cell, FIRST_BOUND_POLYNOMIAL + b, location->x) > margin)
            return false;
    }
    return true;
}

int grid_cells_around(const background_grid_t *grid, const int index[3], int cells[CELL_NEIGHBOURHOOD]) {
    int count = 0;
    for (int k = index[2] - 1; k <= index[2] + 1; k++)
        for (int j = index[1] - 1; j <= index[1] + 1; j++)
            for (int i = index[0] - 1; i <= index[0] + 1; i++) {
                const int cell = grid_hash_find(&grid->table, (const int[3]){i, j, k});
                if (cell >= 0)
                    cells[count++] = cell;
            }
    return count;
}

/* Returns the cut cell around `index` that is nearest to the grid coordinates t, or -1. */
static int nearest_neighbour(const background_grid_t *grid, const int index[3], const double t[3]) {
    int neighbours[CELL_NEIGHBOURHOOD];
    const int count = grid_cells_around(grid, index, neighbours);
    int nearest = -1;
    double least = HUGE_VAL;
    for (int n = 0; n < count; n++) {
        const int *low = grid->cells.items[neighbours[n]].index;
        const box_t cube = {{low[0], low[1], low[2]}, {low[0] + 1, low[1] + 1, low[2] + 1}};
        const double away = box_distance(&cube, t);
        if (away < least) {
            least = away;
            nearest = neighbours[n];
        }
    }
    return nearest;
}

int grid_cell_near(const background_grid_t *grid, const double x[3]) {
    double t[3];
    int index[3];
    grid_coordinates(grid, x, t);
    for (int k = 0; k < 3; k++) {
        const bool near_box = t[k] > -1 && t[k] < grid->size[k] + 1;
        if (!near_box)
            return -1;
        index[k] = (int)clamp(floor(t[k]), 0, grid->size[k] - 1);
    }
    const int cell = grid_hash_find(&grid->table, index);
    return cell >= 0 ? cell : nearest_neighbour(grid, index, t);
}

/* Returns x if a cut cell is near it, and otherwise the nearest of the cells' own points. */
static location_t starting_location(const background_grid_t *grid, const double x[3]) {
    location_t location = {.x = {x[0], x[1], x[2]}, .cell = grid_cell_near(grid, x)};
    if (location.cell >= 0)
        return location;
    const grid_cell_t *cells = grid->cells.items;
    location.cell = 0;
    for (int c = 1; c < grid->cells.count; c++)
        if (distance(cells[c].x, x) < distance(cells[location.cell].x, x))
            location.cell = c;
    vec_copy(cells[location.cell].x, location.x);
    return location;
}

/* Newton's method: x <- x - n phi / |grad phi|. */
location_t grid_location(const background_grid_t *grid, const double x[3]) {
    ASSERT(grid->cells.count > 0);
    const double h = grid_spacing(grid);
    location_t location = starting_location(grid, x);
    for (int step = 0; step < MOST_NEWTON_STEPS; step++) {
        bernstein_partials_t phi;
        double n[3];
        grid_eval(grid, &grid->cells.items[location.cell], PHI_POLYNOMIAL, location.x, 1, &phi);
        cube_gradient(&phi, n);
        const double slope = greater(normalise(n), LEAST_GRADIENT);
        const double height = clamp(phi.d[0][0][0] / slope, -h / 2, h / 2);
        vec_add(-height, n, location.x);
        const int cell = grid_cell_near(grid, location.x);
        if (cell >= 0)
            location.cell = cell;
        if (fabs(height) < LAST_NEWTON_STEP * h)
            break;
    }
    return location;
}
