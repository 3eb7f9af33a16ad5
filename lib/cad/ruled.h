/* Ruled surfaces between two rails, which are curves over [0, 1]. The ruling at r joins the points that lie the
 * part r along each rail: by length, or else by the file's parameters. */
#ifndef CAD_RULED_H
#define CAD_RULED_H

#include "cad/reader.h"
#include "cad/spline.h"

typedef struct {
    bool is_nurbs;         /* whether they join points of equal spline parameter, so that sweep_rule is exact */
    bool keeps_parameters; /* whether that NURBS then has the file's parameters, through the first rail's angles */
} rulings_t;

/* Returns how the rulings between the rails run, from some of them. */
rulings_t examine_rulings(const cad_curve_t rails[2], bool by_length);
/* Fits a spline to a ruled surface that is no NURBS, to FIT_TOLERANCE. It has the file's parameters. */
rm_status_t ruled_fit(pool_t *pool, reader_t *reader, const cad_curve_t rails[2], bool by_length,
                      surface_t *surface);

#endif
