/* Sampling a field. A hole or an island that falls between the nodes of the even lattice shows as a dip of the
 * field towards zero. A pattern search finds the bottom of each dip, and lines are added through those that pass
 * zero. */
#include "trim/field_lattice.h"

#include "base/sort.h"

/* With more than 200 sqrt(2) cells, a disc that is 1/200 across holds a node, and the nodes in a strip as wide hang
 * together at any angle. */
enum { CELLS = 288, EVEN_LINES = CELLS + 1 };
/* Each smaller feature that is found adds a line in each direction. These many make 5 million nodes. */
enum { MOST_ADDED_LINES = 2000 };
/* Points in one call of the field: enough to hide the cost of a call into Python. */
enum { BATCH = 4096 };
/* The search pattern covers two cells at first, and halves in each round, down to a step of 3e-9. */
enum { PATTERN_ROW = 5, PATTERN = PATTERN_ROW * PATTERN_ROW, SEARCH_ROUNDS = 20 };

/* Lines that are closer than the last step of the search are one. */
static const double SAME_LINE = 1e-9;
/* A dip may reach zero if its node is within this many of its rises to a neighbour. For a cone, one would do. */
static const double DIP_REACH = 4;

/* The point nearest to zero, so far, of a dip. */
typedef struct {
    vec2_t bottom;
    double sign;  /* of the field around the dip */
    double least; /* the field times that sign, at the bottom */
} dip_t;

typedef LIST(dip_t) dips_t;

static rm_status_t sample_lattice(pool_t *pool, const plane_field_t *field, field_lattice_t *lattice) {
    vec2_t *points;
    NEW(pool, points, BATCH);
    NEW(pool, lattice->values, lattice->count[0] * lattice->count[1]);
    double *values = lattice->values;
    int waiting = 0;
    for (int j = 0; j < lattice->count[1]; j++)
        for (int i = 0; i < lattice->count[0]; i++) {
            if (waiting == BATCH) {
                TRY(plane_field_values(field, BATCH, points, values));
                values += BATCH;
                waiting = 0;
            }
            points[waiting++] = field_lattice_point(lattice, i, j);
        }
    return plane_field_values(field, waiting, points, values);
}

static double sign_of(double value) {
    return value > 0 ? 1 : -1;
}

/* Whether the field comes nearest to zero at this node of the even lattice, and steeply enough to reach it. Of
 * neighbours with equal values only the first counts. */
static bool is_dip(const double *values, int i, int j) {
    const double sign = sign_of(values[j * EVEN_LINES + i]);
    const double own = sign * values[j * EVEN_LINES + i];
    double highest = 0;
    for (int row = max_int(j - 1, 0); row <= min_int(j + 1, CELLS); row++)
        for (int column = max_int(i - 1, 0); column <= min_int(i + 1, CELLS); column++) {
            const double other = sign * values[row * EVEN_LINES + column];
            const bool is_earlier = row < j || (row == j && column < i);
            if (other < own || (other == own && is_earlier))
                return false;
            highest = greater(highest, other);
        }
    return own < DIP_REACH * (highest - own);
}

static void place_pattern(const vec2_t *centre, double step, vec2_t points[PATTERN]) {
    const int middle = PATTERN_ROW / 2;
    for (int j = 0; j < PATTERN_ROW; j++)
        for (int i = 0; i < PATTERN_ROW; i++)
            points[j * PATTERN_ROW + i] = (vec2_t){{clamp(centre->at[0] + (i - middle) * step, 0, 1),
                                                    clamp(centre->at[1] + (j - middle) * step, 0, 1)}};
}

static void move_to_lowest(const vec2_t points[PATTERN], const double values[PATTERN], dip_t *dip) {
    for (int k = 0; k < PATTERN; k++)
        if (dip->sign * values[k] < dip->least) {
            dip->least = dip->sign * values[k];
            dip->bottom = points[k];
        }
}

/* Searches for the bottoms of several dips at once. */
static rm_status_t descend(const plane_field_t *field, int count, dip_t *dips) {
    SCRATCH(scratch);
    vec2_t *points;
    double *values;
    NEW(&scratch, points, PATTERN * count);
    NEW(&scratch, values, PATTERN * count);
    double step = 0.5 / CELLS;
    for (int round = 0; round < SEARCH_ROUNDS; round++) {
        for (int i = 0; i < count; i++)
            place_pattern(&dips[i].bottom, step, points + PATTERN * i);
        TRY(plane_field_values(field, PATTERN * count, points, values));
        for (int i = 0; i < count; i++)
            move_to_lowest(points + PATTERN * i, values + PATTERN * i, &dips[i]);
        step /= 2;
    }
    return RM_OK;
}

static rm_status_t find_dips(pool_t *pool, const plane_field_t *field, const field_lattice_t *even, dips_t *dips) {
    for (int j = 0; j < EVEN_LINES; j++)
        for (int i = 0; i < EVEN_LINES; i++) {
            const double value = even->values[j * EVEN_LINES + i];
            if (is_dip(even->values, i, j))
                PUSH(pool, *dips, (dip_t){field_lattice_point(even, i, j), sign_of(value), fabs(value)});
        }
    const int batch = BATCH / PATTERN;
    for (int first = 0; first < dips->count; first += batch)
        TRY(descend(field, min_int(batch, dips->count - first), dips->items + first));
    return RM_OK;
}

/* Places the even lines along d, and one through each dip that passes zero. */
static rm_status_t place_lines(pool_t *pool, const dips_t *dips, int d, field_lattice_t *lattice) {
    NEW(pool, lattice->line[d], EVEN_LINES + dips->count);
    double *lines = lattice->line[d];
    for (int i = 0; i < EVEN_LINES; i++)
        lines[i] = (double)i / CELLS;
    int count = EVEN_LINES;
    for (int i = 0; i < dips->count; i++)
        if (dips->items[i].least < 0)
            lines[count++] = dips->items[i].bottom.at[d];
    lattice->count[d] = sort_unique_doubles(lines, count, SAME_LINE);
    CHECK(lattice->count[d] <= EVEN_LINES + MOST_ADDED_LINES, RM_ERROR_GEOMETRY,
          "a bound has %d holes or islands that are under 1/200 of the patch across, past the limit of %d: split "
          "the patch, or give them as loops",
          count - EVEN_LINES, MOST_ADDED_LINES);
    return RM_OK;
}

rm_status_t field_lattice_create(pool_t *pool, const plane_field_t *field, field_lattice_t *lattice) {
    dips_t dips = {0};
    for (int d = 0; d < 2; d++)
        TRY(place_lines(pool, &dips, d, lattice));
    TRY(sample_lattice(pool, field, lattice));
    TRY(find_dips(pool, field, lattice, &dips));
    for (int d = 0; d < 2; d++)
        TRY(place_lines(pool, &dips, d, lattice));
    if (lattice->count[0] == EVEN_LINES && lattice->count[1] == EVEN_LINES)
        return RM_OK;
    return sample_lattice(pool, field, lattice);
}
