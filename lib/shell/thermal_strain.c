#include "shell/thermal_strain.h"

void flat_free_strain(const section_t *section, const double temperature[2], double strain[STRAINS]) {
    const layup_t *layup = section->layup && section->layup->ply_count > 0 ? section->layup : NULL;
    for (int m = 0; m < STRAINS; m++)
        strain[m] = layup ? temperature[0] * layup->free_strain[0][m] + temperature[1] * layup->free_strain[1][m]
                    : m < SHEAR && m % 3 < 2 ? section->material.expansion * temperature[m / 3]
                                             : 0;
    if (layup)
        turn_strain((const double[2]){section->fibre[0], -section->fibre[1]}, strain, strain);
}

bool section_expands(const section_t *section) {
    bool expands = section->material.expansion != 0 && !(section->layup && section->layup->ply_count > 0);
    for (int k = 0; section->layup && k < section->layup->ply_count; k++)
        expands |=
            section->layup->plies[k].given.expansion_1 != 0 || section->layup->plies[k].given.expansion_2 != 0;
    return expands;
}

/* This theory's bending strain has the term H . grad u, so a curved wall that merely grows has
 * sym(H . membrane). */
static void subtract_growth(const tensor2_t *H, const double membrane[3], double strain[STRAINS]) {
    const double twist = (H->c[0][1] + H->c[1][0]) / 2;
    strain[BENDING] -= H->c[0][0] * membrane[0] + twist * membrane[2] / 2;
    strain[BENDING + 1] -= H->c[1][1] * membrane[1] + twist * membrane[2] / 2;
    strain[BENDING + 2] -= twist * (membrane[0] + membrane[1]) + (H->c[0][0] + H->c[1][1]) * membrane[2] / 2;
}

static void subtract_curved(const local_geometry_t *point, const double flat[STRAINS], double strain[STRAINS]) {
    const tensor2_t H = point_weingarten(point);
    for (int m = 0; m < STRAINS; m++)
        strain[m] -= flat[m];
    subtract_growth(&H, flat, strain);
}

void subtract_free_strain(const section_t *section, const local_geometry_t *point, double strain[STRAINS]) {
    double flat[STRAINS];
    if (section->temperature[0] == 0 && section->temperature[1] == 0)
        return;
    flat_free_strain(section, section->temperature, flat);
    subtract_curved(point, flat, strain);
}

void subtract_free_strain_slope(const section_t *section, const section_slope_t *slope,
                                const local_geometry_t *point, int c, double strain_slope[STRAINS]) {
    const tensor2_t DH = point_weingarten_slope(point, c);
    double flat[STRAINS], rate[STRAINS];
    flat_free_strain(section, section->temperature, flat);
    flat_free_strain(section, slope->temperature, rate);
    add_turning(-slope->fibre_angle, 1, flat, rate);
    subtract_curved(point, rate, strain_slope);
    subtract_growth(&DH, flat, strain_slope);
}
