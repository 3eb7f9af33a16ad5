/* The load that heat puts on a shell: the stiffness terms, applied to the free strain. */
#ifndef ANALYSIS_THERMAL_LOAD_H
#define ANALYSIS_THERMAL_LOAD_H

#include "analysis/sections.h"

typedef struct {
    double (*nodal)[NODE_FIELDS]; /* NULL if there is no heat */
    double energy;                /* of the shell if it could not move */
} thermal_load_t;

rm_status_t thermal_load_create(pool_t *pool, run_t *run, const sections_t *sections, thermal_load_t *load);

#endif
