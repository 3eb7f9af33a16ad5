/* Quadrature on a part of a cell in which the surface is a height over a square. */
#ifndef LEVELSET_SAYE_QUADRATURE_H
#define LEVELSET_SAYE_QUADRATURE_H

#include "levelset/background_grid.h"

typedef struct {
    double x[3], weight;
} weighted_t;

typedef LIST(weighted_t) weighted_list_t;

enum { WHOLE_SURFACE = -1 };

/* What is being integrated: the surface, or its boundary on the cell's bound number `target`. */
typedef struct {
    pool_t *pool;
    const background_grid_t *trace;
    const grid_cell_t *cell;
    int target;
    const gauss_t *rule;
    weighted_list_t *points;
} integral_t;

typedef struct {
    double low[3], side[3];         /* in the cell's unit cube */
    int count;                      /* of polynomials: phi, and the bounds that pass through the part */
    int which[MAX_CELL_BOUNDS + 1]; /* their numbers in the cell */
    double *coefficients;           /* on the part's own unit cube */
    int inner, outer, height;       /* axes */
} cell_part_t;

rm_status_t integrate_cell_part(const integral_t *integral, const cell_part_t *part);

#endif
