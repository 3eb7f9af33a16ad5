/* A ply's checks, its plane-stress law, and its transverse shear stress. */
#include "shell/ply.h"

#include "shell/axes.h"

rm_status_t ply_check(const rm_ply_t *given) {
    const struct {
        const char *name;
        double value, least;
    } members[] = {{"thickness", given->thickness, 0},
                   {"young_1", given->young_1, 0},
                   {"young_2", given->young_2, 0},
                   {"shear_12", given->shear_12, 0},
                   {"shear_13", given->shear_13, 0},
                   {"shear_23", given->shear_23, 0},
                   {"degrees", given->degrees, -HUGE_VAL},
                   {"poisson_12", given->poisson_12, -HUGE_VAL},
                   {"expansion_1", given->expansion_1, -HUGE_VAL},
                   {"expansion_2", given->expansion_2, -HUGE_VAL}};
    for (size_t k = 0; k < sizeof members / sizeof *members; k++)
        CHECK(members[k].value > members[k].least && isfinite(members[k].value), RM_ERROR_ARGUMENT,
              "`%s` is %g; it must be %sfinite", members[k].name, members[k].value,
              members[k].least == 0 ? "above 0 and " : "");
    CHECK(given->density >= 0 && isfinite(given->density), RM_ERROR_ARGUMENT,
          "`density` is %g; it must be 0 or more, and finite", given->density);
    CHECK(given->poisson_12 * given->poisson_12 * given->young_2 < given->young_1, RM_ERROR_ARGUMENT,
          "the stiffness is not positive definite: `poisson_12` is %g, and its square must be under young_1 / "
          "young_2 = %g",
          given->poisson_12, given->young_1 / given->young_2);
    return RM_OK;
}

void ply_plane_stress(const rm_ply_t *given, const double strain[3], double stress[3]) {
    const double coupling = given->poisson_12 * given->young_2;
    const double divisor = 1 - given->poisson_12 * coupling / given->young_1;
    stress[0] = (given->young_1 * strain[0] + coupling * strain[1]) / divisor;
    stress[1] = (coupling * strain[0] + given->young_2 * strain[1]) / divisor;
    stress[2] = given->shear_12 * strain[2];
}

/* Row k is the stress under unit strain k, as the matrix is symmetric. */
void ply_reduced_stiffness(const ply_t *ply, double stiffness[3][3]) {
    for (int k = 0; k < 3; k++) {
        double strain[STRAINS] = {0};
        double stress[STRAINS] = {0};
        strain[MEMBRANE + k] = 1;
        turn_strain(ply->turn, strain, strain);
        ply_plane_stress(&ply->given, strain, stress);
        turn_back_forces(ply->turn, stress, stress);
        vec_copy(stress, stiffness[k]);
    }
}

void ply_shear_stress(const ply_t *ply, double height, const double shear_force[2], double stress[2]) {
    const double lagrange[PLY_HEIGHTS] = {height * (height - 1) / 2, 1 - height * height,
                                          height * (height + 1) / 2};
    double in_laminate[2] = {0};
    for (int h = 0; h < PLY_HEIGHTS; h++)
        for (int a = 0; a < 2; a++)
            for (int b = 0; b < 2; b++)
                in_laminate[a] += lagrange[h] * ply->shear_stress[h][a][b] * shear_force[b];
    stress[0] = ply->turn[0] * in_laminate[0] + ply->turn[1] * in_laminate[1];
    stress[1] = ply->turn[0] * in_laminate[1] - ply->turn[1] * in_laminate[0];
}
