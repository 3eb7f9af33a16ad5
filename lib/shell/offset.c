/* The strains, resultants and inertias of a parallel surface, from the shifter Z = P + e H. */
#include "shell/offset.h"

#include "base/eigen.h"

/* The change in e H across a central difference. It leaves an error of 1e-10, from rounding and truncation alike.
 */
static const double DIFFERENCE_STEP = 1e-5;

static tensor2_t product(const tensor2_t *left, const tensor2_t *right) {
    tensor2_t result;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            result.c[a][b] = left->c[a][0] * right->c[0][b] + left->c[a][1] * right->c[1][b];
    return result;
}

/* Returns outer inner outer. */
static tensor2_t two_sided_product(const tensor2_t *outer, const tensor2_t *inner) {
    const tensor2_t half = product(outer, inner);
    return product(&half, outer);
}

static tensor2_t strain_tensor(const double packed[3]) {
    return (tensor2_t){{{packed[0], packed[2] / 2}, {packed[2] / 2, packed[1]}}};
}

static void pack_strain(const tensor2_t *tensor, double packed[3]) {
    vec_copy((const double[3]){tensor->c[0][0], tensor->c[1][1], tensor->c[0][1] + tensor->c[1][0]}, packed);
}

double offset_area(const offset_t *offset) {
    const double e = offset->distance;
    const double(*H)[2] = offset->curvature.c;
    return (1 + e * H[0][0]) * (1 + e * H[1][1]) - e * e * H[0][1] * H[1][0];
}

static tensor2_t inverse_shifter(const offset_t *offset) {
    const double e = offset->distance;
    const double(*H)[2] = offset->curvature.c;
    const double J = offset_area(offset);
    return (tensor2_t){{{(1 + e * H[1][1]) / J, -e * H[0][1] / J}, {-e * H[1][0] / J, (1 + e * H[0][0]) / J}}};
}

void offset_growth(double distance, const local_geometry_t *point, double growth[2]) {
    const tensor2_t H = point_weingarten(point);
    principal_values(distance * H.c[0][0], distance * H.c[0][1], distance * H.c[1][1], growth);
}

offset_t offset_at(double distance, const local_geometry_t *point) {
    offset_t offset = {distance, point_weingarten(point)};
    double growth[2];
    offset_growth(distance, point, growth);
    if (1 + growth[1] < LEAST_OFFSET_STRETCH)
        for (int a = 0; a < 2; a++)
            for (int b = 0; b < 2; b++)
                offset.curvature.c[a][b] *= (LEAST_OFFSET_STRETCH - 1) / growth[1];
    return offset;
}

/* The middle has the Weingarten map H Z^-1. */
offset_t offset_reversed(const offset_t *offset) {
    const tensor2_t inverse = inverse_shifter(offset);
    return (offset_t){-offset->distance, product(&offset->curvature, &inverse)};
}

double offsets_beside(const offset_t *offset, const local_geometry_t *point, int c, offset_t beside[2]) {
    const tensor2_t DH = point_weingarten_slope(point, c);
    const double rate = fabs(offset->distance) * (fabs(DH.c[0][0]) + fabs(DH.c[0][1]) + fabs(DH.c[1][1]));
    const double length = rate > 0 ? DIFFERENCE_STEP / rate : 1;
    beside[0] = *offset;
    beside[1] = *offset;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++) {
            beside[0].curvature.c[a][b] -= length / 2 * DH.c[a][b];
            beside[1].curvature.c[a][b] += length / 2 * DH.c[a][b];
        }
    return length;
}

/* With rho = sym(H kappa) - H epsilon H, half the change in the third fundamental form:
 *   membrane   Z^-1 (epsilon + e kappa + e^2 rho) Z^-1
 *   bending    Z^-1 (kappa + 2 e rho) Z^-1
 *   shear      Z^-1 gamma */
void offset_strain(const offset_t *offset, const double strain[STRAINS], double of_middle[STRAINS]) {
    const double e = offset->distance;
    const tensor2_t epsilon = strain_tensor(strain + MEMBRANE);
    const tensor2_t kappa = strain_tensor(strain + BENDING);
    const double gamma[2] = {strain[SHEAR], strain[SHEAR + 1]};
    const tensor2_t H_kappa = product(&offset->curvature, &kappa);
    const tensor2_t H_epsilon_H = two_sided_product(&offset->curvature, &epsilon);
    tensor2_t membrane;
    tensor2_t bending;
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++) {
            const double rho = (H_kappa.c[a][b] + H_kappa.c[b][a]) / 2 - H_epsilon_H.c[a][b];
            membrane.c[a][b] = epsilon.c[a][b] + e * kappa.c[a][b] + e * e * rho;
            bending.c[a][b] = kappa.c[a][b] + 2 * e * rho;
        }
    const tensor2_t inverse = inverse_shifter(offset);
    membrane = two_sided_product(&inverse, &membrane);
    bending = two_sided_product(&inverse, &bending);
    pack_strain(&membrane, of_middle + MEMBRANE);
    pack_strain(&bending, of_middle + BENDING);
    for (int a = 0; a < 2; a++)
        of_middle[SHEAR + a] = inverse.c[a][0] * gamma[0] + inverse.c[a][1] * gamma[1];
}

/* Row k of T^T holds the middle's strains under unit strain k. */
static void transposed_map(const offset_t *offset, double transposed[STRAINS][STRAINS]) {
    for (int k = 0; k < STRAINS; k++) {
        double unit[STRAINS] = {0};
        unit[k] = 1;
        offset_strain(offset, unit, transposed[k]);
    }
}

void add_offset_forces(const offset_t *offset, const double of_middle[STRAINS], double forces[STRAINS]) {
    double transposed[STRAINS][STRAINS];
    transposed_map(offset, transposed);
    const double J = offset_area(offset);
    for (int k = 0; k < STRAINS; k++)
        for (int m = 0; m < STRAINS; m++)
            forces[k] += J * transposed[k][m] * of_middle[m];
}

void offset_stiffness(const offset_t *offset, double modulus[MAX_ROWS][MAX_ROWS]) {
    double transposed[STRAINS][STRAINS];
    transposed_map(offset, transposed);
    double half[STRAINS][STRAINS] = {{0}}; /* T^T C */
    for (int i = 0; i < STRAINS; i++)
        for (int m = 0; m < STRAINS; m++)
            for (int k = 0; k < STRAINS; k++)
                half[i][k] += transposed[i][m] * modulus[m][k];
    const double J = offset_area(offset);
    for (int i = 0; i < STRAINS; i++)
        for (int j = 0; j <= i; j++) {
            double sum = 0;
            for (int k = 0; k < STRAINS; k++)
                sum += half[i][k] * transposed[j][k];
            modulus[i][j] = J * sum;
            modulus[j][i] = J * sum;
        }
}

/* The parallel axis theorem. */
void offset_inertia(const offset_t *offset, double inertia[3]) {
    const double e = offset->distance;
    const double moved[3] = {inertia[0], inertia[1] + e * inertia[0],
                             inertia[2] + 2 * e * inertia[1] + e * e * inertia[0]};
    vec_scale(offset_area(offset), moved, inertia);
}

/* A gradient along the middle is Z^-1 times that along the surface, so this is J Z^-1 N Z^-1. */
tensor2_t offset_membrane_forces(const offset_t *offset, const tensor2_t *of_middle) {
    const tensor2_t inverse = inverse_shifter(offset);
    tensor2_t forces = two_sided_product(&inverse, of_middle);
    const double J = offset_area(offset);
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            forces.c[a][b] *= J;
    return forces;
}
