/* From probes along a stretch of a boundary curve to its interfaces with one patch. */
#ifndef TOPOLOGY_INTERFACE_RUNS_H
#define TOPOLOGY_INTERFACE_RUNS_H

#include "topology/pairing.h"

/* Appends to the model the interfaces on a stretch between two stops. The pairing's near curves are listed. */
rm_status_t probe_stretch(const pairing_t *pairing, const double stretch[2]);

#endif
