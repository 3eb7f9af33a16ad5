/* Turning strains, resultants and stiffnesses about the normal, as between a shell's axes and its fibres'. A `turn`
 * is the cosine and the sine of the angle from the first axes to the turned ones. */
#ifndef SHELL_AXES_H
#define SHELL_AXES_H

#include "shell/strain.h"

/* The factor on the 12 component as it is stored: strains hold twice theirs. */
typedef enum { OF_RESULTANTS = 1, OF_STRAINS = 2 } stored_twist_t;

/* Writes the strains in the turned axes. The two arrays may be the same. */
void turn_strain(const double turn[2], const double strain[STRAINS], double turned[STRAINS]);
/* Writes, in the first axes, resultants that are given in the turned ones. The two arrays may be the same. */
void turn_back_forces(const double turn[2], const double forces[STRAINS], double back[STRAINS]);
/* Writes, in the first axes, a stiffness that is given in the turned ones. */
void turn_back_stiffness(const double turn[2], const double stiffness[STRAINS][STRAINS],
                         double back[STRAINS][STRAINS]);
/* Adds to `change` the rate at which components change in axes that turn at `rate`. */
void add_turning(double rate, stored_twist_t kind, const double values[STRAINS], double change[STRAINS]);

#endif
