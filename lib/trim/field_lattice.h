/* The values of a field on a lattice that has a node in each of its holes and islands. */
#ifndef TRIM_FIELD_LATTICE_H
#define TRIM_FIELD_LATTICE_H

#include "trim/plane_field.h"

typedef struct {
    int count[2];
    double *line[2]; /* the lines' positions along each direction, which ascend from 0 to 1 */
    double *values;  /* at the nodes, r fastest */
} field_lattice_t;

/* Samples a field on even lines that show every feature down to 1/200 of the domain, and on further lines through
 * the smaller holes and islands that it finds. Fails with RM_ERROR_GEOMETRY if those are too many. */
rm_status_t field_lattice_create(pool_t *pool, const plane_field_t *field, field_lattice_t *lattice);

/* Returns the position of a node. */
static inline vec2_t field_lattice_point(const field_lattice_t *lattice, int i, int j) {
    return (vec2_t){{lattice->line[0][i], lattice->line[1][j]}};
}

#endif
