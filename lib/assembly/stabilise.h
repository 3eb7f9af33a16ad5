/* The terms that keep cut cells regular: docs/theory.md, Cut cells. They act on each field alone, so they need no
 * kernel. */
#ifndef ASSEMBLY_STABILISE_H
#define ASSEMBLY_STABILISE_H

#include "solver/blocks.h"
#include "space/shape_functions.h"

/* Adds the ghost penalty, and on a level set the square of the normal derivative over each cell's volume. */
rm_status_t stabilise(run_t *run, const space_t *space, section_fn section_at, const void *context,
                      blocks_t *matrix);

#endif
