/* The strain that a rise in temperature would leave in a section that nothing holds: the free strain of
 * docs/theory.md, Thermal strain. */
#ifndef SHELL_THERMAL_STRAIN_H
#define SHELL_THERMAL_STRAIN_H

#include "shell/section.h"

/* Subtracts the free strain from a strain, which leaves the elastic one. */
void subtract_free_strain(const section_t *section, const local_geometry_t *point, double strain[STRAINS]);
/* Subtracts D_c of the free strain from D_c of a strain. Needs second order. */
void subtract_free_strain_slope(const section_t *section, const section_slope_t *slope,
                                const local_geometry_t *point, int c, double strain_slope[STRAINS]);
/* Writes the free strain of a flat section, under a rise in temperature and its gradient along n. */
void flat_free_strain(const section_t *section, const double temperature[2], double strain[STRAINS]);
/* Returns whether a temperature strains the section at all. */
bool section_expands(const section_t *section);

#endif
