/* The linear system of a shell on its supports. It is made in four stages:
 *   1. the pattern: which nodes couple, and which constraints get a multiplier;
 *   2. the assembly: the values;
 *   3. the ordering, with the direct solver's analysis;
 *   4. the factorisation.
 * The pattern and the ordering depend on the mesh and the supports alone, so new values repeat only the other two.
 * A static system outlives its solve for the sake of the next. */
#ifndef ANALYSIS_SYSTEM_H
#define ANALYSIS_SYSTEM_H

#include "assembly/sections.h"
#include "assembly/term_products.h"
#include "constraint/multipliers.h"
#include "element/kernel.h"
#include "solver/linear.h"

typedef struct {
    pool_t pool; /* its bytes are those of the whole system */
    blocks_t pattern;
    multipliers_t multipliers;
    linear_t linear;
    bool has_values;                    /* whether the matrix, its factors and the members below are valid */
    pool_t values_pool;                 /* of the members below */
    blocks_t pinned_rows;               /* of the stiffness: they carry prescribed values in, and reactions out */
    quadrature_data_t thickness, fibre; /* that it was assembled with */
    shared_t *stepper;                  /* what time steps keep beside their system, or NULL */
} system_t;

/* The other matrix of an eigenproblem. */
typedef struct {
    pool_t *pool;
    term_sum_t terms;
    sparse_t matrix;
    blocks_t pinned_rows;
} mass_or_prestress_t;

/* What a system is made from. */
typedef struct {
    const sections_t *sections;
    const constraints_t *constraints;
    const nodal_frames_t *frames;
    term_sum_t preload;          /* what is added to the stiffness; none in statics */
    mass_or_prestress_t *second; /* NULL in statics */
} system_input_t;

/* Creates a system through all four stages. With a second matrix it assembles that too, and leaves the
 * factorisation out. */
rm_status_t system_create(run_t *run, const system_input_t *input, system_t **system);

/* The stages one by one, for a matrix that its caller sums. */

/* Chooses the multipliers, and makes the pattern in a pool that lasts as long as the system. */
rm_status_t system_create_pattern(pool_t *pool, run_t *run, const system_input_t *input, system_t *system);
/* Overwrites blocks that have the pattern with the stiffness. */
rm_status_t assemble_stiffness_blocks(run_t *run, const system_input_t *input, blocks_t *blocks);
/* Gives a system that has no values those of the blocks. */
rm_status_t system_take_blocks(run_t *run, const system_input_t *input, const blocks_t *blocks, system_t *system);
/* Orders the unknowns, once the system has its first values. */
rm_status_t system_order(run_t *run, const system_input_t *input, system_t *system);
/* Factorises a system that is ordered. */
rm_status_t system_factorise(run_t *run, system_t *system);

/* Returns whether the system has values, and the sections' callbacks still give what they gave for those. */
bool system_has_sections(const system_t *system, const sections_t *sections);
/* Frees the factors and all else that depends on the sections. The pattern and the ordering stay. */
void system_drop_values(system_t *system);
/* Assembles and factorises a static system for new sections, on the mesh and supports that it was created for, and
 * gives the bits that system_create would. It needs multipliers_still_valid. After a failure the system can only
 * be destroyed. */
rm_status_t system_update(run_t *run, const sections_t *sections, const constraints_t *constraints,
                          const nodal_frames_t *frames, system_t *system);
/* Frees the system, which may be NULL. */
void system_destroy(system_t *system);

#endif
