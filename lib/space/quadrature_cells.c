/* A cell's map from the unit square is the polynomial through the coordinates of its Gauss points. */
#include "space/quadrature_cells.h"

#include "space/quadrature_loop.h"

static rm_status_t add_point(pool_t *pool, quadrature_cells_t *cells, const rule_point_t *point,
                             const oriented_point_t *oriented) {
    double coordinates[MOST_COORDINATES];
    cells->system->of_point(cells->line, &point->location, oriented, coordinates);
    PUSH(pool, cells->points, *point);
    for (int k = 0; k < cells->system->width; k++)
        PUSH(pool, cells->coordinates, coordinates[k]);
    return RM_OK;
}

/* Makes cells with the same rules of a range of the points. */
static rm_status_t group_points(pool_t *pool, index_range_t points, const int counts[2],
                                quadrature_cells_t *cells) {
    if (points.end == points.first)
        return RM_OK;
    gauss_t *rules;
    NEW(pool, rules, 2);
    for (int d = 0; d < 2; d++)
        rules[d] = gauss_rule(counts[d]);
    const int size = counts[0] * counts[1];
    ASSERT((points.end - points.first) % size == 0);
    for (int first = points.first; first < points.end; first += size) {
        quadrature_cell_t cell = {.rules = rules, .first = first};
        for (int q = 0; q < size; q++)
            cell.measure += fabs(cells->points.items[first + q].weight);
        PUSH(pool, cells->cells, cell);
    }
    return RM_OK;
}

typedef struct {
    pool_t *pool;
    quadrature_cells_t *cells;
    bool with_whole_elements;
    int whole_points; /* which come first */
} point_collection_t;

static rm_status_t collect_batch(void *context, const batch_t *batch) {
    point_collection_t *collection = context;
    if (batch->first_point >= 0) {
        if (!collection->with_whole_elements)
            return RM_OK;
        collection->whole_points += batch->count;
    }
    for (int i = 0; i < batch->count; i++) {
        const mesh_point_t *point = &batch->mesh_points[i];
        TRY(add_point(collection->pool, collection->cells,
                      &(rule_point_t){.location = point->location, .weight = point->weight},
                      &batch->oriented_points[i]));
    }
    return RM_OK;
}

rm_status_t patch_cells(pool_t *pool, const space_t *space, int patch, bool with_whole_elements,
                        quadrature_cells_t *cells) {
    const mesh_t *mesh = &space->meshes[patch];
    *cells = (quadrature_cells_t){.mesh = mesh, .system = mesh->kind->surface_coordinates};
    point_collection_t collection = {pool, cells, with_whole_elements, 0};
    TRY(for_quadrature_points(space, patch, collect_batch, &collection));
    const index_range_t cut = {collection.whole_points, cells->points.count};
    TRY(group_points(pool, (index_range_t){0, cut.first}, mesh->whole_points, cells));
    return group_points(pool, cut, mesh->cut_points, cells);
}

rm_status_t edge_cells(pool_t *pool, const space_t *space, const edge_t *edge, const edge_quadrature_t *quadrature,
                       quadrature_cells_t *cells) {
    const mesh_t *mesh = &space->meshes[edge->line.patch];
    *cells = (quadrature_cells_t){.mesh = mesh, .line = &edge->line, .system = mesh->kind->edge_coordinates};
    for (int i = 0; i < quadrature->quadrature.count; i++) {
        const rule_point_t point = {.location = quadrature->locations[i].location,
                                    .weight = quadrature->quadrature.weight[i]};
        TRY(add_point(pool, cells, &point, &quadrature->oriented_points[i]));
    }
    const int counts[2] = {quadrature->piece_points, 1};
    return group_points(pool, (index_range_t){0, cells->points.count}, counts, cells);
}

static const double *coordinates_of(const quadrature_cells_t *cells, int point) {
    return cells->coordinates.items + (long)point * cells->system->width;
}

double cell_extent(const quadrature_cells_t *cells, const quadrature_cell_t *cell, int d) {
    const gauss_t *rule = &cell->rules[d];
    if (rule->count == 1)
        return 0;
    const int stride[2] = {1, cell->rules[0].count};
    double longest = 0;
    for (int row = 0; row < cell->rules[1 - d].count; row++) {
        const int start = cell->first + row * stride[1 - d];
        const int end = start + (rule->count - 1) * stride[d];
        const double share = cells->system->share_between(cells->mesh, cells->line, coordinates_of(cells, start),
                                                          coordinates_of(cells, end));
        longest = greater(longest, share);
    }
    return longest / (rule->point[rule->count - 1] - rule->point[0]);
}

/* Writes the sum of `count` sets of coordinates, `stride` values apart, times the factors, whose sum is 1. It sums
 * differences, so that a coordinate that does not vary stays exact. */
static void blend(int width, int count, const double *factors, const double *coordinates, int stride, double *sum) {
    for (int k = 0; k < width; k++) {
        double change = 0;
        for (int i = 1; i < count; i++)
            change += factors[i] * (coordinates[i * stride + k] - coordinates[k]);
        sum[k] = coordinates[k] + change;
    }
}

void cell_points_at(const quadrature_cells_t *cells, const quadrature_cell_t *cell, const gauss_t at[2],
                    oriented_point_t *points, location_t *locations) {
    const gauss_t *rules = cell->rules;
    const int row_width = rules[0].count * cells->system->width;
    double along_row[MAX_GAUSS][MAX_GAUSS];
    double slopes[MAX_GAUSS];
    for (int i = 0; i < at[0].count; i++)
        gauss_lagrange(&rules[0], at[0].point[i], along_row[i], slopes);
    for (int j = 0; j < at[1].count; j++) {
        double across_rows[MAX_GAUSS];
        double row[MAX_GAUSS * MOST_COORDINATES] = {0};
        gauss_lagrange(&rules[1], at[1].point[j], across_rows, slopes);
        blend(row_width, rules[1].count, across_rows, coordinates_of(cells, cell->first), row_width, row);
        for (int i = 0; i < at[0].count; i++) {
            double coordinates[MOST_COORDINATES] = {0};
            location_t location = cells->points.items[cell->first].location;
            blend(cells->system->width, rules[0].count, along_row[i], row, cells->system->width, coordinates);
            cells->system->point_at(cells->mesh, cells->line, coordinates, &points[j * at[0].count + i], &location);
            if (locations)
                locations[j * at[0].count + i] = location;
        }
    }
}
