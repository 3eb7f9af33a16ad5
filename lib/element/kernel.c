/* The two kernels. This file is compiled once for each instruction set, with KERNEL set to its name. */
#include "element/kernel.h"

#include "element/cell_kernel.h"
#include "element/force_cell_kernel.h"
#include "element/tile_kernel.h"

#ifndef KERNEL
#define KERNEL generic
#endif

static void add_cell(const space_t *space, const term_t *term, const quadrature_rule_t *rule, int cell,
                     double *workspace, blocks_t *matrix) {
    if (term->trial_block == SHELL_BLOCK)
        add_shell_cell(space, term, rule, cell, workspace, matrix);
    else
        add_force_cell(space, term, rule, cell, workspace, matrix);
}

#define DEFINE_KERNEL(name) \
    const kernel_t kernel_##name = {#name, tile_workspace, add_tile, cell_workspace, add_cell}
#define DEFINE_NAMED_KERNEL(name) DEFINE_KERNEL(name)
DEFINE_NAMED_KERNEL(KERNEL);
