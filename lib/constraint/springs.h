/* Edge springs and foundations: supports that give. See docs/theory.md, Foundations and springs. */
#ifndef CONSTRAINT_SPRINGS_H
#define CONSTRAINT_SPRINGS_H

#include "constraint/supports.h"
#include "solver/blocks.h"

/* Fills the constraints' springs, with a row for each component at each point. */
rm_status_t add_edge_springs(constraints_t *constraints, const supports_t *supports);
/* Adds a a^T / compliance to the matrix, for each spring's row a. */
rm_status_t assemble_springs(run_t *run, const rows_t *springs, blocks_t *matrix);
/* Counts a patch's foundation against the rigid motions. Its stiffness is a term of the assembly. */
rm_status_t restrain_by_foundation(constraints_t *constraints, int patch, const double stiffness[2]);

#endif
