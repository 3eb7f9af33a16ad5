/* Supports, turned into constraints. */
#ifndef CONSTRAINT_SUPPORTS_H
#define CONSTRAINT_SUPPORTS_H

#include "constraint/constraints.h"

typedef struct {
    int tag, fixed;
    field_source_t motion;
} edge_support_t;

typedef struct {
    patch_location_t place;
    int fixed;
    double motion[WRENCH];
} point_support_t;

typedef struct {
    int tag, components;
    double stiffness;
} edge_spring_t;

typedef struct {
    LIST(edge_support_t) edges;
    LIST(point_support_t) points;
    LIST(edge_spring_t) springs;
    bool rigid_motion_allowed;
} supports_t;

/* For the same supports, the pins and rows come out the same each time but for their values. */
rm_status_t add_edge_supports(constraints_t *constraints, const supports_t *supports);
/* After the edges, as a point adds only what they do not hold already. */
rm_status_t add_point_supports(constraints_t *constraints, const supports_t *supports);
/* Writes the spot of a point support: with the triad of the edge that it lies on, or else with any. Returns whether
 * it lies on an edge. */
bool point_support_oriented_point(const model_t *model, const patch_location_t *place,
                                  oriented_point_t *oriented_point);
/* RM_ERROR_ARGUMENT if the flags need an edge that the place does not have. */
rm_status_t check_point_flags(const model_t *model, const patch_location_t *place, int fixed);
/* Writes 6 values a spot, and notes the largest. */
rm_status_t support_motions(constraints_t *constraints, const field_source_t *motion, int count,
                            const oriented_point_t *oriented_points, double *motions);

#endif
