/* From the user's points to places on a model. */
#ifndef MODEL_LOCATE_H
#define MODEL_LOCATE_H

#include "model/model.h"

/* The place of a point that the user means to be on the surface, snapped to an edge that it all but lies on.
 * RM_ERROR_ARGUMENT, naming it as `what`, if it is not. */
rm_status_t model_locate(const model_t *model, const char *what, const double x[3], patch_location_t *place);
patch_location_t model_nearest(const model_t *model, const double x[3]);
/* RM_ERROR_ARGUMENT outside the patch's domain. */
rm_status_t model_locate_param(const model_t *model, int patch, const double param[2], patch_location_t *place);
/* Any point of the body, or of a piece of a patch. */
patch_location_t location_in_body(const model_t *model, int body);
patch_location_t location_in_component(const model_t *model, int patch, int piece);
void location_position(const model_t *model, const patch_location_t *place, double x[3]);
/* With the normal, and any two tangents. */
oriented_point_t location_oriented_point(const model_t *model, const patch_location_t *place);
/* Whether the place lies on the edge. If so, the spot gets the edge's triad there. */
bool edge_holds(const model_t *model, const edge_t *edge, const patch_location_t *place,
                oriented_point_t *oriented_point);

#endif
