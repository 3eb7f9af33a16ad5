/* The two sides of a drawn line, in the parameters of one patch: docs/theory.md, Lines inside a face. */
#ifndef LINES_LINE_SIDES_H
#define LINES_LINE_SIDES_H

#include "model/model.h"

/* Returns the length within which a line counts as running along an edge of a patch that no line has split. */
double line_tolerance(const model_t *model, const patch_t *patch);
/* Writes whether the line's function is above 0 at each of `count` positions. */
rm_status_t line_signs(const drawn_line_t *line, int count, const position_t *points, bool *positive);
/* Writes whether all of a patch lies in the surface psi = 0, as a diaphragm does in the plane of a cut. */
rm_status_t patch_lies_in_line(const model_t *model, const patch_t *patch, const drawn_line_t *line, bool *lies);
/* Moves each stretch of the cycles that all but follows a parameter line onto one. That is one of the `levels`
 * along its direction if any is near, so that no sliver is left beside a knot or an edge. */
void straighten_cycles(const rect_t *domain, const double_list_t levels[2], trim_loops_t *cycles);

#endif
