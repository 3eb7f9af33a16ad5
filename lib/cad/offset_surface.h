/* The surface at a constant distance from a spline. */
#ifndef CAD_OFFSET_SURFACE_H
#define CAD_OFFSET_SURFACE_H

#include "cad/reader.h"
#include "cad/spline.h"

/* Replaces a valid surface by a spline with the same parameters that lies `offset` along its normal, to within
 * FILE_ROUNDING of its size. RM_ERROR_UNSUPPORTED if no spline does, as where the surface has a kink. */
rm_status_t offset_surface(pool_t *pool, reader_t *reader, double offset, surface_t *surface);

#endif
