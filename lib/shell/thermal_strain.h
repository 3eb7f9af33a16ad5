/* The strain that a rise in temperature would leave in a wall that nothing holds. */
#ifndef SHELL_THERMAL_STRAIN_H
#define SHELL_THERMAL_STRAIN_H

#include "shell/section.h"

/* Takes it from the strain, which leaves the elastic one. */
void subtract_free_strain(const section_t *section, const local_geometry_t *point, double strain[STRAINS]);
/* The same for D_c of both. Needs second order. */
void subtract_free_strain_slope(const section_t *section, const section_slope_t *slope,
                                const local_geometry_t *point, int c, double strain_slope[STRAINS]);
/* What the whole wall would take if it were flat. */
void flat_free_strain(const section_t *section, const double temperature[2], double strain[STRAINS]);
bool section_expands(const section_t *section);

#endif
