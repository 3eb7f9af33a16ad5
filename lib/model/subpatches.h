/* Drawn lines, and how the subpatches between them lie in their parents. lib/lines makes those. */
#ifndef MODEL_SUBPATCHES_H
#define MODEL_SUBPATCHES_H

#include "model/patch.h"

/* The curve psi = 0 on a patch, as rm_geometry_add_line draws it. */
typedef struct {
    implicit_function_t psi;
    int patch;        /* the user's number, or RM_ALL */
    int tag;          /* or 0 */
    int rules_before; /* how many tag rules were given before it, and so give way to it */
} drawn_line_t;

typedef LIST(drawn_line_t) drawn_lines_t;

/* Tells whether a line is drawn on the user's patch with this number. */
static inline bool line_is_on(const drawn_line_t *line, int number) {
    return line->patch == RM_ALL || line->patch == number;
}

/* Returns a patch as the user gave it: a subpatch's parent, or else the patch itself. */
static inline const patch_t *given_patch(const patch_t *patch) {
    return patch->parent ? patch->parent : patch;
}

/* Tells whether two patches are subpatches of one parent. */
static inline bool are_siblings(const patch_t *a, const patch_t *b) {
    return a->parent && a->parent == b->parent;
}

/* Returns the share of the given patch's range along d that a patch has, which is 1 unless it is a subpatch. */
double share_of_parent(const patch_t *patch, int d);
/* Tells whether a side of a patch's domain lies on that side of the given patch's. */
bool has_side_of_parent(const patch_t *patch, rm_side_t side);
/* Tells whether a patch is a subpatch, and its parent goes on beyond the middle of a stretch of its boundary. */
bool lies_inside_parent(const patch_t *patch, const patch_curve_t *stretch);
/* Tells whether a patch keeps a point, and a callback that jumps at a drawn line is sure to see it on that side. */
bool keeps_clear_of_lines(const patch_t *patch, const double param[2]);
/* Tells whether a boundary curve of a subpatch runs along a side of its parent's rectangle, as a seam does. */
bool runs_around_parent(const patch_t *subpatch, const patch_curve_t *curve);

#endif
