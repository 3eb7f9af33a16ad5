/* The points at which the thickness callbacks are asked, as design variables. */
#ifndef SENSITIVITY_THICKNESS_SAMPLES_H
#define SENSITIVITY_THICKNESS_SAMPLES_H

#include "sensitivity/adjoint.h"

/* Asks the sections' callbacks again, and keeps the points and the values of those of the thickness.
 * RM_ERROR_ARGUMENT if a thickness or a fibre direction is no longer that of the sections. */
rm_status_t record_thickness_samples(pool_t *pool, run_t *run, const sections_t *sections,
                                     thickness_samples_t *samples);

#endif
