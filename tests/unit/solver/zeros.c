/* Leaving out a matrix's zeros, and filling them again with new values. */
#include "harness.h"

#include "solver/linear.h"
#include "solver/zeros.h"

enum { SIZE = 4, ENTRIES = 10 };

/* The whole upper triangle. Without a coupling, the odd and the even unknowns are apart. */
static void fill_matrix(double coupling, sparse_t *matrix) {
    long e = 0;
    for (int i = 1; i <= SIZE; i++)
        for (int j = i; j <= SIZE; j++) {
            const double off_diagonal = (j - i) % 2 == 0 ? 1 : coupling;
            matrix->rows[e] = i;
            matrix->columns[e] = j;
            matrix->values[e++] = i == j ? 4 : off_diagonal;
        }
    EXPECT(matrix->entries == e);
}

TEST(a_group_splits_where_only_zeros_connect_it) {
    SCRATCH(pool);
    sparse_t matrix = {.size = SIZE, .entries = ENTRIES};
    OK(sparse_allocate(&pool, &matrix));
    fill_matrix(0, &matrix);
    EXPECT(remove_zeros(&matrix) == 4 && matrix.entries == 6);
    elimination_t split;
    OK(split_groups(&pool, &matrix, &(elimination_t){1, (int[]){1, 5}, (int[]){1, 2, 3, 4}}, &split));
    EXPECT(split.groups == 2 && split.start[1] == 3 && split.start[2] == 5);
    EXPECT(split.unknowns[0] == 1 && split.unknowns[1] == 3 && split.unknowns[2] == 2 && split.unknowns[3] == 4);
}

/* Each row sums to 5 + 2 coupling. A definite matrix goes to the band solver, and another to MUMPS. */
static void solve_with_changing_zeros(bool definite) {
    static const double couplings[] = {0, 0, 0.5, 0};
    SCRATCH(pool);
    linear_t linear = {.matrix = {.size = SIZE, .entries = ENTRIES, .definite = definite},
                       .scale = (double[]){1, 1, 1, 1},
                       .elimination = {1, (int[]){1, 5}, (int[]){1, 2, 3, 4}}};
    OK(sparse_allocate(&pool, &linear.matrix));
    run_t run = {.host = &(host_t){0}};
    for (int k = 0; k < COUNT(couplings); k++) {
        const double sum = 5 + 2 * couplings[k];
        double x[SIZE] = {sum, sum, sum, sum};
        fill_matrix(couplings[k], &linear.matrix);
        if (k == 0)
            OK(linear_analyse(&pool, &run, &linear));
        OK(linear_factorise(&run, &linear));
        OK(linear_solve(&run, &linear, x));
        ALL_NEAR(x, VEC(1, 1, 1, 1), SIZE, 1e-14);
        linear_drop_factors(&linear);
    }
    linear_close(&linear);
}

TEST(new_values_may_fill_the_zeros_that_were_left_out) {
    solve_with_changing_zeros(true);
    solve_with_changing_zeros(false);
}
