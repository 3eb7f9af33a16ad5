/* The vertical decomposition of cut cells. A cell is split into strips wherever a monotone part of the boundary
 * ends in it. The parts that span a strip lie one above the other, and between them lie the subcells. */
#include "trim/cut_cells.h"

#include "base/sort.h"

#include <stdlib.h>

/* Where a strip is probed: off its middle, at which curves of a symmetric design may touch. */
static const double PROBE_FRACTION = 0.4813;

/* The part of a monotone segment in one cell. */
typedef struct {
    bezier_part_t part;
    double r[2];   /* at its ends */
    int row;       /* of the cell */
    double height; /* s where the current strip is probed, or HUGE_VAL if it does not span that strip */
} cell_curve_t;

typedef LIST(cell_curve_t) cell_curves_t;

typedef struct {
    const trimmed_region_t *region;
    int span[2];
    const double *r, *s; /* the cell's ends */
    cell_curve_t *curves;
    int curve_count;
} cut_cell_t;

subcell_t whole_subcell(const basis_t basis[2], int cell) {
    const int i = cell % basis[0].spans;
    const int j = cell / basis[0].spans;
    return (subcell_t){.span = {i, j},
                       .r = {basis[0].breaks[i], basis[0].breaks[i + 1]},
                       .side = {{.level = basis[1].breaks[j]}, {.level = basis[1].breaks[j + 1]}}};
}

/* A point of a subcell's side, and its derivative by a. */
typedef struct {
    double at[2], slope[2];
} side_point_t;

/* A curved side goes by its own parameter, so a vertical tangent does no harm. */
static side_point_t side_point(const subcell_t *subcell, const subcell_side_t *side, double a) {
    if (!side->part.curve)
        return (side_point_t){{lerp(subcell->r, a), side->level}, {subcell->r[1] - subcell->r[0], 0}};
    side_point_t point;
    bezier_slope(side->part.curve, lerp(side->part.t, a), point.at, point.slope);
    for (int d = 0; d < 2; d++)
        point.slope[d] *= side->part.t[1] - side->part.t[0];
    return point;
}

/* A straight side keeps pace with the opposite one, so that the lines between them are vertical. */
static void keep_pace(const side_point_t *opposite, side_point_t *straight) {
    straight->at[0] = opposite->at[0];
    straight->slope[0] = opposite->slope[0];
}

/* (r, s) = (1 - b) floor(a) + b roof(a). */
double subcell_location(const subcell_t *subcell, double a, double b, location_t *location) {
    side_point_t low = side_point(subcell, &subcell->side[SUBCELL_FLOOR], a);
    side_point_t high = side_point(subcell, &subcell->side[SUBCELL_ROOF], a);
    if (!subcell->side[SUBCELL_FLOOR].part.curve)
        keep_pace(&high, &low);
    else if (!subcell->side[SUBCELL_ROOF].part.curve)
        keep_pace(&low, &high);
    *location = (location_t){.span = {subcell->span[0], subcell->span[1]}, .part = subcell->part};
    double by_a[2], by_b[2];
    for (int d = 0; d < 2; d++) {
        location->param[d] = (1 - b) * low.at[d] + b * high.at[d];
        by_a[d] = (1 - b) * low.slope[d] + b * high.slope[d];
        by_b[d] = high.at[d] - low.at[d];
    }
    return by_a[0] * by_b[1] - by_a[1] * by_b[0];
}

/* Whether a curve whose parameter goes from a to b runs along one end of a cell's range. */
static bool runs_along_side(const double range[2], double a, double b) {
    const double reach = NEGLIGIBLE_IN_CELL * (range[1] - range[0]);
    return greater(a, b) <= range[0] + reach || lesser(a, b) >= range[1] - reach;
}

/* Shortens a monotone part, whose parameter d is `from` and `to` at its ends, to where that lies in a range. */
static bezier_part_t clip_part(const bezier_part_t *part, int d, double from, double to, const double range[2]) {
    const double ends[2] = {from, to};
    bezier_part_t clipped = *part;
    for (int end = 0; end < 2; end++)
        if (ends[end] < range[0] || ends[end] > range[1])
            clipped.t[end] = bezier_crossing(part, d, clamp(ends[end], range[0], range[1]));
    return clipped;
}

static void part_ends(const bezier_part_t *part, double ends[2][2]) {
    for (int end = 0; end < 2; end++)
        bezier_eval(part->curve, part->t[end], ends[end]);
}

static double side_level_at(const subcell_side_t *side, double r) {
    if (!side->part.curve)
        return side->level;
    double ends[2][2];
    part_ends(&side->part, ends);
    if (r <= ends[0][0])
        return ends[0][1];
    if (r >= ends[1][0])
        return ends[1][1];
    double at[2];
    bezier_eval(side->part.curve, bezier_crossing(&side->part, 0, r), at);
    return at[1];
}

void subcell_range_at(const subcell_t *subcell, double r, double s[2]) {
    for (int side = SUBCELL_FLOOR; side <= SUBCELL_ROOF; side++)
        s[side] = side_level_at(&subcell->side[side], r);
}

/* Splits a segment's part in one column at the rows. What runs along a cell's side does not cut that cell. */
static rm_status_t add_cell_curves(pool_t *pool, const monotone_segment_t *segment, const double column[2],
                                   const basis_t *rows, cell_curves_t *curves) {
    const bezier_part_t in_column = clip_part(&segment->part, 0, segment->end[0][0], segment->end[1][0], column);
    double ends[2][2];
    part_ends(&in_column, ends);
    const int first_row = basis_span(rows, lesser(ends[0][1], ends[1][1]));
    const int last_row = basis_span(rows, greater(ends[0][1], ends[1][1]));
    for (int row = first_row; row <= last_row; row++) {
        const double *s = rows->breaks + row;
        const bezier_part_t in_cell = clip_part(&in_column, 1, ends[0][1], ends[1][1], s);
        double at[2][2];
        part_ends(&in_cell, at);
        if (!runs_along_side(column, at[0][0], at[1][0]) && !runs_along_side(s, at[0][1], at[1][1]))
            PUSH(pool, *curves, (cell_curve_t){.part = in_cell, .r = {at[0][0], at[1][0]}, .row = row});
    }
    return RM_OK;
}

static int by_row(const void *a, const void *b) {
    return ((const cell_curve_t *)a)->row - ((const cell_curve_t *)b)->row;
}

static int by_height(const void *a, const void *b) {
    const double first = ((const cell_curve_t *)a)->height;
    const double second = ((const cell_curve_t *)b)->height;
    if (first == second)
        return 0;
    return first < second ? -1 : 1;
}

/* By Gauss's rule of three points along the sides. The Jacobian is linear between them. */
double subcell_area(const subcell_t *subcell) {
    static const double POINTS[3] = {0.1127016653792583, 0.5, 0.8872983346207417};
    static const double WEIGHTS[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    double area = 0;
    for (int q = 0; q < 3; q++) {
        location_t location;
        area += WEIGHTS[q] * subcell_location(subcell, POINTS[q], 0.5, &location);
    }
    return area;
}

/* Sorts the curves that pass r to the front, from the floor up, and returns their number. */
static int sort_by_height(const cut_cell_t *cell, double r) {
    int count = 0;
    for (int k = 0; k < cell->curve_count; k++) {
        cell_curve_t *curve = &cell->curves[k];
        curve->height = HUGE_VAL;
        if (curve->r[0] <= r && r < curve->r[1]) {
            double at[2];
            bezier_eval(curve->part.curve, bezier_crossing(&curve->part, 0, r), at);
            curve->height = at[1];
            count++;
        }
    }
    qsort(cell->curves, (size_t)cell->curve_count, sizeof *cell->curves, by_height);
    return count;
}

static subcell_side_t curved_side(const cut_cell_t *cell, const cell_curve_t *curve, const double strip[2]) {
    subcell_side_t side = {.part = curve->part, .level = curve->height};
    for (int end = 0; end < 2; end++)
        if (fabs(curve->r[end] - strip[end]) > NEGLIGIBLE_IN_CELL * (cell->r[1] - cell->r[0]))
            side.part.t[end] = bezier_crossing(&curve->part, 0, strip[end]);
    return side;
}

/* Adds the kept subcells of a strip, inside which no curve starts or ends. */
static rm_status_t add_strip(pool_t *pool, const cut_cell_t *cell, const double strip[2], subcells_t *subcells) {
    const double r = lerp(strip, PROBE_FRACTION);
    const int count = sort_by_height(cell, r);
    subcell_side_t below = {.level = cell->s[0]};
    for (int k = 0; k <= count; k++) {
        const subcell_side_t above =
            k < count ? curved_side(cell, &cell->curves[k], strip) : (subcell_side_t){.level = cell->s[1]};
        const bool has_height = above.level - below.level > NEGLIGIBLE_IN_CELL * (cell->s[1] - cell->s[0]);
        if (has_height && region_holds(cell->region, (const double[2]){r, (below.level + above.level) / 2}))
            PUSH(pool, subcells->subcells,
                 (subcell_t){
                     .span = {cell->span[0], cell->span[1]}, .r = {strip[0], strip[1]}, .side = {below, above}});
        below = above;
    }
    return RM_OK;
}

static rm_status_t add_strips(pool_t *pool, const cut_cell_t *cell, subcells_t *subcells) {
    SCRATCH(scratch);
    double *stops;
    NEW(&scratch, stops, 2 * cell->curve_count + 2);
    int count = 0;
    for (int end = 0; end < 2; end++) {
        stops[count++] = cell->r[end];
        for (int k = 0; k < cell->curve_count; k++)
            stops[count++] = clamp(cell->curves[k].r[end], cell->r[0], cell->r[1]);
    }
    count = sort_unique_doubles(stops, count, NEGLIGIBLE_IN_CELL * (cell->r[1] - cell->r[0]));
    for (int k = 0; k + 1 < count; k++)
        TRY(add_strip(pool, cell, stops + k, subcells));
    return RM_OK;
}

static rm_status_t split_cell(pool_t *pool, const cut_cell_t *cell, subcells_t *subcells, double *cover) {
    const int first = subcells->subcells.count;
    TRY(add_strips(pool, cell, subcells));
    double area = 0;
    for (int k = first; k < subcells->subcells.count; k++)
        area += subcell_area(&subcells->subcells.items[k]);
    const double cell_area = (cell->r[1] - cell->r[0]) * (cell->s[1] - cell->s[0]);
    *cover = lesser(area / cell_area, 1 - NEGLIGIBLE_IN_CELL);
    if (*cover < LEAST_COVER) {
        *cover = 0;
        subcells->subcells.count = first;
    }
    return RM_OK;
}

/* Lists, row by row and in place of what `curves` held, the parts of the boundary in the cells of a column. */
static rm_status_t list_cell_curves(pool_t *pool, const trimmed_region_t *region, const double column[2],
                                    const basis_t *rows, cell_curves_t *curves) {
    curves->count = 0;
    for (int k = 0; k < region->monotone_segments.count; k++) {
        const monotone_segment_t *segment = &region->monotone_segments.items[k];
        if (segment->end[1][0] > column[0] && segment->end[0][0] < column[1])
            TRY(add_cell_curves(pool, segment, column, rows, curves));
    }
    if (curves->count > 0)
        qsort(curves->items, (size_t)curves->count, sizeof *curves->items, by_row);
    return RM_OK;
}

static rm_status_t split_column(pool_t *pool, const trimmed_region_t *region, const basis_t basis[2], int i,
                                const cell_curves_t *curves, subcells_t *subcells) {
    int used = 0;
    for (int j = 0; j < basis[1].spans; j++) {
        cut_cell_t cell = {.region = region, .span = {i, j}, .r = basis[0].breaks + i, .s = basis[1].breaks + j};
        const int first = used;
        while (used < curves->count && curves->items[used].row == j)
            used++;
        double *cover = &subcells->cover[j * basis[0].spans + i];
        if (used > first) {
            cell.curves = curves->items + first;
            cell.curve_count = used - first;
            TRY(split_cell(pool, &cell, subcells, cover));
        } else {
            const double inside[2] = {lerp(cell.r, PROBE_FRACTION), lerp(cell.s, 0.5)};
            *cover = region_holds(region, inside) ? 1 : 0;
        }
    }
    return RM_OK;
}

rm_status_t subcells_create(pool_t *pool, const trimmed_region_t *region, const basis_t basis[2],
                            subcells_t *subcells) {
    *subcells = (subcells_t){0};
    NEW(pool, subcells->cover, basis[0].spans * basis[1].spans);
    SCRATCH(scratch);
    cell_curves_t curves = {0};
    for (int i = 0; i < basis[0].spans; i++) {
        TRY(list_cell_curves(&scratch, region, basis[0].breaks + i, &basis[1], &curves));
        TRY(split_column(pool, region, basis, i, &curves, subcells));
    }
    return RM_OK;
}
