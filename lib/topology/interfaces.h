/* Finding, from the geometry alone, where the sides of patches lie on patches. */
#ifndef TOPOLOGY_INTERFACES_H
#define TOPOLOGY_INTERFACES_H

#include "model/model.h"

/* In joint tolerances. Where two patches only meet at a point, a side stays within reach over up to two. */
enum { SHORTEST_INTERFACE = 3 };

/* Fills the model's poles and contacts, patch by patch. */
rm_status_t find_interfaces(pool_t *pool, model_t *model);
/* The joint tolerance at a patch: the model's, or less on a patch so narrow that it would swallow it. */
double patch_tolerance(const model_t *model, int patch);
/* Returns the joint tolerance between two patches, which is the lesser of theirs. */
double pair_tolerance(const model_t *model, int patch, int other);
/* Returns a line with the whole range of the border or the parameter line on which `line` lies. */
patch_curve_t whole_line(const patch_t *patch, const patch_curve_t *line);
search_scope_t line_scope(const patch_curve_t *line, double reach);
/* Finds out whether the rim that holds `line` would be joined to a patch at t, were the tolerance this length. */
rm_status_t would_join(const model_t *model, const patch_curve_t *line, double t, int other, double tolerance,
                       bool *joins);

#endif
