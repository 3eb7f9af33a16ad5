/* Each cell of a picture is split along its shorter diagonal, unless that would turn one half over. */
#include "results/triangles.h"

#include "model/locate.h"
#include "results/tessellate.h"

/* The two ways to split a cell, by the places of the triangles' corners in it. */
static const int HALVES[2][2][3] = {{{0, 1, 2}, {0, 2, 3}}, {{1, 2, 3}, {1, 3, 0}}};

typedef struct {
    double x[4][3];
} cell_corners_t;

static void area_vector(const cell_corners_t *cell, const int half[3], double area[3]) {
    double sides[2][3];
    vec_sub(cell->x[half[1]], cell->x[half[0]], sides[0]);
    vec_sub(cell->x[half[2]], cell->x[half[0]], sides[1]);
    cross(sides[0], sides[1], area);
}

/* Returns which of the HALVES suits a cell. */
static int choose_split(const cell_corners_t *cell) {
    const int shorter = distance(cell->x[0], cell->x[2]) <= distance(cell->x[1], cell->x[3]) ? 0 : 1;
    double areas[2][3];
    for (int half = 0; half < 2; half++)
        area_vector(cell, HALVES[shorter][half], areas[half]);
    return dot(areas[0], areas[1]) >= 0 ? shorter : 1 - shorter;
}

static bool is_collapsed(const cell_corners_t *cell, const int half[3], double rounding) {
    for (int k = 0; k < 3; k++)
        if (distance(cell->x[half[k]], cell->x[half[(k + 1) % 3]]) <= rounding)
            return true;
    return false;
}

rm_status_t triangulation_create(pool_t *pool, const space_t *space, triangulation_t *triangulation) {
    *triangulation = (triangulation_t){0};
    const tessellation_t *tessellation = &triangulation->tessellation;
    TRY(tessellate_space(pool, space, &triangulation->tessellation));
    SCRATCH(scratch);
    double(*x)[3];
    NEW(&scratch, x, tessellation->vertices.count);
    for (int i = 0; i < tessellation->vertices.count; i++) {
        const vertex_t *vertex = &tessellation->vertices.items[i];
        location_position(space->model, &(patch_location_t){vertex->patch, vertex->exact}, x[i]);
    }
    for (int q = 0; q < tessellation->quads.count; q++) {
        const int *corner = tessellation->quads.items[q].corner;
        cell_corners_t cell;
        for (int k = 0; k < 4; k++)
            vec_copy(x[corner[k]], cell.x[k]);
        const int split = choose_split(&cell);
        for (int h = 0; h < 2; h++) {
            const int *half = HALVES[split][h];
            if (!is_collapsed(&cell, half, SEARCH_ROUNDING * space->model->size))
                PUSH(pool, triangulation->triangles,
                     (triangle_t){{corner[half[0]], corner[half[1]], corner[half[2]]}});
        }
    }
    return RM_OK;
}

rm_status_t field_at_vertices(const solution_t *solution, rm_field_t field, const tessellation_t *tessellation,
                              double *values) {
    const vertex_t *vertices = tessellation->vertices.items;
    const int count = tessellation->vertices.count;
    SCRATCH(scratch);
    location_t *locations;
    NEW(&scratch, locations, count);
    int first = 0;
    for (int i = 0; i < count; i++) {
        locations[i] = vertices[i].location;
        const int end = i + 1;
        if (end < count && vertices[end].patch == vertices[i].patch)
            continue;
        TRY(solution_eval_on_mesh(solution, field, vertices[i].patch, end - first, locations + first,
                                  values + (long)first * field_size(field)));
        first = end;
    }
    return RM_OK;
}
