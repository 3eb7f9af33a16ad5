/* Making the normals of neighbouring patches agree. */
#ifndef TOPOLOGY_ORIENT_NORMALS_H
#define TOPOLOGY_ORIENT_NORMALS_H

#include "model/model.h"

/* Flips patches until neighbours' normals agree. A closed surface's normals end up outwards; an open one keeps that
 * of its first patch. Where three or more patches meet, the smoothest pair agrees. RM_ERROR_GEOMETRY for a
 * one-sided surface. */
rm_status_t orient_normals(model_t *model);
/* Lists the model's opposed interfaces: those between the sides of two patches whose normals are opposite, where
 * the two are alone or one goes straight on from the other. Of the two interfaces of such a joint it takes one. */
rm_status_t find_opposed_interfaces(pool_t *pool, model_t *model);

#endif
