/* Classical lamination theory: the ABD matrix and the free thermal strain. See docs/theory.md, Laminates. */
#include "shell/layup.h"

#include "base/eigen.h"
#include "shell/transverse_shear.h"

/* The size of the ABD matrix: the membrane and the bending strains. */
enum { ABD = SHEAR };

/* Between mirrored entries of a matrix with a unit diagonal: data typed to six digits pass. */
static const double SYMMETRY_TOLERANCE = 1e-6;
/* Of a matrix with a unit diagonal. Under it, the inverse would keep fewer than four digits. */
static const double LEAST_EIGENVALUE = 1e-12;
/* All mass at one height meets the bound on the inertias exactly, but for rounding. */
static const double INERTIA_SLACK = 1e-9;

/* (A, B, D) = integral of (1, zeta, zeta^2) Q-bar. The inertias are the same integrals of the density. */
static void add_abd_matrix(const ply_t *ply, const double integrals[3], layup_t *layup) {
    double reduced[3][3];
    ply_reduced_stiffness(ply, reduced);
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 3; j++) {
            layup->stiffness[MEMBRANE + i][MEMBRANE + j] += integrals[0] * reduced[i][j];
            layup->stiffness[MEMBRANE + i][BENDING + j] += integrals[1] * reduced[i][j];
            layup->stiffness[BENDING + i][MEMBRANE + j] += integrals[1] * reduced[i][j];
            layup->stiffness[BENDING + i][BENDING + j] += integrals[2] * reduced[i][j];
        }
    vec_add(ply->given.density, integrals, layup->inertia);
}

static void add_summed_shear(const ply_t *ply, layup_t *layup) {
    const double along[2] = {ply->turn[0], ply->turn[1]};
    const double across[2] = {-ply->turn[1], ply->turn[0]};
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            layup->summed_shear[a][b] += ply->given.thickness * (ply->given.shear_13 * along[a] * along[b] +
                                                                 ply->given.shear_23 * across[a] * across[b]);
}

/* The resultants of Q-bar alpha T, for T = 1 and for T = zeta. */
static void add_thermal_resultants(const ply_t *ply, const double integrals[3], double resultants[2][ABD]) {
    double stress[STRAINS] = {0};
    ply_plane_stress(&ply->given, (const double[3]){ply->given.expansion_1, ply->given.expansion_2, 0}, stress);
    turn_back_forces(ply->turn, stress, stress);
    for (int power = 0; power < 2; power++) {
        vec_add(integrals[power], stress, resultants[power] + MEMBRANE);
        vec_add(integrals[power + 1], stress, resultants[power] + BENDING);
    }
}

/* Writes a diagonal block of the stiffness, scaled to a unit diagonal, so that units do not enter the tests. */
static rm_status_t scale_block(const layup_t *layup, int first, int size, const char *name, double *scale,
                               double *scaled) {
    for (int i = 0; i < size; i++) {
        const double diagonal = layup->stiffness[first + i][first + i];
        CHECK(diagonal > 0 && isfinite(diagonal), RM_ERROR_ARGUMENT,
              "the %s is not positive definite: entry %d of its diagonal is %g", name, i, diagonal);
        scale[i] = 1 / sqrt(diagonal);
    }
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            const double entry = layup->stiffness[first + i][first + j];
            const double mirror = layup->stiffness[first + j][first + i];
            CHECK(fabs(entry - mirror) * scale[i] * scale[j] <= SYMMETRY_TOLERANCE, RM_ERROR_ARGUMENT,
                  "the %s is not symmetric: row %d, column %d is %g, and its mirror %g", name, i, j, entry, mirror);
            scaled[i * size + j] = entry * scale[i] * scale[j];
        }
    return RM_OK;
}

/* Inverts a diagonal block of the stiffness by its eigenvalues, which also tell whether it is positive definite. */
static rm_status_t invert_block(const layup_t *layup, int first, int size, const char *name,
                                double inverse[ABD][ABD]) {
    double scale[ABD], vectors[ABD * ABD], values[ABD];
    TRY(scale_block(layup, first, size, name, scale, vectors));
    TRY(symmetric_eigen(size, vectors, values));
    CHECK(values[0] > LEAST_EIGENVALUE, RM_ERROR_ARGUMENT,
          "the %s is not positive definite: scaled to a unit diagonal, it has the eigenvalue %.3g", name,
          values[0]);
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++) {
            inverse[i][j] = 0;
            for (int k = 0; k < size; k++)
                inverse[i][j] += scale[i] * vectors[k * size + i] * vectors[k * size + j] * scale[j] / values[k];
        }
    return RM_OK;
}

static size_t layup_bytes(int plies) {
    return sizeof(layup_t) + (size_t)plies * sizeof(ply_t);
}

static rm_status_t stack_plies(int count, const rm_ply_t *plies, layup_t *layup) {
    for (int k = 0; k < count; k++) {
        if (ply_check(&plies[k]) != RM_OK) {
            prefix_error("ply %d: ", k);
            return RM_ERROR_ARGUMENT;
        }
        layup->thickness += plies[k].thickness;
    }
    layup->ply_count = count;
    double bottom = -layup->thickness / 2;
    for (int k = 0; k < count; k++) {
        const double angle = plies[k].degrees * M_PI / 180;
        layup->plies[k] =
            (ply_t){.given = plies[k], .level = bottom + plies[k].thickness / 2, .turn = {cos(angle), sin(angle)}};
        bottom += plies[k].thickness;
    }
    return RM_OK;
}

static void add_transverse_shear(const double compliance[ABD][ABD], layup_t *layup) {
    double shear[2][2];
    find_shear_stresses(layup->ply_count, layup->plies, compliance);
    equivalent_shear_stiffness(layup->ply_count, layup->plies, shear);
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            layup->stiffness[SHEAR + a][SHEAR + b] = shear[a][b];
}

rm_status_t layup_from_plies(pool_t *pool, int count, const rm_ply_t *plies, layup_t **layup) {
    CHECK(count >= 1 && count <= RM_MAX_PLIES, RM_ERROR_ARGUMENT, "the laminate has %d plies, outside 1 to %d",
          count, RM_MAX_PLIES);
    layup_t *made;
    ASSIGN_OR_FAIL(made, pool_alloc(pool, 1, layup_bytes(count)));
    TRY(stack_plies(count, plies, made));
    double thermal_resultants[2][ABD] = {{0}};
    for (int k = 0; k < count; k++) {
        const ply_t *ply = &made->plies[k];
        const double t = ply->given.thickness;
        const double integrals[3] = {t, t * ply->level, t * (ply->level * ply->level + t * t / 12)};
        add_abd_matrix(ply, integrals, made);
        add_summed_shear(ply, made);
        add_thermal_resultants(ply, integrals, thermal_resultants);
    }
    double compliance[ABD][ABD];
    TRY(invert_block(made, MEMBRANE, ABD, "laminate's stiffness", compliance));
    for (int power = 0; power < 2; power++)
        for (int i = 0; i < ABD; i++)
            for (int j = 0; j < ABD; j++)
                made->free_strain[power][i] += compliance[i][j] * thermal_resultants[power][j];
    add_transverse_shear((const double(*)[ABD])compliance, made);
    *layup = made;
    return RM_OK;
}

static void copy_block(const double *matrix, int first, int size, layup_t *layup) {
    for (int i = 0; i < size; i++)
        for (int j = 0; j < size; j++)
            layup->stiffness[first + i][first + j] = matrix[i * size + j];
}

rm_status_t layup_from_matrices(pool_t *pool, const double stiffness[36], const double shear[4],
                                const double inertia[3], layup_t **layup) {
    layup_t *made;
    double unused_inverse[ABD][ABD];
    NEW(pool, made, 1);
    copy_block(stiffness, MEMBRANE, ABD, made);
    copy_block(shear, SHEAR, 2, made);
    TRY(invert_block(made, MEMBRANE, ABD, "section's stiffness", unused_inverse));
    TRY(invert_block(made, SHEAR, 2, "section's shear stiffness", unused_inverse));
    double(*C)[STRAINS] = made->stiffness;
    for (int i = 0; i < STRAINS; i++)
        for (int j = 0; j < i; j++)
            C[i][j] = C[j][i];
    if (inertia)
        vec_copy(inertia, made->inertia);
    const double *mass = made->inertia;
    CHECK(mass[0] >= 0 && mass[2] >= 0 && mass[1] * mass[1] <= mass[0] * mass[2] * (1 + INERTIA_SLACK),
          RM_ERROR_ARGUMENT, "the section's inertia " PLACE " belongs to no density of 0 or more", XYZ(mass));
    made->thickness = sqrt(12 * (C[BENDING][BENDING] + C[BENDING + 1][BENDING + 1]) / (C[0][0] + C[1][1]));
    *layup = made;
    return RM_OK;
}

rm_status_t layup_copy(pool_t *pool, const layup_t *layup, const layup_t **copy) {
    ASSIGN_OR_FAIL(*copy, pool_copy(pool, layup, 1, layup_bytes(layup->ply_count)));
    return RM_OK;
}
