/* The order of an assembly's jobs. They are handed out in one fixed order, and a job waits for the earlier ones
 * that share a node with it. That fixes the order of every sum. Neighbours stand far apart in the order, so waits
 * are rare. */
#ifndef ASSEMBLY_SCHEDULE_H
#define ASSEMBLY_SCHEDULE_H

#include "element/kernel.h"

/* A tile of elements, or one cell of a quadrature rule. A term that has a rule acts on that rule's cells. One that
 * has none acts on the tiles' whole elements, and on the space's cut cells. */
typedef struct {
    const quadrature_rule_t *rule; /* NULL for a tile */
    int cell;
    tile_t tile;
    index_range_t waits; /* among the schedule's */
} assembly_job_t;

typedef struct {
    LIST(assembly_job_t) jobs;
    int_list_t waits;  /* the numbers of the jobs for which each waits, in turn */
    atomic_bool *done; /* of each job */
} schedule_t;

/* Adds the nodes of one part of an element, in all field blocks. */
rm_status_t push_element_nodes(pool_t *pool, const space_t *space, int patch, int element, int part,
                               int_list_t *nodes);
/* Makes the jobs that assemble `count` terms on a space. */
rm_status_t schedule_create(pool_t *pool, run_t *run, const space_t *space, int count, const term_t *terms,
                            schedule_t *schedule);
/* Waits until the earlier jobs that share a node with this one are done. */
void schedule_await(const schedule_t *schedule, const assembly_job_t *job);

#endif
