/* The choice between statics, vibration and buckling. */
#ifndef MODES_ANALYSE_H
#define MODES_ANALYSE_H

#include "analysis/analysis.h"

/* Fills an empty analysis. The caller clears it whatever the outcome. */
rm_status_t analyse(const problem_t *problem, discretisation_t *discretisation, run_t *run, analysis_t *analysis);

#endif
