/* Finding the patch that is to blame when rounding spoils a solve. */
#ifndef ANALYSIS_ROUNDING_FAILURE_H
#define ANALYSIS_ROUNDING_FAILURE_H

#include "analysis/system.h"

/* Passes on the status of a solve with this system. If rounding has spoilt it, and one place is so much stiffer
 * than the rest as to explain that, the message is replaced by one that names the patch and the place. */
rm_status_t diagnose_rounding(const system_t *system, const sections_t *sections, const nodal_frames_t *frames,
                              rm_status_t status);

#endif
