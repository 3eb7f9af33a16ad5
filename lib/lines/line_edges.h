/* Finding the edges that lie on drawn lines: those between subpatches, and any that a line runs along. */
#ifndef LINES_LINE_EDGES_H
#define LINES_LINE_EDGES_H

#include "lines/split_regions.h"

/* Gives each edge its line and its side of that. The edges know their interfaces, and have no tags yet. `splits`
 * are those of split_patches. RM_ERROR_ARGUMENT for a line on which no edge lies, and RM_ERROR_GEOMETRY if the
 * subpatches have not been joined again. Warns of a line that could not be followed. */
rm_status_t find_line_edges(pool_t *pool, model_t *model, const split_record_t *const *splits);

#endif
