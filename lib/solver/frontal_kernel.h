/* The dense products of a factorisation L D L^T. */
#ifndef SOLVER_FRONTAL_KERNEL_H
#define SOLVER_FRONTAL_KERNEL_H

/* The lower triangle of a symmetric matrix, whose entry (i, j) is column[j][i - j]. A column that has been
 * eliminated holds its pivot, and below that its part of L. */
typedef struct {
    int size;
    double **column;
} triangle_t;

/* One product takes at most this many pivots, so that its operands stay in the cache. */
enum { PRODUCT_DEPTH = 128 };
/* Its workspace has PRODUCT_DEPTH doubles for each row of the triangle, and for this many more. */
enum { PRODUCT_SPARE_ROWS = 32 };

/* The `depth` pivots from `first_pivot` on, and the columns after them that they act on. */
typedef struct {
    int first_pivot, depth;
    int first_column, end_column;
} rank_update_t;

typedef struct {
    /* Subtracts the pivots' part of L D L^T from the columns. */
    void (*update_columns)(const triangle_t *triangle, rank_update_t update, double *workspace);
    /* Subtracts factors[k] times vectors[k] from y, for each k below `count`. All have the given length. */
    void (*subtract_multiples)(int count, const double *factors, const double *const *vectors, int length,
                               double *y);
} frontal_kernel_t;

/* frontal_kernel.c is compiled once for each. The last two exist on x86-64 only. */
extern const frontal_kernel_t frontal_kernel_generic, frontal_kernel_avx2, frontal_kernel_avx512;

#endif
