/* Counts a solve's memory, and finds the limit where the host sets none. */
#include "host/budget.h"

#include "base/assert.h"
#include "host/cgroup.h"

#include <math.h>

static const double MEBIBYTE = 1 << 20;
/* Reading the cgroup's files would slow the smallest solves, and any process that runs at all has this much. */
static const double ALWAYS_AVAILABLE = 8 << 20;

void budget_begin_count(budget_t *budget, const pool_t *pool, counted_pool_t *counted) {
    *counted = (counted_pool_t){budget, pool, budget->pools};
    budget->pools = counted;
}

void budget_end_count(const counted_pool_t *counted) {
    ASSERT(counted->budget->pools == counted);
    counted->budget->pools = counted->outer;
}

static double counted_bytes(const budget_t *budget) {
    double bytes = 0;
    for (const counted_pool_t *counted = budget->pools; counted; counted = counted->outer)
        bytes += counted->pool->bytes;
    return bytes;
}

static double make_room(const budget_t *budget, double room) {
    return budget->make_room ? budget->make_room(budget->context, room) : 0;
}

double budget_least_held(const budget_t *budget) {
    return counted_bytes(budget) + make_room(budget, -HUGE_VAL);
}

/* The kernel ends a process that passes its cgroup's limit, so what the host holds is taken off that. */
static void look_up_default(budget_t *budget) {
    const double held = counted_bytes(budget) + make_room(budget, HUGE_VAL);
    const double hosts_part = fmax(0, anonymous_resident_bytes() - held);
    const double left = fmax(cgroup_memory_limit("") - hosts_part, ALWAYS_AVAILABLE);
    budget->limit = fmin(left, physical_bytes());
    budget->source = budget->limit == left ? "memory that the process's cgroup leaves" : "machine's memory";
}

static double limit_for(budget_t *budget, double bytes) {
    if (budget->limit == 0 && bytes > ALWAYS_AVAILABLE)
        look_up_default(budget);
    return budget->limit > 0 ? budget->limit : ALWAYS_AVAILABLE;
}

rm_status_t budget_check_total(budget_t *budget, double bytes, const char *purpose) {
    const double limit = limit_for(budget, bytes);
    if (bytes <= limit)
        return RM_OK;
    budget->refused_bytes = bytes;
    return FAIL(RM_ERROR_MEMORY,
                "%s needs about %.1f MiB with all else that the solve holds, and the %s is %.1f MiB", purpose,
                bytes / MEBIBYTE, budget->source ? budget->source : "memory limit", limit / MEBIBYTE);
}

rm_status_t budget_require(budget_t *budget, double bytes, const char *purpose) {
    const double in_use = counted_bytes(budget) + bytes;
    const double limit = limit_for(budget, in_use + make_room(budget, HUGE_VAL));
    return budget_check_total(budget, in_use + make_room(budget, limit - in_use), purpose);
}
