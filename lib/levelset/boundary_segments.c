/* Points on the boundary segments of a level set, and their linking into chains. */
#include "levelset/boundary_segments.h"

#include "base/assert.h"
#include "base/chains.h"
#include "nurbs/curve_closest_point.h"

/* In chords from a segment's first Gauss point to its last: all of it lies this near to the first. */
static const double SEGMENT_EXTENT = 1.5;

/* In cells: the gaps that each round of linking closes, so that the best fits come first. The ends are
 * extrapolated, so the neighbours of a very short segment may pass it by; it then makes a chain too short to count.
 */
enum { LINK_ROUNDS = 4 };
static const double LINK_REACHES[LINK_ROUNDS] = {1e-4, 8e-4, 6.4e-3, 5.12e-2};

static void combine_points(const boundary_segment_t *segment, const double *factors, double sum[3]) {
    vec_copy((const double[3]){0, 0, 0}, sum);
    for (int i = 0; i < segment->count; i++)
        vec_add(factors[i], segment->x[i], sum);
}

double boundary_segment_point(const background_grid_t *grid, const boundary_segment_t *segment, double t,
                              double x[3]) {
    ASSERT(segment->count == grid->gauss.count);
    double values[MAX_GAUSS], slopes[MAX_GAUSS];
    gauss_lagrange(&grid->gauss, t, values, slopes);
    combine_points(segment, values, x);
    double speed = 0;
    for (int i = 0; i < segment->count; i++)
        speed += values[i] * segment->weight[i] / grid->gauss.weight[i];
    return speed;
}

double boundary_segment_length(const boundary_segment_t *segment) {
    double length = 0;
    for (int i = 0; i < segment->count; i++)
        length += segment->weight[i];
    return length;
}

typedef struct {
    const gauss_t *gauss;
    const boundary_segment_t *segment;
} boundary_segment_curve_t;

static void eval_segment_curve(const void *context, double t, double x[3], double derivative[3]) {
    const boundary_segment_curve_t *curve = context;
    double values[MAX_GAUSS], slopes[MAX_GAUSS];
    gauss_lagrange(curve->gauss, t, values, slopes);
    combine_points(curve->segment, values, x);
    combine_points(curve->segment, slopes, derivative);
}

double boundary_segment_nearest(const background_grid_t *grid, const boundary_segment_t *segment, const double x[3],
                                double reach, double nearest[3]) {
    const double chord = distance(segment->x[0], segment->x[segment->count - 1]);
    if (distance(x, segment->x[0]) > reach + SEGMENT_EXTENT * chord)
        return HUGE_VAL;
    const boundary_segment_curve_t curve = {&grid->gauss, segment};
    const curve_point_t closest = curve_closest_point(eval_segment_curve, &curve, (const double[2]){0, 1}, x);
    vec_copy(closest.x, nearest);
    return closest.distance;
}

static bool continues_edge(const void *context, int from, int to) {
    const boundary_segment_t *segments = context;
    return from != to && segments[from].tag == segments[to].tag && segments[from].bound == segments[to].bound;
}

static chain_link_t unlinked_segment(const background_grid_t *grid, const boundary_segment_t *segment) {
    double start[3], end[3];
    boundary_segment_point(grid, segment, 0, start);
    boundary_segment_point(grid, segment, 1, end);
    return chain_link(start, end);
}

rm_status_t chain_boundary_segments(pool_t *pool, const background_grid_t *grid, int_list_t *chains) {
    const boundary_segment_t *segments = grid->boundary_segments.items;
    const int count = grid->boundary_segments.count;
    SCRATCH(scratch);
    chain_link_t *links;
    NEW(&scratch, links, count);
    for (int s = 0; s < count; s++)
        links[s] = unlinked_segment(grid, &segments[s]);
    for (int round = 0; round < LINK_ROUNDS; round++)
        TRY(link_segments(count, links, LINK_REACHES[round] * grid_spacing(grid), continues_edge, segments));
    return list_chains(pool, count, links, chains);
}
