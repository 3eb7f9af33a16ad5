/* Marching squares: polygons along the zeros of a function on the unit square. */
#ifndef TRIM_MARCHING_SQUARES_H
#define TRIM_MARCHING_SQUARES_H

#include "base/roots.h"
#include "trim/contour_fit.h"

/* In fractions of the field's domain. */
typedef struct {
    double at[2];
} vec2_t;

typedef LIST(vec2_t) polygon_t;
typedef LIST(polygon_t) polygons_t;

/* A line on which to look for a zero, from `origin` along `step`. */
typedef struct {
    vec2_t origin, step;
    bracket_t bracket;
} ray_t;

vec2_t ray_point(const ray_t *ray, double distance);
/* Points outside the square are taken on its rim. */
rm_status_t field_values(const plane_field_t *field, int count, const vec2_t *points, double *values);
/* Narrows all the rays' brackets down to their roots. */
rm_status_t solve_rays(const plane_field_t *field, int count, ray_t *rays);
/* The corners lie on the zeros, with the negative side on the left. A closed polygon repeats its first corner. */
rm_status_t march_squares(pool_t *pool, const plane_field_t *field, polygons_t *polygons);

#endif
