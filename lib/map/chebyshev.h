/* Polynomials through the Chebyshev points of an interval, which tell how smooth a map is along a line. */
#ifndef MAP_CHEBYSHEV_H
#define MAP_CHEBYSHEV_H

#include "host/callback.h"

/* The highest degree of a patch, which takes the fewest pieces. */
enum { CHEBYSHEV_DEGREE = 10, CHEBYSHEV_POINTS = CHEBYSHEV_DEGREE + 1 };
/* The tail that estimates the error has the last two coefficients, as symmetry may cancel either. */
enum { CHEBYSHEV_TAIL_ORDER = CHEBYSHEV_DEGREE - 1 };

/* The weights that turn values at the points into the coefficient of each Chebyshev polynomial. */
typedef struct {
    double point[CHEBYSHEV_POINTS]; /* from 0 to 1 */
    double weight[CHEBYSHEV_POINTS][CHEBYSHEV_POINTS];
    double slope[CHEBYSHEV_POINTS][CHEBYSHEV_POINTS]; /* likewise into the derivative at each point */
} chebyshev_t;

/* A part of the parameter line along direction `d` on which the other parameter is `level`. */
typedef struct {
    int d;
    double level, range[2];
} map_segment_t;

/* Returns the points and the weights. */
chebyshev_t chebyshev_rule(void);
/* Returns the largest coefficient from order `first` on, of positions that lie `stride` doubles apart. */
double chebyshev_tail(const chebyshev_t *rule, int first, const double *x, int stride);
/* Writes the position at t, from 0 to 1, on the polynomial through consecutive positions. */
void chebyshev_interpolate(const chebyshev_t *rule, const double *x, double t, double position[3]);
/* Writes the unit tangents of the polynomial through consecutive positions. They are 0 where it stands still. */
void chebyshev_tangents(const chebyshev_t *rule, const double *x, double *tangents);
/* Samples the map at the points of each segment, in one call: 3 * CHEBYSHEV_POINTS values for each. */
rm_status_t chebyshev_sample(const chebyshev_t *rule, const map_t *map, int count, const map_segment_t *segments,
                             double *x);
/* Writes the largest coefficient from order `first` on, of the map along each segment. */
rm_status_t chebyshev_tails(const chebyshev_t *rule, const map_t *map, int first, int count,
                            const map_segment_t *segments, double *tails);

#endif
