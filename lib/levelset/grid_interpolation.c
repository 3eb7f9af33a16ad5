/* Samples phi and the bounds on blocks of cells, and interpolates them in each cell. */
#include "levelset/grid_interpolation.h"

#include "base/assert.h"
#include "levelset/bound_features.h"

#include <string.h>

/* Each function is shifted by this much of its change over a cell, which is well over rounding. A surface or a
 * boundary that lies on a grid plane then belongs to the cell on one side. */
static const double SHIFT = 1e-9;
/* In shifts. The bounds move by more than phi, each by its own uneven amount, so that no two zero sets coincide. */
static const double BOUND_SHIFT = 2;
static const double BOUND_SHIFT_STEP = 0.37;
/* In shifts: how far inside the box its faces lie, so that they pass through the outermost cells. */
static const double FACE_SHIFT = 4;
/* Of the samples' range: a sample that misses 0 by less may be a shifted surface, or a rounded one. */
static const double NEAR_ZERO = 1e-6;

/* Writes coordinate `axis` of the block's points, which has `samples` different values. */
static void place_samples(const grid_interpolant_t *interpolant, int axis, int samples, grid_block_t *block) {
    const box_t *box = &interpolant->grid->box;
    const double side[2] = {box->low[axis], box->high[axis]};
    const int stride = block->stride[axis];
    for (int i = 0; i < samples; i++) {
        const double x = lerp(side, (double)(block->first_sample[axis] + i) / interpolant->axes[axis].intervals);
        for (int first = i * stride; first < block->count; first += samples * stride)
            for (int n = first; n < first + stride; n++)
                block->x[3 * n + axis] = x;
    }
}

rm_status_t sample_block(pool_t *pool, const grid_interpolant_t *interpolant, const int index[3],
                         grid_block_t *block) {
    const level_set_t *level_set = interpolant->level_set;
    int samples[3];
    *block = (grid_block_t){.count = 1};
    for (int k = 0; k < 3; k++) {
        block->first[k] = BLOCK_CELLS * index[k];
        block->end[k] = min_int(block->first[k] + BLOCK_CELLS, interpolant->grid->size[k]);
        ASSERT(block->first[k] >= 0 && block->first[k] < block->end[k]);
        const stencil_t *first = &interpolant->axes[k].stencils[block->first[k]];
        const stencil_t *last = &interpolant->axes[k].stencils[block->end[k] - 1];
        block->first_sample[k] = first->first;
        samples[k] = last->first + last->count - first->first;
        block->stride[k] = block->count;
        block->count *= samples[k];
    }
    NEW(pool, block->x, 3 * block->count);
    NEW(pool, block->values, (long)block->count * (FIRST_BOUND_POLYNOMIAL + level_set->bound_count));
    for (int k = 0; k < 3; k++)
        place_samples(interpolant, k, samples[k], block);
    return implicit_function_eval(&level_set->phi, "level set", block->count, block->x, block->values);
}

/* The block's functions are numbered as the polynomials of a cell that has all of the user's bounds. */
static double *function_samples(const grid_block_t *block, int function) {
    return block->values + (long)function * block->count;
}

static rm_status_t sample_bounds(const level_set_t *level_set, grid_block_t *block) {
    if (block->has_bounds)
        return RM_OK;
    for (int b = 0; b < level_set->bound_count; b++)
        TRY(implicit_function_eval(&level_set->bounds[b], "bound", block->count, block->x,
                                   function_samples(block, FIRST_BOUND_POLYNOMIAL + b)));
    block->has_bounds = true;
    return RM_OK;
}

/* Writes the shifted polynomial of one of the block's functions in the cell with this index, and its range. */
static void interpolate(const grid_interpolant_t *interpolant, const grid_block_t *block, const int index[3],
                        int function, double *coefficients, double range[2]) {
    const int degree = interpolant->grid->degree;
    const stencil_t *stencils[3];
    const double *samples = function_samples(block, function);
    for (int k = 0; k < 3; k++) {
        stencils[k] = &interpolant->axes[k].stencils[index[k]];
        samples += (stencils[k]->first - block->first_sample[k]) * block->stride[k];
    }
    quasi_apply(degree, stencils, samples, block->stride, coefficients);
    cube_range(degree, coefficients, range);

    const double shifts =
        function == PHI_POLYNOMIAL ? interpolant->sense : BOUND_SHIFT + BOUND_SHIFT_STEP * function;
    const double shift = SHIFT * (range[1] - range[0]) * shifts;
    for (int i = 0; i < cube_size(degree); i++)
        coefficients[i] -= shift;
    range[0] -= shift;
    range[1] -= shift;
}

/* Tells whether the samples of phi in the cell and next to it reach 0. Far from the surface phi may well be
 * singular, and its spline could then swing through 0 where phi does not. */
static bool samples_reach_zero(const grid_interpolant_t *interpolant, const grid_block_t *block,
                               const int index[3]) {
    int first[3], last[3];
    for (int k = 0; k < 3; k++) {
        const int per_cell = interpolant->axes[k].intervals / interpolant->grid->size[k];
        const stencil_t *stencil = &interpolant->axes[k].stencils[index[k]];
        const int before = per_cell * index[k] - 1;
        const int after = per_cell * (index[k] + 1) + 1;
        first[k] = max_int(before, stencil->first) - block->first_sample[k];
        last[k] = min_int(after, stencil->first + stencil->count - 1) - block->first_sample[k];
    }
    double least = HUGE_VAL;
    double most = -HUGE_VAL;
    for (int k = first[2]; k <= last[2]; k++)
        for (int j = first[1]; j <= last[1]; j++)
            for (int i = first[0]; i <= last[0]; i++) {
                const double phi = block->values[i + j * block->stride[1] + k * block->stride[2]];
                least = lesser(least, phi);
                most = greater(most, phi);
            }
    const double miss = greater(least, -most);
    return miss <= NEAR_ZERO * (most - least);
}

/* Writes the polynomial of a face of the box in a cell that lies on it: the distance outwards, in cells. */
static void face_polynomial(int degree, int face, double *coefficients) {
    const int axis = box_face_axis(face);
    int index[3];
    int n = 0;
    for (index[2] = 0; index[2] <= degree; index[2]++)
        for (index[1] = 0; index[1] <= degree; index[1]++)
            for (index[0] = 0; index[0] <= degree; index[0]++) {
                const int steps_inwards = box_face_is_high(face) ? degree - index[axis] : index[axis];
                coefficients[n++] = FACE_SHIFT * SHIFT - (double)steps_inwards / degree;
            }
}

/* Returns where the polynomial of the cell's next bound goes. */
static double *next_polynomial(const background_grid_t *grid, const grid_cell_t *cell) {
    return grid_polynomial(grid, cell, FIRST_BOUND_POLYNOMIAL + cell->bound_count);
}

/* Tells whether the surface may leave the box through a face of the cell. */
static bool may_leave_through(const background_grid_t *grid, const grid_cell_t *cell, int face) {
    const int axis = box_face_axis(face);
    const int outermost = box_face_is_high(face) ? grid->size[axis] - 1 : 0;
    if (cell->index[axis] != outermost)
        return false;
    int offset[3] = {0};
    double on_face[2];
    double in_cell[2];
    offset[axis] = box_face_is_high(face) ? 1 : -1;
    grid_range_towards(grid, cell, PHI_POLYNOMIAL, offset, on_face);
    cube_range(grid->degree, cell->coefficients, in_cell);
    return greater(on_face[0], -on_face[1]) <= NEAR_ZERO * (in_cell[1] - in_cell[0]);
}

static void add_box_faces(const background_grid_t *grid, grid_cell_t *cell) {
    for (int face = 0; face < BOX_FACES; face++) {
        if (!may_leave_through(grid, cell, face))
            continue;
        face_polynomial(grid->degree, face, next_polynomial(grid, cell));
        cell->bounds[cell->bound_count++] = face;
    }
}

/* Adds the user's bounds that pass through the cell. Clears `cut` if one of them trims all of it away. */
static rm_status_t add_bounds(const grid_interpolant_t *interpolant, const grid_block_t *block, grid_cell_t *cell,
                              bool *cut) {
    const background_grid_t *grid = interpolant->grid;
    for (int b = 0; b < interpolant->level_set->bound_count; b++) {
        double range[2];
        interpolate(interpolant, block, cell->index, FIRST_BOUND_POLYNOMIAL + b, next_polynomial(grid, cell),
                    range);
        *cut = range[0] <= 0;
        if (!*cut)
            return RM_OK;
        if (range[1] <= 0)
            continue;
        grid_global(grid, cell, (const double[3]){0.5, 0.5, 0.5}, cell->x);
        CHECK(cell->bound_count < MAX_CELL_BOUNDS, RM_ERROR_GEOMETRY,
              "more than %d bounds and faces of the box pass through the cell at " PLACE, MAX_CELL_BOUNDS,
              XYZ(cell->x));
        cell->bounds[cell->bound_count++] = BOX_FACES + b;
    }
    return RM_OK;
}

/* Looks between the samples of every bound, also of those that seem to miss the cell or to trim it away. */
static rm_status_t probe_all_bounds(const grid_interpolant_t *interpolant, const grid_block_t *block,
                                    const grid_cell_t *cell) {
    const level_set_t *level_set = interpolant->level_set;
    background_grid_t *grid = interpolant->grid;
    const int size = cube_size(grid->degree);
    SCRATCH(scratch);
    grid_cell_t whole = *cell;
    NEW(&scratch, whole.coefficients, (long)size * (FIRST_BOUND_POLYNOMIAL + level_set->bound_count));
    memcpy(whole.coefficients, cell->coefficients, (size_t)size * sizeof *whole.coefficients);
    for (int b = 0; b < level_set->bound_count; b++) {
        const int function = FIRST_BOUND_POLYNOMIAL + b;
        double range[2];
        interpolate(interpolant, block, cell->index, function, grid_polynomial(grid, &whole, function), range);
    }
    return probe_bounds(level_set, grid, &whole);
}

rm_status_t interpolate_cell(const grid_interpolant_t *interpolant, grid_block_t *block, grid_cell_t *cell,
                             bool *cut) {
    ASSERT(cell->bound_count == 0);
    *cut = samples_reach_zero(interpolant, block, cell->index);
    if (!*cut)
        return RM_OK;
    double range[2];
    interpolate(interpolant, block, cell->index, PHI_POLYNOMIAL, cell->coefficients, range);
    *cut = range[0] <= 0 && range[1] > 0;
    if (!*cut)
        return RM_OK;
    TRY(sample_bounds(interpolant->level_set, block));
    if (interpolant->probes_bounds && interpolant->level_set->bound_count > 0)
        TRY(probe_all_bounds(interpolant, block, cell));
    add_box_faces(interpolant->grid, cell);
    return add_bounds(interpolant, block, cell, cut);
}
