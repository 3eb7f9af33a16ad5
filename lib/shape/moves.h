/* Small changes of the surface's partials at one point, by which work there is differenced. The derivatives with
 * respect to x and its first and second partials are called a point's rates, and are kept as a jet. See
 * docs/theory.md, Gradients for control points. */
#ifndef SHAPE_MOVES_H
#define SHAPE_MOVES_H

#include "mesh/spline_basis.h"

/* Relative. A central difference then leaves about 1e-10 from rounding. Its truncation is 1e-12 of the rotations
 * squared, which in a thin shell may be many orders above the strains. */
static const double MOVE_STEP = 1e-6;
/* Behind, and ahead. */
static const double MOVE_SIDES[2] = {-1, 1};

/* What some work may depend on, as flags. */
enum {
    MOVES_POSITION = 1,    /* x */
    MOVES_NORMAL = 2,      /* the first partials, along n */
    MOVES_BASE = 4,        /* the first partials, in the tangent plane */
    MOVES_CURVATURE = 8,   /* the second partials, along n */
    MOVES_BASE_SLOPES = 16 /* the second partials, in the tangent plane */
};

/* The change of one partial. */
typedef struct {
    int partial;
    double direction[3], step;
} move_t;

enum { MOST_MOVES = 3 * SECOND_ORDER };

/* Writes the moves of a point that the flags call for, and returns their count, which depends only on the flags. */
int list_moves(const mesh_point_t *point, int flags, move_t moves[MOST_MOVES]);
/* Writes the geometry and the weight of a point after a move to one side, into a copy of it. A point that has a
 * tangent lies on a line, which keeps its parameters. */
void move_point(const mesh_point_t *point, const move_t *move, double side, mesh_point_t *moved);
/* Returns what an oriented point at `point` has become at `moved`. */
oriented_point_t move_oriented_point(const mesh_point_t *point, const mesh_point_t *moved,
                                     const oriented_point_t *oriented);
/* Adds the rate of one move, from the work ahead less that behind. */
void add_move_rate(const move_t *move, double difference, jet_t *rates);
/* Writes the dual base vector of a direction: the gradient of that parameter. */
void dual_base_vector(const mesh_point_t *point, int d, double dual[3]);
/* Completes rates that lack those of MOVES_BASE. Such a move is a change of parameters, which leaves the surface as
 * it is. With x_a changed by A_ba x_b, `stretch.c[b][a]` is the derivative of the work with respect to A_ba. */
void add_stretch_rates(const mesh_point_t *point, const tensor2_t *stretch, jet_t *rates);

#endif
