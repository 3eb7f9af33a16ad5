/* The kernels, which integrate a pointwise form: over a rectangle of elements by sum factorisation, and over a cell
 * of scattered points. */
#ifndef ELEMENT_KERNEL_H
#define ELEMENT_KERNEL_H

#include "element/term.h"

typedef struct {
    const char *name;
    /* Returns the doubles of workspace that a term needs on a patch. */
    size_t (*tile_workspace)(const space_t *space, const term_t *term, int patch);
    /* Adds a term's integral over a tile to the matrix. */
    void (*add_tile)(const space_t *space, const term_t *term, const tile_t *tile, double *workspace,
                     blocks_t *matrix);
    /* Returns the doubles of workspace that any cell of a patch needs. */
    size_t (*cell_workspace)(const space_t *space, int patch);
    /* Adds a term's integral over one cell of a rule to the matrix. */
    void (*add_cell)(const space_t *space, const term_t *term, const quadrature_rule_t *rule, int cell,
                     double *workspace, blocks_t *matrix);
} kernel_t;

/* kernel.c is compiled once for each. The last two exist on x86-64 only. */
extern const kernel_t kernel_generic, kernel_avx2, kernel_avx512;
enum { MAX_KERNELS = 3 };

/* Writes the kernels that this processor can run, the fastest first, and counts them. */
int usable_kernels(const kernel_t *kernels[MAX_KERNELS]);

#endif
