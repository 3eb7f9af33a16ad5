/* The pieces into which the approximation of a map splits each direction, and the choice of those to halve. */
#ifndef MAP_PIECES_H
#define MAP_PIECES_H

#include "map/chebyshev.h"
#include "map/probes.h"

/* Relative to the domain. This close to an end the map's slope may grow without bound. The pieces there are narrow
 * and their slopes rough, but that is no kink, and no feature that is missed. */
static const double DOMAIN_END_MARGIN = 1e-3;
/* An interpolant's error stays under this many tails. A probe that is farther off has found something new. */
static const double ERROR_PER_TAIL = 30;

typedef struct {
    double range[2];
    double tail, parent_tail; /* the latter is 0 for a piece that is not a half of another */
    double roughest_level;    /* the other parameter, on the line that has the tail */
    double misfit;            /* of the probes whose features its points do not see yet, or 0 */
    bool searched;            /* for a kink */
} map_piece_t;

typedef LIST(map_piece_t) map_pieces_t;

typedef struct {
    pool_t *pool;
    const map_t *map;
    rect_t domain;
    chebyshev_t rule;
    map_pieces_t pieces[2];
    double_list_t kinks[2];   /* ascending, with the domain's ends */
    LIST(map_probe_t) probes; /* at which an earlier fit missed a feature */
    double size, rounding;    /* of the surface, and of its positions */
    bool exhausted;           /* whether a limit has ended the halving */
} piecewise_fit_t;

/* Returns the width of a piece's range. */
static inline double map_piece_width(const map_piece_t *piece) {
    return piece->range[1] - piece->range[0];
}

/* Returns the tail that every piece should get under. */
double piecewise_fit_tolerance(const piecewise_fit_t *fit);
/* Starts direction d anew, with one piece between each two of its kinks. */
rm_status_t piecewise_fit_restart(piecewise_fit_t *fit, int d);
/* Halves the pieces whose measured tails or misfits are too large, or else restarts a direction in which it finds
 * further kinks. Sets `changed` if it does either. */
rm_status_t piecewise_fit_refine(piecewise_fit_t *fit, bool *changed);

#endif
