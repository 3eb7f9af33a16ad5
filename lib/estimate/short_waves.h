/* Modes that a mesh is too coarse to hold. They leave no trace in the modes that it finds, so no difference between
 * two solutions shows them. Donnell's formulas for a shallow shell tell how short they could be. */
#ifndef ESTIMATE_SHORT_WAVES_H
#define ESTIMATE_SHORT_WAVES_H

#include "analysis/analysis.h"
#include "estimate/indicator.h"

/* Sets each element's `least_parts`, so that the mesh would hold every wave whose eigenvalue could be under that of
 * the analysis's highest mode. Writes whether the mesh does so now. */
rm_status_t require_short_waves(run_t *run, const analysis_t *analysis, indicator_t *indicator, bool *resolved);

#endif
