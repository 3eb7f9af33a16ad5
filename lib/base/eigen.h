/* Eigenvalues of dense symmetric matrices. */
#ifndef BASE_EIGEN_H
#define BASE_EIGEN_H

#include "base/status.h"

/* Writes the eigenvalues in ascending order, and overwrites the matrix with its eigenvectors, one a row. */
rm_status_t symmetric_eigen(int size, double *matrix, double *values);
/* Writes the eigenvalues of [[a, b], [b, c]], the greater first. */
void principal_values(double a, double b, double c, double values[2]);

#endif
