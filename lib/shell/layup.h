/* A section that is not isotropic: a laminate, or one given by its matrices. Axis 1 is its fibre direction. */
#ifndef SHELL_LAYUP_H
#define SHELL_LAYUP_H

#include "base/pool.h"
#include "shell/axes.h"
#include "shell/ply.h"

typedef struct {
    double stiffness[STRAINS][STRAINS]; /* the ABD matrix, and then the transverse shear stiffness */
    double summed_shear[2][2];          /* G t summed over the plies, which a user's shear factor multiplies */
    double inertia[3];
    double thickness;               /* of a given section, that of a uniform one as stiff */
    double free_strain[2][STRAINS]; /* of a flat laminate, for a unit rise in temperature and a unit gradient */
    int ply_count;                  /* 0 for a given section */
    ply_t plies[];
} layup_t;

/* Makes a laminate by classical lamination theory. RM_ERROR_ARGUMENT, with the ply, for bad data. */
rm_status_t layup_from_plies(pool_t *pool, int count, const rm_ply_t *plies, layup_t **layup);
/* Makes a section from the matrices of rm_problem_set_section. RM_ERROR_ARGUMENT for bad data. */
rm_status_t layup_from_matrices(pool_t *pool, const double stiffness[36], const double shear[4],
                                const double inertia[3], layup_t **layup);
/* Copies a layup with its plies into the pool. */
rm_status_t layup_copy(pool_t *pool, const layup_t *layup, const layup_t **copy);

#endif
