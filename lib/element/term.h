/* What a kernel integrates, and over what. */
#ifndef ELEMENT_TERM_H
#define ELEMENT_TERM_H

#include "shell/integrand.h"
#include "solver/blocks.h"
#include "space/shape_functions.h"

typedef struct term term_t;

/* Writes the form at a point: a Gauss point of that number in the space, or another if `index` is -1. It runs on
 * any thread. */
typedef void (*form_fn)(const term_t *term, const mesh_point_t *point, long index, integrand_t *integrand);

/* A form between two field blocks. One between different blocks stands for itself and its transpose. */
struct term {
    int test_block, trial_block;
    form_fn form;
    const void *context;
    const quadrature_rule_t *rule; /* where it acts, within the shell's block; NULL for the whole surface */
};

/* Returns whether a patch has both of a term's field blocks. */
static inline bool term_acts_on(const space_t *space, const term_t *term, int patch) {
    return max_int(term->test_block, term->trial_block) < patch_field_blocks(space, patch);
}

/* A rectangle of whole elements. */
typedef struct {
    int patch, first[2], end[2]; /* knot spans */
} tile_t;

#endif
