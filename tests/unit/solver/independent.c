/* The choice of independent vectors, against LAPACK's singular values. */
#include "harness.h"

#include "solver/independent.h"

#include <lapacke.h>
#include <string.h>

enum { GROUPS = 60, HEIGHT = 2, LENGTH = GROUPS * HEIGHT, MOST_VECTORS = 400 };

typedef struct {
    int count;
    double values[MOST_VECTORS][LENGTH];
} vectors_t;

static void choose(const vectors_t *vectors, bool *chosen) {
    static int numbers[GROUPS][MOST_VECTORS];
    static double parts[GROUPS][MOST_VECTORS][HEIGHT];
    front_t fronts[GROUPS];
    double least[MOST_VECTORS];
    for (int g = 0; g < GROUPS; g++) {
        fronts[g] = (front_t){.height = HEIGHT, .vector = numbers[g], .values = parts[g][0]};
        for (int v = 0; v < vectors->count; v++) {
            const double *part = vectors->values[v] + g * HEIGHT;
            if (largest_magnitude(part, HEIGHT) == 0)
                continue;
            memcpy(parts[g][fronts[g].width], part, sizeof parts[g][0]);
            numbers[g][fronts[g].width++] = v;
        }
    }
    for (int v = 0; v < vectors->count; v++)
        least[v] = 1e-7;
    run_t run = {.host = &(host_t){0}};
    OK(choose_independent(&run, &(vector_set_t){vectors->count, GROUPS, fronts, least}, chosen));
}

/* Counts the singular values above a threshold. */
static int rank_of(const vectors_t *vectors, double threshold) {
    static vectors_t copy;
    double singular[LENGTH] = {0}, unconverged[LENGTH];
    copy = *vectors;
    EXPECT(LAPACKE_dgesvd(LAPACK_COL_MAJOR, 'N', 'N', LENGTH, copy.count, copy.values[0], LENGTH, singular, NULL, 1,
                          NULL, 1, unconverged) == 0);
    int rank = 0;
    for (int k = 0; k < LENGTH; k++)
        rank += singular[k] > threshold;
    return rank;
}

static void expect_basis(const vectors_t *vectors, double least_singular_value) {
    static vectors_t basis;
    bool chosen[MOST_VECTORS];
    choose(vectors, chosen);
    basis.count = 0;
    for (int v = 0; v < vectors->count; v++)
        if (chosen[v])
            memcpy(basis.values[basis.count++], vectors->values[v], sizeof basis.values[0]);
    NEAR(basis.count, rank_of(vectors, 1e-10), 0);
    NEAR(rank_of(&basis, least_singular_value), basis.count, 0);
}

TEST(sums_of_other_vectors_are_found_as_repeats) {
    enum { ORIGINALS = 80, SUMS = 50, REACH = 9 };
    static vectors_t vectors;
    for (int trial = 0; trial < 10; trial++) {
        describe_case("trial %d", trial);
        vectors = (vectors_t){.count = ORIGINALS + SUMS + 2}; /* the last but one is dense, and the last is zero */
        for (int v = 0; v < ORIGINALS; v++) {
            const int first = (int)random_between(0, LENGTH - REACH);
            for (int i = first; i < first + REACH; i++)
                vectors.values[v][i] = random_between(-0.5, 0.5);
        }
        for (int v = ORIGINALS; v < ORIGINALS + SUMS; v++)
            for (int term = 0; term < 3; term++) {
                const double *other = vectors.values[(int)random_between(0, ORIGINALS)];
                const double factor = random_between(-1, 1);
                for (int i = 0; i < LENGTH; i++)
                    vectors.values[v][i] += factor * other[i];
            }
        for (int i = 0; i < LENGTH; i++)
            vectors.values[ORIGINALS + SUMS][i] = random_between(-0.1, 0.1);
        expect_basis(&vectors, 1e-5);
    }
}

/* As in a row of point supports. Taking the first point at which each spline is new would give a matrix whose
 * condition grows exponentially along the row. */
TEST(points_that_outnumber_their_splines_give_a_well_conditioned_basis) {
    enum { SPANS = LENGTH - 3, PER_SPAN = 3 };
    static vectors_t vectors;
    vectors = (vectors_t){0};
    for (int span = 0; span < SPANS; span++)
        for (int k = 0; k < PER_SPAN; k++) {
            const double t = (k + 0.5) / PER_SPAN;
            double *cubic = vectors.values[vectors.count++] + span;
            cubic[0] = pow(1 - t, 3) / 6;
            cubic[1] = (4 - 6 * t * t + 3 * t * t * t) / 6;
            cubic[3] = pow(t, 3) / 6;
            cubic[2] = 1 - cubic[0] - cubic[1] - cubic[3];
        }
    expect_basis(&vectors, 1e-3);
}
