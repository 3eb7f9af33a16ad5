/* The isogeometric mesh of a patch that is not trimmed. Most of it is in spline_mesh. */
#include "mesh/whole_mesh.h"

#include "mesh/spline_mesh.h"

static element_state_t element_state(const mesh_t *mesh, int element) {
    (void)mesh;
    (void)element;
    return ELEMENT_WHOLE;
}

const mesh_kind_t WHOLE_MESH = {
    .create = spline_mesh_create,
    .element_state = element_state,
    SPLINE_MESH_ENTRIES,
};
