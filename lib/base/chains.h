/* Linking directed segments into chains by their end points. */
#ifndef BASE_CHAINS_H
#define BASE_CHAINS_H

#include "base/pool.h"

/* Stands for a missing neighbour, and closes each chain of a list. */
enum { NO_SEGMENT = -1 };

typedef struct {
    double end[2][3];   /* its start and its end */
    int next, previous; /* the segments linked to it, or NO_SEGMENT */
} chain_link_t;

/* Returns whether segment `to` may follow segment `from`. They may be the same. */
typedef bool may_follow_fn(const void *context, int from, int to);

/* Returns a segment that is not linked yet. */
chain_link_t chain_link(const double start[3], const double end[3]);
/* Links each segment that has no successor to the nearest free start that is closer than `reach`, which is above 0.
 * Of equally near starts it takes the first after its own. Links that exist stay, so calls with growing reaches
 * link the best fits first. With `may_follow` NULL, any segment may follow any. */
rm_status_t link_segments(int count, chain_link_t *links, double reach, may_follow_fn *may_follow,
                          const void *context);
/* Appends the segments of each chain in order, and NO_SEGMENT after each chain. The open chains come first, lone
 * segments among them, and then the closed ones. */
rm_status_t list_chains(pool_t *pool, int count, const chain_link_t *links, int_list_t *chains);

#endif
