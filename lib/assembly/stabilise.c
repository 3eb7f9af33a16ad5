/* Adding the ghost penalty and the normal derivative's stabilisation to a matrix: docs/theory.md, Cut cells. */
#include "assembly/stabilise.h"

#include "base/fenv.h"
#include "shell/mixed.h"

#include <omp.h>

/* Between two polls: an element takes up to a few milliseconds. */
enum { ELEMENTS_PER_THREAD = 32 };

/* The matrix that is stabilised, and the sections that scale its springs. */
typedef struct {
    const space_t *space;
    section_fn section_at;
    const void *context;
    blocks_t *matrix;
} stabilised_matrix_t;

static section_t section_on_mesh(const stabilised_matrix_t *target, int patch, const location_t *location) {
    mesh_point_t point;
    mesh_point_at(target->space, patch, location, FIRST_ORDER, &point);
    return target->section_at(target->context, &point);
}

/* Adds the springs to the diagonal of the block of two nodes, in the upper triangle. */
static void add_pair(int row, int column, double product, const double stiffness[2], blocks_t *matrix) {
    ASSERT(row <= column);
    const int size = matrix->size[row];
    double *block = matrix->values + matrix->offset[blocks_find(matrix, row, column, -1)];
    for (int f = 0; f < size; f++)
        block[f * size + f] += (f < U_FIELDS ? stiffness[0] : stiffness[1]) * product;
}

static void add_ghost_penalty(const stabilised_matrix_t *target, const ghost_penalty_t *ghost) {
    const section_t section = section_on_mesh(target, ghost->patch, &ghost->location);
    double stiffness[2] = {0};
    if (ghost->node[0] < target->space->shell_nodes)
        cut_cell_springs(&section, ghost->size, stiffness);
    else
        stiffness[0] = -cut_cell_compliance(&section, ghost->size);
    for (int i = 0; i < ghost->count; i++)
        for (int j = 0; j < ghost->count; j++)
            if (ghost->node[i] <= ghost->node[j])
                add_pair(ghost->node[i], ghost->node[j], ghost->weight * ghost->factor[i] * ghost->factor[j],
                         stiffness, target->matrix);
}

/* Adds the lower triangle of products of the element that holds a location. */
static void scatter_element(const stabilised_matrix_t *target, const mesh_t *mesh, const location_t *location,
                            const double *products) {
    const int size = mesh->element_functions;
    int nodes[MAX_SHAPES];
    mesh->kind->element_nodes(mesh, mesh_element_at(mesh, location), location->part, nodes);
    const section_t section = section_on_mesh(target, mesh->patch, location);
    double stiffness[2];
    cut_cell_springs(&section, mesh_element_size(mesh, location), stiffness);
    for (int i = 0; i < size; i++)
        for (int j = 0; j <= i; j++)
            add_pair(min_int(nodes[i], nodes[j]), max_int(nodes[i], nodes[j]), products[i * size + j], stiffness,
                     target->matrix);
}

/* The elements are scattered in order, so that the sums do not depend on the threads. */
static void add_elements(const stabilised_matrix_t *target, const mesh_t *mesh, index_range_t elements, int threads,
                         double *workspace) {
    const int size = mesh->element_functions;
#pragma omp parallel num_threads(threads)
    {
        DEFAULT_FLOATS;
        double *products = workspace + (long)omp_get_thread_num() * size * size;
#pragma omp for ordered schedule(static, 1)
        for (int element = elements.first; element < elements.end; element++) {
            const location_t location = mesh->kind->normal_derivative_products(mesh, element, products);
#pragma omp ordered
            scatter_element(target, mesh, &location, products);
        }
    }
}

static rm_status_t add_normal_derivative(const stabilised_matrix_t *target, run_t *run, const mesh_t *mesh) {
    const int size = mesh->element_functions;
    const int threads = host_threads(run->host);
    const int per_poll = threads * ELEMENTS_PER_THREAD;
    SCRATCH(scratch);
    double *workspace;
    NEW(&scratch, workspace, (long)threads * size * size);
    for (int first = 0; first < mesh_elements(mesh); first += per_poll) {
        const index_range_t elements = {first, min_int(first + per_poll, mesh_elements(mesh))};
        TRY(run_poll(run));
        add_elements(target, mesh, elements, threads, workspace);
    }
    return RM_OK;
}

rm_status_t stabilise(run_t *run, const space_t *space, section_fn section_at, const void *context,
                      blocks_t *matrix) {
    const stabilised_matrix_t target = {space, section_at, context, matrix};
    for (int k = 0; k < space->ghost_penalties.count; k++) {
        TRY(run_poll(run));
        add_ghost_penalty(&target, &space->ghost_penalties.items[k]);
    }
    for (int patch = 0; patch < space->model->patch_count; patch++)
        if (space->meshes[patch].needs_normal_derivative)
            TRY(add_normal_derivative(&target, run, &space->meshes[patch]));
    return blocks_check(matrix);
}
