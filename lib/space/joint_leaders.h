/* What an edge follows across a mortar joint. */
#ifndef SPACE_JOINT_LEADERS_H
#define SPACE_JOINT_LEADERS_H

#include "space/space.h"

/* How the edge that is followed meets its follower. A later kind passes on more of a support. */
typedef enum { NO_LEADER, KINKED_LEADER, TANGENT_LEADER } leader_t;

/* Returns how an edge follows one with this tag, at t on its line. A kink has a sine above `least_kink`. */
leader_t leader_at(const space_t *space, const edge_t *edge, int tag, double t, double least_kink);
/* Returns the least of that along the whole edge. */
leader_t leader_all_along(const space_t *space, const edge_t *edge, int tag, double least_kink);
/* Tells whether an edge's mesh lies apart from one that it follows, by more than rounding. */
bool follows_across_gap(const space_t *space, const edge_t *edge);

#endif
