/* Covering a surface and its trim edges with cells. The bounds of a cell come from a few of its points. */
#include "trim/locator_cells.h"

/* A curved direction has about this many cells at least, so that none turns by more than 60 degrees on a tube. */
enum { LEAST_CELLS = 6 };
/* A piece of a trim edge has this many cells if it is curved, and more in proportion to its length. */
enum { CURVED_PIECE_CELLS = 4, CELLS_PER_SURFACE_SIZE = 16 };

/* Between its sampled points a cell may stray half as far again from its plane, or from its parallelogram. */
static const double STRAY_MARGIN = 1.5;
/* The corners are a cell's farthest points from its centre, but for a side that bulges. */
static const double RADIUS_MARGIN = 1.1;
/* No point of a curve is farther from its middle than half its length, which is at most this many half chords. */
static const double ARC_PER_CHORD = 1.3;

/* The positions at a cell's corners, the middles of its sides and its centre: x[j][i] is at i along r, j along s.
 */
typedef struct {
    double x[3][3][3];
} cell_samples_t;

/* A cell has about two degrees of a span. A lone linear span is halved, as it may be twisted. */
static int cells_per_span(const basis_t *basis) {
    if (basis->degree == 1)
        return basis->spans == 1 ? 2 : 1;
    return max_int((basis->degree + 2) / 2, LEAST_CELLS / basis->spans);
}

int locator_cells_along(const surface_t *surface, int d) {
    return surface->basis[d].spans * cells_per_span(&surface->basis[d]);
}

static location_t cell_location(const locator_cell_t *cell, double r, double s) {
    return (location_t){.span = {cell->span[0], cell->span[1]},
                        .param = {lerp(cell->range[0], r), lerp(cell->range[1], s)}};
}

/* Also gives the cell its centre and normal. */
static void sample_cell(const surface_t *surface, locator_cell_t *cell, cell_samples_t *samples) {
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) {
            const bool is_centre = i == 1 && j == 1;
            const location_t location = cell_location(cell, i / 2.0, j / 2.0);
            partials_t at;
            surface_eval(surface, &location, is_centre ? 1 : 0, &at);
            vec_copy(at.d[D_0], samples->x[j][i]);
            if (is_centre) {
                vec_copy(at.d[D_0], cell->centre);
                partials_normal(&at, cell->normal);
            }
        }
}

static void fit_parallelogram(const cell_samples_t *samples, locator_cell_t *cell) {
    vec_sub(samples->x[1][2], samples->x[1][0], cell->half[0]);
    vec_sub(samples->x[2][1], samples->x[0][1], cell->half[1]);
    for (int d = 0; d < 2; d++)
        vec_scale(0.5, cell->half[d], cell->half[d]);
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) {
            double x[3];
            vec_copy(cell->centre, x);
            vec_add(i - 1, cell->half[0], x);
            vec_add(j - 1, cell->half[1], x);
            cell->warp = greater(cell->warp, STRAY_MARGIN * distance(x, samples->x[j][i]));
        }
}

static void fit_disc(const cell_samples_t *samples, locator_cell_t *cell) {
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++) {
            double offset[3];
            vec_sub(samples->x[j][i], cell->centre, offset);
            cell->radius = greater(cell->radius, RADIUS_MARGIN * norm(offset));
            cell->sag = greater(cell->sag, STRAY_MARGIN * fabs(dot(offset, cell->normal)));
        }
}

/* The second difference of three points in a line bounds how far the surface strays between them. */
static void raise_stray(const double a[3], const double b[3], const double c[3], double stray[3]) {
    for (int k = 0; k < 3; k++)
        stray[k] = greater(stray[k], fabs(a[k] - 2 * b[k] + c[k]) / 2);
}

static box_t box_around(const cell_samples_t *samples) {
    box_t box = box_empty();
    for (int j = 0; j < 3; j++)
        for (int i = 0; i < 3; i++)
            box_include(&box, samples->x[j][i]);
    double stray[3] = {0};
    for (int line = 0; line < 3; line++) {
        raise_stray(samples->x[line][0], samples->x[line][1], samples->x[line][2], stray);
        raise_stray(samples->x[0][line], samples->x[1][line], samples->x[2][line], stray);
    }
    vec_add(-1, stray, box.low);
    vec_add(1, stray, box.high);
    return box;
}

static void bound_cell(const surface_t *surface, locator_cell_t *cell) {
    cell_samples_t samples;
    sample_cell(surface, cell, &samples);
    fit_parallelogram(&samples, cell);
    fit_disc(&samples, cell);
    cell->box = box_around(&samples);
}

/* Gives the cell its span and range in one direction. Returns false if the region has no part in that span. */
static bool place_cell(const locator_part_t *part, int d, int position, locator_cell_t *cell) {
    const basis_t *basis = &part->surface->basis[d];
    const int per_span = cells_per_span(basis);
    const int within_span = position % per_span;
    cell->span[d] = position / per_span;
    double span[2] = {basis->breaks[cell->span[d]], basis->breaks[cell->span[d] + 1]};
    if (part->region) {
        span[0] = greater(span[0], part->region->rect.range[d][0]);
        span[1] = lesser(span[1], part->region->rect.range[d][1]);
    }
    for (int end = 0; end < 2; end++)
        cell->range[d][end] = lerp(span, (double)(within_span + end) / per_span);
    return span[0] < span[1];
}

static rm_status_t build_tree(pool_t *pool, locator_cells_t *cells) {
    SCRATCH(scratch);
    box_t *boxes;
    NEW(&scratch, boxes, cells->list.count);
    for (int i = 0; i < cells->list.count; i++)
        boxes[i] = cells->list.items[i].box;
    return box_tree_create(pool, cells->list.count, boxes, &cells->tree);
}

/* The cells of the trim edges must be known. */
static bool is_trimmed_away(const locator_part_t *part, const locator_cell_t *cell) {
    if (!part->region || box_tree_touches(&part->trim_edges.tree, &cell->box))
        return false;
    const location_t centre = cell_location(cell, 0.5, 0.5);
    return !region_holds(part->region, centre.param);
}

static rm_status_t add_inner_cells(pool_t *pool, locator_part_t *part) {
    const int count[2] = {locator_cells_along(part->surface, 0), locator_cells_along(part->surface, 1)};
    part->inner.list.capacity = count[0] * count[1];
    NEW(pool, part->inner.list.items, part->inner.list.capacity);
    for (int j = 0; j < count[1]; j++)
        for (int i = 0; i < count[0]; i++) {
            locator_cell_t cell = {0};
            if (!place_cell(part, 0, i, &cell) || !place_cell(part, 1, j, &cell))
                continue;
            bound_cell(part->surface, &cell);
            if (!is_trimmed_away(part, &cell))
                PUSH(pool, part->inner.list, cell);
        }
    return build_tree(pool, &part->inner);
}

void locator_trim_edge_point(const void *part, double t, double x[3], double derivative[3]) {
    const locator_part_t *own = part;
    double slope[2];
    const location_t location = trim_edge_location(own->region, own->surface, t, slope);
    partials_t at;
    surface_eval(own->surface, &location, 1, &at);
    vec_copy(at.d[D_0], x);
    vec_scale(slope[0], at.d[D_R], derivative);
    vec_add(slope[1], at.d[D_S], derivative);
}

static locator_cell_t trim_edge_cell(const locator_part_t *part, int edge, const double range[2]) {
    locator_cell_t cell = {.trim_edge = edge, .range = {{range[0], range[1]}}};
    double derivative[3];
    locator_trim_edge_point(part, lerp(range, 0.5), cell.centre, derivative);
    for (int end = 0; end < 2; end++) {
        double x[3];
        locator_trim_edge_point(part, range[end], x, derivative);
        cell.radius = greater(cell.radius, ARC_PER_CHORD * distance(x, cell.centre));
    }
    for (int k = 0; k < 3; k++) {
        cell.box.low[k] = cell.centre[k] - cell.radius;
        cell.box.high[k] = cell.centre[k] + cell.radius;
    }
    return cell;
}

static int cells_on_piece(const trim_edge_piece_t *piece, double surface_size) {
    const int least = piece->curve->degree > 1 ? CURVED_PIECE_CELLS : 1;
    return least + (int)(CELLS_PER_SURFACE_SIZE * (piece->range[1] - piece->range[0]) / surface_size);
}

static rm_status_t add_trim_edge_cells(pool_t *pool, locator_part_t *part) {
    const trimmed_region_t *region = part->region;
    const box_t box = surface_box(part->surface);
    for (int edge = 0; edge < region->edges.count; edge++)
        for (int k = region->edges.items[edge].first_piece; k < region->edges.items[edge].end_piece; k++) {
            const trim_edge_piece_t *piece = &region->edge_pieces.items[k];
            const int cells = cells_on_piece(piece, box_size(&box));
            for (int i = 0; i < cells; i++) {
                const double range[2] = {lerp(piece->range, (double)i / cells),
                                         lerp(piece->range, (i + 1.0) / cells)};
                PUSH(pool, part->trim_edges.list, trim_edge_cell(part, edge, range));
            }
        }
    return build_tree(pool, &part->trim_edges);
}

rm_status_t locator_part_create(pool_t *pool, const surface_t *surface, const trimmed_region_t *region,
                                locator_part_t *part) {
    *part = (locator_part_t){.surface = surface, .region = region};
    if (region)
        TRY(add_trim_edge_cells(pool, part));
    return add_inner_cells(pool, part);
}
