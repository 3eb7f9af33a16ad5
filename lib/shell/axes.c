/* The rules by which symmetric tensors and vectors in the tangent plane change with their axes. */
#include "shell/axes.h"

/* For the components 11, 22 and twice 12. The two arrays may be the same. */
static void turn_tensor(double c, double s, const double e[3], double turned[3]) {
    const double along = c * c * e[0] + s * s * e[1] + c * s * e[2];
    const double across = s * s * e[0] + c * c * e[1] - c * s * e[2];
    const double twist = 2 * c * s * (e[1] - e[0]) + (c * c - s * s) * e[2];
    vec_copy((const double[3]){along, across, twist}, turned);
}

void turn_strain(const double turn[2], const double strain[STRAINS], double turned[STRAINS]) {
    const double c = turn[0];
    const double s = turn[1];
    turn_tensor(c, s, strain + MEMBRANE, turned + MEMBRANE);
    turn_tensor(c, s, strain + BENDING, turned + BENDING);
    const double along = c * strain[SHEAR] + s * strain[SHEAR + 1];
    const double across = c * strain[SHEAR + 1] - s * strain[SHEAR];
    turned[SHEAR] = along;
    turned[SHEAR + 1] = across;
}

/* Resultants turn as strains do, but for the factor of 2 on the twist. */
void turn_back_forces(const double turn[2], const double forces[STRAINS], double back[STRAINS]) {
    for (int m = 0; m < STRAINS; m++)
        back[m] = forces[m];
    back[MEMBRANE + 2] *= 2;
    back[BENDING + 2] *= 2;
    turn_strain((const double[2]){turn[0], -turn[1]}, back, back);
    back[MEMBRANE + 2] /= 2;
    back[BENDING + 2] /= 2;
}

/* With the angle, (A_11, A_22, A_12) changes by (2 A_12, -2 A_12, A_22 - A_11). */
static void add_tensor_turning(double rate, stored_twist_t kind, const double stored[3], double change[3]) {
    const double factor = kind;
    const double twice_12 = 2 / factor * stored[2];
    vec_add(rate, (const double[3]){twice_12, -twice_12, factor * (stored[1] - stored[0])}, change);
}

void add_turning(double rate, stored_twist_t kind, const double values[STRAINS], double change[STRAINS]) {
    add_tensor_turning(rate, kind, values + MEMBRANE, change + MEMBRANE);
    add_tensor_turning(rate, kind, values + BENDING, change + BENDING);
    change[SHEAR] += rate * values[SHEAR + 1];
    change[SHEAR + 1] -= rate * values[SHEAR];
}

/* T^T C T, with T the turn of the strains: first the rows, and then the columns. */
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
