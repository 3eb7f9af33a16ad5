/* Tiles of elements are handed out in one fixed order, and a tile waits for the earlier ones that share a node
 * with it. That fixes the order of every sum. Neighbours stand far apart in the order, so waits are rare. */
#include "assembly/assemble.h"

#include "base/fenv.h"

#include <omp.h>
#include <sched.h>

/* A strip's two ends cost about half its degree in elements, so tiles are long along r. */
enum { TILE_LENGTH = 16, TILES_PER_REPORT = 256 };

/* The terms that have a rule, over one of its cells, which lies in a tile of one element. Those that have none take
 * a tile of whole elements, or a cell of the space's cuts. */
typedef struct {
    tile_t tile;
    const quadrature_rule_t *rule;
    int cell;
    int first_wait, end_wait;
} job_t;

typedef struct {
    LIST(job_t) jobs;
    int_list_t waits;
    atomic_bool *done;
} schedule_t;

const kernel_t *fastest_kernel(void) {
    const kernel_t *kernels[3];
    usable_kernels(kernels);
    return kernels[0];
}

static rm_status_t push_tile_nodes(pool_t *pool, const space_t *space, const tile_t *tile, int_list_t *nodes) {
    const mesh_t *mesh = &space->meshes[tile->patch];
    const int size = mesh->trace ? cube_size(mesh->uniform.degree) : 0;
    for (int i = 0; i < size; i++)
        PUSH(pool, *nodes, mesh->cell_nodes[(long)tile->first[0] * size + i]);
    for (int l = 0; l < space->field_block_count && !mesh->trace; l++) {
        const dof_map_t *net = &space->layers[l].dof_maps[tile->patch];
        const basis_t *r = &net->basis[0], *s = &net->basis[1];
        for (int i = r->first[tile->first[0]]; i <= r->first[tile->end[0] - 1] + r->degree; i++)
            for (int j = s->first[tile->first[1]]; j <= s->first[tile->end[1] - 1] + s->degree; j++)
                PUSH(pool, *nodes, net->node[j * r->size + i]);
    }
    return RM_OK;
}

rm_status_t element_cliques(pool_t *pool, run_t *run, const space_t *space, cliques_t *cliques) {
    for (int k = 0; k < space->model->patch_count; k++) {
        const mesh_t *mesh = &space->meshes[k];
        const int rows = mesh->trace ? 1 : mesh->surface.basis[1].spans;
        for (int e = 0; e < mesh_elements(mesh); e++) {
            const int i = e / rows, j = e % rows;
            if (mesh_cover(mesh, i, j) == 0)
                continue;
            TRY(run_poll(run));
            TRY(push_tile_nodes(pool, space, &(tile_t){k, {i, j}, {i + 1, j + 1}}, &cliques->members));
            TRY(cliques_close(pool, cliques));
        }
    }
    for (const ghost_penalty_t *ghost = space->ghost_penalties.items;
         ghost < space->ghost_penalties.items + space->ghost_penalties.count; ghost++) {
        for (int i = 0; i < ghost->count; i++)
            PUSH(pool, cliques->members, ghost->node[i]);
        TRY(cliques_close(pool, cliques));
    }
    return RM_OK;
}

rm_status_t matrix_create(pool_t *pool, run_t *run, const space_t *space, const cliques_t *cliques,
                          blocks_t *matrix) {
    SCRATCH(scratch);
    int *size;
    NEW(&scratch, size, space->node_count);
    for (int node = 0; node < space->node_count; node++)
        size[node] = space->layers[space->nodes[node].layer].fields;
    return blocks_create(pool, run, space->node_count, size, cliques, matrix);
}

/* The tiles of one patch whose two indices have the parities in `colour`. */
static rm_status_t add_jobs(pool_t *pool, const mesh_t *mesh, int patch, int colour, schedule_t *schedule) {
    const int spans[2] = {mesh->surface.basis[0].spans, mesh->surface.basis[1].spans};
    const int tiles[2] = {(spans[0] + TILE_LENGTH - 1) / TILE_LENGTH,
                          max_int(1, spans[1] / mesh->surface.basis[1].degree)};
    for (int i = colour % 2; i < tiles[0]; i += 2)
        for (int j = colour / 2; j < tiles[1]; j += 2) {
            const tile_t tile = {patch,
                                 {i * spans[0] / tiles[0], j * spans[1] / tiles[1]},
                                 {(i + 1) * spans[0] / tiles[0], (j + 1) * spans[1] / tiles[1]}};
            PUSH(pool, schedule->jobs, (job_t){.tile = tile});
        }
    return RM_OK;
}

static rm_status_t find_waits(pool_t *pool, run_t *run, const space_t *space, schedule_t *schedule) {
    SCRATCH(scratch);
    int *last_job, *last_waiter; /* each numbered from 1 */
    int_list_t nodes = {0};
    NEW(&scratch, last_job, space->node_count);
    NEW(&scratch, last_waiter, schedule->jobs.count + 1);
    for (int j = 1; j <= schedule->jobs.count; j++) {
        job_t *job = &schedule->jobs.items[j - 1];
        nodes.count = 0;
        TRY(run_poll(run));
        TRY(push_tile_nodes(&scratch, space, &job->tile, &nodes));
        job->first_wait = schedule->waits.count;
        for (int i = 0; i < nodes.count; i++) {
            const int earlier = last_job[nodes.items[i]];
            if (earlier > 0 && earlier < j && last_waiter[earlier] != j)
                PUSH(pool, schedule->waits, earlier - 1);
            last_waiter[earlier] = last_job[nodes.items[i]] = j;
        }
        job->end_wait = schedule->waits.count;
    }
    return RM_OK;
}

/* A stride keeps neighbouring cells apart in the order. */
static rm_status_t add_cell_jobs(pool_t *pool, const quadrature_rule_t *rule, schedule_t *schedule) {
    enum { STRIDE = 61 };

    for (int first = 0; first < STRIDE; first++)
        for (int c = first; c < rule->cells.count; c += STRIDE) {
            const location_t *location = &rule->points.items[rule->cells.items[c].points.first].location;
            /* A level set's tile holds its cell in place of a span along r. One of the two is 0. */
            const int span[2] = {location->span[0] + location->cell, location->span[1]};
            const tile_t tile = {rule->cells.items[c].patch, {span[0], span[1]}, {span[0] + 1, span[1] + 1}};
            PUSH(pool, schedule->jobs, (job_t){.tile = tile, .rule = rule, .cell = c});
        }
    return RM_OK;
}

static rm_status_t make_schedule(pool_t *pool, run_t *run, const space_t *space, int count, const term_t *terms,
                                 schedule_t *schedule) {
    for (int colour = 0; colour < 4; colour++)
        for (int k = 0; k < space->model->patch_count; k++)
            if (!space->meshes[k].trace)
                TRY(add_jobs(pool, &space->meshes[k], k, colour, schedule));
    TRY(add_cell_jobs(pool, &space->cuts, schedule));
    for (int t = 0; t < count; t++)
        if (terms[t].rule)
            TRY(add_cell_jobs(pool, terms[t].rule, schedule));
    NEW(pool, schedule->done, schedule->jobs.count);
    return find_waits(pool, run, space, schedule);
}

static void await_turn(const schedule_t *schedule, const job_t *job) {
    for (int w = job->first_wait; w < job->end_wait; w++)
        while (!atomic_load(&schedule->done[schedule->waits.items[w]]))
            sched_yield();
}

/* On a trimmed patch, each row of the tile falls into runs of whole elements. */
static void add_whole_elements(const kernel_t *kernel, const space_t *space, const term_t *term, const tile_t *tile,
                               double *workspace, blocks_t *matrix) {
    const mesh_t *mesh = &space->meshes[tile->patch];
    if (!mesh->subcells.cover)
        kernel->add_tile(space, term, tile, workspace, matrix);
    for (int j = tile->first[1]; j < tile->end[1] && mesh->subcells.cover; j++)
        for (int first = tile->first[0], end = first; first < tile->end[0]; first = ++end) {
            while (end < tile->end[0] && mesh_cover(mesh, end, j) == 1)
                end++;
            if (end > first)
                kernel->add_tile(space, term, &(tile_t){tile->patch, {first, j}, {end, j + 1}}, workspace, matrix);
        }
}

static void run_job(const kernel_t *kernel, const space_t *space, const job_t *job, const term_t *term,
                    double *workspace, blocks_t *matrix) {
    if (!job->rule && !term->rule)
        add_whole_elements(kernel, space, term, &job->tile, workspace, matrix);
    else if (job->rule == (term->rule ? term->rule : &space->cuts))
        kernel->add_cell(space, term, job->rule, job->cell, workspace, matrix);
}

static size_t workspace_size(const kernel_t *kernel, const space_t *space, int count, const term_t *terms) {
    size_t most = 0;
    for (int k = 0; k < space->model->patch_count * count; k++) {
        const mesh_t *mesh = &space->meshes[k / count];
        const term_t *term = &terms[k % count];
        const size_t cell =
            term->rule || mesh->cuts.end > mesh->cuts.first ? kernel->cell_workspace(space, k / count) : 0;
        const size_t tile = term->rule || mesh->trace ? 0 : kernel->tile_workspace(space, term, k / count);
        most = cell > most ? cell : most;
        most = tile > most ? tile : most;
    }
    return most;
}

rm_status_t assemble(run_t *run, const kernel_t *kernel, const space_t *space, int count, const term_t *terms,
                     blocks_t *matrix) {
    SCRATCH(scratch);
    schedule_t schedule = {0};
    TRY(make_schedule(&scratch, run, space, count, terms, &schedule));
    const size_t doubles = workspace_size(kernel, space, count, terms);
    const int jobs = schedule.jobs.count, threads = jobs > 1 ? host_threads(run->host) : 1;
    double *workspace;
    TRY(budget_require(&run->budget, scratch.bytes + sizeof(double) * (double)doubles * threads, "the assembly"));
    NEW(&scratch, workspace, doubles * (size_t)threads);
    for (int first = 0; first < jobs;) {
        if (first > 0)
            TRY(run_report(run, greater((double)first / jobs, run->fraction)));
        const int end = min_int(first + TILES_PER_REPORT, jobs);
        atomic_int next = first;
#pragma omp parallel num_threads(threads)
        {
            DEFAULT_FLOATS;
            for (int j = atomic_fetch_add(&next, 1); j < end; j = atomic_fetch_add(&next, 1)) {
                const job_t *job = &schedule.jobs.items[j];
                await_turn(&schedule, job);
                double *own = workspace + doubles * (size_t)omp_get_thread_num();
                for (int t = 0; t < count; t++)
                    run_job(kernel, space, job, &terms[t], own, matrix);
                atomic_store(&schedule.done[j], true);
                if (run_is_due(run))
                    break;
            }
        }
        first = min_int(atomic_load(&next), end);
    }
    return blocks_check(matrix);
}
