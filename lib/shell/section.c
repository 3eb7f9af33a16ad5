/* The constitutive law of an isotropic section or a layup, and the resultants that follow from it. */
#include "shell/section.h"

#include <string.h>

/* The shear correction factor that equilibrium gives for one material, whose shear stress is a parabola. */
static const double HOMOGENEOUS_SHEAR_FACTOR = 5.0 / 6;

/* A layup's is its stiffness against shear in the plane, averaged over all directions. */
double section_shear_scale(const section_t *section) {
    if (section->layup) {
        const double(*A)[STRAINS] = section->layup->stiffness;
        return (A[0][0] + A[1][1] - 2 * A[0][1] + 4 * A[2][2]) / 8;
    }
    return section->material.young * section->thickness / (2 * (1 + section->material.poisson));
}

/* Plane stress, times `factor`, in the three rows and columns from `first`. */
static void plane_stress(const material_t *material, double factor, int first, double modulus[MAX_ROWS][MAX_ROWS]) {
    const double nu = material->poisson;
    const double stiffness = factor * material->young / (1 - nu * nu);
    modulus[first][first] = stiffness;
    modulus[first + 1][first + 1] = stiffness;
    modulus[first][first + 1] = nu * stiffness;
    modulus[first + 1][first] = nu * stiffness;
    modulus[first + 2][first + 2] = (1 - nu) / 2 * stiffness;
}

static void layup_stiffness(const section_t *section, double modulus[MAX_ROWS][MAX_ROWS]) {
    const layup_t *layup = section->layup;
    double own[STRAINS][STRAINS], turned[STRAINS][STRAINS];
    memcpy(own, layup->stiffness, sizeof own);
    if (section->shear_factor > 0 && layup->ply_count > 0)
        for (int a = 0; a < 2; a++)
            for (int b = 0; b < 2; b++)
                own[SHEAR + a][SHEAR + b] = section->shear_factor * layup->summed_shear[a][b];
    turn_back_stiffness(section->fibre, (const double(*)[STRAINS])own, turned);
    for (int m = 0; m < STRAINS; m++)
        memcpy(modulus[m], turned[m], sizeof turned[m]);
}

static void full_stiffness(const section_t *section, double modulus[MAX_ROWS][MAX_ROWS]) {
    if (section->layup) {
        layup_stiffness(section, modulus);
        return;
    }
    const double t = section->thickness;
    plane_stress(&section->material, t, MEMBRANE, modulus);
    plane_stress(&section->material, t * t * t / 12, BENDING, modulus);
    const double shear_factor = section->shear_factor > 0 ? section->shear_factor : HOMOGENEOUS_SHEAR_FACTOR;
    const double shear = shear_factor * section_shear_scale(section);
    modulus[SHEAR][SHEAR] = shear;
    modulus[SHEAR + 1][SHEAR + 1] = shear;
}

void section_stiffness(const section_t *section, double modulus[MAX_ROWS][MAX_ROWS]) {
    if (section->offset.distance == 0) {
        full_stiffness(section, modulus);
    } else {
        double of_middle[MAX_ROWS][MAX_ROWS] = {{0}};
        full_stiffness(section, of_middle);
        offset_stiffness(&section->offset, of_middle);
        for (int m = 0; m < STRAINS; m++)
            memcpy(modulus[m], of_middle[m], STRAINS * sizeof(double));
    }
    if (section->crumpling == 0)
        return;
    const double factor = 1 / (1 + section->crumpling);
    for (int m = BENDING; m < SHEAR; m++)
        for (int k = 0; k < STRAINS; k++) {
            modulus[m][k] *= factor;
            modulus[k][m] *= factor;
        }
}

void section_forces(const section_t *section, const double strain[STRAINS], double force[STRAINS]) {
    double modulus[MAX_ROWS][MAX_ROWS] = {{0}};
    section_stiffness(section, modulus);
    for (int m = 0; m < STRAINS; m++) {
        force[m] = 0;
        for (int k = 0; k < STRAINS; k++)
            force[m] += modulus[m][k] * strain[k];
    }
}

/* A crumpled section's bending strain is discounted before the offset turns it into a stretch. */
section_t section_middle(const section_t *section, const double strain[STRAINS], double of_middle[STRAINS]) {
    memcpy(of_middle, strain, STRAINS * sizeof *strain);
    section_t centred = section_centred(section);
    if (section->offset.distance == 0)
        return centred;
    vec_scale(1 / (1 + section->crumpling), of_middle + BENDING, of_middle + BENDING);
    centred.crumpling = 0;
    offset_strain(&section->offset, of_middle, of_middle);
    return centred;
}

void section_middle_forces(const section_t *section, const double strain[STRAINS], double force[STRAINS]) {
    double of_middle[STRAINS];
    const section_t centred = section_middle(section, strain, of_middle);
    section_forces(&centred, of_middle, force);
}

tensor2_t section_prestress(const section_t *section, const double strain[STRAINS]) {
    double force[STRAINS];
    section_middle_forces(section, strain, force);
    const tensor2_t membrane = symmetric_tensor(force + MEMBRANE);
    return section->offset.distance == 0 ? membrane : offset_membrane_forces(&section->offset, &membrane);
}

static void add_product(const tensor2_t *left, const tensor2_t *right, tensor2_t *sum) {
    for (int a = 0; a < 2; a++)
        for (int b = 0; b < 2; b++)
            sum->c[a][b] += left->c[a][0] * right->c[0][b] + left->c[a][1] * right->c[1][b];
}

static resultants_t resultants_of(const local_geometry_t *point, const double force[STRAINS]) {
    const tensor2_t n = symmetric_tensor(force + MEMBRANE);
    const tensor2_t H = point_weingarten(point);
    resultants_t resultants = {.n_effective = n,
                               .n_real = n,
                               .m = symmetric_tensor(force + BENDING),
                               .q = {force[SHEAR], force[SHEAR + 1]}};
    add_product(&H, &resultants.m, &resultants.n_real); /* n_real = n_effective + H . m */
    return resultants;
}

resultants_t section_resultants(const section_t *section, const local_geometry_t *point,
                                const double strain[STRAINS]) {
    double force[STRAINS];
    section_forces(section, strain, force);
    return resultants_of(point, force);
}

/* The stiffness is T^T C T, with T the turn into the fibres' axes. */
static void centred_forces_slope(const section_t *section, const section_slope_t *slope,
                                 const double strain[STRAINS], const double strain_slope[STRAINS],
                                 double force_slope[STRAINS]) {
    double rate[STRAINS], force[STRAINS];
    /* The bending stiffness goes with t^3, the others with t. */
    for (int m = 0; m < STRAINS; m++) {
        const double power = is_bending_row(m) ? 3 : 1;
        rate[m] = strain_slope[m] + power * slope->thickness / section->thickness * strain[m];
    }
    add_turning(slope->fibre_angle, OF_STRAINS, strain, rate);
    section_forces(section, strain, force);
    section_forces(section, rate, force_slope);
    add_turning(-slope->fibre_angle, OF_RESULTANTS, force, force_slope);
}

/* Adds the part of D_c of the resultants that the change in curvature causes, through an offset. */
static void add_slope_from_curvature(const section_t *section, const local_geometry_t *point,
                                     const double strain[STRAINS], int c, double force_slope[STRAINS]) {
    offset_t beside[2];
    const double length = offsets_beside(&section->offset, point, c, beside);
    double force[2][STRAINS];
    for (int side = 0; side < 2; side++) {
        section_t moved = *section;
        moved.offset = beside[side];
        section_forces(&moved, strain, force[side]);
    }
    for (int m = 0; m < STRAINS; m++)
        force_slope[m] += (force[1][m] - force[0][m]) / length;
}

resultants_t section_resultants_slope(const section_t *section, const section_slope_t *slope,
                                      const local_geometry_t *point, const double strain[STRAINS],
                                      const double strain_slope[STRAINS], int c) {
    double force_slope[STRAINS] = {0};
    if (section->offset.distance == 0) {
        centred_forces_slope(section, slope, strain, strain_slope, force_slope);
    } else {
        double of_middle[STRAINS], slope_of_middle[STRAINS], centred_slope[STRAINS];
        const section_t centred = section_middle(section, strain, of_middle);
        section_middle(section, strain_slope, slope_of_middle);
        centred_forces_slope(&centred, slope, of_middle, slope_of_middle, centred_slope);
        add_offset_forces(&section->offset, centred_slope, force_slope);
        add_slope_from_curvature(section, point, strain, c, force_slope);
    }
    double force[STRAINS];
    section_forces(section, strain, force);
    resultants_t result = resultants_of(point, force_slope);
    const tensor2_t DH = point_weingarten_slope(point, c);
    const tensor2_t m = symmetric_tensor(force + BENDING);
    add_product(&DH, &m, &result.n_real);
    return result;
}

void section_inertia(const section_t *section, double inertia[3]) {
    const double t = section->thickness;
    const double mass = section->material.density * t;
    vec_copy(section->layup ? section->layup->inertia : (const double[3]){mass, 0, mass * t * t / 12}, inertia);
    if (section->offset.distance != 0)
        offset_inertia(&section->offset, inertia);
}
