/* The one assembly loop: a matrix's pattern, and the threads that run a schedule's jobs through a kernel. */
#include "assembly/assemble.h"

#include "assembly/schedule.h"
#include "base/fenv.h"

#include <omp.h>

/* The threads meet after so many jobs, as only the caller's may report progress. */
enum { JOBS_PER_REPORT = 256 };

const kernel_t *fastest_kernel(void) {
    const kernel_t *kernels[3];
    usable_kernels(kernels);
    return kernels[0];
}

/* ---- The pattern */

/* The elements run s fastest, as the nodes' numbers do, which leaves the matrix's rows nearly sorted. */
static rm_status_t add_mesh_cliques(pool_t *pool, run_t *run, const space_t *space, const mesh_t *mesh,
                                    cliques_t *cliques) {
    for (int i = 0; i < mesh->elements_along[0]; i++)
        for (int j = 0; j < mesh->elements_along[1]; j++) {
            const int element = mesh_element(mesh, i, j);
            if (!element_is_kept(mesh, element))
                continue;
            TRY(run_poll(run));
            for (int part = 0; part < mesh_element_parts(mesh, element); part++) {
                TRY(push_element_nodes(pool, space, mesh->patch, element, part, &cliques->members));
                TRY(cliques_close(pool, cliques));
            }
        }
    return RM_OK;
}

rm_status_t element_cliques(pool_t *pool, run_t *run, const space_t *space, cliques_t *cliques) {
    for (int patch = 0; patch < space->model->patch_count; patch++)
        TRY(add_mesh_cliques(pool, run, space, &space->meshes[patch], cliques));
    for (int k = 0; k < space->ghost_penalties.count; k++) {
        const ghost_penalty_t *ghost = &space->ghost_penalties.items[k];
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
        size[node] = node_field_count(space, &space->nodes[node]);
    return blocks_create(pool, run, space->node_count, size, cliques, matrix);
}

/* ---- The values */

/* What is being assembled, and into which matrix. */
typedef struct {
    const kernel_t *kernel;
    const space_t *space;
    int term_count;
    const term_t *terms;
    blocks_t *matrix;
    schedule_t schedule;
    size_t doubles;    /* of workspace, for each thread */
    double *workspace; /* of all threads */
} assembly_t;

/* Returns the end of the run of whole elements that starts at element `first` of row j, or `limit` if less. */
static int end_of_whole_run(const mesh_t *mesh, int first, int limit, int j) {
    int end = first;
    while (end < limit && element_is_whole(mesh, mesh_element(mesh, end, j)))
        end++;
    return end;
}

/* Unless all elements are whole, each row of the tile falls into runs of whole elements. */
static void add_whole_elements(const assembly_t *assembly, const term_t *term, const tile_t *tile,
                               double *workspace) {
    const mesh_t *mesh = &assembly->space->meshes[tile->patch];
    if (mesh->whole_elements == mesh_elements(mesh)) {
        assembly->kernel->add_tile(assembly->space, term, tile, workspace, assembly->matrix);
        return;
    }
    for (int j = tile->first[1]; j < tile->end[1]; j++) {
        int first = tile->first[0];
        while (first < tile->end[0]) {
            const int end = end_of_whole_run(mesh, first, tile->end[0], j);
            const tile_t strip = {tile->patch, {first, j}, {end, j + 1}};
            if (end > first)
                assembly->kernel->add_tile(assembly->space, term, &strip, workspace, assembly->matrix);
            first = end + 1;
        }
    }
}

static void run_job(const assembly_t *assembly, const assembly_job_t *job, double *workspace) {
    const int patch = job->rule ? job->rule->cells.items[job->cell].patch : job->tile.patch;
    for (int t = 0; t < assembly->term_count; t++) {
        const term_t *term = &assembly->terms[t];
        if (!term_acts_on(assembly->space, term, patch))
            continue;
        const quadrature_rule_t *cells = term->rule ? term->rule : &assembly->space->cut_cells;
        if (!job->rule && !term->rule)
            add_whole_elements(assembly, term, &job->tile, workspace);
        else if (job->rule == cells)
            assembly->kernel->add_cell(assembly->space, term, cells, job->cell, workspace, assembly->matrix);
    }
}

/* Runs the jobs from `first` up to `end`, or until the run is due for a report. Returns the first that is left. */
static int run_jobs(const assembly_t *assembly, run_t *run, int threads, int first, int end) {
    const schedule_t *schedule = &assembly->schedule;
    atomic_int next = first;
#pragma omp parallel num_threads(threads)
    {
        DEFAULT_FLOATS;
        double *workspace = assembly->workspace + assembly->doubles * (size_t)omp_get_thread_num();
        for (int j = atomic_fetch_add(&next, 1); j < end; j = atomic_fetch_add(&next, 1)) {
            schedule_await(schedule, &schedule->jobs.items[j]);
            run_job(assembly, &schedule->jobs.items[j], workspace);
            atomic_store(&schedule->done[j], true);
            if (run_is_due(run))
                break;
        }
    }
    return min_int(atomic_load(&next), end);
}

static size_t greater_size(size_t a, size_t b) {
    return a > b ? a : b;
}

/* Returns the doubles that the largest job needs. */
static size_t workspace_size(const assembly_t *assembly) {
    const space_t *space = assembly->space;
    size_t most = 0;
    for (int patch = 0; patch < space->model->patch_count; patch++) {
        const mesh_t *mesh = &space->meshes[patch];
        for (int t = 0; t < assembly->term_count; t++) {
            const term_t *term = &assembly->terms[t];
            if (!term_acts_on(space, term, patch))
                continue;
            if (term->rule || mesh_has_cut_cells(mesh))
                most = greater_size(most, assembly->kernel->cell_workspace(space, patch));
            if (!term->rule && mesh->whole_elements > 0)
                most = greater_size(most, assembly->kernel->tile_workspace(space, term, patch));
        }
    }
    return most;
}

rm_status_t assemble(run_t *run, const kernel_t *kernel, const space_t *space, int count, const term_t *terms,
                     blocks_t *matrix) {
    SCRATCH(scratch);
    assembly_t assembly = {.kernel = kernel, .space = space, .term_count = count, .terms = terms, .matrix = matrix};
    TRY(schedule_create(&scratch, run, space, count, terms, &assembly.schedule));
    const int jobs = assembly.schedule.jobs.count;
    const int threads = jobs > 1 ? host_threads(run->host) : 1;
    assembly.doubles = workspace_size(&assembly);
    const double bytes = sizeof(double) * (double)assembly.doubles * threads;
    TRY(budget_require(&run->budget, scratch.bytes + bytes, "the assembly"));
    NEW(&scratch, assembly.workspace, assembly.doubles * (size_t)threads);
    int first = 0;
    while (first < jobs) {
        if (first > 0)
            TRY(run_report(run, greater((double)first / jobs, run->fraction)));
        first = run_jobs(&assembly, run, threads, first, min_int(first + JOBS_PER_REPORT, jobs));
    }
    return blocks_check(matrix);
}
