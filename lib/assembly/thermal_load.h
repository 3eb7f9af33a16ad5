/* The thermal load: the stiffness terms, applied to the free thermal strain. */
#ifndef ASSEMBLY_THERMAL_LOAD_H
#define ASSEMBLY_THERMAL_LOAD_H

#include "assembly/sections.h"

typedef struct {
    double (*nodal)[NODE_FIELDS]; /* NULL if there is no temperature load */
    double energy;                /* of the shell if it could not move */
} thermal_load_t;

/* Integrates the load of the temperature that the sections have sampled. */
rm_status_t thermal_load_create(pool_t *pool, run_t *run, const sections_t *sections, thermal_load_t *load);

#endif
