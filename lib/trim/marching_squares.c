#include "trim/marching_squares.h"

#include "base/sort.h"
#include "base/vec.h"

/* With more than 200 sqrt(2) cells, a disc that is 1/200 across holds a node, and the nodes in a strip as wide hang
 * together at any angle. */
enum { CELLS = 288 };
/* Each smaller feature that is found adds a line in each direction. These many make 5 million nodes. */
enum { MOST_ADDED_LINES = 2000 };
/* Points in one call of the field: enough to hide the cost of a call into Python. */
enum { BATCH = 4096 };
/* Lines that are closer than this are one. */
static const double SAME_LINE = 1e-9;

typedef struct {
    int count[2];
    double *line[2];
    double *values;
} lattice_t;

vec2_t ray_point(const ray_t *ray, double distance) {
    return (vec2_t){
        {ray->origin.at[0] + distance * ray->step.at[0], ray->origin.at[1] + distance * ray->step.at[1]}};
}

rm_status_t field_values(const plane_field_t *field, int count, const vec2_t *points, double *values) {
    SCRATCH(scratch);
    double *param;
    NEW(&scratch, param, 2 * count);
    for (int i = 0; i < 2 * count; i++) {
        const double *range = field->domain.range[i % 2];
        param[i] = clamp(lerp(range, points[i / 2].at[i % 2]), range[0], range[1]);
    }
    return field->fn(field->context, count, param, values);
}

rm_status_t solve_rays(const plane_field_t *field, int count, ray_t *rays) {
    SCRATCH(scratch);
    int *open;
    vec2_t *points;
    double *values;
    NEW(&scratch, open, count);
    NEW(&scratch, points, count);
    NEW(&scratch, values, count);
    for (int i = 0; i < count; i++)
        open[i] = i;
    for (int left = 0; count > 0; count = left) {
        for (int i = 0; i < count; i++)
            points[i] = ray_point(&rays[open[i]], rays[open[i]].bracket.next);
        TRY(field_values(field, count, points, values));
        left = 0;
        for (int i = 0; i < count; i++)
            if (bracket_narrow(&rays[open[i]].bracket, values[i]))
                open[left++] = open[i];
    }
    return RM_OK;
}

static vec2_t lattice_point(const lattice_t *lattice, int node) {
    return (vec2_t){{lattice->line[0][node % lattice->count[0]], lattice->line[1][node / lattice->count[0]]}};
}

static rm_status_t sample_lattice(pool_t *pool, const plane_field_t *field, lattice_t *lattice) {
    const int count = lattice->count[0] * lattice->count[1];
    vec2_t *points;
    NEW(pool, points, BATCH);
    NEW(pool, lattice->values, count);
    for (int first = 0; first < count; first += BATCH) {
        const int batch = min_int(BATCH, count - first);
        for (int i = 0; i < batch; i++)
            points[i] = lattice_point(lattice, first + i);
        TRY(field_values(field, batch, points, lattice->values + first));
    }
    return RM_OK;
}

/* Whether the function comes nearest to zero at this node of the even lattice, and steeply enough to reach it. */
static bool dips(const double *values, int i, int j) {
    const double own = values[j * (CELLS + 1) + i], sign = own > 0 ? 1 : -1;
    double highest = 0;
    for (int b = max_int(j - 1, 0); b <= min_int(j + 1, CELLS); b++)
        for (int a = max_int(i - 1, 0); a <= min_int(i + 1, CELLS); a++) {
            const double other = sign * values[b * (CELLS + 1) + a];
            if (b < j || (b == j && a < i) ? other <= sign * own : other < sign * own)
                return false;
            highest = greater(highest, other);
        }
    return sign * own < 4 * (highest - sign * own);
}

/* The lowest point yet of a dip, in which the function times `sign` is above 0 at first. */
typedef struct {
    vec2_t best;
    double sign, least;
} dip_t;

typedef LIST(dip_t) dips_t;

enum { PATTERN_ROW = 5, PATTERN = PATTERN_ROW * PATTERN_ROW };

static void place_pattern(const vec2_t *centre, double step, vec2_t points[PATTERN]) {
    const int middle = PATTERN_ROW / 2;
    for (int j = 0; j < PATTERN_ROW; j++)
        for (int i = 0; i < PATTERN_ROW; i++)
            points[j * PATTERN_ROW + i] = (vec2_t){{clamp(centre->at[0] + (i - middle) * step, 0, 1),
                                                    clamp(centre->at[1] + (j - middle) * step, 0, 1)}};
}

/* A pattern search for the bottoms of several dips at once. */
static rm_status_t descend(const plane_field_t *field, int count, dip_t *batch) {
    enum { ROUNDS = 20 };
    SCRATCH(scratch);
    vec2_t *points;
    double *values;
    NEW(&scratch, points, PATTERN * count);
    NEW(&scratch, values, PATTERN * count);
    for (int round = 0; round < ROUNDS; round++) {
        for (int i = 0; i < count; i++)
            place_pattern(&batch[i].best, ldexp(0.5 / CELLS, -round), points + PATTERN * i);
        TRY(field_values(field, PATTERN * count, points, values));
        for (int i = 0; i < count; i++)
            for (int k = PATTERN * i; k < PATTERN * (i + 1); k++)
                if (batch[i].sign * values[k] < batch[i].least) {
                    batch[i].least = batch[i].sign * values[k];
                    batch[i].best = points[k];
                }
    }
    return RM_OK;
}

static rm_status_t find_dips(pool_t *pool, const plane_field_t *field, const lattice_t *lattice, dips_t *found) {
    for (int j = 0; j <= CELLS; j++)
        for (int i = 0; i <= CELLS; i++) {
            const int node = j * (CELLS + 1) + i;
            const double value = lattice->values[node];
            if (dips(lattice->values, i, j))
                PUSH(pool, *found, (dip_t){lattice_point(lattice, node), value > 0 ? 1 : -1, fabs(value)});
        }
    for (int first = 0; first < found->count; first += BATCH / PATTERN)
        TRY(descend(field, min_int(BATCH / PATTERN, found->count - first), found->items + first));
    return RM_OK;
}

/* The even lines along d, and one through each dip that reaches zero. */
static rm_status_t place_lines(pool_t *pool, const dips_t *found, int d, lattice_t *lattice) {
    int count = 0;
    NEW(pool, lattice->line[d], CELLS + 1 + found->count);
    for (int i = 0; i <= CELLS; i++)
        lattice->line[d][count++] = (double)i / CELLS;
    for (int i = 0; i < found->count; i++)
        if (found->items[i].least < 0)
            lattice->line[d][count++] = found->items[i].best.at[d];
    lattice->count[d] = sort_unique_doubles(lattice->line[d], count, SAME_LINE);
    CHECK(lattice->count[d] <= CELLS + 1 + MOST_ADDED_LINES, RM_ERROR_GEOMETRY,
          "a bound has %d holes or islands that are under 1/200 of the patch across, past the limit of %d: split "
          "the patch, or give them as loops",
          count - CELLS - 1, MOST_ADDED_LINES);
    return RM_OK;
}

/* A hole or an island that falls between the nodes gets lattice lines through its middle. */
static rm_status_t make_lattice(pool_t *pool, const plane_field_t *field, lattice_t *lattice) {
    dips_t found = {0};
    for (int d = 0; d < 2; d++)
        TRY(place_lines(pool, &found, d, lattice));
    TRY(sample_lattice(pool, field, lattice));
    TRY(find_dips(pool, field, lattice, &found));
    for (int d = 0; d < 2; d++)
        TRY(place_lines(pool, &found, d, lattice));
    return max_int(lattice->count[0], lattice->count[1]) > CELLS + 1 ? sample_lattice(pool, field, lattice) : RM_OK;
}

/* The crossings of the lattice's edges, each numbered from 1. Edge 2 n + d leads from node n along d. */
typedef struct {
    LIST(ray_t) rays;
    int *on_edge, *next;
    bool *follows;
} crossings_t;

static rm_status_t add_crossing(pool_t *pool, const lattice_t *lattice, int node, int d, crossings_t *crossings) {
    const int other = node + (d ? lattice->count[0] : 1);
    ray_t ray = {lattice_point(lattice, node), {{!d, d}}, {.steps = 0}};
    ray.bracket = bracket_open(ray.origin.at[d], lattice->values[node], lattice_point(lattice, other).at[d],
                               lattice->values[other]);
    ray.origin.at[d] = 0;
    PUSH(pool, crossings->rays, ray);
    crossings->on_edge[2 * node + d] = crossings->rays.count;
    return RM_OK;
}

static rm_status_t find_crossings(pool_t *pool, const lattice_t *lattice, crossings_t *crossings) {
    const int row = lattice->count[0], nodes = row * lattice->count[1];
    NEW(pool, crossings->on_edge, 2 * nodes);
    for (int j = 0; j < lattice->count[1]; j++)
        for (int i = 0; i < row; i++) {
            const int node = j * row + i;
            const bool positive = lattice->values[node] > 0;
            if (i + 1 < row && positive != (lattice->values[node + 1] > 0))
                TRY(add_crossing(pool, lattice, node, 0, crossings));
            if (j + 1 < lattice->count[1] && positive != (lattice->values[node + row] > 0))
                TRY(add_crossing(pool, lattice, node, 1, crossings));
        }
    NEW(pool, crossings->next, crossings->rays.count + 1);
    NEW(pool, crossings->follows, crossings->rays.count + 1);
    return RM_OK;
}

/* Going anticlockwise round a cell, a contour starts where the function turns positive. */
static void link_cell(const lattice_t *lattice, int node, crossings_t *crossings) {
    const int row = lattice->count[0], edges[4] = {2 * node, 2 * node + 3, 2 * (node + row), 2 * node + 1};
    const double *at = lattice->values + node, corners[4] = {at[0], at[1], at[row + 1], at[row]};
    const int turn = corners[0] + corners[1] + corners[2] + corners[3] > 0 ? 3 : 1;
    for (int k = 0; k < 4; k++) {
        if (corners[k] > 0 || corners[(k + 1) % 4] <= 0)
            continue;
        int end = (k + turn) % 4;
        while (!crossings->on_edge[edges[end]])
            end = (end + turn) % 4;
        crossings->next[crossings->on_edge[edges[k]]] = crossings->on_edge[edges[end]];
        crossings->follows[crossings->on_edge[edges[end]]] = true;
    }
}

/* Where a contour passes through a node, two crossings coincide. */
static rm_status_t follow(pool_t *pool, crossings_t *crossings, int crossing, polygons_t *polygons) {
    polygon_t polygon = {0};
    while (crossing > 0) {
        const ray_t *ray = &crossings->rays.items[crossing - 1];
        const vec2_t corner = ray_point(ray, ray->bracket.next);
        const int next = crossings->next[crossing];
        const double *last = polygon.count > 0 ? polygon.items[polygon.count - 1].at : NULL;
        const bool repeats = last && hypot(last[0] - corner.at[0], last[1] - corner.at[1]) < 1e-7;
        polygon.count -= repeats && next == 0;
        if (!repeats || next == 0)
            PUSH(pool, polygon, corner);
        crossings->next[crossing] = 0;
        crossing = next;
    }
    PUSH(pool, *polygons, polygon);
    return RM_OK;
}

rm_status_t march_squares(pool_t *pool, const plane_field_t *field, polygons_t *polygons) {
    SCRATCH(scratch);
    lattice_t lattice;
    crossings_t crossings = {0};
    TRY(make_lattice(&scratch, field, &lattice));
    TRY(find_crossings(&scratch, &lattice, &crossings));
    TRY(solve_rays(field, crossings.rays.count, crossings.rays.items));
    for (int j = 0; j + 1 < lattice.count[1]; j++)
        for (int i = 0; i + 1 < lattice.count[0]; i++)
            link_cell(&lattice, j * lattice.count[0] + i, &crossings);
    for (int closed = 0; closed < 2; closed++)
        for (int crossing = 1; crossing <= crossings.rays.count; crossing++)
            if (crossings.next[crossing] > 0 && (closed || !crossings.follows[crossing]))
                TRY(follow(pool, &crossings, crossing, polygons));
    return RM_OK;
}
