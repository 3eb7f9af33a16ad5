/* Strains and sections at one point, against closed forms. */
#include "harness.h"

#include "shell/section.h"

/* The top of a sphere of radius 2. */
static const local_geometry_t ON_SPHERE = {
    .x = {0, 0, 2}, .e = {{1, 0, 0}, {0, 1, 0}}, .n = {{{0, 0, 1}, {0.5, 0, 0}, {0, 0.5, 0}}}};

TEST(a_rigid_rotation_strains_no_point_of_a_sphere) {
    const double rotation[3] = {0.3, -0.7, 0.2};
    motion_t motion = {0};
    cross(rotation, ON_SPHERE.x, motion.u.d[JET_VALUE]);
    for (int a = 0; a < 2; a++)
        cross(rotation, ON_SPHERE.e[a], motion.u.d[JET_D1 + a]);
    for (int term = 0; term < FIRST_ORDER; term++)
        cross(rotation, ON_SPHERE.n.d[term], motion.w.d[term]);
    double strain[STRAINS];
    strain_of(&ON_SPHERE, &motion, strain);
    ALL_NEAR(strain, (const double[STRAINS]){0}, STRAINS, 1e-15);
}

/* u = n stretches it by 1 / R, and the bending strain is H times that. */
TEST(a_sphere_that_swells_is_stretched_evenly) {
    const motion_t motion = {.u = ON_SPHERE.n};
    double strain[STRAINS];
    strain_of(&ON_SPHERE, &motion, strain);
    ALL_NEAR(strain, VEC(0.5, 0.5, 0, 0.25, 0.25, 0, 0, 0), STRAINS, 1e-15);
}

TEST(an_isotropic_section_has_the_plates_stiffnesses) {
    const section_t section = {.material = {.young = 91, .poisson = 0.3}, .thickness = 0.6, .shear_factor = 0.8};
    const double membrane = 100 * 0.6;
    const double bending = 100 * pow(0.6, 3) / 12;
    const double shear = 35 * 0.6;
    double forces[STRAINS];
    section_forces(&section, VEC(1, 0, 1, 0, 1, 0, 1, 0), forces);
    ALL_CLOSE(forces, VEC(membrane, 0.3 * membrane, shear, 0.3 * bending, bending, 0, 0.8 * shear, 0), STRAINS,
              1e-14);
}

/* Two plies of unit thickness with no Poisson effect, the lower along axis 1 and the upper across it. */
TEST(a_cross_ply_has_the_abd_matrix_of_lamination_theory) {
    SCRATCH(pool);
    const rm_ply_t lower = {
        .thickness = 1, .young_1 = 10, .young_2 = 2, .shear_12 = 1, .shear_13 = 1, .shear_23 = 1};
    rm_ply_t plies[2] = {lower, lower};
    plies[1].degrees = 90;
    layup_t *layup;
    OK(layup_from_plies(&pool, 2, plies, &layup));
    ALL_NEAR(layup->stiffness[MEMBRANE], VEC(12, 0, 0, -4, 0, 0), 6, 1e-13);
    ALL_NEAR(layup->stiffness[BENDING + 1], VEC(0, 4, 0, 0, 4, 0), 6, 1e-13);
}
