/* The forces of a shell's own motion, which count as loads in its balance. */
#ifndef RESULTS_INERTIA_H
#define RESULTS_INERTIA_H

#include "analysis/solution.h"

/* Returns the solution with the fields whose forces balance its loads and its inertia. Those of a time step have
 * the damping of the stiffness in them. It borrows all that it has. */
solution_t solution_in_balance(const solution_t *solution);
/* Adds the force and the moment per area of the inertia in a mode of vibration or a time step, and of the damping
 * that goes with the mass. `inertia` is the section's. */
void add_inertia_forces(const solution_t *solution, const mesh_point_t *point, const double inertia[3],
                        double action[WRENCH]);

#endif
