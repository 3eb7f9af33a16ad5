/* The parameter plane of a surface that is being trimmed: its seams and poles. */
#ifndef CAD_SEAMS_H
#define CAD_SEAMS_H

#include "cad/heal_loops.h"
#include "cad/reader.h"
#include "cad/swept_surfaces.h"
#include "trim/locator.h"

/* A sheet, with the way its sides meet. */
typedef struct {
    pool_t *pool;
    reader_t *reading;
    const sheet_t *sheet;
    rect_t domain;
    double size;
    bool closed[2];    /* whether the sides at the two ends of parameter d are one seam */
    bool pole[2][2];   /* whether the side at an end of parameter d is one point */
    locator_t locator; /* made on first use */
} tracer_t;

tracer_t tracer_create(pool_t *pool, reader_t *reading, const sheet_t *sheet);
/* The side, as 2 d + end, of the pole on which a point lies, or -1. */
int tracer_pole_at(const tracer_t *tracer, const double param[2]);
/* The whole periods to add to `value` to bring it nearest to `near`. Zero unless d is closed. */
double tracer_shift(const tracer_t *tracer, int d, double value, double near);
void tracer_pole_point(const tracer_t *tracer, int side, double x[3]);
/* RM_ERROR_FILE unless the loop's image follows the curve in space, at some points and to 0.5% of its size. */
rm_status_t check_follows(tracer_t *tracer, const trim_loop_t *loop, const chain_t *chain);

#endif
