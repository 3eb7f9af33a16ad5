/* A function of a patch's two parameters that gives only its values, in batches, and its zeros along rays. */
#ifndef TRIM_PLANE_FIELD_H
#define TRIM_PLANE_FIELD_H

#include "base/pool.h"
#include "base/roots.h"
#include "base/vec.h"

/* It is asked only inside the domain. */
typedef struct {
    rm_status_t (*fn)(const void *context, int count, const double *param, double *values);
    const void *context;
    rect_t domain;
} plane_field_t;

/* A point or a vector in fractions of a field's domain, which is then the unit square. */
typedef struct {
    double at[2];
} vec2_t;

/* A line on which to look for a zero, from `origin` along `step`. The bracket is in multiples of the step. */
typedef struct {
    vec2_t origin, step;
    bracket_t bracket;
} ray_t;

/* Returns the distance between two points. */
static inline double vec2_distance(const vec2_t *a, const vec2_t *b) {
    return hypot(a->at[0] - b->at[0], a->at[1] - b->at[1]);
}

/* Returns the point that lies some steps along a ray. */
static inline vec2_t ray_point(const ray_t *ray, double steps) {
    return (vec2_t){{ray->origin.at[0] + steps * ray->step.at[0], ray->origin.at[1] + steps * ray->step.at[1]}};
}

/* Writes the field's values in one call of it. Points outside the unit square are taken on its sides. */
rm_status_t plane_field_values(const plane_field_t *field, int count, const vec2_t *points, double *values);
/* Narrows the brackets of all rays down to their roots, with one call of the field for each step. */
rm_status_t solve_rays(const plane_field_t *field, int count, ray_t *rays);

#endif
