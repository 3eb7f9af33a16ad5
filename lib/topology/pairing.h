/* One boundary curve held against one patch, in the search for interfaces. */
#ifndef TOPOLOGY_PAIRING_H
#define TOPOLOGY_PAIRING_H

#include "model/model.h"

/* In joint tolerances. Where two patches only meet at a point, a curve stays within reach over up to two. */
enum { SHORTEST_INTERFACE = 3 };

/* A point of the curve, and its projection onto the other patch. */
typedef struct {
    double t, x[3];
    projection_t hit; /* its surface is -1 if the other patch is out of reach */
} interface_probe_t;

/* Lists that each pairing fills anew. */
typedef struct {
    pool_t *pool;
    int_list_t neighbours, cells;
    int_list_t near_curves; /* the numbers of the other patch's boundary curves that come near */
    double_list_t corners, knots, stops;
    LIST(interface_probe_t) probes;
} pairing_lists_t;

typedef struct {
    pool_t *pool;
    model_t *model; /* gets the interfaces */
    pairing_lists_t *lists;
    patch_curve_t curve;
    box_t box;      /* around the curve */
    double speed;   /* the mean length per unit of the parameter, on the curve or on the stretch at hand */
    double fastest; /* a bound on that length anywhere on the curve */
    int other;
    box_t other_box;
    search_scope_t scope; /* on the other patch; its reach is the joint tolerance */
} pairing_t;

/* Writes the position at t on the pairing's curve. */
static inline void pairing_point(const pairing_t *pairing, double t, double x[3]) {
    line_point(&pairing->model->patches[pairing->curve.patch].exact, &pairing->curve, t, x);
}

/* Returns the patch that the curve is held against. */
static inline const patch_t *pairing_other(const pairing_t *pairing) {
    return &pairing->model->patches[pairing->other];
}

/* Returns a pairing of a whole boundary curve, with no other patch yet. */
pairing_t start_pairing(pool_t *pool, model_t *model, pairing_lists_t *lists, const patch_curve_t *curve);
/* Returns a box around a whole boundary curve. */
box_t boundary_curve_box(const surface_t *surface, const patch_curve_t *curve);

#endif
