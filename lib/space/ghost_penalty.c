#include "space/ghost_penalty.h"

#include "trim/regularity.h"

/* An element that keeps less of itself than this is tied to its neighbours. */
static const double SMALL = 0.25;

/* The difference between the polynomials of a span and the next, a little way into the next. It is scaled to 1. */
static void jump_factors(const basis_t *basis, int span, double depth, ghost_penalty_t *ghost) {
    const double *breaks = basis->breaks + span,
                 t = breaks[1] + depth * lesser(breaks[1] - breaks[0], breaks[2] - breaks[1]);
    const int shift = basis_repeats(basis, span + 1);
    basis_values_t sides[2];
    double largest = 0;
    basis_eval(basis, span, t, 0, &sides[0]);
    basis_eval(basis, span + 1, t, 0, &sides[1]);
    ghost->count = basis->degree + 1 + shift;
    for (int i = 0; i < ghost->count; i++) {
        ghost->factor[i] =
            (i <= basis->degree ? sides[0].d[i][0] : 0) - (i >= shift ? sides[1].d[i - shift][0] : 0);
        largest = greater(largest, fabs(ghost->factor[i]));
    }
    for (int i = 0; i < ghost->count; i++)
        ghost->factor[i] /= largest;
}

/* Between the element and the next along d. Across one of the geometry's own knots even a rigid rotation jumps, so
 * that spring only keeps the matrix regular. */
static rm_status_t tie_elements(pool_t *pool, int patch, const int span[2], int d, space_t *space) {
    const mesh_t *mesh = &space->meshes[patch];
    const basis_t *across = &mesh->surface.basis[d], *along = &mesh->surface.basis[1 - d],
                  *own = &space->model->patches[patch].own[d];
    const int stride[2] = {1, mesh->surface.basis[0].size}, repeats = basis_repeats(across, span[d] + 1);
    const double level = across->breaks[span[d] + 1];
    ghost_penalty_t ghost = {.patch = patch,
                             .location.span = {span[0], span[1]},
                             .weight = own->breaks[basis_nearest_break(own, level)] == level ? 1e-5 : 1};
    for (int k = 0; k < 2; k++)
        ghost.location.param[k] = lerp(mesh->surface.basis[k].breaks + span[k], 0.5);
    for (int k = 0; k < 2; k++)
        ghost.size = greater(ghost.size, surface_line_length(&mesh->surface, k, ghost.location.param[1 - k],
                                                             mesh->surface.basis[k].breaks + span[k]));
    for (int q = 1; q <= repeats; q++)
        for (int j = along->first[span[1 - d]]; j <= along->first[span[1 - d]] + along->degree; j++) {
            jump_factors(across, span[d], (double)q / repeats, &ghost);
            for (int i = 0; i < ghost.count; i++) {
                const int function = (across->first[span[d]] + i) * stride[d] + j * stride[1 - d];
                ghost.node[i] = space->layers[SHELL_BLOCK].dof_maps[patch].node[function];
                ghost.factor[i] *= mesh->surface.net[function][3];
            }
            PUSH(pool, space->ghost_penalties, ghost);
        }
    return RM_OK;
}

static rm_status_t tie_trimmed(pool_t *pool, int patch, space_t *space) {
    const mesh_t *mesh = &space->meshes[patch];
    for (int k = 0; k < 2 * mesh_elements(mesh); k++) {
        const int d = k % 2, span[2] = {k / 2 % mesh->surface.basis[0].spans, k / 2 / mesh->surface.basis[0].spans};
        if (span[d] + 1 == mesh->surface.basis[d].spans)
            continue;
        const double least =
            lesser(mesh_cover(mesh, span[0], span[1]), mesh_cover(mesh, span[0] + !d, span[1] + d));
        if (least > 0 && least < SMALL)
            TRY(tie_elements(pool, patch, span, d, space));
    }
    return RM_OK;
}

/* On even knots the jump is a difference of order p + 1. */
static rm_status_t tie_cells(pool_t *pool, int patch, const int cells[2], int axis, space_t *space) {
    const mesh_t *mesh = &space->meshes[patch];
    const int p = mesh->uniform.degree, stride = cube_stride(p, axis);
    const int *nodes = mesh->cell_nodes + (long)cells[0] * cube_size(p),
              *next = mesh->cell_nodes + (long)cells[1] * cube_size(p);
    ghost_penalty_t ghost = {.patch = patch,
                             .location.cell = cells[0],
                             .size = grid_spacing(mesh->trace),
                             .weight = 1.0 / (p + 1),
                             .count = p + 2};
    vec_copy(mesh->trace->cells.items[cells[0]].x, ghost.location.x);
    ghost.factor[0] = ldexp(1, 1 - p);
    for (int i = 1; i < ghost.count; i++)
        ghost.factor[i] = -ghost.factor[i - 1] * (p + 2 - i) / i;
    for (int first = 0; first < cube_size(p); first++) {
        if (first / stride % (p + 1) > 0)
            continue;
        for (int i = 0; i <= p; i++)
            ghost.node[i] = nodes[first + i * stride];
        ghost.node[p + 1] = next[first + p * stride];
        PUSH(pool, space->ghost_penalties, ghost);
    }
    return RM_OK;
}

/* Away from the boundary, the normal derivative's stabilisation carries the surface into every cell. */
static bool is_sliver(const background_grid_t *trace, const grid_cell_t *cell) {
    return cell->bound_count > 0 && cell->area < SMALL * grid_spacing(trace) * grid_spacing(trace);
}

static rm_status_t tie_trace(pool_t *pool, int patch, space_t *space) {
    const background_grid_t *trace = space->meshes[patch].trace;
    for (int k = 0; k < 3 * trace->cells.count; k++) {
        const grid_cell_t *cell = &trace->cells.items[k / 3];
        const int axis = k % 3, *own = cell->index;
        const int next = grid_hash_find(
            &trace->table, (const int[3]){own[0] + (axis == 0), own[1] + (axis == 1), own[2] + (axis == 2)});
        if (next >= 0 && (is_sliver(trace, cell) || is_sliver(trace, &trace->cells.items[next])))
            TRY(tie_cells(pool, patch, (const int[2]){k / 3, next}, axis, space));
    }
    return RM_OK;
}

rm_status_t find_ghost_penalties(pool_t *pool, space_t *space) {
    for (int k = 0; k < space->model->patch_count; k++)
        if (is_cut(&space->model->patches[k]))
            TRY(space->meshes[k].trace ? tie_trace(pool, k, space) : tie_trimmed(pool, k, space));
    return RM_OK;
}
