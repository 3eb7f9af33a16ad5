/* What the files of a solution and of a model hold. */
#include "io/vtk.h"

#include "io/vtk_grid.h"
#include "model/locate.h"
#include "model/patch_picture.h"
#include "results/fields.h"
#include "results/tessellate.h"

#include <stdio.h>
#include <string.h>

/* ---- A solution */

static bool is_written(const solution_t *solution, rm_field_t field) {
    for (int patch = 0; patch < solution->space->model->patch_count; patch++)
        if (!patch_has_field(solution, patch, field))
            return false;
    return !field_is_residual(field);
}

static rm_status_t add_fields(const solution_t *solution, vtk_grid_t *grid) {
    const int count = grid->tessellation->vertices.count;
    double *values[FIELD_COUNT] = {0};
    for (rm_field_t field = 0; (int)field < FIELD_COUNT; field++)
        if (is_written(solution, field))
            NEW(grid->pool, values[field], (long)count * field_size(field));
    for (int i = 0; i < count; i++) {
        const vertex_t *vertex = &grid->tessellation->vertices.items[i];
        point_results_t results;
        solution_results_at(solution, vertex->patch, &vertex->location, true, &results);
        for (rm_field_t field = 0; (int)field < FIELD_COUNT; field++)
            if (values[field])
                point_results_field(&results, field, values[field] + (long)i * field_size(field));
    }
    for (rm_field_t field = 0; (int)field < FIELD_COUNT; field++) {
        const vtk_section_t section = field == RM_FIELD_POSITION ? VTK_POINTS : VTK_POINT_DATA;
        if (values[field])
            TRY(vtk_add_reals(grid, section, field_name(field), field_size(field), values[field]));
    }
    return RM_OK;
}

rm_status_t write_solution_vtk(const solution_t *solution, const char *path) {
    const model_t *model = solution->space->model;
    SCRATCH(scratch);
    tessellation_t tessellation;
    TRY(tessellate_space(&scratch, solution->space, &tessellation));
    const edge_t **edges;
    NEW(&scratch, edges, tessellation.vertices.count);
    for (int i = 0; i < tessellation.vertices.count; i++)
        edges[i] = edge_under(model, &tessellation.vertices.items[i]);

    vtk_grid_t grid = {
        .pool = &scratch, .tessellation = &tessellation, .vectors = field_name(RM_FIELD_DISPLACEMENT)};
    TRY(add_fields(solution, &grid));
    TRY(vtk_add_edges(&grid, VTK_POINT_DATA, edges));
    TRY(vtk_add_cells(&grid, model));
    return vtk_write(&grid, path);
}

/* ---- A model */

/* Adds the chords of all edges, and makes the list of the edge on which each cell lies. */
static rm_status_t tessellate_edges(pool_t *pool, const model_t *model, tessellation_t *tessellation,
                                    const edge_t ***edges) {
    int *ends; /* of each edge's chords */
    NEW(pool, ends, model->edges.count);
    for (int e = 0; e < model->edges.count; e++) {
        const patch_curve_t *line = &model->edges.items[e].line;
        const indexed_patch_t on = indexed_patch(model, line->patch);
        TRY(tessellate_curve(pool, &on, line, tessellation));
        ends[e] = tessellation->chords.count;
    }
    NEW(pool, *edges, tessellation->quads.count + tessellation->chords.count);
    for (int e = 0; e < model->edges.count; e++)
        for (int chord = e > 0 ? ends[e - 1] : 0; chord < ends[e]; chord++)
            (*edges)[tessellation->quads.count + chord] = &model->edges.items[e];
    return RM_OK;
}

static rm_status_t add_exact_points(const model_t *model, vtk_grid_t *grid) {
    const int count = grid->tessellation->vertices.count;
    double(*x)[3];
    double(*normals)[3];
    NEW(grid->pool, x, count);
    NEW(grid->pool, normals, count);
    for (int i = 0; i < count; i++) {
        const vertex_t *vertex = &grid->tessellation->vertices.items[i];
        const oriented_point_t point =
            location_oriented_point(model, &(patch_location_t){vertex->patch, vertex->exact});
        vec_copy(point.x, x[i]);
        vec_copy(point.normal, normals[i]);
    }
    TRY(vtk_add_reals(grid, VTK_POINTS, field_name(RM_FIELD_POSITION), 3, x[0]));
    return vtk_add_reals(grid, VTK_POINT_DATA, field_name(RM_FIELD_NORMAL), 3, normals[0]);
}

/* Not every reader takes an array of strings, so each name is that of an array, whose value is the patch. */
static rm_status_t add_name(int patch, const char *name, vtk_grid_t *grid) {
    const size_t size = sizeof "2147483647: " + strlen(name);
    char *numbered;
    int *value;
    NEW(grid->pool, numbered, size);
    COPY(grid->pool, value, &patch, 1);
    (void)snprintf(numbered, size, "%d: %s", patch, name);
    return vtk_add_integers(grid, VTK_FIELD_DATA, numbered, value);
}

rm_status_t write_model_vtk(const model_t *model, int name_count, const char *const *names, const char *path) {
    SCRATCH(scratch);
    tessellation_t tessellation;
    const edge_t **edges;
    TRY(tessellate_model(&scratch, model, &tessellation));
    TRY(tessellate_edges(&scratch, model, &tessellation, &edges));

    vtk_grid_t grid = {.pool = &scratch, .tessellation = &tessellation};
    TRY(add_exact_points(model, &grid));
    TRY(vtk_add_cells(&grid, model));
    TRY(vtk_add_edges(&grid, VTK_CELL_DATA, edges));
    for (int patch = 0; patch < name_count; patch++)
        if (*names[patch])
            TRY(add_name(patch, names[patch], &grid));
    return vtk_write(&grid, path);
}
