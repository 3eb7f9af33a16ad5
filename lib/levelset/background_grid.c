#include "levelset/background_grid.h"

void grid_dimensions(const box_t *box, int cells, background_grid_t *trace) {
    double sides[3];
    vec_sub(box->high, box->low, sides);
    trace->box = *box;
    for (int k = 0; k < 3; k++) {
        trace->size[k] =
            max_int(1, (int)ceil(cells * sides[k] / greater(sides[0], greater(sides[1], sides[2])) - 1e-6));
        trace->h[k] = sides[k] / trace->size[k];
    }
}

void grid_local(const background_grid_t *trace, const grid_cell_t *cell, const double x[3], double t[3]) {
    for (int k = 0; k < 3; k++)
        t[k] = (x[k] - trace->box.low[k]) / trace->h[k] - cell->index[k];
}

void grid_global(const background_grid_t *trace, const grid_cell_t *cell, const double t[3], double x[3]) {
    for (int k = 0; k < 3; k++)
        x[k] = trace->box.low[k] + (cell->index[k] + t[k]) * trace->h[k];
}

void grid_eval(const background_grid_t *trace, const grid_cell_t *cell, int which, const double x[3], int order,
               bernstein_partials_t *partials) {
    basis_values_t along[3];
    double t[3];
    grid_local(trace, cell, x, t);
    for (int k = 0; k < 3; k++) {
        bernstein_values(trace->degree, t[k], order, &along[k]);
        basis_values_stretch(trace->degree, order, trace->h[k], &along[k]);
    }
    cube_eval(trace->degree, cell->coefficients + which * cube_size(trace->degree), along, order, partials);
}

void grid_gradient(const background_grid_t *trace, const grid_cell_t *cell, int which, const double x[3],
                   double gradient[3]) {
    bernstein_partials_t at;
    grid_eval(trace, cell, which, x, 1, &at);
    cube_gradient(&at, gradient);
}

int grid_cell_near(const background_grid_t *trace, const double x[3]) {
    double t[3], least = HUGE_VAL;
    int own[3];
    grid_local(trace, &(grid_cell_t){.index = {0}}, x, t);
    for (int k = 0; k < 3; k++) {
        if (!(t[k] > -1 && t[k] < trace->size[k] + 1))
            return -1;
        own[k] = (int)clamp(floor(t[k]), 0, trace->size[k] - 1);
    }
    const int found = grid_hash_find(&trace->table, own);
    int best = found;
    for (int n = 0; n < 27 && found < 0; n++) {
        const int index[3] = {own[0] + n % 3 - 1, own[1] + n / 3 % 3 - 1, own[2] + n / 9 - 1},
                  cell = grid_hash_find(&trace->table, index);
        const box_t box = {{index[0], index[1], index[2]}, {index[0] + 1, index[1] + 1, index[2] + 1}};
        if (cell >= 0 && box_distance(&box, t) < least) {
            least = box_distance(&box, t);
            best = cell;
        }
    }
    return best;
}

location_t grid_location(const background_grid_t *trace, const double x[3]) {
    enum { MOST_STEPS = 12 };
    const double h = grid_spacing(trace);
    location_t location = {.x = {x[0], x[1], x[2]}, .cell = grid_cell_near(trace, x)};
    if (location.cell < 0) {
        location.cell = 0;
        for (int c = 1; c < trace->cells.count; c++)
            if (distance(trace->cells.items[c].x, x) < distance(trace->cells.items[location.cell].x, x))
                location.cell = c;
        vec_copy(trace->cells.items[location.cell].x, location.x);
    }
    for (int step = 0; step < MOST_STEPS; step++) {
        bernstein_partials_t phi;
        double n[3];
        grid_eval(trace, &trace->cells.items[location.cell], 0, location.x, 1, &phi);
        cube_gradient(&phi, n);
        const double height = clamp(phi.d[0][0][0] / greater(normalise(n), 1e-300), -h / 2, h / 2);
        vec_add(-height, n, location.x);
        const int cell = grid_cell_near(trace, location.x);
        location.cell = cell >= 0 ? cell : location.cell;
        if (fabs(height) < 1e-7 * h)
            break;
    }
    return location;
}
