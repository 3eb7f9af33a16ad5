/* The linear system of a shell on its supports. A static one outlives its solve for the sake of the next. */
#ifndef ANALYSIS_SYSTEM_H
#define ANALYSIS_SYSTEM_H

#include "analysis/sections.h"
#include "constraint/multipliers.h"
#include "element/kernel.h"
#include "solver/linear.h"

typedef struct {
    pool_t pool;
    multipliers_t multipliers;
    blocks_t pinned_rows; /* of the stiffness: they carry prescribed values in, and reactions out */
    linear_t linear;
    quadrature_data_t thickness, fibre; /* that it was assembled with */
} system_t;

/* The other matrix of an eigenproblem. */
typedef struct {
    pool_t *pool;
    term_t term;
    sparse_t matrix;
    blocks_t pinned_rows;
} mass_or_prestress_t;

/* Assembles, orders and factorises. With a second matrix it assembles that too, and leaves the
 * factorisation out. */
rm_status_t system_create(run_t *run, const sections_t *sections, const constraints_t *constraints,
                          const nodal_frames_t *frames, mass_or_prestress_t *second, system_t **system);
/* Whether the walls' callbacks still give what they gave for this system. */
bool system_has_sections(const system_t *system, const sections_t *sections);
void system_destroy(system_t *system);

#endif
