/* The parts of a cell are the connected components of its subcells. Two subcells touch along a line of constant r,
 * where one ends and the other starts, or along the side between two rows of cells. */
#include "trim/element_parts.h"

#include "base/union_find.h"

/* Of a parameter's range. A gap that is narrower is a flaw of the trim curves, and must not crack the patch. */
static const double CLOSED_GAP = 1e-7;
/* Of a parameter's range. A location this near a part lies on it, but for rounding. */
static const double ON_PART = 1e-12;

/* What a subcell has of the lines on which it can touch another. */
typedef struct {
    double s[2][2]; /* the range of s at each of its two ends */
} subcell_ends_t;

/* The parts that are being found. */
typedef struct {
    const basis_t *basis;
    element_parts_t *parts;
} part_search_t;

static double span_width(const basis_t *basis, int span) {
    return basis->breaks[span + 1] - basis->breaks[span];
}

/* ---- Subcells that touch */

static rm_status_t find_ends(pool_t *pool, const subcell_t *subcells, int count, subcell_ends_t **ends) {
    NEW(pool, *ends, count);
    for (int k = 0; k < count; k++)
        for (int end = 0; end < 2; end++)
            for (int side = SUBCELL_FLOOR; side <= SUBCELL_ROOF; side++) {
                location_t corner;
                subcell_location(&subcells[k], end, side, &corner);
                (*ends)[k].s[end][side] = corner.param[1];
            }
    return RM_OK;
}

static bool ranges_overlap(const double a[2], const double b[2], double cell_width) {
    return lesser(a[1], b[1]) - greater(a[0], b[0]) > NEGLIGIBLE_IN_CELL * cell_width;
}

/* Returns whether subcell b starts along r where a ends. They are in one row. */
static bool touch_along_r(const basis_t basis[2], const subcell_t *subcells, const subcell_ends_t *ends, int a,
                          int b) {
    return fabs(subcells[b].r[0] - subcells[a].r[1]) <= CLOSED_GAP * basis_range(&basis[0]) &&
           ranges_overlap(ends[a].s[1], ends[b].s[0], span_width(&basis[1], subcells[a].span[1]));
}

/* Returns whether a subcell touches one of the cell above its own. */
static bool touch_along_s(const basis_t basis[2], const subcell_t *below, const subcell_t *above) {
    return !below->side[SUBCELL_ROOF].part.curve && !above->side[SUBCELL_FLOOR].part.curve &&
           ranges_overlap(below->r, above->r, span_width(&basis[0], below->span[0]));
}

/* ---- Parts */

/* Writes the component of each of a cell's subcells, which come strip by strip, and the count of components. */
static rm_status_t find_components(const basis_t basis[2], const subcell_t *subcells, int count, int *component,
                                   int *components) {
    SCRATCH(scratch);
    subcell_ends_t *ends;
    int *sets;
    TRY(find_ends(&scratch, subcells, count, &ends));
    TRY(union_find_create(&scratch, count, &sets));
    for (int a = 0; a < count; a++)
        for (int b = a + 1; b < count; b++) {
            if (subcells[b].r[0] > subcells[a].r[1] + CLOSED_GAP * basis_range(&basis[0]))
                break;
            if (subcells[b].r[0] > subcells[a].r[0] && touch_along_r(basis, subcells, ends, a, b))
                union_find_join(sets, a, b);
        }
    *components = union_find_number(sets, count, component);
    return RM_OK;
}

/* Makes a part of the subcells from `first` on, unless it is too small to keep. */
static rm_status_t close_part(pool_t *pool, const part_search_t *search, int cell, int first) {
    element_parts_t *parts = search->parts;
    const int *span = parts->subcells.items[first].span;
    const double cell_area = span_width(&search->basis[0], span[0]) * span_width(&search->basis[1], span[1]);
    element_part_t part = {
        .span = {span[0], span[1]}, .first_subcell = first, .end_subcell = parts->subcells.count};
    for (int k = first; k < part.end_subcell; k++) {
        parts->subcells.items[k].part = parts->parts.count - parts->first_part[cell];
        part.cover += subcell_area(&parts->subcells.items[k]) / cell_area;
    }
    if (part.cover < LEAST_COVER)
        parts->subcells.count = first;
    else
        PUSH(pool, parts->parts, part);
    return RM_OK;
}

static rm_status_t add_cut_parts(pool_t *pool, const part_search_t *search, int cell, const subcell_t *subcells,
                                 int count) {
    SCRATCH(scratch);
    int *component;
    int components;
    NEW(&scratch, component, count);
    TRY(find_components(search->basis, subcells, count, component, &components));
    for (int c = 0; c < components; c++) {
        const int first = search->parts->subcells.count;
        for (int k = 0; k < count; k++)
            if (component[k] == c)
                PUSH(pool, search->parts->subcells, subcells[k]);
        TRY(close_part(pool, search, cell, first));
    }
    return RM_OK;
}

/* Adds the one part of a cell that is whole, or else empty. */
static rm_status_t add_plain_part(pool_t *pool, const part_search_t *search, int cell) {
    element_parts_t *parts = search->parts;
    const subcell_t whole = whole_subcell(search->basis, cell);
    element_part_t part = {.span = {whole.span[0], whole.span[1]}, .first_subcell = parts->subcells.count};
    if (parts->cover[cell] == 1) {
        PUSH(pool, parts->subcells, whole);
        part.cover = 1;
    }
    part.end_subcell = parts->subcells.count;
    parts->cover[cell] = part.cover;
    PUSH(pool, parts->parts, part);
    return RM_OK;
}

static rm_status_t add_parts(pool_t *pool, const part_search_t *search, const subcells_t *cut) {
    const int cells = search->basis[0].spans * search->basis[1].spans;
    element_parts_t *parts = search->parts;
    SCRATCH(scratch);
    int *first, *count;
    NEW(&scratch, first, cells);
    NEW(&scratch, count, cells);
    for (int k = cut->subcells.count - 1; k >= 0; k--) {
        const int *span = cut->subcells.items[k].span;
        const int cell = span[1] * search->basis[0].spans + span[0];
        first[cell] = k;
        count[cell]++;
    }
    COPY(pool, parts->cover, cut->cover, cells);
    NEW(pool, parts->first_part, cells + 1);
    for (int cell = 0; cell < cells; cell++) {
        if (count[cell] > 0)
            TRY(add_cut_parts(pool, search, cell, cut->subcells.items + first[cell], count[cell]));
        if (parts->parts.count == parts->first_part[cell])
            TRY(add_plain_part(pool, search, cell));
        parts->first_part[cell + 1] = parts->parts.count;
    }
    return RM_OK;
}

/* ---- Contacts */

static bool is_contact(const part_search_t *search, const subcell_ends_t *ends, const part_contact_t *contact) {
    const subcell_t *subcells = search->parts->subcells.items;
    const element_part_t *first = &search->parts->parts.items[contact->part[0]];
    const element_part_t *second = &search->parts->parts.items[contact->part[1]];
    for (int a = first->first_subcell; a < first->end_subcell; a++)
        for (int b = second->first_subcell; b < second->end_subcell; b++)
            if (contact->direction == 0 ? touch_along_r(search->basis, subcells, ends, a, b)
                                        : touch_along_s(search->basis, &subcells[a], &subcells[b]))
                return true;
    return false;
}

/* Adds a part's contacts with those of the next cell along d. */
static rm_status_t add_contacts(pool_t *pool, const part_search_t *search, const subcell_ends_t *ends, int part,
                                int d) {
    element_parts_t *parts = search->parts;
    int next[2] = {parts->parts.items[part].span[0], parts->parts.items[part].span[1]};
    next[d]++;
    if (next[d] == search->basis[d].spans)
        return RM_OK;
    const int cell = next[1] * search->basis[0].spans + next[0];
    for (int other = parts->first_part[cell]; other < parts->first_part[cell + 1]; other++) {
        const part_contact_t contact = {{part, other}, d};
        if (is_contact(search, ends, &contact))
            PUSH(pool, parts->contacts, contact);
    }
    return RM_OK;
}

rm_status_t element_parts_create(pool_t *pool, const trimmed_region_t *region, const basis_t basis[2],
                                 element_parts_t *parts) {
    *parts = (element_parts_t){0};
    const part_search_t search = {basis, parts};
    SCRATCH(scratch);
    subcells_t cut;
    TRY(subcells_create(&scratch, region, basis, &cut));
    TRY(add_parts(pool, &search, &cut));
    subcell_ends_t *ends;
    TRY(find_ends(&scratch, parts->subcells.items, parts->subcells.count, &ends));
    for (int part = 0; part < parts->parts.count; part++)
        for (int d = 0; d < 2; d++)
            TRY(add_contacts(pool, &search, ends, part, d));
    return RM_OK;
}

/* ---- The nearest part */

/* Distances are sums over the two parameters, each against its whole range. */
typedef struct {
    location_t location;
    double distance;
} nearest_part_t;

static double distance_outside(const basis_t *basis, const double range[2], double t) {
    return greater(0, greater(range[0] - t, t - range[1])) / basis_range(basis);
}

static void try_subcell(const basis_t basis[2], const subcell_t *subcell, nearest_part_t *nearest) {
    const double *param = nearest->location.param;
    const double along_r = distance_outside(&basis[0], subcell->r, param[0]);
    const double to_row = distance_outside(&basis[1], basis[1].breaks + subcell->span[1], param[1]);
    if (along_r + to_row >= nearest->distance - ON_PART)
        return;
    double s[2];
    subcell_range_at(subcell, param[0], s);
    const double away = along_r + distance_outside(&basis[1], s, param[1]);
    if (away >= nearest->distance - ON_PART)
        return;
    nearest->distance = away;
    nearest->location.span[0] = subcell->span[0];
    nearest->location.span[1] = subcell->span[1];
    nearest->location.part = subcell->part;
}

static void try_cell(const element_parts_t *parts, const basis_t basis[2], int i, int j, nearest_part_t *nearest) {
    const int cell = j * basis[0].spans + i;
    const int end = parts->parts.items[parts->first_part[cell + 1] - 1].end_subcell;
    for (int k = parts->parts.items[parts->first_part[cell]].first_subcell; k < end; k++)
        try_subcell(basis, &parts->subcells.items[k], nearest);
}

/* The location's own cell goes first and so wins a tie, as its spans pick the side of a kink. */
void move_to_nearest_part(const element_parts_t *parts, const basis_t basis[2], location_t *location) {
    const int *own = location->span;
    nearest_part_t nearest = {*location, HUGE_VAL};
    try_cell(parts, basis, own[0], own[1], &nearest);
    if (nearest.distance > ON_PART)
        for (int j = max_int(0, own[1] - 1); j <= min_int(basis[1].spans - 1, own[1] + 1); j++)
            for (int i = max_int(0, own[0] - 1); i <= min_int(basis[0].spans - 1, own[0] + 1); i++)
                try_cell(parts, basis, i, j, &nearest);
    *location = nearest.location;
}
