/* Every solve to a tolerance with a callback comes here, so a patch's points are evaluated row by row, and shared
 * by all of its callbacks. */
#include "adapt/callback_grid.h"

#include <float.h>

/* Of the range. The grid keeps this far off the boundary, where a callback may be infinite or the surface have a
 * pole. */
static const double GRID_INSET = 1e-4;
/* A component is scaled as if it had at least this share of the greatest, as it may be only the noise of a zero. */
static const double LEAST_COMPONENT = 1e-3;
/* Some 2000 points: enough to hide the cost of a call, and few enough to stay in the cache. */
enum { BATCH_ROWS = 14 };

double callback_grid_parameter(const callback_grid_t *grid, int d, double position) {
    return lerp(grid->range.range[d], position / max_int(grid->count[d] - 1, 1));
}

static bool keeps_position(const callback_grid_t *grid, const double position[2]) {
    const double param[2] = {callback_grid_parameter(grid, 0, position[0]),
                             callback_grid_parameter(grid, 1, position[1])};
    return grid->line || keeps_clear_of_lines(grid->patch, param);
}

rm_status_t callback_grid_create(pool_t *pool, int gaps, callback_grid_t *grid) {
    const rect_t rectangle = patch_rectangle(grid->patch);
    for (int d = 0; d < 2; d++) {
        const double *range = grid->line ? grid->line->range : rectangle.range[d];
        grid->count[d] = grid->line && d == 1 ? 1 : gaps + 1;
        grid->range.range[d][0] = lerp(range, GRID_INSET);
        grid->range.range[d][1] = lerp(range, 1 - GRID_INSET);
    }
    NEW(pool, grid->kept, grid->count[0] * grid->count[1]);
    grid->keeps_all = true;
    for (int j = 0; j < grid->count[1]; j++)
        for (int i = 0; i < grid->count[0]; i++) {
            const bool is_kept = keeps_position(grid, (const double[2]){i, j});
            grid->kept[j * grid->count[0] + i] = is_kept;
            grid->keeps_all &= is_kept;
        }
    return RM_OK;
}

static oriented_point_t surface_point(const callback_grid_t *grid, const double param[2], const partials_t *at) {
    oriented_point_t point = {.patch = grid->index, .param = {param[0], param[1]}};
    vec_copy(at->d[D_0], point.x);
    partials_normal(at, point.normal);
    return point;
}

bool callback_grid_point(const callback_grid_t *grid, const double position[2], oriented_point_t *point) {
    const surface_t *surface = &grid->patch->exact;
    const double param[2] = {callback_grid_parameter(grid, 0, position[0]),
                             callback_grid_parameter(grid, 1, position[1])};
    if (grid->line) {
        const location_t location = line_location(surface, grid->line, param[0]);
        line_oriented_point(surface, grid->line, &location, point);
        return true;
    }
    const location_t location = surface_location(surface, param);
    partials_t at;
    surface_eval(surface, &location, 1, &at);
    *point = surface_point(grid, param, &at);
    return keeps_position(grid, position);
}

/* The kept points of some rows, with their numbers in the grid. */
typedef struct {
    basis_values_t *columns; /* the surface's functions along r, at each */
    int count;
    int *numbers;
    oriented_point_t *points;
    double *values;
} row_batch_t;

static void functions_at(const callback_grid_t *grid, int d, int position, basis_values_t *values) {
    const basis_t *basis = &grid->patch->exact.basis[d];
    const double t = callback_grid_parameter(grid, d, position);
    basis_eval(basis, basis_span(basis, t), t, 1, values);
}

static void add_surface_row(const callback_grid_t *grid, int row, row_batch_t *batch) {
    const surface_t *surface = &grid->patch->exact;
    basis_values_t along_s;
    functions_at(grid, 1, row, &along_s);
    slice_t slice;
    const basis_values_t *sliced = NULL;
    for (int i = 0; i < grid->count[0]; i++) {
        const int number = row * grid->count[0] + i;
        if (!grid->kept[number])
            continue;
        if (!sliced || sliced->first != batch->columns[i].first) {
            sliced = &batch->columns[i];
            surface_slice(surface, sliced->first, &along_s, 1, &slice);
        }
        partials_t at;
        surface_eval_slice(surface, &slice, &batch->columns[i], 1, &at);
        const double param[2] = {callback_grid_parameter(grid, 0, i), callback_grid_parameter(grid, 1, row)};
        batch->points[batch->count] = surface_point(grid, param, &at);
        batch->numbers[batch->count++] = number;
    }
}

static void fill_batch(const callback_grid_t *grid, int first_row, row_batch_t *batch) {
    batch->count = 0;
    if (!grid->line) {
        for (int row = first_row; row < min_int(first_row + BATCH_ROWS, grid->count[1]); row++)
            add_surface_row(grid, row, batch);
        return;
    }
    for (int i = 0; i < grid->count[0]; i++) {
        callback_grid_point(grid, (const double[2]){i, 0}, &batch->points[i]);
        batch->numbers[batch->count++] = i;
    }
}

static rm_status_t sample_batch(const callback_grid_t *grid, const row_batch_t *batch,
                                const sampled_callback_t *callback) {
    const int width = callback->width;
    TRY(source_eval(callback->source, callback->name, width, grid->line != NULL, batch->count, batch->points,
                    batch->values));
    for (int i = 0; i < batch->count; i++)
        for (int k = 0; k < width; k++)
            callback->values[batch->numbers[i] * width + k] = batch->values[i * width + k];
    return run_poll(grid->run);
}

static void apply_scale(const sampled_callback_t *callback, int count, double *values) {
    for (int i = 0; i < count; i++)
        for (int k = 0; k < callback->width; k++)
            values[i * callback->width + k] *= callback->scale[k];
}

static void scale_samples(int count, sampled_callback_t *callback) {
    double greatest[MOST_CALLBACK_VALUES] = {0};
    double of_all = DBL_MIN / LEAST_COMPONENT;
    for (int k = 0; k < callback->width; k++) {
        for (int i = 0; i < count; i++)
            greatest[k] = greater(greatest[k], fabs(callback->values[i * callback->width + k]));
        of_all = greater(of_all, greatest[k]);
    }
    for (int k = 0; k < callback->width; k++)
        callback->scale[k] = 1 / greater(greatest[k], LEAST_COMPONENT * of_all);
    apply_scale(callback, count, callback->values);
}

rm_status_t callback_grid_sample(pool_t *pool, const callback_grid_t *grid, int count,
                                 sampled_callback_t *callbacks) {
    const int size = grid->count[0] * grid->count[1];
    const int room = min_int(BATCH_ROWS * grid->count[0], size);
    SCRATCH(scratch);
    row_batch_t batch = {0};
    NEW(&scratch, batch.numbers, room);
    NEW(&scratch, batch.points, room);
    NEW(&scratch, batch.values, room * MOST_CALLBACK_VALUES);
    NEW(&scratch, batch.columns, grid->count[0]);
    if (!grid->line)
        for (int i = 0; i < grid->count[0]; i++)
            functions_at(grid, 0, i, &batch.columns[i]);
    for (int c = 0; c < count; c++)
        NEW(pool, callbacks[c].values, size * callbacks[c].width);
    for (int row = 0; row < grid->count[1]; row += BATCH_ROWS) {
        fill_batch(grid, row, &batch);
        for (int c = 0; c < count; c++)
            TRY(sample_batch(grid, &batch, &callbacks[c]));
    }
    for (int c = 0; c < count; c++)
        scale_samples(size, &callbacks[c]);
    return RM_OK;
}

rm_status_t callback_grid_eval(const callback_grid_t *grid, const sampled_callback_t *callback, int count,
                               const oriented_point_t *points, double *values) {
    TRY(source_eval(callback->source, callback->name, callback->width, grid->line != NULL, count, points, values));
    apply_scale(callback, count, values);
    return run_poll(grid->run);
}
