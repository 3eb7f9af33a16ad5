/* Where edges end, the shell consists of flat sectors around a vertex. This lists the sides of all those sectors.
 */
#ifndef RESULTS_SECTOR_SIDES_H
#define RESULTS_SECTOR_SIDES_H

#include "host/run.h"
#include "model/model.h"

/* A line that leaves a vertex, as one sheet sees it. */
typedef struct {
    patch_location_t on_patch;
    oriented_point_t point; /* its tangent leads away from the vertex, and its co-normal out of the sheet */
    double reach;           /* within which other sides start at the same vertex */
    int tag;
    bool joined;
    bool inside_face; /* whether it is no edge of the sheet, but the line on which another's edge lies */
    int neighbour;    /* the patch whose edge it follows, if it is joined to that alone; else -1 */
} sector_side_t;

typedef LIST(sector_side_t) sector_sides_t;

/* Lists a side for each end of each edge, and two on a face for each end of an edge that lies inside it. */
rm_status_t list_sector_sides(pool_t *pool, run_t *run, const model_t *model, sector_sides_t *sides);

#endif
