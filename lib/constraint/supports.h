/* The supports and springs that a problem asks for, before they are turned into constraints. */
#ifndef CONSTRAINT_SUPPORTS_H
#define CONSTRAINT_SUPPORTS_H

#include "constraint/constraints.h"

typedef struct {
    int tag, fixed;
    field_source_t motion;
    bool stands_still; /* it is enforced as one that moves, but its motion counts as zero */
} edge_support_t;

typedef struct {
    patch_location_t on_patch;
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
    int held_edges, held_points; /* how many of each, from the first, move as part of the preload */
    bool rigid_motion_allowed;
} supports_t;

/* Returns the sum of the flags of the supports on a tag. */
static inline int flags_of_tag(const supports_t *supports, int tag) {
    int fixed = 0;
    for (int s = 0; s < supports->edges.count; s++)
        if (supports->edges.items[s].tag == tag)
            fixed |= supports->edges.items[s].fixed;
    return fixed;
}

#endif
