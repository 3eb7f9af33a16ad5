/* The tangent methods: how the difference vector w is made from the fields that stand for it. See
 * docs/theory.md, Keeping w tangential. */
#ifndef SHELL_TANGENT_H
#define SHELL_TANGENT_H

#include "rmshell.h"
#include "tdc/local_geometry.h"

/* A node's fields are the displacement's three, and then two or three of the method's own. */
enum { U_FIELDS = 3, NODE_FIELDS = 6 };

/* Returns the name of a method's constant, for messages. */
const char *tangent_name(rm_tangent_t method);
/* Returns the number of fields that stand for w. */
int tangent_fields(rm_tangent_t method);
/* Writes w, from the jet of the method's fields. */
void tangent_apply(rm_tangent_t method, const local_geometry_t *point, const jet_t *fields, jet_order_t order,
                   jet_t *w);
/* Writes w for each field set to the constant 1, to first order. */
void tangent_columns(rm_tangent_t method, const local_geometry_t *point, jet_t columns[3]);
/* Writes the coefficients of the method's fields in axis . rotation, where rotation = n x w. */
void tangent_rotation_row(rm_tangent_t method, const local_geometry_t *point, const double axis[3], double row[3]);

#endif
