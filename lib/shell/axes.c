#include "shell/axes.h"

void turn_strain(const double turn[2], const double strain[STRAINS], double turned[STRAINS]) {
    const double c = turn[0], s = turn[1];
    for (int first = MEMBRANE; first <= BENDING; first += BENDING) {
        const double *e = strain + first;
        vec_copy((const double[3]){c * c * e[0] + s * s * e[1] + c * s * e[2],
                                   s * s * e[0] + c * c * e[1] - c * s * e[2],
                                   2 * c * s * (e[1] - e[0]) + (c * c - s * s) * e[2]},
                 turned + first);
    }
    const double along = c * strain[SHEAR] + s * strain[SHEAR + 1];
    turned[SHEAR + 1] = c * strain[SHEAR + 1] - s * strain[SHEAR];
    turned[SHEAR] = along;
}

/* Resultants turn as strains do, but for the factor of 2 on the twist. */
void turn_back_forces(const double turn[2], const double forces[STRAINS], double back[STRAINS]) {
    for (int m = 0; m < STRAINS; m++)
        back[m] = forces[m] * (m % 3 == 2 ? 2 : 1);
    turn_strain((const double[2]){turn[0], -turn[1]}, back, back);
    back[MEMBRANE + 2] /= 2;
    back[BENDING + 2] /= 2;
}

void add_turning(double rate, double twist, const double values[STRAINS], double change[STRAINS]) {
    for (int first = MEMBRANE; first <= BENDING; first += BENDING) {
        const double *e = values + first;
        vec_add(rate, (const double[3]){twist * e[2], -twist * e[2], 2 / twist * (e[1] - e[0])}, change + first);
    }
    change[SHEAR] += rate * values[SHEAR + 1];
    change[SHEAR + 1] -= rate * values[SHEAR];
}

void turn_back_stiffness(const double turn[2], const double stiffness[STRAINS][STRAINS],
                         double back[STRAINS][STRAINS]) {
    double half[STRAINS][STRAINS], row[STRAINS];
    for (int m = 0; m < STRAINS; m++) {
        turn_back_forces(turn, stiffness[m], row);
        for (int k = 0; k < STRAINS; k++)
            half[k][m] = row[k];
    }
    for (int m = 0; m < STRAINS; m++)
        turn_back_forces(turn, half[m], back[m]);
}
