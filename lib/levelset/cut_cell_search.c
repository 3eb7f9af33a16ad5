/* Finding the cells that a level set cuts, block by block from known points of it, with their quadrature. */
#include "levelset/cut_cell_search.h"
#include "base/union_find.h"
#include "levelset/background_grid.h"
#include "levelset/bound_features.h"
#include "levelset/saye_subdivide.h"
#include "nurbs/quasi_interpolant.h"

#include <string.h>

enum { BLOCK = 4 }; /* cells each way that share one call of the callbacks */

/* Each function is shifted by this much of its change over a cell. A surface or a boundary that lies on a grid
 * plane then belongs to the cell on one side, whatever the rounding. Less area than SPECK, in cells, is none. */
static const double SHIFT = 1e-9, SPECK = 1e-7;

typedef struct {
    pool_t *pool, *scratch;
    const level_set_t *level_set;
    const grid_request_t *request;
    background_grid_t *trace;
    quasi_axis_t axes[3];
    grid_hash_t seen;
    int_list_t queue; /* blocks, 3 indices each */
    weighted_list_t points;
    double *work; /* a cell's coefficients */
} search_t;

typedef struct {
    int first[3], end[3]; /* cells */
    int first_sample[3], stride[3], count;
    double *x, *values; /* of phi, and then of each bound */
    bool has_bounds;
} block_t;

static rm_status_t visit(search_t *search, const int cell[3]) {
    const int block[3] = {cell[0] / BLOCK, cell[1] / BLOCK, cell[2] / BLOCK};
    for (int k = 0; k < 3; k++)
        if (cell[k] < 0 || cell[k] >= search->trace->size[k])
            return RM_OK;
    if (grid_hash_find(&search->seen, block) >= 0)
        return RM_OK;
    for (int k = 0; k < 3; k++)
        PUSH(search->scratch, search->queue, block[k]);
    return grid_hash_add(search->scratch, &search->seen, block, 0);
}

static rm_status_t visit_around(search_t *search, const int cell[3]) {
    for (int n = 0; n < 8; n++)
        TRY(visit(search,
                  (const int[3]){max_int(0, min_int(cell[0] + (n & 1 ? 1 : -1), search->trace->size[0] - 1)),
                                 max_int(0, min_int(cell[1] + (n & 2 ? 1 : -1), search->trace->size[1] - 1)),
                                 max_int(0, min_int(cell[2] + (n & 4 ? 1 : -1), search->trace->size[2] - 1))}));
    return RM_OK;
}

static rm_status_t sample_block(pool_t *pool, const search_t *search, const int index[3], block_t *block) {
    const box_t *box = &search->trace->box;
    int samples[3];
    *block = (block_t){.count = 1};
    for (int k = 0; k < 3; k++) {
        block->first[k] = BLOCK * index[k];
        block->end[k] = min_int(block->first[k] + BLOCK, search->trace->size[k]);
        const stencil_t *last = &search->axes[k].stencils[block->end[k] - 1];
        block->first_sample[k] = search->axes[k].stencils[block->first[k]].first;
        samples[k] = last->first + last->count - block->first_sample[k];
        block->stride[k] = block->count;
        block->count *= samples[k];
    }
    NEW(pool, block->x, 3 * block->count);
    NEW(pool, block->values, (long)block->count * (1 + search->level_set->bound_count));
    for (int k = 0; k < 3; k++)
        for (int i = 0; i < samples[k]; i++) {
            const double x = lerp((const double[2]){box->low[k], box->high[k]},
                                  (double)(block->first_sample[k] + i) / search->axes[k].intervals);
            for (int outer = i * block->stride[k]; outer < block->count; outer += samples[k] * block->stride[k])
                for (int n = outer; n < outer + block->stride[k]; n++)
                    block->x[3 * n + k] = x;
        }
    return implicit_function_eval(&search->level_set->phi, "level set", block->count, block->x, block->values);
}

/* Interpolates function `which` of the block, and shifts it. Writes its range. */
static void interpolate(const search_t *search, const block_t *block, const int index[3], int which,
                        double *coefficients, double range[2]) {
    const stencil_t *stencils[3];
    const double *samples = block->values + (long)which * block->count;
    const int degree = search->trace->degree;
    for (int k = 0; k < 3; k++) {
        stencils[k] = &search->axes[k].stencils[index[k]];
        samples += (stencils[k]->first - block->first_sample[k]) * block->stride[k];
    }
    quasi_apply(degree, stencils, samples, block->stride, coefficients);
    cube_range(degree, coefficients, range);
    const double shift = SHIFT * (range[1] - range[0]) * (which == 0 ? search->request->sense : 2 + 0.37 * which);
    for (int i = 0; i < cube_size(degree); i++)
        coefficients[i] -= shift;
    range[0] -= shift;
    range[1] -= shift;
}

/* Whether the samples in the cell and next to it reach 0. Far from the surface phi may well be singular, and its
 * spline could then swing through 0 where phi does not. */
static bool samples_reach_zero(const search_t *search, const block_t *block, const int index[3]) {
    int range[3][2];
    for (int k = 0; k < 3; k++) {
        const int intervals = search->axes[k].intervals, per_cell = intervals / search->trace->size[k];
        const stencil_t *stencil = &search->axes[k].stencils[index[k]];
        range[k][0] = max_int(per_cell * index[k] - 1, stencil->first) - block->first_sample[k];
        range[k][1] =
            min_int(per_cell * (index[k] + 1) + 1, stencil->first + stencil->count - 1) - block->first_sample[k];
    }
    double least = HUGE_VAL, most = -HUGE_VAL;
    for (int z = range[2][0]; z <= range[2][1]; z++)
        for (int y = range[1][0]; y <= range[1][1]; y++)
            for (int x = range[0][0]; x <= range[0][1]; x++) {
                least = lesser(least, block->values[x + y * block->stride[1] + z * block->stride[2]]);
                most = greater(most, block->values[x + y * block->stride[1] + z * block->stride[2]]);
            }
    return greater(least, -most) <= 1e-6 * (most - least);
}

/* Each lies a hair inside the box. */
static void add_faces(const search_t *search, grid_cell_t *cell) {
    const int degree = search->trace->degree;
    for (int face = 0; face < BOX_FACES; face++) {
        const int axis = face / 2, end = face % 2;
        if (cell->index[axis] != end * (search->trace->size[axis] - 1))
            continue;
        cell->bounds[cell->bound_count++] = face;
        for (int i = 0; i < cube_size(degree); i++) {
            const int step = i / cube_stride(degree, axis) % (degree + 1);
            cell->coefficients[cell->bound_count * cube_size(degree) + i] =
                4 * SHIFT - (double)(end ? degree - step : step) / degree;
        }
    }
}

/* The survey alone looks between the samples, also in the cells that the bounds seem to cut away. */
static rm_status_t survey_bounds(const search_t *search, const block_t *block, const grid_cell_t *cell) {
    const int size = cube_size(search->trace->degree);
    SCRATCH(scratch);
    grid_cell_t whole = *cell;
    NEW(&scratch, whole.coefficients, (long)size * (search->level_set->bound_count + 1));
    memcpy(whole.coefficients, cell->coefficients, (size_t)size * sizeof *whole.coefficients);
    for (int b = 1; b <= search->level_set->bound_count; b++) {
        double range[2];
        interpolate(search, block, cell->index, b, whole.coefficients + (long)b * size, range);
    }
    return probe_bounds(search->level_set, search->trace, &whole);
}

/* Leaves `cut` false if the surface stays clear of the cell. */
static rm_status_t fill_cell(const search_t *search, block_t *block, grid_cell_t *cell, bool *cut) {
    const level_set_t *level_set = search->level_set;
    double range[2];
    *cut = samples_reach_zero(search, block, cell->index);
    if (!*cut)
        return RM_OK;
    interpolate(search, block, cell->index, 0, cell->coefficients, range);
    *cut = range[0] <= 0 && range[1] > 0;
    for (int b = 0; b < level_set->bound_count && *cut && !block->has_bounds; b++)
        TRY(implicit_function_eval(&level_set->bounds[b], "bound", block->count, block->x,
                                   block->values + (b + 1L) * block->count));
    block->has_bounds |= *cut;
    if (*cut && !search->request->survey && level_set->bound_count > 0)
        TRY(survey_bounds(search, block, cell));
    if (*cut)
        add_faces(search, cell);
    for (int b = 0; b < level_set->bound_count && *cut; b++) {
        interpolate(search, block, cell->index, b + 1,
                    cell->coefficients + (cell->bound_count + 1) * cube_size(search->trace->degree), range);
        *cut = range[0] <= 0;
        if (range[1] <= 0 || !*cut)
            continue;
        grid_global(search->trace, cell, (const double[3]){0.5, 0.5, 0.5}, cell->x);
        CHECK(cell->bound_count < MAX_CELL_BOUNDS, RM_ERROR_GEOMETRY,
              "more than %d bounds and faces of the box pass through the cell at " PLACE, MAX_CELL_BOUNDS,
              XYZ(cell->x));
        cell->bounds[cell->bound_count++] = BOX_FACES + b;
    }
    return RM_OK;
}

static rm_status_t add_boundary_segments(search_t *search, const grid_cell_t *cell, int target) {
    background_grid_t *trace = search->trace;
    const int n = trace->gauss.count;
    search->points.count = 0;
    TRY(integrate_cell(&(integral_t){search->scratch, trace, cell, target, &trace->gauss, &search->points}));
    for (const weighted_t *group = search->points.items; group < search->points.items + search->points.count;
         group += n) {
        boundary_segment_t boundary_segment = {.bound = cell->bounds[target], .count = n};
        double normal[3], tangent[3], chord[3], length = 0;
        grid_gradient(trace, cell, 0, group[n / 2].x, normal);
        grid_gradient(trace, cell, target + 1, group[n / 2].x, tangent);
        cross(tangent, normal, tangent);
        vec_sub(group[n - 1].x, group[0].x, chord);
        for (int i = 0; i < n; i++) {
            const weighted_t *point = &group[dot(chord, tangent) > 0 ? i : n - 1 - i];
            vec_copy(point->x, boundary_segment.x[i]);
            length += boundary_segment.weight[i] = point->weight;
        }
        if (length > 1e-6 * grid_spacing(trace))
            PUSH(search->pool, trace->boundary_segments, boundary_segment);
    }
    return RM_OK;
}

/* Two sheets in one cell would share their unknowns. */
static rm_status_t check_cell(const background_grid_t *trace, const grid_cell_t *cell,
                              const weighted_list_t *points) {
    double range[2], first[3], normal[3];
    cube_range(trace->degree, cell->coefficients, range);
    grid_gradient(trace, cell, 0, cell->x, first);
    normalise(first);
    for (int i = 0; i < points->count; i += trace->gauss.count * trace->gauss.count) {
        grid_gradient(trace, cell, 0, points->items[i].x, normal);
        const double slope = normalise(normal) * grid_spacing(trace);
        CHECK(slope > 1e-3 * (range[1] - range[0]) && dot(first, normal) > -0.5, RM_ERROR_GEOMETRY, TOO_FINE,
              XYZ(points->items[i].x), grid_spacing(trace));
    }
    return RM_OK;
}

static rm_status_t add_cell(search_t *search, grid_cell_t *cell) {
    background_grid_t *trace = search->trace;
    quadrature_rule_t *rule = search->request->rule;
    for (int target = 0; target < cell->bound_count; target++)
        TRY(add_boundary_segments(search, cell, target));
    search->points.count = 0;
    TRY(integrate_cell(&(integral_t){search->scratch, trace, cell, WHOLE_SURFACE, &trace->gauss, &search->points}));
    double heaviest = 0;
    for (const weighted_t *point = search->points.items; point < search->points.items + search->points.count;
         point++) {
        cell->area += point->weight;
        if (point->weight > heaviest)
            vec_copy(point->x, cell->x);
        heaviest = greater(heaviest, point->weight);
    }
    if (cell->area <= SPECK * grid_spacing(trace) * grid_spacing(trace))
        return RM_OK;
    TRY(check_cell(trace, cell, &search->points));
    PUSH(search->pool, rule->cells,
         (rule_cell_t){search->request->patch, {rule->points.count, rule->points.count + search->points.count}});
    for (const weighted_t *point = search->points.items; point < search->points.items + search->points.count;
         point++)
        PUSH(search->pool, rule->points,
             (rule_point_t){.location = {.x = {point->x[0], point->x[1], point->x[2]}, .cell = trace->cells.count},
                            .weight = point->weight});
    COPY(search->pool, cell->coefficients, search->work, (cell->bound_count + 1) * cube_size(trace->degree));
    TRY(grid_hash_add(search->pool, &trace->table, cell->index, trace->cells.count));
    PUSH(search->pool, trace->cells, *cell);
    return visit_around(search, cell->index);
}

static rm_status_t search_block(search_t *search, const int index[3]) {
    SCRATCH(scratch);
    block_t block;
    TRY(sample_block(&scratch, search, index, &block));
    for (int z = block.first[2]; z < block.end[2]; z++)
        for (int y = block.first[1]; y < block.end[1]; y++)
            for (int x = block.first[0]; x < block.end[0]; x++) {
                grid_cell_t cell = {.index = {x, y, z}, .coefficients = search->work};
                bool cut;
                TRY(run_poll(search->request->run));
                TRY(fill_cell(search, &block, &cell, &cut));
                if (cut)
                    TRY(add_cell(search, &cell));
            }
    return RM_OK;
}

static rm_status_t plant_seeds(search_t *search) {
    const background_grid_t *trace = search->trace, *survey = search->request->survey;
    for (int c = 0; survey && c < survey->cells.count; c++) {
        double t[3];
        grid_local(trace, &(grid_cell_t){.index = {0}}, survey->cells.items[c].x, t);
        TRY(visit_around(search, (const int[3]){(int)t[0], (int)t[1], (int)t[2]}));
    }
    for (int z = 0; !survey && z < trace->size[2]; z += BLOCK)
        for (int y = 0; y < trace->size[1]; y += BLOCK)
            for (int x = 0; x < trace->size[0]; x += BLOCK)
                TRY(visit(search, (const int[3]){x, y, z}));
    return RM_OK;
}

/* The interpolated surface must lie near the true one, and none of that may be missing. */
static rm_status_t check_fit(const level_set_t *level_set, const background_grid_t *survey,
                             background_grid_t *trace) {
    const double h = grid_spacing(trace);
    SCRATCH(scratch);
    double(*x)[3], *values;
    NEW(&scratch, x, trace->cells.count);
    NEW(&scratch, values, trace->cells.count);
    for (int c = 0; c < trace->cells.count; c++)
        vec_copy(trace->cells.items[c].x, x[c]);
    TRY(implicit_function_eval(&level_set->phi, "level set", trace->cells.count, (double *)x, values));
    for (int c = 0; c < trace->cells.count; c++) {
        double gradient[3];
        grid_gradient(trace, &trace->cells.items[c], 0, x[c], gradient);
        trace->misfit = greater(trace->misfit, fabs(values[c]) / (norm(gradient) * h));
        CHECK(trace->misfit < 0.1, RM_ERROR_GEOMETRY, TOO_FINE, XYZ(x[c]), h);
    }
    for (int c = 0; survey && c < survey->cells.count; c++) {
        const grid_cell_t *known = &survey->cells.items[c];
        CHECK(known->area < 1e-3 * grid_spacing(survey) * grid_spacing(survey) ||
                  (grid_cell_near(trace, known->x) >= 0 &&
                   distance(grid_location(trace, known->x).x, known->x) < 0.1 * greater(h, grid_spacing(survey))),
              RM_ERROR_GEOMETRY, TOO_FINE, XYZ(known->x), h);
    }
    return RM_OK;
}

/* Cells that touch hang together. */
static rm_status_t find_pieces(background_grid_t *trace) {
    SCRATCH(scratch);
    int *sets, *piece;
    TRY(union_find_create(&scratch, trace->cells.count, &sets));
    NEW(&scratch, piece, trace->cells.count);
    for (int k = 0; k < 27 * trace->cells.count; k++) {
        const int *own = trace->cells.items[k / 27].index;
        const int other = grid_hash_find(
            &trace->table, (const int[3]){own[0] + k % 3 - 1, own[1] + k / 3 % 3 - 1, own[2] + k / 9 % 3 - 1});
        if (other >= 0)
            union_find_join(sets, k / 27, other);
    }
    trace->pieces = union_find_number(sets, trace->cells.count, piece);
    for (int c = 0; c < trace->cells.count; c++)
        trace->cells.items[c].piece = piece[c];
    return RM_OK;
}

/* A thin shell magnifies the error of a membrane's quadrature by the ratio of cell size to thickness. */
static int points_per_side(const grid_request_t *request) {
    return !request->survey || request->degree == 2 ? 4 : max_int(6, request->degree + 2);
}

rm_status_t grid_create(pool_t *pool, const level_set_t *level_set, const grid_request_t *request,
                        background_grid_t *trace) {
    SCRATCH(scratch);
    search_t search = {
        .pool = pool, .scratch = &scratch, .level_set = level_set, .request = request, .trace = trace};
    *trace = (background_grid_t){.degree = request->degree + 1, .gauss = gauss_rule(points_per_side(request))};
    grid_dimensions(&level_set->box, request->cells, trace);
    for (int k = 0; k < 3; k++)
        TRY(quasi_axis_create(&scratch, trace->degree, trace->size[k], &search.axes[k]));
    NEW(&scratch, search.work, (MAX_CELL_BOUNDS + 2) * MAX_CUBE);
    TRY(plant_seeds(&search));
    for (int next = 0; next < search.queue.count; next += 3) {
        int index[3];
        memcpy(index, search.queue.items + next, sizeof index);
        TRY(search_block(&search, index));
    }
    TRY(check_fit(level_set, request->survey, trace));
    if (request->survey)
        TRY(check_boundary_kept(request->survey, trace));
    return find_pieces(trace);
}
