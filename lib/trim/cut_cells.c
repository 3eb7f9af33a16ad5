#include "trim/cut_cells.h"

#include "base/sort.h"
#include "base/vec.h"

#include <stdlib.h>

/* In fractions of a cell: lines closer than this coincide, and less area than this is none. */
static const double NEGLIGIBLE = 1e-9;

/* The part of a strand in one cell. */
typedef struct {
    const bezier_t *arc;
    int row;
    double t[2], r[2], key;
} bit_t;

typedef LIST(bit_t) bits_t;

subcell_t whole_subcell(const basis_t basis[2], int cell) {
    const int i = cell % basis[0].spans, j = cell / basis[0].spans;
    return (subcell_t){{i, j},
                       {basis[0].breaks[i], basis[0].breaks[i + 1]},
                       {{.level = basis[1].breaks[j]}, {.level = basis[1].breaks[j + 1]}}};
}

/* Each lid goes by its own parameter, so a vertical tangent does no harm. */
double subcell_location(const subcell_t *subcell, double a, double b, location_t *location) {
    double at[2][2], slope[2][2];
    for (int k = 0; k < 2; k++) {
        at[k][0] = lerp(subcell->r, a);
        slope[k][0] = subcell->r[1] - subcell->r[0];
        if (subcell->lid[k].arc)
            bezier_slope(subcell->lid[k].arc, lerp(subcell->lid[k].t, a), at[k], slope[k]);
        for (int d = 0; d < 2 && subcell->lid[k].arc; d++)
            slope[k][d] *= subcell->lid[k].t[1] - subcell->lid[k].t[0];
    }
    for (int k = 0; k < 2; k++)
        if (!subcell->lid[k].arc) {
            at[k][0] = at[!k][0];
            at[k][1] = subcell->lid[k].level;
            slope[k][0] = slope[!k][0];
            slope[k][1] = 0;
        }
    *location = (location_t){.span = {subcell->span[0], subcell->span[1]},
                             .param = {(1 - b) * at[0][0] + b * at[1][0], (1 - b) * at[0][1] + b * at[1][1]}};
    return ((1 - b) * slope[0][0] + b * slope[1][0]) * (at[1][1] - at[0][1]) -
           ((1 - b) * slope[0][1] + b * slope[1][1]) * (at[1][0] - at[0][0]);
}

static bool hugs_border(const double *ends, double a, double b) {
    const double reach = NEGLIGIBLE * (ends[1] - ends[0]);
    return greater(a, b) <= ends[0] + reach || lesser(a, b) >= ends[1] - reach;
}

/* Cuts the strand's part in one column at the rows. What runs along a cell's border does not cut it. */
static rm_status_t add_bits(pool_t *pool, const monotone_segment_t *monotone_segment, const double *column,
                            const basis_t *rows, bits_t *bits) {
    const bool upright = monotone_segment->end[0][0] == monotone_segment->end[1][0];
    double t[2], ends[2][2];
    for (int k = 0; k < 2; k++) {
        t[k] = upright ? monotone_segment->t[k]
                       : bezier_reach(monotone_segment->arc, monotone_segment->t, 0, column[k]);
        if (k ? monotone_segment->end[1][0] <= column[1] : monotone_segment->end[0][0] >= column[0])
            t[k] = monotone_segment->t[k];
        bezier_eval(monotone_segment->arc, t[k], ends[k]);
    }
    const int falls = ends[1][1] < ends[0][1], last = basis_span(rows, ends[!falls][1]);
    for (int row = basis_span(rows, ends[falls][1]); row <= last; row++) {
        bit_t bit = {.arc = monotone_segment->arc, .row = row};
        double at[2][2];
        for (int k = 0; k < 2; k++) {
            const bool inside = ends[k][1] >= rows->breaks[row] && ends[k][1] <= rows->breaks[row + 1];
            bit.t[k] = inside ? t[k]
                              : bezier_reach(monotone_segment->arc, t, 1,
                                             rows->breaks[row + (ends[k][1] > rows->breaks[row])]);
            bezier_eval(monotone_segment->arc, bit.t[k], at[k]);
            bit.r[k] = at[k][0];
        }
        bit.key = row;
        if (!hugs_border(column, at[0][0], at[1][0]) && !hugs_border(rows->breaks + row, at[0][1], at[1][1]))
            PUSH(pool, *bits, bit);
    }
    return RM_OK;
}

static int by_key(const void *a, const void *b) {
    const double x = ((const bit_t *)a)->key, y = ((const bit_t *)b)->key;
    return (x > y) - (x < y);
}

typedef struct {
    pool_t *pool;
    const trimmed_region_t *region;
    int span[2];
    const double *r, *s; /* the cell's ends */
    bit_t *bits;
    int count;
} cell_t;

static double subcell_area(const subcell_t *subcell) {
    static const double gauss[3][2] = {
        {0.1127016653792583, 5.0 / 18}, {0.5, 8.0 / 18}, {0.8872983346207417, 5.0 / 18}};
    location_t location;
    double area = 0;
    for (int q = 0; q < 3; q++)
        area += gauss[q][1] * subcell_location(subcell, gauss[q][0], 0.5, &location);
    return area;
}

/* No bit starts or ends between r[0] and r[1]. Those that span it are sorted to the front, from the floor up. */
static rm_status_t add_stack(const cell_t *cell, const double r[2], subcells_t *subcells, double *area) {
    const double middle = lerp(r, 0.4813);
    for (bit_t *bit = cell->bits; bit < cell->bits + cell->count; bit++) {
        double at[2] = {0, HUGE_VAL};
        if (bit->r[0] <= middle && middle < bit->r[1])
            bezier_eval(bit->arc, bezier_reach(bit->arc, bit->t, 0, middle), at);
        bit->key = at[1];
    }
    qsort(cell->bits, (size_t)cell->count, sizeof *cell->bits, by_key);
    subcell_t subcell = {{cell->span[0], cell->span[1]}, {r[0], r[1]}, {{0}, {.level = cell->s[0]}}};
    for (int k = 0; k == 0 || subcell.lid[1].arc; k++) {
        const bit_t *bit = k < cell->count && cell->bits[k].key < HUGE_VAL ? &cell->bits[k] : NULL;
        subcell.lid[0] = subcell.lid[1];
        subcell.lid[1] = (subcell_side_t){bit ? bit->arc : NULL, {0}, bit ? bit->key : cell->s[1]};
        for (int end = 0; end < 2 && bit; end++)
            subcell.lid[1].t[end] = fabs(bit->r[end] - r[end]) <= NEGLIGIBLE * (cell->r[1] - cell->r[0])
                                        ? bit->t[end]
                                        : bezier_reach(bit->arc, bit->t, 0, r[end]);
        if (subcell.lid[1].level - subcell.lid[0].level > NEGLIGIBLE * (cell->s[1] - cell->s[0]) &&
            region_holds(cell->region,
                         (const double[2]){middle, (subcell.lid[0].level + subcell.lid[1].level) / 2})) {
            PUSH(cell->pool, subcells->subcells, subcell);
            *area += subcell_area(&subcell);
        }
    }
    return RM_OK;
}

static rm_status_t cut_cell(const cell_t *cell, subcells_t *subcells, double *cover) {
    SCRATCH(scratch);
    double *stops, area = 0;
    NEW(&scratch, stops, 2 * cell->count + 2);
    for (int k = 0; k < 2 * cell->count + 2; k++)
        stops[k] = k < 2 ? cell->r[k] : clamp(cell->bits[k / 2 - 1].r[k % 2], cell->r[0], cell->r[1]);
    const int count = sort_unique_doubles(stops, 2 * cell->count + 2, NEGLIGIBLE * (cell->r[1] - cell->r[0])),
              first = subcells->subcells.count;
    for (int k = 0; k + 1 < count; k++)
        TRY(add_stack(cell, stops + k, subcells, &area));
    *cover = lesser(area / ((cell->r[1] - cell->r[0]) * (cell->s[1] - cell->s[0])), 1 - NEGLIGIBLE);
    if (*cover < 10 * NEGLIGIBLE) {
        *cover = 0;
        subcells->subcells.count = first;
    }
    return RM_OK;
}

rm_status_t subcells_create(pool_t *pool, const trimmed_region_t *region, const basis_t basis[2],
                            subcells_t *subcells) {
    SCRATCH(scratch);
    bits_t bits = {0};
    *subcells = (subcells_t){0};
    NEW(pool, subcells->cover, basis[0].spans * basis[1].spans);
    for (int i = 0; i < basis[0].spans; i++) {
        const double *column = basis[0].breaks + i;
        bits.count = 0;
        for (const monotone_segment_t *monotone_segment = region->monotone_segments.items;
             monotone_segment < region->monotone_segments.items + region->monotone_segments.count;
             monotone_segment++)
            if (monotone_segment->end[1][0] > column[0] && monotone_segment->end[0][0] < column[1])
                TRY(add_bits(&scratch, monotone_segment, column, &basis[1], &bits));
        if (bits.count > 0)
            qsort(bits.items, (size_t)bits.count, sizeof *bits.items, by_key);
        for (int j = 0, used = 0; j < basis[1].spans; j++) {
            cell_t cell = {
                pool, region, {i, j}, column, basis[1].breaks + j, used < bits.count ? bits.items + used : NULL, 0};
            double *cover = &subcells->cover[j * basis[0].spans + i];
            for (; used < bits.count && bits.items[used].row == j; used++)
                cell.count++;
            if (cell.count > 0)
                TRY(cut_cell(&cell, subcells, cover));
            else
                *cover = region_holds(region, (const double[2]){lerp(cell.r, 0.4813), lerp(cell.s, 0.5)});
        }
    }
    return RM_OK;
}
