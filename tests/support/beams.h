/* A strip along x with nu = 0, which is a Timoshenko beam, on every kind of surface. */
#ifndef TESTS_BEAMS_H
#define TESTS_BEAMS_H

#include "shells.h"

#define BEAM_LENGTH 2.0
#define BEAM_WIDTH 0.25
#define BEAM_THICKNESS 0.01
#define BEAM_YOUNG 1e9
/* E I for bending out of the plane, and k G A. */
#define BEAM_BENDING (BEAM_YOUNG * BEAM_WIDTH * BEAM_THICKNESS * BEAM_THICKNESS * BEAM_THICKNESS / 12)
#define BEAM_SHEAR (5.0 / 12 * BEAM_YOUNG * BEAM_WIDTH * BEAM_THICKNESS)

/* The tags of its ends, at x = 0 and x = BEAM_LENGTH. */
enum { BEAM_ROOT = 1, BEAM_TIP };

typedef enum { WHOLE_BEAM, TRIMMED_BEAM, JOINED_BEAM, LEVEL_SET_BEAM, BEAM_KINDS } beam_kind_t;

/* Makes the strip in the plane z = 0, with its axis on y = 0. It has no support, no load and no density. */
rm_problem_t *beam(beam_kind_t kind);
/* Makes the same, clamped at its root. */
rm_problem_t *cantilever_beam(beam_kind_t kind);
/* Returns the root of a function that changes its sign once in a range. */
double root_between(double (*function)(double), double low, double high);

#endif
