/* Marching squares: the zeros on the edges of a lattice are found, linked across its cells, and followed. */
#include "trim/marching_squares.h"

#include "base/chains.h"
#include "trim/field_lattice.h"

/* The lattice's edges on which the field changes sign. */
typedef struct {
    LIST(ray_t) rays;    /* along each of them */
    chain_link_t *links; /* likewise; their ends are not used */
    int (*ray_of)[2];    /* for the edge from each node along each direction, if it is one of them */
} edge_zeros_t;

static rm_status_t add_zero(pool_t *pool, const field_lattice_t *lattice, const int index[2], int d,
                            edge_zeros_t *zeros) {
    const int node = index[1] * lattice->count[0] + index[0];
    const int neighbour = node + (d == 0 ? 1 : lattice->count[0]);
    const double *ends = lattice->line[d] + index[d];
    ray_t ray = {.bracket = bracket_open(ends[0], lattice->values[node], ends[1], lattice->values[neighbour])};
    ray.origin.at[1 - d] = lattice->line[1 - d][index[1 - d]];
    ray.step.at[d] = 1;
    zeros->ray_of[node][d] = zeros->rays.count;
    PUSH(pool, zeros->rays, ray);
    return RM_OK;
}

static rm_status_t find_zeros(pool_t *pool, const field_lattice_t *lattice, edge_zeros_t *zeros) {
    const int row = lattice->count[0];
    NEW(pool, zeros->ray_of, row * lattice->count[1]);
    for (int j = 0; j < lattice->count[1]; j++)
        for (int i = 0; i < row; i++) {
            const double *value = lattice->values + j * row + i;
            const bool positive = value[0] > 0;
            if (i + 1 < row && positive != (value[1] > 0))
                TRY(add_zero(pool, lattice, (const int[2]){i, j}, 0, zeros));
            if (j + 1 < lattice->count[1] && positive != (value[row] > 0))
                TRY(add_zero(pool, lattice, (const int[2]){i, j}, 1, zeros));
        }
    NEW(pool, zeros->links, zeros->rays.count);
    for (int k = 0; k < zeros->rays.count; k++)
        zeros->links[k] = (chain_link_t){.next = NO_SEGMENT, .previous = NO_SEGMENT};
    return RM_OK;
}

/* Side k of a cell leads anticlockwise from corner k to the next. A contour enters through a side on which the
 * field turns positive, and leaves through the nearest on which it turns back. At a saddle the sign in the cell's
 * middle decides which way round to look for that. */
static void link_cell(const field_lattice_t *lattice, int node, edge_zeros_t *zeros) {
    enum { ANTICLOCKWISE = 1, CLOCKWISE = 3 };
    const int row = lattice->count[0];
    const double *at = lattice->values + node;
    const double corners[4] = {at[0], at[1], at[row + 1], at[row]};
    for (int entry = 0; entry < 4; entry++) {
        if (corners[entry] > 0 || corners[(entry + 1) % 4] <= 0)
            continue;
        const int turn = corners[0] + corners[1] + corners[2] + corners[3] > 0 ? CLOCKWISE : ANTICLOCKWISE;
        int leave = (entry + turn) % 4;
        while ((corners[leave] > 0) == (corners[(leave + 1) % 4] > 0))
            leave = (leave + turn) % 4;
        const int rays[4] = {zeros->ray_of[node][0], zeros->ray_of[node + 1][1], zeros->ray_of[node + row][0],
                             zeros->ray_of[node][1]};
        zeros->links[rays[entry]].next = rays[leave];
        zeros->links[rays[leave]].previous = rays[entry];
    }
}

/* Where a contour passes through a node two zeros coincide, and one is left out. The last is kept, as it closes the
 * polyline or lies on the domain's side. */
static rm_status_t add_corner(pool_t *pool, const ray_t *ray, bool is_last, polyline_t *polyline) {
    const vec2_t corner = ray_point(ray, ray->bracket.next);
    vec2_t *previous = polyline->count > 0 ? &polyline->items[polyline->count - 1] : NULL;
    if (!previous || vec2_distance(previous, &corner) >= CONTOUR_NOISE)
        PUSH(pool, *polyline, corner);
    else if (is_last)
        *previous = corner;
    return RM_OK;
}

static rm_status_t follow_contours(pool_t *pool, const edge_zeros_t *zeros, polylines_t *polylines) {
    SCRATCH(scratch);
    int_list_t chains = {0};
    TRY(list_chains(&scratch, zeros->rays.count, zeros->links, &chains));
    polyline_t polyline = {0};
    for (int i = 0; i < chains.count; i++) {
        const int zero = chains.items[i];
        if (zero != NO_SEGMENT) {
            TRY(add_corner(pool, &zeros->rays.items[zero], zeros->links[zero].next == NO_SEGMENT, &polyline));
            continue;
        }
        const int closing = zeros->links[chains.items[i - 1]].next;
        if (closing != NO_SEGMENT)
            TRY(add_corner(pool, &zeros->rays.items[closing], true, &polyline));
        PUSH(pool, *polylines, polyline);
        polyline = (polyline_t){0};
    }
    return RM_OK;
}

rm_status_t march_squares(pool_t *pool, const plane_field_t *field, polylines_t *polylines) {
    SCRATCH(scratch);
    field_lattice_t lattice;
    edge_zeros_t zeros = {0};
    TRY(field_lattice_create(&scratch, field, &lattice));
    TRY(find_zeros(&scratch, &lattice, &zeros));
    if (zeros.rays.count == 0)
        return RM_OK;
    TRY(solve_rays(field, zeros.rays.count, zeros.rays.items));
    for (int j = 0; j + 1 < lattice.count[1]; j++)
        for (int i = 0; i + 1 < lattice.count[0]; i++)
            link_cell(&lattice, j * lattice.count[0] + i, &zeros);
    return follow_contours(pool, &zeros, polylines);
}
