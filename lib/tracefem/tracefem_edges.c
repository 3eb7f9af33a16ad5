/* Quadrature along the boundary of a TraceFEM mesh. */
#include "tracefem/tracefem_edges.h"

#include "base/chains.h"
#include "levelset/boundary_segments.h"
#include "levelset/level_set.h"
#include "tracefem/tracefem_basis.h"

/* In cells. A shorter chain only grazes a corner, and is too short to carry multipliers. */
static const double SHORTEST_CHAIN = 1e-2;
/* In cells. A wider gap has faces of the cells in it all along, so that its sides have functions of their own. */
static const double WIDEST_CLOSED_GAP = 1.5;
/* Each at this share of the distance of the one before, so that a narrow strip beyond the gap is found too. */
static const double GAP_PROBE_RATIO = 0.6;
enum { GAP_PROBES = 6 };

/* Boundary segments that follow one another, on one implicit trim and with one tag. */
typedef struct {
    const background_grid_t *grid;
    const int *segments;
    int count;
} segment_chain_t;

static const boundary_segment_t *chain_segment(const segment_chain_t *chain, int link) {
    return &chain->grid->boundary_segments.items[chain->segments[link]];
}

/* Sets the positions and weights of the chain's points, and writes the implicit trim on which each lies. The two
 * ends repeat the first and the last point. */
static void set_chain_points(const segment_chain_t *chain, int patch, edge_quadrature_t *edge, int *bounds) {
    const int n = chain->grid->gauss.count;
    for (int link = 0; link < chain->count; link++) {
        const boundary_segment_t *segment = chain_segment(chain, link);
        for (int q = 0; q < n; q++) {
            const int i = link * n + q;
            edge->oriented_points[i] = (oriented_point_t){.patch = patch, .implicit = true};
            vec_copy(segment->x[q], edge->oriented_points[i].x);
            edge->quadrature.weight[i] = segment->weight[q];
            bounds[i] = segment->bound;
        }
    }
    const int count = edge->quadrature.count;
    const int repeated[2] = {0, count - 1};
    for (int end = 0; end < 2; end++) {
        edge->oriented_points[count + end] = edge->oriented_points[repeated[end]];
        bounds[count + end] = bounds[repeated[end]];
    }
}

/* Returns the spans of the functions that a unit length of a segment crosses. */
static double spans_crossed(const mesh_t *mesh, const boundary_segment_t *segment) {
    double chord[3], rates[3];
    vec_sub(segment->x[segment->count - 1], segment->x[0], chord);
    normalise(chord);
    tracefem_span_rates(mesh, segment->x[segment->count / 2], chord, rates);
    return norm(rates);
}

/* Writes the length of each segment, in spans, and returns their sum. */
static double measure_chain(const mesh_t *mesh, const segment_chain_t *chain, double *cells) {
    double total = 0;
    for (int link = 0; link < chain->count; link++) {
        const boundary_segment_t *segment = chain_segment(chain, link);
        cells[link] = boundary_segment_length(segment) * spans_crossed(mesh, segment);
        total += cells[link];
    }
    return total;
}

static rm_status_t add_chain(pool_t *pool, const mesh_t *mesh, const segment_chain_t *chain,
                             edge_quadratures_t *edges) {
    const background_grid_t *grid = chain->grid;
    const int count = chain->count * grid->gauss.count;
    SCRATCH(scratch);
    int *bounds;
    double *cells;
    NEW(&scratch, bounds, count + 2);
    NEW(&scratch, cells, chain->count);
    if (measure_chain(mesh, chain, cells) < SHORTEST_CHAIN)
        return RM_OK;
    edge_quadrature_t edge;
    TRY(edge_quadrature_create(pool, chain_segment(chain, 0)->tag, count, &edge));
    edge.piece_points = grid->gauss.count;
    set_chain_points(chain, mesh->patch, &edge, bounds);
    TRY(exact_boundary_oriented_points(&mesh_patch(mesh)->level_set, count + 2, bounds, edge.oriented_points));
    for (int i = 0; i < count + 2; i++) {
        edge.locations[i].patch = mesh->patch;
        vec_copy(edge.oriented_points[i].x, edge.locations[i].location.x);
        const location_t on_mesh = tracefem_locate(mesh, &edge.locations[i].location);
        vec_copy(on_mesh.x, edge.oriented_points[i].x);
    }
    TRY(line_multipliers_through_cells(pool, mesh->degree, &grid->gauss, cells, &edge.quadrature));
    PUSH(pool, *edges, edge);
    return RM_OK;
}

static bool has_tag(const edge_quadratures_t *edges, int tag) {
    for (int k = 0; k < edges->count; k++)
        if (edges->items[k].tag == tag)
            return true;
    return false;
}

static rm_status_t check_tags(const mesh_t *mesh, const edge_quadratures_t *edges) {
    const index_range_t range = mesh->model->of[mesh->patch].edges;
    for (int e = range.first; e < range.end; e++) {
        const int tag = mesh->model->edges.items[e].tag;
        CHECK(tag == 0 || has_tag(edges, tag), RM_ERROR_GEOMETRY,
              "the boundary with the tag %d is too short for cells of size %g", tag,
              grid_spacing(&tracefem_of(mesh)->grid));
    }
    return RM_OK;
}

rm_status_t find_tracefem_edges(pool_t *pool, const mesh_t *mesh, edge_quadratures_t *edges) {
    const background_grid_t *grid = &tracefem_of(mesh)->grid;
    SCRATCH(scratch);
    int_list_t chains = {0};
    TRY(chain_boundary_segments(&scratch, grid, &chains));
    int first = 0;
    for (int end = 0; end < chains.count; end++)
        if (chains.items[end] == NO_SEGMENT) {
            TRY(add_chain(pool, mesh, &(segment_chain_t){grid, chains.items + first, end - first}, edges));
            first = end + 1;
        }
    return check_tags(mesh, edges);
}

rm_status_t tracefem_edge_quadratures(pool_t *pool, const mesh_t *mesh, const edge_t *edge,
                                      edge_quadratures_t *quadratures) {
    const edge_quadratures_t *all = &tracefem_of(mesh)->edges;
    for (int k = 0; k < all->count; k++)
        if (all->items[k].tag == edge->tag)
            PUSH(pool, *quadratures, all->items[k]);
    return RM_OK;
}

static bool cells_share_node(const mesh_t *mesh, int a, int b) {
    const int *nodes[2] = {tracefem_cell_nodes(mesh, a), tracefem_cell_nodes(mesh, b)};
    for (int i = 0; i < mesh->element_functions; i++)
        for (int j = 0; j < mesh->element_functions; j++)
            if (nodes[0][i] == nodes[1][j])
                return true;
    return false;
}

/* A probe that has to move far to reach the surface has found some other part of it. */
bool tracefem_holds_gap_closed(const mesh_point_t *point, const double conormal[3]) {
    const background_grid_t *grid = &tracefem_of(point->mesh)->grid;
    const double direction[2] = {dot(conormal, point->point.e[0]), dot(conormal, point->point.e[1])};
    double spans[2];
    double step = WIDEST_CLOSED_GAP * spans_per_length(point, direction, spans);
    for (int k = 0; k < GAP_PROBES; k++) {
        double beyond[3];
        vec_copy(point->location.x, beyond);
        vec_add(step, conormal, beyond);
        if (grid_cell_near(grid, beyond) >= 0) {
            const location_t found = grid_location(grid, beyond);
            if (distance(found.x, beyond) < step / 2 && grid_keeps(grid, &found) &&
                cells_share_node(point->mesh, point->location.cell, found.cell))
                return true;
        }
        step *= GAP_PROBE_RATIO;
    }
    return false;
}
