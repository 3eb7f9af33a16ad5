/* Quadrature rules of scattered points. */
#ifndef NURBS_QUADRATURE_RULE_H
#define NURBS_QUADRATURE_RULE_H

#include "nurbs/surface.h"

/* Indices from `first` up to `end`. */
typedef struct {
    int first, end;
} index_range_t;

typedef struct {
    location_t location;
    double weight, tangent[3]; /* the tangent is that of the line, for a rule along one */
} rule_point_t;

/* Points that all lie in one element. */
typedef struct {
    int patch;
    index_range_t points;
} rule_cell_t;

/* Quadrature points that are no tensor grid, cell by cell. */
typedef struct {
    LIST(rule_cell_t) cells;
    LIST(rule_point_t) points;
} quadrature_rule_t;

#endif
