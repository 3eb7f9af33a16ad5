#include "analysis/system.h"

#include "analysis/stiffness.h"
#include "assembly/assemble.h"
#include "assembly/stabilise.h"
#include "constraint/mortar_coupling.h"
#include "constraint/reduce.h"
#include "constraint/springs.h"

static rm_status_t keep_pinned_rows(pool_t *pool, run_t *run, const blocks_t *blocks, const nodal_frames_t *frames,
                                    blocks_t *rows) {
    SCRATCH(scratch);
    bool *pinned;
    NEW(&scratch, pinned, blocks->nodes);
    for (int node = 0; node < blocks->nodes; node++)
        pinned[node] = frames->of[node].pinned[TRANSLATION] >= 0 || frames->of[node].pinned[ROTATION] >= 0;
    return blocks_extract(pool, run, blocks, pinned, rows);
}

static rm_status_t create_pattern(pool_t *pool, run_t *run, const space_t *space, blocks_t *blocks) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    cliques_t cliques = {0};
    TRY(element_cliques(&scratch, run, space, &cliques));
    TRY(mortar_cliques(&scratch, run, space, &cliques));
    return matrix_create(pool, run, space, &cliques, blocks);
}

static rm_status_t form_second(run_t *run, const space_t *space, const nodal_frames_t *frames, blocks_t *blocks,
                               mass_or_prestress_t *second) {
    TRY(run_begin(run, RM_PHASE_ASSEMBLY));
    TRY(blocks_clear(run, blocks));
    TRY(assemble(run, fastest_kernel(), space, 1, &second->term, blocks));
    TRY(reduce_blocks(second->pool, run, blocks, frames, 0, &second->matrix));
    TRY(keep_pinned_rows(second->pool, run, blocks, frames, &second->pinned_rows));
    return run_end(run);
}

/* The blocks are gone before MUMPS takes its memory. */
static rm_status_t form_matrix(run_t *run, const sections_t *sections, const rows_t *springs,
                               const nodal_frames_t *frames, mass_or_prestress_t *second, system_t *system) {
    const space_t *space = sections->space;
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    blocks_t blocks;
    term_t terms[MAX_TERMS];
    TRY(create_pattern(&scratch, run, space, &blocks));
    TRY(run_begin(run, RM_PHASE_ASSEMBLY));
    TRY(blocks_clear(run, &blocks));
    TRY(assemble(run, fastest_kernel(), space, stiffness_terms(sections, terms), terms, &blocks));
    TRY(stabilise(run, space, sections_section, sections, &blocks));
    TRY(assemble_springs(run, springs, &blocks));
    TRY(reduce_matrix(&system->pool, run, space, &blocks, frames, &system->multipliers, &system->linear));
    TRY(keep_pinned_rows(&system->pool, run, &blocks, frames, &system->pinned_rows));
    TRY(run_end(run));
    if (second)
        TRY(form_second(run, space, frames, &blocks, second));
    TRY(run_begin(run, RM_PHASE_ORDERING));
    if (run->host->solver)
        return RM_OK;
    return order_unknowns(&system->pool, run, space, &blocks, frames, &system->multipliers,
                          &system->linear.elimination);
}

static rm_status_t build(run_t *run, const sections_t *sections, const constraints_t *constraints,
                         const nodal_frames_t *frames, mass_or_prestress_t *second, system_t *system) {
    COUNT_POOL(&run->budget, &system->pool);
    run_prepare(run, RM_PHASE_ASSEMBLY);
    TRY(quadrature_data_copy(&system->pool, sections->space, &sections->thickness, &system->thickness));
    TRY(quadrature_data_copy(&system->pool, sections->space, &sections->fibre, &system->fibre));
    TRY(multipliers_choose(&system->pool, constraints, frames, &system->multipliers));
    TRY(form_matrix(run, sections, &constraints->springs, frames, second, system));
    system->linear.shifted = second != NULL;
    TRY(linear_prepare(&system->pool, run, &system->linear));
    TRY(run_end(run));
    if (second)
        return RM_OK;
    TRY(run_begin(run, RM_PHASE_FACTORISATION));
    TRY(linear_factorise(run, &system->linear));
    return run_end(run);
}

rm_status_t system_create(run_t *run, const sections_t *sections, const constraints_t *constraints,
                          const nodal_frames_t *frames, mass_or_prestress_t *second, system_t **system) {
    pool_t pool = {0};
    system_t *made;
    NEW(&pool, made, 1);
    made->pool = pool;
    const rm_status_t status = build(run, sections, constraints, frames, second, made);
    if (status == RM_OK)
        *system = made;
    else
        system_destroy(made);
    return status;
}

bool system_has_sections(const system_t *system, const sections_t *sections) {
    return quadrature_data_equal(sections->space, &system->thickness, &sections->thickness) &&
           quadrature_data_equal(sections->space, &system->fibre, &sections->fibre);
}

void system_destroy(system_t *system) {
    if (!system)
        return;
    linear_close(&system->linear);
    pool_free(&system->pool);
}
