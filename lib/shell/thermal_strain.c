/* The free thermal strain of isotropic sections and laminates, flat and curved. */
#include "shell/thermal_strain.h"

/* A section that is given by its matrices expands as the material does. */
static bool is_laminate(const section_t *section) {
    return section->layup && section->layup->ply_count > 0;
}

void flat_free_strain(const section_t *section, const double temperature[2], double strain[STRAINS]) {
    if (is_laminate(section)) {
        const double(*unit)[STRAINS] = section->layup->free_strain;
        for (int m = 0; m < STRAINS; m++)
            strain[m] = temperature[0] * unit[0][m] + temperature[1] * unit[1][m];
        turn_strain((const double[2]){section->fibre[0], -section->fibre[1]}, strain, strain);
        return;
    }
    for (int m = 0; m < STRAINS; m++)
        strain[m] = 0;
    for (int a = 0; a < 2; a++) {
        strain[MEMBRANE + a] = section->material.expansion * temperature[0];
        strain[BENDING + a] = section->material.expansion * temperature[1];
    }
}

bool section_expands(const section_t *section) {
    if (!is_laminate(section))
        return section->material.expansion != 0;
    for (int k = 0; k < section->layup->ply_count; k++) {
        const rm_ply_t *ply = &section->layup->plies[k].given;
        if (ply->expansion_1 != 0 || ply->expansion_2 != 0)
            return true;
    }
    return false;
}

/* This theory's bending strain has the term H . grad u, so a curved shell that merely grows has
 * sym(H . membrane). */
static void subtract_growth(const tensor2_t *H, const double membrane[3], double strain[STRAINS]) {
    const double twist = (H->c[0][1] + H->c[1][0]) / 2;
    strain[BENDING] -= H->c[0][0] * membrane[0] + twist * membrane[2] / 2;
    strain[BENDING + 1] -= H->c[1][1] * membrane[1] + twist * membrane[2] / 2;
    strain[BENDING + 2] -= twist * (membrane[0] + membrane[1]) + (H->c[0][0] + H->c[1][1]) * membrane[2] / 2;
}

/* The section's middle grows as any curved shell does, and the surface goes with it. */
static void subtract_offset(const offset_t *offset, double factor, const double flat[STRAINS],
                            double strain[STRAINS]) {
    const offset_t back = offset_reversed(offset);
    double negated[STRAINS];
    for (int m = 0; m < STRAINS; m++)
        negated[m] = -flat[m];
    subtract_growth(&back.curvature, flat, negated);
    offset_strain(&back, negated, negated);
    for (int m = 0; m < STRAINS; m++)
        strain[m] += factor * negated[m];
}

static void subtract_curved(const section_t *section, const local_geometry_t *point, const double flat[STRAINS],
                            double strain[STRAINS]) {
    if (section->offset.distance != 0) {
        subtract_offset(&section->offset, 1, flat, strain);
        return;
    }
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
    subtract_curved(section, point, flat, strain);
}

void subtract_free_strain_slope(const section_t *section, const section_slope_t *slope,
                                const local_geometry_t *point, int c, double strain_slope[STRAINS]) {
    double flat[STRAINS], rate[STRAINS];
    flat_free_strain(section, section->temperature, flat);
    flat_free_strain(section, slope->temperature, rate);
    add_turning(-slope->fibre_angle, OF_STRAINS, flat, rate);
    subtract_curved(section, point, rate, strain_slope);
    if (section->offset.distance == 0) {
        const tensor2_t DH = point_weingarten_slope(point, c);
        subtract_growth(&DH, flat, strain_slope);
        return;
    }
    offset_t beside[2];
    const double length = offsets_beside(&section->offset, point, c, beside);
    subtract_offset(&beside[0], -1 / length, flat, strain_slope);
    subtract_offset(&beside[1], 1 / length, flat, strain_slope);
}
