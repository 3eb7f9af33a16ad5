/* A basis that grows from r random vectors has every eigenvalue in it, but at most r copies of each. */
#include "solver/uncounted.h"

#include "base/vec.h"

/* Relative. Eigenvalues that are closer converge as if they were one. */
static const double CLUSTER_WIDTH = 1e-4;
/* After k steps the greatest Ritz value is short of the greatest eigenvalue by under (this / k)^2 of their range.
 * By Chebyshev's polynomials a start must have under exp(-2 this) of that eigenvector to do worse. */
static const double CHEBYSHEV_REACH = 10;

/* More copies of the last eigenvalue would come after those that are wanted, so its cluster does not count. */
static int largest_cluster(const double *theta, int count) {
    int largest = 0;
    int first = 0;
    for (int k = 1; k < count; k++)
        if (theta[k] < (1 - CLUSTER_WIDTH) * theta[k - 1]) {
            largest = max_int(largest, k - first);
            first = k;
        }
    return largest;
}

rm_status_t seek_further_copies(uncounted_t *uncounted, lanczos_t *lanczos, int count, int step, bool *complete) {
    *complete = false;
    if (uncounted->first_steps == 0)
        uncounted->first_steps = step;
    if (step < uncounted->due_step)
        return RM_OK;
    const int copies = largest_cluster(lanczos->theta, count);
    *complete = copies < uncounted->random_vectors;
    if (*complete)
        return RM_OK;
    lanczos->fresh = min_int(uncounted->random_vectors, MAX_BLOCK - lanczos->last);
    CHECK(lanczos->fresh > 0, RM_ERROR_SOLVER, "an eigenvalue has %d copies or more, which only a count can tell",
          copies);
    uncounted->random_vectors += lanczos->fresh;
    uncounted->due_step = step + uncounted->first_steps + 1;
    return RM_OK;
}

bool has_none_left_above(const lanczos_t *lanczos, int found, int steps, double theta) {
    if (found >= lanczos->pairs)
        return false;
    const double range = lanczos->theta[0] - lanczos->theta[lanczos->pairs - 1];
    return lanczos->theta[found] + pow(CHEBYSHEV_REACH / steps, 2) * range < theta;
}
