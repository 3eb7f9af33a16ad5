/* What was found in a model, for its user. */
#ifndef TOPOLOGY_TOPOLOGY_REPORT_H
#define TOPOLOGY_TOPOLOGY_REPORT_H

#include "model/model.h"

/* A joint counts once however many patches meet in it, and anew where they change. */
typedef struct {
    int joints, free_edges;
    double largest_gap;
} topology_report_t;

/* Returns the counts of the joints and free edges, and the largest gap of a joint. */
topology_report_t report_topology(const model_t *model);
/* Tells whether each patch is connected and has boundary curves, so that its number tells a body. */
bool bodies_consist_of_patches(const model_t *model);
/* Writes the nearest patch of another body, and its distance. The model has more than one body, and those consist
 * of patches. */
rm_status_t nearest_other_body(const model_t *model, int body, projection_t *nearest);

#endif
