/* The parameter plane of a surface that is being trimmed: its seams and poles. */
#ifndef HEALING_SEAMS_H
#define HEALING_SEAMS_H

#include "cad/reader.h"
#include "cad/spline.h"
#include "trim/locator.h"

/* A side of the domain that is one point in space. */
typedef struct {
    int d, end; /* the side lies at this end of parameter d */
    double x[3];
} pole_t;

/* A surface, with the way its sides meet. */
typedef struct {
    pool_t *pool;
    reader_t *reader;
    const cad_surface_t *cad;
    rect_t domain;
    double size;    /* of the surface in space */
    bool closed[2]; /* whether the sides at the two ends of parameter d are one seam */
    pole_t poles[4];
    int pole_count;
    locator_t locator; /* made on first use */
} parameter_plane_t;

/* Finds the seams and poles of a surface. The result points at its arguments. */
parameter_plane_t parameter_plane_create(pool_t *pool, reader_t *reader, const cad_surface_t *cad);
/* Returns whether the side at an end of parameter d is a pole. */
bool side_is_pole(const parameter_plane_t *plane, int d, int end);
/* Returns the pole on which a point of the plane lies, or NULL. */
const pole_t *pole_at(const parameter_plane_t *plane, const double param[2]);
/* Returns whether a value of parameter d lies on the seam, in any period. */
bool on_seam(const parameter_plane_t *plane, int d, double value);
/* Returns the whole periods to add to `value` to bring it nearest to `near`. Zero unless d is closed. */
double periodic_shift(const parameter_plane_t *plane, int d, double value, double near);
/* Returns the whole periods to add to `value` to bring it into the domain. Zero unless d is closed. */
double shift_into_domain(const parameter_plane_t *plane, int d, double value);

/* Writes the position of a point of the plane, in any period. One outside the domain is moved onto its sides. */
void image_in_space(const parameter_plane_t *plane, const double param[2], double x[3]);
/* Returns the most by which the two sides of any seam miss each other. */
double seam_gap(const parameter_plane_t *plane);

/* Returns 1 or -1: the way along the side at `end` of parameter d that has the domain on its left. */
static inline int leftward(int d, int end) {
    if (d == 0)
        return end == 1 ? 1 : -1;
    return end == 0 ? 1 : -1;
}

#endif
