/* Block Lanczos with full reorthogonalisation and thick restarts. */
#include "solver/lanczos.h"

#include "base/assert.h"
#include "base/eigen.h"
#include "base/vec.h"

#include <cblas.h>
#include <string.h>

/* A product with the basis is taken in slices of its rows that cost about this many flops, or some hundredths of a
 * second, so that the host can cancel between them. */
static const double SLICE_FLOPS = 1e9;
/* Thinner slices would slow BLAS. */
enum { LEAST_SLICE = 256 };
/* Beyond the wanted pairs, in what a restart keeps and again in the room, so that a few pairs converge fast too. */
enum { SPARE_VECTORS = 16 };

/* A squared length under this is too near underflow to scale by. */
static const double LEAST_SQUARE = 1e-290;
/* The least squares of a direction that survives each pass over a new block. The first drops what is rounding in
 * the Gram matrix, and the second what the basis spans to half the digits. By the third a sound direction has unit
 * length, so one that loses half of that is noise. */
static const double FIRST_PASS_SQUARE = 1e-14;
static const double SECOND_PASS_SQUARE = 1e-8;
static const double THIRD_PASS_SQUARE = 0.25;

/* Beside the basis and its images: a block for the substitution and two for MUMPS, the vectors that are found, and
 * the projected problem with LAPACK's workspace. */
static double bytes_needed(long length, int room, int count) {
    const double vectors = 2 * room + 3 * min_int(MAX_BLOCK, room / 4) + count;
    return sizeof(double) * (vectors * (double)length + 4.0 * room * room);
}

rm_status_t lanczos_create(pool_t *pool, pencil_t *pencil, int count, lanczos_t *lanczos) {
    const int kept = count + count / 4 + SPARE_VECTORS;
    const int room = 2 * kept + 2 * MAX_BLOCK + SPARE_VECTORS;
    const long length = pencil->second.size;
    const double bytes = bytes_needed(length, room, count);
    const double bytes_before = pool->bytes;
    *lanczos = (lanczos_t){.pencil = pencil, .length = length, .room = room, .kept = kept, .seed = 1};
    TRY(budget_require(&pencil->run->budget, bytes, "the search for modes"));
    NEW(pool, lanczos->basis, length * room);
    NEW(pool, lanczos->images, length * room);
    NEW(pool, lanczos->projected, room * room);
    NEW(pool, lanczos->coefficients, room * room);
    NEW(pool, lanczos->theta, room);
    NEW(pool, lanczos->residual, room);
    pool->bytes = bytes_before + bytes; /* so that no factorisation takes the room of what is allocated later */
    return RM_OK;
}

/* The rows in a slice of a product between `a` and `b` vectors. */
static int slice_rows(const lanczos_t *l, int a, int b) {
    return (int)lesser((double)l->length, greater(LEAST_SLICE, SLICE_FLOPS / (2.0 * a * b + 1)));
}

/* products[j][i] = a_i . b_j, with `stride` values a row. */
static rm_status_t inner_products(const lanczos_t *l, int a_count, const double *a, int b_count, const double *b,
                                  double *products, int stride) {
    const int length = (int)l->length;
    const int slice = slice_rows(l, a_count, b_count);
    for (int row = 0; row < length; row += slice) {
        TRY(run_poll(l->pencil->run));
        cblas_dgemm(CblasColMajor, CblasTrans, CblasNoTrans, a_count, b_count, min_int(slice, length - row), 1,
                    a + row, length, b + row, length, row == 0 ? 0 : 1, products, stride);
    }
    return RM_OK;
}

/* out_j = keep out_j + factor sum_i coefficients[j][i] vectors_i */
static rm_status_t combine(const lanczos_t *l, int count, const double *vectors, int outs,
                           const double *coefficients, double factor, double keep, double *out) {
    if (count == 0 || outs == 0)
        return RM_OK;
    const int length = (int)l->length;
    const int slice = slice_rows(l, count, outs);
    for (int row = 0; row < length; row += slice) {
        TRY(run_poll(l->pencil->run));
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, min_int(slice, length - row), outs, count, factor,
                    vectors + row, length, coefficients, count, keep, out + row, length);
    }
    return RM_OK;
}

/* Replaces the first `outs` vectors by combinations of the first `count`, through a buffer of a few rows. */
static rm_status_t combine_in_place(const lanczos_t *l, int count, double *vectors, int outs,
                                    const double *coefficients) {
    const int length = (int)l->length;
    const int slice = min_int(4 * LEAST_SLICE, slice_rows(l, count, outs));
    SCRATCH(scratch);
    double *buffer;
    NEW(&scratch, buffer, (long)outs * slice);
    for (int row = 0; row < length; row += slice) {
        const int rows = min_int(slice, length - row);
        TRY(run_poll(l->pencil->run));
        cblas_dgemm(CblasColMajor, CblasNoTrans, CblasNoTrans, rows, outs, count, 1, vectors + row, length,
                    coefficients, count, 0, buffer, rows);
        for (int j = 0; j < outs; j++)
            memcpy(vectors + j * l->length + row, buffer + (long)j * rows, (size_t)rows * sizeof *buffer);
    }
    return RM_OK;
}

/* Replaces the first vectors of the basis from `first` on, and their images, by combinations of `count` of them. */
static rm_status_t recombine(lanczos_t *l, int first, int count, int outs, const double *coefficients) {
    if (outs == 0)
        return RM_OK;
    TRY(combine_in_place(l, count, l->basis + first * l->length, outs, coefficients));
    return combine_in_place(l, count, l->images + first * l->length, outs, coefficients);
}

/* Takes the basis out of the block after it: out of its images alone, if it has not been solved for yet. */
static rm_status_t orthogonalise(lanczos_t *l, int block, bool solved) {
    SCRATCH(scratch);
    double *overlaps;
    double *images = l->images + l->size * l->length;
    if (l->size == 0 || block == 0)
        return RM_OK;
    NEW(&scratch, overlaps, l->size * block);
    TRY(inner_products(l, l->size, l->basis, block, images, overlaps, l->size));
    TRY(combine(l, l->size, l->images, block, overlaps, -1, 1, images));
    if (solved)
        TRY(combine(l, l->size, l->basis, block, overlaps, -1, 1, l->basis + l->size * l->length));
    return RM_OK;
}

/* Makes the block after the basis orthonormal, by the eigenvectors of its Gram matrix, and drops the directions
 * whose squares are under `least`. That is relative to the columns' own lengths if they are to be `scaled`. */
static rm_status_t normalise_block(lanczos_t *l, bool scaled, double least, int *block) {
    const int count = *block;
    ASSERT(count <= MAX_BLOCK);
    double gram[MAX_BLOCK * MAX_BLOCK] = {0};
    double scale[MAX_BLOCK] = {0};
    double values[MAX_BLOCK], combinations[MAX_BLOCK * MAX_BLOCK];
    if (count == 0)
        return RM_OK;
    TRY(inner_products(l, count, l->basis + l->size * l->length, count, l->images + l->size * l->length, gram,
                       count));
    for (int i = 0; i < count; i++) {
        const double square = scaled ? gram[i * count + i] : 1;
        scale[i] = square > LEAST_SQUARE ? 1 / sqrt(square) : 0;
    }
    for (int i = 0; i < count; i++)
        for (int j = 0; j < count; j++)
            gram[i * count + j] *= scale[i] * scale[j];
    TRY(symmetric_eigen(count, gram, values));
    *block = 0;
    for (int k = count - 1; k >= 0; k--) {
        if (!(values[k] > least))
            break;
        for (int i = 0; i < count; i++)
            combinations[*block * count + i] = gram[k * count + i] * scale[i] / sqrt(values[k]);
        ++*block;
    }
    return recombine(l, l->size, count, *block, combinations);
}

static rm_status_t append_block(lanczos_t *l, int block) {
    TRY(normalise_block(l, true, FIRST_PASS_SQUARE, &block));
    TRY(orthogonalise(l, block, true));
    TRY(normalise_block(l, false, SECOND_PASS_SQUARE, &block));
    TRY(orthogonalise(l, block, true));
    TRY(normalise_block(l, false, THIRD_PASS_SQUARE, &block));
    l->last = block;
    l->size += block;
    return RM_OK;
}

/* A generator of our own, as rand() belongs to the host. It is Knuth's linear congruential one, whose top 53 bits
 * give a value in [-1, 1). */
static void fill_random(lanczos_t *l, int count, double *vectors) {
    for (long i = 0; i < count * l->length; i++) {
        l->seed = l->seed * 6364136223846793005U + 1442695040888963407U;
        vectors[i] = (double)(l->seed >> 11) / 0x1p52 - 1;
    }
}

rm_status_t lanczos_start(lanczos_t *l, int block) {
    const int known = min_int(block, l->pairs);
    TRY(recombine(l, 0, l->pairs, known, l->coefficients));
    fill_random(l, block - known, l->basis + known * l->length);
    l->size = 0;
    l->pairs = 0;
    TRY(pencil_multiply(l->pencil, block, l->basis, l->images));
    TRY(pencil_solve(l->pencil, true, block, l->images, l->basis));
    return append_block(l, block);
}

/* Only the last block leads out of the basis, into the one after it. */
static rm_status_t find_pairs(lanczos_t *l, int last) {
    const int n = l->size;
    double gram[MAX_BLOCK * MAX_BLOCK];
    /* Negated, so that LAPACK's ascending order is that of descending theta. */
    for (int i = 0; i < n; i++)
        for (int j = 0; j < n; j++)
            l->coefficients[i * n + j] = -l->projected[i * l->room + j];
    TRY(symmetric_eigen(n, l->coefficients, l->theta));
    if (last > 0)
        TRY(inner_products(l, last, l->basis + n * l->length, last, l->images + n * l->length, gram, last));
    for (int k = 0; k < n; k++) {
        const double *tail = l->coefficients + k * n + n - last;
        double square = 0;
        for (int i = 0; i < last; i++)
            for (int j = 0; j < last; j++)
                square += tail[i] * gram[i * last + j] * tail[j];
        l->theta[k] = -l->theta[k];
        l->residual[k] = sqrt(fabs(square));
    }
    l->pairs = n;
    l->work_since_pairs = 0;
    return RM_OK;
}

/* Keeps the best pairs, and moves the next block up behind them. */
static rm_status_t restart(lanczos_t *l, int block) {
    const int kept = l->kept;
    TRY(recombine(l, 0, l->size, kept, l->coefficients));
    memmove(l->basis + kept * l->length, l->basis + l->size * l->length,
            (size_t)(block * l->length) * sizeof(double));
    memmove(l->images + kept * l->length, l->images + l->size * l->length,
            (size_t)(block * l->length) * sizeof(double));
    for (int i = 0; i < kept; i++)
        for (int j = 0; j < kept; j++) {
            l->coefficients[i * kept + j] = i == j ? 1 : 0;
            l->projected[i * l->room + j] = i == j ? l->theta[j] : 0;
        }
    l->size = kept;
    l->pairs = kept;
    return RM_OK;
}

/* The projected problem costs the cube of the basis, so solving it at each step would soon outweigh all else. */
static bool pairs_are_cheap(const lanczos_t *l) {
    const double flops_per_cube = 12; /* the time of LAPACK's eigensolver, as flops of a step */
    const double n = l->size;
    return flops_per_cube * n * n * n <= l->work_since_pairs;
}

/* A step takes eleven products between its block and the basis, and a substitution, which costs at least as much
 * as twenty operations for each entry of the matrix. */
static double step_flops(const lanczos_t *l, int block) {
    const double flops_per_basis_value = 22;
    const double flops_per_entry = 20;
    return block * (flops_per_basis_value * (double)l->length * l->size +
                    flops_per_entry * (double)l->pencil->linear->matrix.entries);
}

rm_status_t lanczos_step(lanczos_t *l, bool needed) {
    const int first = l->size - l->last;
    const int block = min_int(l->last + l->fresh, MAX_BLOCK);
    double *next = l->basis + l->size * l->length;
    double *images = l->images + l->size * l->length;
    if (block == 0)
        return RM_OK;
    fill_random(l, block - l->last, next + l->last * l->length);
    TRY(pencil_multiply(l->pencil, l->last, l->basis + first * l->length, images));
    TRY(pencil_multiply(l->pencil, block - l->last, next + l->last * l->length, images + l->last * l->length));
    l->fresh = 0;
    if (l->last > 0)
        TRY(inner_products(l, l->size, l->basis, l->last, images, l->projected + first * l->room, l->room));
    TRY(orthogonalise(l, block, false));
    TRY(orthogonalise(l, block, false));
    TRY(pencil_solve(l->pencil, false, block, images, next));
    const bool full = l->size + block + MAX_BLOCK > l->room;
    l->work_since_pairs += step_flops(l, block);
    if (l->last > 0 && (needed || full || pairs_are_cheap(l)))
        TRY(find_pairs(l, l->last));
    if (full)
        TRY(restart(l, block));
    TRY(append_block(l, block));
    return l->last == 0 && l->pairs < l->size ? find_pairs(l, 0) : RM_OK;
}

rm_status_t lanczos_vectors(const lanczos_t *l, int count, double *vectors) {
    return combine(l, l->pairs, l->basis, count, l->coefficients, 1, 0, vectors);
}
