/* Drawing lines inside faces, and reading section forces. */
#ifndef TESTS_LINES_H
#define TESTS_LINES_H

#include "shells.h"

/* The rm_level_set_fn whose context is 4 values a, b, c, d: a x + b y + c z - d. */
int plane_level(void *context, int count, const double *x, double *value);
/* Draws the line in which that plane cuts a patch or RM_ALL. */
void draw_plane(rm_geometry_t *geometry, int patch, const double plane[4], int tag);
/* Draws the circle x, y, radius, whose inside is its negative side. */
void draw_circle(rm_geometry_t *geometry, int patch, const double circle[3], int tag);
/* Draws the line on which a function is 0. */
void draw_line(rm_geometry_t *geometry, int patch, level_fn psi, int tag);
/* Adds the parallelogram from `corner` along the two edges. */
void add_flat(rm_geometry_t *geometry, const double corner[3], const double along_r[3], const double along_s[3]);
/* Solves, and expects the tolerance to be met with at most this many unknowns. */
rm_solution_t *solve_within(rm_problem_t *problem, int unknowns);

#endif
