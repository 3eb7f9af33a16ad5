/* What the kinds of mesh share to make a picture. */
#include "mesh/tessellation.h"

#include "base/assert.h"
#include "model/locate.h"

const edge_t *edge_under(const model_t *model, const patch_location_t *location) {
    const index_range_t edges = model->of[location->patch].edges;
    const edge_t *found = NULL;
    for (int e = edges.first; e < edges.end; e++) {
        const edge_t *edge = &model->edges.items[e];
        oriented_point_t point;
        if ((!found || edge->joined) && edge_holds(model, edge, location, &point))
            found = edge;
    }
    return found;
}

rm_status_t add_quads(pool_t *pool, int patch, int n, bool anticlockwise, tessellation_t *tessellation) {
    const int first = tessellation->vertices.count - n * n;
    ASSERT(first >= 0);
    const int ahead = anticlockwise ? 1 : n;
    const int aside = anticlockwise ? n : 1;
    for (int j = 0; j + 1 < n; j++)
        for (int i = 0; i + 1 < n; i++) {
            const int corner = first + j * n + i;
            const quadrilateral_t quad = {patch, {corner, corner + ahead, corner + ahead + aside, corner + aside}};
            PUSH(pool, tessellation->quads, quad);
        }
    return RM_OK;
}
