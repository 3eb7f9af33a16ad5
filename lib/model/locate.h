/* From the user's points to locations on a model, and back. */
#ifndef MODEL_LOCATE_H
#define MODEL_LOCATE_H

#include "model/model.h"

/* Finds the location of a point that the user means to be on the surface, snapped to an edge that it all but lies
 * on. RM_ERROR_ARGUMENT, naming it as `what`, if it is off the surface. */
rm_status_t model_locate(const model_t *model, const char *what, const double x[3], patch_location_t *on_patch);
/* Returns the location that is nearest to x, however far that is. */
patch_location_t model_nearest(const model_t *model, const double x[3]);
/* Returns the foot of x on the user's patch with this number, if that is within reach. */
foot_t given_patch_foot(const model_t *model, int number, const double x[3], double reach);
/* Finds the location with these parameters on the user's patch with this number. RM_ERROR_ARGUMENT if the patch has
 * none, or if they lie outside it. */
rm_status_t model_locate_param(const model_t *model, int number, const double param[2], patch_location_t *on_patch);
/* Returns any location in a body. */
patch_location_t location_in_body(const model_t *model, int body);
/* Returns any location in a connected component of a patch. */
patch_location_t location_in_component(const model_t *model, int patch, int component);
/* Writes the position at a location. */
void location_position(const model_t *model, const patch_location_t *on_patch, double x[3]);
/* Returns the position and the normal at a location, with any two tangents. */
oriented_point_t location_oriented_point(const model_t *model, const patch_location_t *on_patch);
/* Tells whether a location lies on the edge. If so, writes the edge's triad there. */
bool edge_holds(const model_t *model, const edge_t *edge, const patch_location_t *on_patch,
                oriented_point_t *point);

#endif
