/* Compares the surface of a background grid with itself, with the user's phi, and with the coarse grid. */
#include "levelset/grid_checks.h"

/* Of phi's range over a cell. Where phi would change by less across the cell, its gradient counts as vanishing. */
static const double LEAST_SLOPE = 1e-3;
/* The cosine of 120 degrees. Normals of one cell that differ by more belong to sheets that face each other. */
static const double OPPOSED_NORMALS = -0.5;
/* In cells: two surfaces that are farther apart differ in shape, and not just by the error of interpolation. */
static const double MOST_MISFIT = 0.1;
/* In cell faces: a smaller part of the surface only grazes a cell or a bound, and another grid may miss it. */
static const double GRAZING_AREA = 1e-3;

rm_status_t check_single_sheet(const background_grid_t *grid, const grid_cell_t *cell,
                               const weighted_list_t *points) {
    const double h = grid_spacing(grid);
    const int group_size = grid->gauss.count * grid->gauss.count;
    double range[2];
    cube_range(grid->degree, cell->coefficients, range);
    for (int first = 0; first < points->count; first += group_size) {
        const double *x = points->items[first].x;
        double normal[3];
        grid_gradient(grid, cell, PHI_POLYNOMIAL, x, normal);
        const double rise = normalise(normal) * h;
        const bool regular = rise > LEAST_SLOPE * (range[1] - range[0]);
        CHECK(regular && dot(cell->normal, normal) > OPPOSED_NORMALS, RM_ERROR_GEOMETRY, TOO_FINE, XYZ(x), h);
    }
    return RM_OK;
}

/* The distance of a point of the interpolated surface from the true one is about |phi| / |grad phi|. */
rm_status_t check_surface_fit(const level_set_t *level_set, background_grid_t *grid) {
    const double h = grid_spacing(grid);
    const int count = grid->cells.count;
    SCRATCH(scratch);
    double(*x)[3];
    double *phi;
    NEW(&scratch, x, count);
    NEW(&scratch, phi, count);
    for (int c = 0; c < count; c++)
        vec_copy(grid->cells.items[c].x, x[c]);
    TRY(implicit_function_eval(&level_set->phi, "level set", count, (double *)x, phi));
    for (int c = 0; c < count; c++) {
        double gradient[3];
        grid_gradient(grid, &grid->cells.items[c], PHI_POLYNOMIAL, x[c], gradient);
        grid->misfit = greater(grid->misfit, fabs(phi[c]) / (norm(gradient) * h));
        CHECK(grid->misfit < MOST_MISFIT, RM_ERROR_GEOMETRY, TOO_FINE, XYZ(x[c]), h);
    }
    return RM_OK;
}

rm_status_t check_surface_enclosed(const level_set_t *level_set, const background_grid_t *grid) {
    for (int s = 0; s < grid->boundary_segments.count; s++) {
        const boundary_segment_t *segment = &grid->boundary_segments.items[s];
        const int face = segment->bound;
        CHECK(face >= BOX_FACES ||
                  box_face_coordinate(&grid->box, face) == box_face_coordinate(&level_set->box, face),
              RM_ERROR_GEOMETRY, TOO_FINE, XYZ(segment->x[0]), grid_spacing(grid));
    }
    return RM_OK;
}

static bool surface_passes_near(const background_grid_t *grid, const double x[3], double reach) {
    if (grid_cell_near(grid, x) < 0)
        return false;
    const location_t location = grid_location(grid, x);
    return distance(location.x, x) < reach;
}

rm_status_t check_surface_kept(const background_grid_t *coarse, const background_grid_t *grid) {
    const double h = grid_spacing(grid);
    const double coarse_h = grid_spacing(coarse);
    const double reach = MOST_MISFIT * greater(h, coarse_h);
    for (int c = 0; c < coarse->cells.count; c++) {
        const grid_cell_t *known = &coarse->cells.items[c];
        if (known->area < GRAZING_AREA * coarse_h * coarse_h)
            continue;
        CHECK(surface_passes_near(grid, known->x, reach), RM_ERROR_GEOMETRY, TOO_FINE, XYZ(known->x), h);
    }
    return RM_OK;
}
