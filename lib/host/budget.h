/* Keeping all that a solve holds at once under its memory limit. */
#ifndef HOST_BUDGET_H
#define HOST_BUDGET_H

#include "base/pool.h"

/* Returns the bytes that the solve holds outside its counted pools. If those are over `room`, it first frees what
 * is kept only for later solves, provided that this is enough. If not, it returns the least that it could hold. */
typedef double (*make_room_fn)(void *context, double room);

/* With all members 0, it has the default limit and counts nothing yet. */
typedef struct {
    double limit;       /* in bytes; 0 until the default is looked up */
    const char *source; /* of a default limit, for messages */
    const struct counted_pool *pools;
    make_room_fn make_room;
    void *context;
    double refused_bytes; /* the whole need, when it last refused */
} budget_t;

typedef struct counted_pool {
    budget_t *budget;
    const pool_t *pool;
    const struct counted_pool *outer;
} counted_pool_t;

/* Counts a pool, at whatever size it has, against the budget until the scope ends. Once in a scope. */
#define COUNT_POOL(the_budget, the_pool)                               \
    __attribute__((cleanup(budget_end_count))) counted_pool_t counted; \
    budget_begin_count(the_budget, the_pool, &counted)

/* Starts to count a pool. COUNT_POOL calls it. */
void budget_begin_count(budget_t *budget, const pool_t *pool, counted_pool_t *counted);
/* Stops counting the pool that was begun last. COUNT_POOL calls it. */
void budget_end_count(const counted_pool_t *counted);
/* Makes room for `bytes` more, which `purpose` is about to allocate, or gives RM_ERROR_MEMORY. */
rm_status_t budget_require(budget_t *budget, double bytes, const char *purpose);
/* Returns the bytes that the solve would hold if it freed all that it can. */
double budget_least_held(const budget_t *budget);
/* Gives RM_ERROR_MEMORY if a need of `bytes` in all is over the limit. It frees nothing. */
rm_status_t budget_check_total(budget_t *budget, double bytes, const char *purpose);

#endif
