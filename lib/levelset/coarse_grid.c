/* Chooses the coarse grid of a level set, by halving its cells until it fits. */
#include "levelset/coarse_grid.h"

#include "levelset/cut_cell_search.h"
#include "levelset/fitted_grid.h"

enum {
    COARSE_DEGREE = 4,        /* high enough that most smooth surfaces fit on the first grid */
    FIRST_CELLS = 22,         /* along the longest side; few round fractions of the box lie on its planes */
    MOST_BOX_CELLS = 1000000, /* in the whole box, all of which is sampled */
    MOST_SIDE_CELLS = 1000,   /* a slender box, which has few cells in all, is refined no further past this */
    ENOUGH_CUT_CELLS = 10000  /* with more, a closer fit is not worth four times the work */
};

/* In cells: the misfit of a surface whose area and points are good enough to choose and to check a mesh by. */
static const double SURFACE_MISFIT = 1e-4;
/* In cells. It leaves the area of a hole that is two cells wide right to 1%. */
static const double BOUNDARY_MISFIT = 5e-3;

static bool is_finest(const box_t *box, int cells) {
    int finer[3];
    cubic_cells(box, 2 * cells, finer);
    const double box_cells = (double)finer[0] * finer[1] * finer[2];
    return box_cells > MOST_BOX_CELLS || cells > MOST_SIDE_CELLS;
}

static bool is_fine_enough(const background_grid_t *grid) {
    const bool fits = grid->misfit < SURFACE_MISFIT && grid->boundary_misfit < BOUNDARY_MISFIT;
    return fits || grid->cells.count > ENOUGH_CUT_CELLS;
}

/* A surface on a face of the box lies inside it for one sense only. So an empty grid turns the sense, and the first
 * grid is tried with both. */
static void choose_next_attempt(bool was_empty, int *cells, grid_request_t *request) {
    const bool was_first = *cells == FIRST_CELLS && request->sense > 0;
    if (!(was_empty && was_first))
        *cells *= 2;
    if (was_empty)
        request->sense = -request->sense;
}

rm_status_t coarse_grid_of_level_set(pool_t *pool, const level_set_t *level_set, background_grid_t *grid,
                                     double *sense) {
    grid_request_t request = {.degree = COARSE_DEGREE, .box = level_set->box, .sense = 1};
    int cells = FIRST_CELLS;
    for (;;) {
        SCRATCH(attempt);
        quadrature_rule_t unused_rule = {0};
        request.rule = &unused_rule;
        cubic_cells(&level_set->box, cells, request.size);
        const rm_status_t status = grid_create(&attempt, level_set, &request, grid);
        const bool finest = is_finest(&level_set->box, cells);
        if (status == RM_ERROR_GEOMETRY && !finest) {
            choose_next_attempt(false, &cells, &request);
            continue;
        }
        TRY(status);
        const bool empty = grid->cells.count == 0;
        if (!empty && (finest || is_fine_enough(grid))) {
            TRY(find_grid_axes(grid));
            pool_adopt(pool, &attempt);
            *sense = request.sense;
            return RM_OK;
        }
        CHECK(!finest, RM_ERROR_GEOMETRY,
              "the level set has no surface in its box from " PLACE " to " PLACE
              ": it does not change sign there, or the bounds leave nothing, or all of it is under %g across",
              XYZ(level_set->box.low), XYZ(level_set->box.high), grid_spacing(grid));
        choose_next_attempt(empty, &cells, &request);
    }
}
