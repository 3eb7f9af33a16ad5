/* Ruled surfaces that are no NURBS, as their two curves run at unlike speeds. */
#ifndef CAD_RULED_H
#define CAD_RULED_H

#include "cad/curve.h"
#include "cad/reader.h"

/* Fits a spline to the ruled surface between two curves over [0, 1], to 1e-7 of its size. The ruling at r joins the
 * points that lie the part r along each curve: by length, or else by the file's parameters, which the warps map. */
rm_status_t ruled_fit(pool_t *pool, reader_t *reading, const curve_t curves[2], const warp_t warps[2],
                      bool by_length, surface_t *surface);

#endif
