/* The order of an assembly's jobs, and which of them wait for which. */
#include "assembly/schedule.h"

#include <sched.h>

/* A strip's two ends cost about half its degree in elements, so tiles are long along r. */
enum { TILE_LENGTH = 16 };
/* A rule's cells are taken at this stride, a prime, which keeps neighbours apart in the order. */
enum { CELL_STRIDE = 61 };

/* Adds the nodes of a tile, in all field blocks. */
static rm_status_t push_tile_nodes(pool_t *pool, const space_t *space, const tile_t *tile, int_list_t *nodes) {
    for (int block = 0; block < patch_field_blocks(space, tile->patch); block++) {
        const dof_map_t *map = &space->field_blocks[block].dof_maps[tile->patch];
        TRY(push_rectangle_nodes(pool, map, tile->first, tile->end, nodes));
    }
    return RM_OK;
}

rm_status_t push_element_nodes(pool_t *pool, const space_t *space, int patch, int element, int part,
                               int_list_t *nodes) {
    const mesh_t *mesh = &space->meshes[patch];
    int own[MAX_SHAPES];
    mesh->kind->element_nodes(mesh, element, part, own);
    for (int k = 0; k < mesh->element_functions; k++)
        PUSH(pool, *nodes, own[k]);
    int span[2];
    mesh_element_spans(mesh, element, span);
    for (int block = SHELL_BLOCK + 1; block < patch_field_blocks(space, patch); block++)
        TRY(push_part_nodes(pool, &space->field_blocks[block].dof_maps[patch], span, part, nodes));
    return RM_OK;
}

static rm_status_t push_job_nodes(pool_t *pool, const space_t *space, const assembly_job_t *job,
                                  int_list_t *nodes) {
    if (!job->rule)
        return push_tile_nodes(pool, space, &job->tile, nodes);
    const rule_cell_t *cell = &job->rule->cells.items[job->cell];
    const location_t *location = &job->rule->points.items[cell->points.first].location;
    const int element = mesh_element_at(&space->meshes[cell->patch], location);
    return push_element_nodes(pool, space, cell->patch, element, location->part, nodes);
}

/* Adds the tiles of a mesh whose two indices have the given parities. */
static rm_status_t add_tile_jobs(pool_t *pool, const mesh_t *mesh, int parity_r, int parity_s,
                                 schedule_t *schedule) {
    const int *spans = mesh->elements_along;
    const int tiles_r = (spans[0] + TILE_LENGTH - 1) / TILE_LENGTH;
    const int tiles_s = max_int(1, spans[1] / mesh->functions.basis[1].degree);
    for (int i = parity_r; i < tiles_r; i += 2)
        for (int j = parity_s; j < tiles_s; j += 2) {
            const tile_t tile = {.patch = mesh->patch,
                                 .first = {i * spans[0] / tiles_r, j * spans[1] / tiles_s},
                                 .end = {(i + 1) * spans[0] / tiles_r, (j + 1) * spans[1] / tiles_s}};
            PUSH(pool, schedule->jobs, (assembly_job_t){.tile = tile});
        }
    return RM_OK;
}

static rm_status_t add_cell_jobs(pool_t *pool, const quadrature_rule_t *rule, schedule_t *schedule) {
    for (int first = 0; first < CELL_STRIDE; first++)
        for (int cell = first; cell < rule->cells.count; cell += CELL_STRIDE)
            PUSH(pool, schedule->jobs, (assembly_job_t){.rule = rule, .cell = cell});
    return RM_OK;
}

/* Makes an array of job numbers, all -1 for none. */
static rm_status_t no_jobs(pool_t *pool, int count, int **jobs) {
    NEW(pool, *jobs, count);
    for (int i = 0; i < count; i++)
        (*jobs)[i] = -1;
    return RM_OK;
}

/* A job waits for the last earlier one on each of its nodes, and lists each of those once. */
static rm_status_t find_waits(pool_t *pool, run_t *run, const space_t *space, schedule_t *schedule) {
    SCRATCH(scratch);
    int *last_job;    /* on each node */
    int *last_waiter; /* for each job */
    int_list_t nodes = {0};
    TRY(no_jobs(&scratch, space->node_count, &last_job));
    TRY(no_jobs(&scratch, schedule->jobs.count, &last_waiter));
    for (int j = 0; j < schedule->jobs.count; j++) {
        assembly_job_t *job = &schedule->jobs.items[j];
        nodes.count = 0;
        TRY(run_poll(run));
        TRY(push_job_nodes(&scratch, space, job, &nodes));
        job->waits.first = schedule->waits.count;
        for (int i = 0; i < nodes.count; i++) {
            const int earlier = last_job[nodes.items[i]];
            last_job[nodes.items[i]] = j;
            if (earlier < 0 || earlier == j || last_waiter[earlier] == j)
                continue;
            PUSH(pool, schedule->waits, earlier);
            last_waiter[earlier] = j;
        }
        job->waits.end = schedule->waits.count;
    }
    return RM_OK;
}

/* Tiles take four colours, as on a chessboard of 2 x 2. They serve only for whole elements. */
rm_status_t schedule_create(pool_t *pool, run_t *run, const space_t *space, int count, const term_t *terms,
                            schedule_t *schedule) {
    *schedule = (schedule_t){0};
    for (int parity_s = 0; parity_s < 2; parity_s++)
        for (int parity_r = 0; parity_r < 2; parity_r++)
            for (int patch = 0; patch < space->model->patch_count; patch++)
                if (space->meshes[patch].whole_elements > 0)
                    TRY(add_tile_jobs(pool, &space->meshes[patch], parity_r, parity_s, schedule));
    TRY(add_cell_jobs(pool, &space->cut_cells, schedule));
    for (int t = 0; t < count; t++)
        if (terms[t].rule)
            TRY(add_cell_jobs(pool, terms[t].rule, schedule));
    NEW(pool, schedule->done, schedule->jobs.count);
    return find_waits(pool, run, space, schedule);
}

void schedule_await(const schedule_t *schedule, const assembly_job_t *job) {
    for (int w = job->waits.first; w < job->waits.end; w++)
        while (!atomic_load(&schedule->done[schedule->waits.items[w]]))
            sched_yield();
}
