/* The names that an IGES file gives to its faces and to what holds them. */
#ifndef IO_IGES_ENTITY_NAMES_H
#define IO_IGES_ENTITY_NAMES_H

#include "io/iges/entities.h"

/* Finds an entity's name: that of its name property, or else its own as a subfigure, or else its label. A name that
 * cannot be read is "", and no fault. */
rm_status_t entity_name(iges_t *iges, entity_t *entity, const char **name);
/* Sets `group` on the members of a group that has a name, unless they are in such a group already. */
rm_status_t mark_named_group(iges_t *iges, entity_t *group);

#endif
