/* The edges of a trimmed surface: its boundary, from corner to corner. */
#ifndef TRIM_TRIM_EDGES_H
#define TRIM_TRIM_EDGES_H

#include "nurbs/surface.h"
#include "trim/trim_loop.h"

/* The trim edges of a region share one parameter, a location's `trim_length`, which is about the length along them.
 * Where r and s are directions 0 and 1, this is the third. */
enum { ALONG_TRIM_EDGE = 2 };

/* One Bezier segment of a trim edge. */
typedef struct {
    const bezier_t *curve;
    double range[2]; /* of the trim length */
} trim_edge_piece_t;

/* A stretch of the boundary with no sharp corner. The region lies on its left. */
typedef struct {
    int first_piece;
    int end_piece;
    double range[2]; /* of the trim length */
    int along;       /* the one parameter that varies, or -1 */
    double level;    /* the other */
} trim_edge_t;

typedef LIST(trim_edge_piece_t) trim_edge_pieces_t;
typedef LIST(trim_edge_t) trim_edges_t;

/* Appends the edges of the cycles that bound a region of a surface, and their pieces, which point into the cycles.
 * A segment that runs along a pole has no length, and is on no edge. */
rm_status_t find_trim_edges(pool_t *pool, const surface_t *surface, const trim_loops_t *cycles, trim_edges_t *edges,
                            trim_edge_pieces_t *pieces);

#endif
