/* Integrates the divergence of the plane stresses up through the plies, and then the energy of the result. */
#include "shell/transverse_shear.h"

#include "base/vec.h"

/* An isotropic ply's axes mean nothing, so they count only where no ply has a preferred direction. */
static const double LEAST_ANISOTROPY = 1e-6;

/* How much a ply's axes count in the mean over the plies: its thickness times its departure from isotropy. */
static double weight_of_axes(const rm_ply_t *given) {
    double along[3], across[3];
    ply_plane_stress(given, (const double[3]){1, 0, 0}, along);
    ply_plane_stress(given, (const double[3]){0, 1, 0}, across);
    const double q11 = along[0];
    const double q12 = along[1];
    const double q22 = across[1];
    const double anisotropy = fabs(q11 - q22) + fabs(q11 + q22 - 2 * q12 - 4 * given->shear_12);
    return given->thickness * (anisotropy + LEAST_ANISOTROPY * (q11 + q22));
}

/* The slopes D_c of the moments 11, 22 and 12 that carry a unit shear force q_b. The force alone does not fix them.
 * Cylindrical bending along each of two axes e does: D_c m = sum over e of (q . e) e_c e e. The mean over the
 * plies' own axes makes that independent of the axes in which the laminate is described. */
static void moment_slopes(int count, const ply_t *plies, int b, double slopes[2][3]) {
    double total = 0;
    for (int k = 0; k < count; k++)
        total += weight_of_axes(&plies[k].given);
    for (int k = 0; k < count; k++) {
        const double share = weight_of_axes(&plies[k].given) / total;
        const double axes[2][2] = {{plies[k].turn[0], plies[k].turn[1]}, {-plies[k].turn[1], plies[k].turn[0]}};
        for (int i = 0; i < 2; i++) {
            const double *e = axes[i];
            const double moment[3] = {e[0] * e[0], e[1] * e[1], e[0] * e[1]};
            for (int c = 0; c < 2; c++)
                vec_add(share * e[b] * e[c], moment, slopes[c]);
        }
    }
}

/* D_c of the membrane strains and the curvatures, where the moments vary and the membrane forces do not. */
typedef struct {
    double membrane[2][3], bending[2][3];
} strain_slopes_t;

static strain_slopes_t strain_slopes(int count, const ply_t *plies, const double compliance[6][6], int b) {
    double moments[2][3] = {{0}};
    strain_slopes_t slopes;
    moment_slopes(count, plies, b, moments);
    for (int c = 0; c < 2; c++)
        for (int m = 0; m < 3; m++) {
            slopes.membrane[c][m] = dot(compliance[m] + 3, moments[c]);
            slopes.bending[c][m] = dot(compliance[3 + m] + 3, moments[c]);
        }
    return slopes;
}

/* D_c sigma_ac of the plane stresses, at the height zeta inside a ply. */
static void stress_divergence(const ply_t *ply, const strain_slopes_t *slopes, double zeta, double divergence[2]) {
    double stiffness[3][3], stress_slope[2][3];
    ply_reduced_stiffness(ply, stiffness);
    for (int c = 0; c < 2; c++)
        for (int m = 0; m < 3; m++)
            stress_slope[c][m] =
                dot(stiffness[m], slopes->membrane[c]) + zeta * dot(stiffness[m], slopes->bending[c]);
    divergence[0] = stress_slope[0][0] + stress_slope[1][2];
    divergence[1] = stress_slope[0][2] + stress_slope[1][1];
}

/* tau_a(zeta) = - integral of D_c sigma_ac from the bottom face. The integrand is linear in each ply, so the
 * midpoint rule is exact on each half of it. */
void find_shear_stresses(int count, ply_t *plies, const double compliance[6][6]) {
    for (int b = 0; b < 2; b++) {
        const strain_slopes_t slopes = strain_slopes(count, plies, compliance, b);
        double tau[2] = {0};
        for (int k = 0; k < count; k++) {
            ply_t *ply = &plies[k];
            const double half = ply->given.thickness / 2;
            double lower[2], upper[2];
            stress_divergence(ply, &slopes, ply->level - half / 2, lower);
            stress_divergence(ply, &slopes, ply->level + half / 2, upper);
            for (int a = 0; a < 2; a++) {
                ply->shear_stress[0][a][b] = tau[a];
                ply->shear_stress[1][a][b] = tau[a] - half * lower[a];
                ply->shear_stress[2][a][b] = tau[a] - half * (lower[a] + upper[a]);
                tau[a] = ply->shear_stress[2][a][b];
            }
        }
    }
}

/* The integral of tau . G^-1 tau across the ply. It has degree 4, so three Gauss points are exact. */
static void add_shear_compliance(const ply_t *ply, double compliance[2][2]) {
    const double heights[3] = {-sqrt(0.6), 0, sqrt(0.6)};
    const double weights[3] = {5.0 / 18, 8.0 / 18, 5.0 / 18};
    for (int q = 0; q < 3; q++) {
        double tau[2][2];
        ply_shear_stress(ply, heights[q], (const double[2]){1, 0}, tau[0]);
        ply_shear_stress(ply, heights[q], (const double[2]){0, 1}, tau[1]);
        for (int a = 0; a < 2; a++)
            for (int b = 0; b < 2; b++)
                compliance[a][b] +=
                    weights[q] * ply->given.thickness *
                    (tau[a][0] * tau[b][0] / ply->given.shear_13 + tau[a][1] * tau[b][1] / ply->given.shear_23);
    }
}

void equivalent_shear_stiffness(int count, const ply_t *plies, double stiffness[2][2]) {
    double compliance[2][2] = {{0}};
    for (int k = 0; k < count; k++)
        add_shear_compliance(&plies[k], compliance);
    const double determinant = compliance[0][0] * compliance[1][1] - compliance[0][1] * compliance[1][0];
    stiffness[0][0] = compliance[1][1] / determinant;
    stiffness[1][1] = compliance[0][0] / determinant;
    stiffness[0][1] = -compliance[0][1] / determinant;
    stiffness[1][0] = stiffness[0][1];
}
