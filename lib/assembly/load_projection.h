/* Adaptive integration of a load that jumps or peaks inside the elements: docs/theory.md, Rough callbacks. */
#ifndef ASSEMBLY_LOAD_PROJECTION_H
#define ASSEMBLY_LOAD_PROJECTION_H

#include "space/quadrature_cells.h"

typedef struct {
    const field_source_t *source;
    const char *name;
    int width;       /* at most 3 */
    int samples;     /* at least, across the patch or along the edge */
    double accuracy; /* wanted, against the integral of the load's size */
} projection_request_t;

/* Writes, at each point of the cells, the L2 projection of the load onto its cell's polynomials. With those values
 * the cells' own Gauss rules integrate the load's work. The effort is bounded, so this also writes the likely error
 * in the load's integral. */
rm_status_t project_load(run_t *run, const quadrature_cells_t *cells, const projection_request_t *request,
                         double *values, double *error);

#endif
