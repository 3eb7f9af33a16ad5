#include "assembly/stabilise.h"

#include "base/fenv.h"
#include "shell/forms.h"
#include "space/tracefem_basis.h"

#include <omp.h>

/* Adds to the block of two functions; one that is taken in both orders is added in one of them. */
static void add_pair(int row, int column, double product, const double stiffness[2], blocks_t *matrix) {
    if (row > column)
        return;
    const int size = matrix->size[row];
    double *block = matrix->values + matrix->offset[blocks_find(matrix, row, column, -1)];
    for (int f = 0; f < size; f++)
        block[f * size + f] += stiffness[f >= U_FIELDS] * product;
}

/* The lower triangle of the integral of d/dn N_i d/dn N_j over the cell, divided by its size. */
static void normal_products(const mesh_t *mesh, int cell, double *products) {
    const background_grid_t *trace = mesh->trace;
    const gauss_t *rule = mesh->rule;
    const int n = rule->count, size = n * n * n;
    for (int i = 0; i < size * size; i++)
        products[i] = 0;
    for (int q = 0; q < size; q++) {
        const location_t location = tracefem_gauss_location(mesh, cell, q);
        const double weight = rule->weight[q % n] * rule->weight[q / n % n] * rule->weight[q / n / n] *
                              trace->h[0] * trace->h[1] * trace->h[2] / grid_spacing(trace);
        double normal[1][3];
        shapes_t shapes;
        grid_gradient(trace, &trace->cells.items[cell], 0, location.x, normal[0]);
        normalise(normal[0]);
        tracefem_shapes(mesh, &location, 1, (const double(*)[3])normal, &shapes);
        for (int i = 0; i < size; i++) {
            const double own = weight * shapes.slope[0][i];
            for (int j = 0; j <= i; j++)
                products[i * size + j] += own * shapes.slope[0][j];
        }
    }
}

typedef struct {
    const space_t *space;
    section_fn section_at;
    const void *context;
    blocks_t *matrix;
} job_t;

static void springs_at(const job_t *job, int patch, const location_t *location, double size, double stiffness[2]) {
    mesh_point_t sample;
    mesh_point_at(job->space, patch, location, FIRST_ORDER, &sample);
    const section_t section = job->section_at(job->context, &sample);
    cut_cell_springs(&section, size, stiffness);
}

static void scatter_cell(const job_t *job, int patch, int cell, const double *products) {
    const mesh_t *mesh = &job->space->meshes[patch];
    const int size = cube_size(mesh->uniform.degree), *nodes = mesh->cell_nodes + (long)cell * size;
    const double *x = mesh->trace->cells.items[cell].x;
    double stiffness[2];
    springs_at(job, patch, &(location_t){.x = {x[0], x[1], x[2]}, .cell = cell}, grid_spacing(mesh->trace),
               stiffness);
    for (int i = 0; i < size; i++)
        for (int j = 0; j <= i; j++)
            add_pair(min_int(nodes[i], nodes[j]), max_int(nodes[i], nodes[j]), products[i * size + j], stiffness,
                     job->matrix);
}

/* The cells are scattered in order, so that the sums do not depend on the threads. */
static void add_cells(const job_t *job, int threads, int patch, index_range_t cells, double *products) {
    const mesh_t *mesh = &job->space->meshes[patch];
    const int size = cube_size(mesh->uniform.degree);
#pragma omp parallel num_threads(threads)
    {
        DEFAULT_FLOATS;
        double *own = products + (long)omp_get_thread_num() * size * size;
#pragma omp for ordered schedule(static, 1)
        for (int cell = cells.first; cell < cells.end; cell++) {
            normal_products(mesh, cell, own);
#pragma omp ordered
            scatter_cell(job, patch, cell, own);
        }
    }
}

static rm_status_t add_normal_derivative(const job_t *job, run_t *run, int patch) {
    enum { CELLS_PER_THREAD = 32 }; /* between two polls: a cell takes up to a few milliseconds */
    const mesh_t *mesh = &job->space->meshes[patch];
    const int size = cube_size(mesh->uniform.degree);
    const int threads = host_threads(run->host);
    SCRATCH(scratch);
    double *products;
    NEW(&scratch, products, (long)threads * size * size);
    for (int first = 0; first < mesh->trace->cells.count; first += threads * CELLS_PER_THREAD) {
        const int end = min_int(first + threads * CELLS_PER_THREAD, mesh->trace->cells.count);
        TRY(run_poll(run));
        add_cells(job, threads, patch, (index_range_t){first, end}, products);
    }
    return RM_OK;
}

rm_status_t stabilise(run_t *run, const space_t *space, section_fn section_at, const void *context,
                      blocks_t *matrix) {
    const job_t job = {space, section_at, context, matrix};
    for (const ghost_penalty_t *ghost = space->ghost_penalties.items;
         ghost < space->ghost_penalties.items + space->ghost_penalties.count; ghost++) {
        double stiffness[2];
        TRY(run_poll(run));
        springs_at(&job, ghost->patch, &ghost->location, ghost->size, stiffness);
        for (int i = 0; i < ghost->count; i++)
            for (int j = 0; j < ghost->count; j++)
                add_pair(ghost->node[i], ghost->node[j], ghost->weight * ghost->factor[i] * ghost->factor[j],
                         stiffness, matrix);
    }
    for (int k = 0; k < space->model->level_sets.count; k++)
        TRY(add_normal_derivative(&job, run, space->model->level_sets.items[k]));
    return blocks_check(matrix);
}
