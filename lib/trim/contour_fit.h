/* The curves on which a function of two parameters is zero, from its values alone. */
#ifndef TRIM_CONTOUR_FIT_H
#define TRIM_CONTOUR_FIT_H

#include "nurbs/bezier.h"

/* It is asked only inside the domain. */
typedef struct {
    rm_status_t (*fn)(const void *context, int count, const double *param, double *values);
    const void *context;
    rect_t domain;
} plane_field_t;

/* Appends arcs with the negative side on their left, to about 1e-12 of the domain. They close, or end on
 * its rim. */
rm_status_t fit_contours(pool_t *pool, const plane_field_t *field, trim_loop_t *curves);

#endif
