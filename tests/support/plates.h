/* Mindlin plates with closed forms. All have E = 1, nu = 0.3, a density of 1 and the shear factor 5/6. */
#ifndef TESTS_PLATES_H
#define TESTS_PLATES_H

#include "shells.h"

/* Returns the bending stiffness D of a plate of this thickness. */
double plate_bending(double thickness);
/* Returns its shear stiffness. */
double plate_shear(double thickness);

/* Makes a plate of width 1 on hard simple supports, which hold it in its plane too. It has no load. */
rm_problem_t *navier_plate(double length, double thickness);
/* Returns the energy of the square one under a unit pressure, by Navier's series. */
double navier_energy(double thickness);
/* Makes a clamped disc of radius 1 about the origin. It has no load. */
rm_problem_t *clamped_disc(double thickness);

#endif
