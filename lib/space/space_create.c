/* Making a space: its meshes, field blocks, interfaces, nodes and stabilisation, in that order. This is the one
 * place that chooses a patch's kind of mesh. */
#include "space/space_create.h"

#include "mesh/trimmed_mesh.h"
#include "mesh/whole_mesh.h"
#include "space/hairpins.h"
#include "space/kink_quadrature.h"
#include "space/mortar_interfaces.h"
#include "space/nodes.h"
#include "tracefem/tracefem_mesh.h"

const mesh_kind_t *mesh_kind_for(const patch_t *patch) {
    if (!patch->kind->has_parameters)
        return &TRACEFEM_MESH;
    return patch->kind->cuts_elements ? &TRIMMED_MESH : &WHOLE_MESH;
}

/* ---- Size */

/* A node has three translations and two or three rotations. The locking-free forces bring five more. */
static int unknowns_per_node(const mesh_kind_t *kind, const patch_mesh_options_t *options) {
    enum { TANGENTIAL_ROTATIONS = 2, FORCE_FIELDS = 5 };
    if (kind->keeps_normal_rotation)
        return NODE_FIELDS;
    return U_FIELDS + TANGENTIAL_ROTATIONS + (options->locking_free ? FORCE_FIELDS : 0);
}

rm_status_t mesh_options_size(const model_t *model, const mesh_options_t *options, index_range_t range,
                              mesh_size_t *size) {
    *size = (mesh_size_t){0};
    for (int patch = range.first; patch < range.end; patch++) {
        const patch_mesh_options_t *own = &options->meshes[patch];
        const mesh_kind_t *kind = mesh_kind_for(&model->patches[patch]);
        const double per_node = unknowns_per_node(kind, own);
        node_estimate_t estimate;
        TRY(kind->size(model, patch, own, &estimate));
        size->effort += estimate.unknown_cost * per_node * estimate.nodes;
        size->entries += estimate.pairs * per_node * per_node / 2;
        CHECK(size->entries <= INT32_MAX, RM_ERROR_ARGUMENT,
              "with degree %d on %d x %d spans of patch %d, the matrix has %.3g entries, past the limit of 2^31",
              own->degree, own->along[0].elements, own->along[1].elements, patch_number(model, patch),
              size->entries);
    }
    return RM_OK;
}

/* ---- Meshes */

static rm_status_t add_mesh(pool_t *pool, run_t *run, int patch, space_t *space) {
    const mesh_kind_t *kind = mesh_kind_for(&space->model->patches[patch]);
    mesh_t *mesh = &space->meshes[patch];
    *mesh = (mesh_t){.kind = kind, .model = space->model, .patch = patch, .first_point = space->points};
    mesh->cut_cells.first = space->cut_cells.cells.count;
    TRY(kind->create(pool, run, &space->options, &space->cut_cells, mesh));
    mesh->cut_cells.end = space->cut_cells.cells.count;
    space->points += (long)mesh_elements(mesh) * mesh->element_points;
    for (int element = 0; element < mesh_elements(mesh); element++) {
        const element_state_t state = kind->element_state(mesh, element);
        if (state != ELEMENT_TRIMMED_AWAY)
            space->elements++;
        if (state == ELEMENT_WHOLE)
            mesh->whole_elements++;
    }
    return RM_OK;
}

static rm_status_t add_meshes(pool_t *pool, run_t *run, space_t *space) {
    NEW(pool, space->meshes, space->model->patch_count);
    for (int patch = 0; patch < space->model->patch_count; patch++) {
        TRY(run_poll(run));
        const rm_status_t status = add_mesh(pool, run, patch, space);
        if (status != RM_OK) {
            prefix_error("patch %d: ", patch_number(space->model, patch));
            return status;
        }
    }
    return RM_OK;
}

/* ---- Field blocks */

/* Makes the basis along d of the tangency's multiplier, or of a group of forces. */
static rm_status_t block_basis(pool_t *pool, const space_t *space, int block, int patch, int d, basis_t *basis) {
    const basis_t *mesh = &mesh_surface(&space->meshes[patch])->basis[d];
    if (block < space->force_block)
        return basis_with_degree(pool, mesh, mesh->degree + space->tangency.multiplier_offset, basis);
    /* Group 0 keeps the mesh's degree along s, and group 1 along r: docs/theory.md, The mixed functional. */
    const int group = block - space->force_block;
    const int lower = group == 1 - d ? 0 : 1;
    return force_basis(pool, &space->model->of[patch], d, &space->options.meshes[patch].along[d], mesh, lower,
                       basis);
}

static rm_status_t block_dof_map(pool_t *pool, const space_t *space, int block, int patch, dof_map_t *map) {
    const mesh_t *mesh = &space->meshes[patch];
    if (block == SHELL_BLOCK) {
        *map = mesh->functions;
        return RM_OK;
    }
    if (block >= space->force_block && !patch_has_forces(space, patch))
        return RM_OK;
    basis_t basis[2];
    for (int d = 0; d < 2; d++)
        TRY(block_basis(pool, space, block, patch, d, &basis[d]));
    return dof_map_create(pool, basis, mesh_gauss_rules(mesh), map);
}

static rm_status_t add_field_block(pool_t *pool, int fields, space_t *space) {
    const int index = space->field_block_count;
    ASSERT(index < MAX_FIELD_BLOCKS);
    field_block_t *block = &space->field_blocks[index];
    *block = (field_block_t){.fields = fields, .rational = index == SHELL_BLOCK};
    NEW(pool, block->dof_maps, space->model->patch_count);
    for (int patch = 0; patch < space->model->patch_count; patch++)
        TRY(block_dof_map(pool, space, index, patch, &block->dof_maps[patch]));
    space->field_block_count++;
    return RM_OK;
}

static bool any_locking_free(const mesh_options_t *options) {
    for (int patch = 0; patch < options->patch_count; patch++)
        if (options->meshes[patch].locking_free)
            return true;
    return false;
}

static rm_status_t add_field_blocks(pool_t *pool, space_t *space) {
    const rm_tangent_t method = space->tangency.method;
    const bool has_multiplier = method == RM_TANGENT_LAGRANGE;
    space->force_block = (has_multiplier ? TANGENCY_BLOCK : SHELL_BLOCK) + 1;
    TRY(add_field_block(pool, U_FIELDS + tangent_fields(method), space));
    if (has_multiplier)
        TRY(add_field_block(pool, 1, space));
    if (any_locking_free(&space->options))
        for (int group = 0; group < FORCE_GROUPS; group++)
            TRY(add_field_block(pool, force_group_fields(group), space));
    return RM_OK;
}

/* ---- The whole */

static rm_status_t add_ghost_penalties(pool_t *pool, space_t *space) {
    for (int patch = 0; patch < space->model->patch_count; patch++) {
        const mesh_t *mesh = &space->meshes[patch];
        if (mesh->kind->ghost_penalties)
            TRY(mesh->kind->ghost_penalties(pool, mesh, &space->ghost_penalties));
        if (!mesh->kind->force_ghost_penalties)
            continue;
        for (int block = space->force_block; block < patch_field_blocks(space, patch); block++) {
            const dof_map_t *forces = &space->field_blocks[block].dof_maps[patch];
            TRY(mesh->kind->force_ghost_penalties(pool, mesh, forces, &space->ghost_penalties));
        }
    }
    return RM_OK;
}

rm_status_t space_create(run_t *run, model_t *model, const mesh_options_t *options, space_t **space) {
    SCRATCH(pool);
    space_t *made;
    NEW(&pool, made, 1);
    made->model = model;
    made->tangency = options->tangency;
    TRY(mesh_options_copy(&pool, options, &made->options));
    TRY(add_meshes(&pool, run, made));
    TRY(add_field_blocks(&pool, made));
    TRY(find_mortar_interfaces(&pool, run, made));
    TRY(number_nodes(&pool, run, made));
    TRY(free_hairpins(&pool, made));
    TRY(find_kink_quadrature(&pool, made));
    TRY(run_poll(run));
    TRY(add_ghost_penalties(&pool, made));
    shared_retain(&model->shared);
    shared_init(&made->shared, &pool);
    *space = made;
    return RM_OK;
}
