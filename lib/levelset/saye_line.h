/* The inner integral of Saye's quadrature: on one line of the base, the intervals over which the trimmed surface
 * lies, and its height function there. Coordinates are those of the part's unit cube. */
#ifndef LEVELSET_SAYE_LINE_H
#define LEVELSET_SAYE_LINE_H

#include "levelset/saye_part.h"

#include <stdint.h>

/* Far more than a resolved boundary makes. A line with more is refused. */
enum { MOST_LINE_INTERVALS = 32 };

/* What ends an interval is a bound, named by its polynomial's number in the part, or else one of these: the surface
 * leaves through a face normal to the height direction, or the line itself ends. */
enum { LOWER_FACE = FIRST_BOUND_POLYNOMIAL + MAX_CELL_BOUNDS, UPPER_FACE, END_OF_LINE };

typedef struct {
    double at[2];
    int ended_by[2];
} saye_interval_t;

/* A line along the part's inner axis. */
typedef struct {
    const cell_part_t *part;
    int degree;
    double outer;
    /* The part's polynomials on the plane over the line, by [polynomial][inner][height]. */
    double slices[MAX_CELL_BOUNDS + 1][MAX_CUBE_ORDER][MAX_CUBE_ORDER];
    int count;
    saye_interval_t intervals[MOST_LINE_INTERVALS];
    bool overflowed; /* whether it has had more intervals than fit, anywhere since saye_line_init */
} saye_line_t;

/* Prepares a line for a part whose axes are chosen. */
void saye_line_init(const cell_part_t *part, int degree, saye_line_t *line);
/* Moves the line to a coordinate on the outer axis, and finds its intervals there. */
void saye_line_move(saye_line_t *line, double outer);
/* Returns a hash of what ends the line's intervals, in their order. While it stays the same, they move smoothly. */
uint64_t saye_line_topology(const saye_line_t *line);
/* Returns the height function over a point of the line. Where the surface has left the part, that is the nearer
 * face. */
double saye_line_height(const saye_line_t *line, double inner);

#endif
