/* NURBS surfaces and their derivatives. */
#ifndef NURBS_SURFACE_H
#define NURBS_SURFACE_H

#include "base/vec.h"
#include "nurbs/basis.h"

typedef struct {
    basis_t basis[2];
    /* Homogeneous control points (w x, w y, w z, w), r fastest. They are relative to `origin`, so that a small
     * part far from the world's origin keeps its digits. */
    double (*net)[4];
    double origin[3];
    bool flipped; /* its normal is dx/ds x dx/dr */
} surface_t;

/* Partial derivatives, by total order. */
enum { D_0, D_R, D_S, D_RR, D_RS, D_SS, D_RRR, D_RRS, D_RSS, D_SSS, PARTIALS };

/* The partials of x, and in each fourth place those of the weight function. */
typedef struct {
    double d[PARTIALS][4];
    double sense; /* -1 on a flipped surface, else 1 */
} partials_t;

/* A point of a patch or of its mesh. A surface with parameters uses the first four members, and a level set the
 * last two. The others are 0. */
typedef struct {
    int span[2];        /* the knot spans whose polynomials hold there: at a kink they pick the side */
    double param[2];    /* r and s */
    double trim_length; /* on a trim edge: the parameter along the trimmed region's boundary */
    int part;           /* on a trimmed mesh: which of its element's connected parts */
    double x[3];        /* the position on a level set */
    int cell;           /* of the level set's background grid, whose polynomials hold there */
} location_t;

/* Columns of the net, summed along s at one value of s. Points that share s and a span in r share this work. */
typedef struct {
    double d[MAX_DERIVATIVE + 1][MAX_ORDER][4];
} slice_t;

/* Returns the number of partials up to a total order. */
static inline int partials_up_to(int order) {
    return (order + 1) * (order + 2) / 2;
}

/* Returns whether two locations on a surface have the same parameters. */
static inline bool same_location(const location_t *a, const location_t *b) {
    return a->param[0] == b->param[0] && a->param[1] == b->param[1];
}

/* Returns the number of control points. */
static inline int surface_points(const surface_t *surface) {
    return surface->basis[0].size * surface->basis[1].size;
}

/* Returns the rectangle of the parameters. */
static inline rect_t surface_domain(const surface_t *surface) {
    const basis_t *r = &surface->basis[0], *s = &surface->basis[1];
    return (rect_t){{{basis_start(r), basis_end(r)}, {basis_start(s), basis_end(s)}}};
}

/* Makes a copy that shares no memory with the surface. */
rm_status_t surface_copy(pool_t *pool, const surface_t *surface, surface_t *copy);
/* Writes the Cartesian position of a control point. */
void surface_control_point(const surface_t *surface, int index, double x[3]);
/* Returns the box of the control points, which lies around the surface. */
box_t surface_box(const surface_t *surface);
/* Turns a net of Cartesian points and their weights into a homogeneous one, and chooses the origin. */
void surface_homogenise(surface_t *surface);

/* Returns the location of some parameters. At a break it has the later span. */
location_t surface_location(const surface_t *surface, const double param[2]);
/* Returns the location of some parameters. At a break, a negative `side` picks the earlier span. */
location_t surface_location_beside(const surface_t *surface, const double param[2], const int side[2]);
/* Returns a location of `other` on a surface over the same parameters, on the same side of any break. */
location_t surface_location_from(const surface_t *surface, const surface_t *other, const location_t *location);
/* Sums the columns of the net from `first_r` on along s, for partials up to `order`. */
void surface_slice(const surface_t *surface, int first_r, const basis_values_t *along_s, int order, slice_t *slice);
/* Writes the partials up to `order` at one point of a slice. */
void surface_eval_slice(const surface_t *surface, const slice_t *slice, const basis_values_t *along_r, int order,
                        partials_t *partials);
/* Writes the partials up to `order` at a location. */
void surface_eval(const surface_t *surface, const location_t *location, int order, partials_t *partials);
/* Writes the unit normal, and returns |dx/dr x dx/ds|. */
double partials_normal(const partials_t *partials, double normal[3]);
/* Writes the partials up to `order`, which is 1 or more, and returns the location of the derivatives. Where the
 * parametrisation degenerates, as at a pole, that lies `depth` of a span further in. The position is always that of
 * the given location. */
location_t surface_eval_regular(const surface_t *surface, const location_t *location, int order, double depth,
                                partials_t *at);

#endif
