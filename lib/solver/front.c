/* Householder QR with threshold pivoting on the columns of one front. */
#include "solver/front.h"

#include "base/vec.h"

#include <cblas.h>
#include <lapacke.h>
#include <string.h>

/* A vector waits while another has over 1 / PIVOT_THRESHOLD times as much along its direction, as that one may
 * prove the better choice. A lower value lets a long chain of poor choices grow ill conditioned, and a higher one
 * makes the fronts wider. */
static const double PIVOT_THRESHOLD = 0.5;

/* The undecided part of a front: the rows from `top` on, of its first `width` columns. */
typedef struct {
    front_t *front;
    int top;
    double *square;     /* about the squared length of each column that is still a candidate */
    bool *candidate;    /* of each column */
    double *components; /* of each column along the direction at hand */
} active_part_t;

static double *column_of(const active_part_t *active, int j) {
    return active->front->values + (long)j * active->front->height + active->top;
}

static int rows_left(const active_part_t *active) {
    return active->front->height - active->top;
}

static void remove_column(active_part_t *active, int j) {
    front_t *front = active->front;
    front->width--;
    const int last = front->width;
    memmove(column_of(active, j), column_of(active, last), (size_t)rows_left(active) * sizeof(double));
    front->vector[j] = front->vector[last];
    active->square[j] = active->square[last];
    active->candidate[j] = active->candidate[last];
}

static double length_of(const active_part_t *active, int j) {
    return sqrt(cblas_ddot(rows_left(active), column_of(active, j), 1, column_of(active, j), 1));
}

/* Returns the column of the longest candidate, or -1 if there is none. */
static int longest_candidate(const active_part_t *active) {
    int best = -1;
    for (int j = 0; j < active->front->width; j++)
        if (active->candidate[j] && (best < 0 || active->square[j] > active->square[best]))
            best = j;
    return best;
}

/* Fills the components along column j, and returns the column that has the largest. */
static int find_components(const active_part_t *active, int j, double length) {
    const front_t *front = active->front;
    cblas_dgemv(CblasColMajor, CblasTrans, rows_left(active), front->width, 1 / length, column_of(active, 0),
                front->height, column_of(active, j), 1, 0, active->components, 1);
    return (int)cblas_idamax(front->width, active->components, 1);
}

/* Householder's reflection I - v v^T / (s v_1), with v = a + s e_1 and |s| = |a|, turns column a onto the top row,
 * which is then left behind. Below that row, v is a. */
static void reflect(active_part_t *active, int pivot, double length) {
    const front_t *front = active->front;
    const double *a = column_of(active, pivot);
    const double s = copysign(length, a[0]);
    for (int j = 0; j < front->width; j++) {
        const double component = active->components[j];
        active->square[j] -= component * component;
        if (j == pivot)
            continue;
        double *column = column_of(active, j);
        const double factor = (length * component + s * column[0]) / (s * (a[0] + s));
        if (factor != 0)
            cblas_daxpy(rows_left(active) - 1, -factor, a + 1, 1, column + 1, 1);
    }
    active->top++;
}

static void choose_or_delay(active_part_t *active, int j, double length, const basis_choice_t *choice) {
    const int vector = active->front->vector[j];
    const int largest = find_components(active, j, length);
    if (length < PIVOT_THRESHOLD * fabs(active->components[largest])) {
        const int rival = active->front->vector[largest];
        choice->rival[vector] = choice->state[rival] == VECTOR_OPEN ? rival : choice->rival[rival];
        active->candidate[j] = false;
        return;
    }
    choice->state[vector] = VECTOR_CHOSEN;
    reflect(active, j, length);
    remove_column(active, j);
}

/* The squares lose their digits as they shrink, so a length is measured anew before it counts. */
static void try_pivot(active_part_t *active, int j, const basis_choice_t *choice) {
    const double stale = 0.9; /* with less of the square that put it first, another column may well be longer */
    const int vector = active->front->vector[j];
    const int rival = choice->rival[vector];
    const double length = length_of(active, j);
    if (length <= choice->least[vector]) {
        choice->state[vector] = VECTOR_REPEAT;
        remove_column(active, j);
    } else if (rival != NO_VECTOR && choice->state[rival] == VECTOR_OPEN) {
        active->candidate[j] = false;
    } else if (length * length < stale * active->square[j]) {
        active->square[j] = length * length;
    } else {
        choose_or_delay(active, j, length, choice);
    }
}

/* Makes the complete columns candidates. Returns whether all columns are. */
static bool list_candidates(active_part_t *active, const basis_choice_t *choice) {
    bool all = true;
    for (int j = 0; j < active->front->width; j++) {
        active->candidate[j] = choice->state[active->front->vector[j]] == VECTOR_COMPLETE;
        active->square[j] = active->candidate[j] ? pow(length_of(active, j), 2) : 0;
        all &= active->candidate[j];
    }
    return all;
}

/* Where all columns are complete the longest always passes the test, so each round decides at least one. */
static rm_status_t choose_pivots(run_t *run, active_part_t *active, const basis_choice_t *choice) {
    bool last_front;
    do {
        last_front = list_candidates(active, choice);
        for (int j = longest_candidate(active); j >= 0; j = longest_candidate(active)) {
            TRY(run_poll(run));
            try_pivot(active, j, choice);
        }
    } while (last_front && active->front->width > 0);
    return RM_OK;
}

/* Leaves the triangle of a QR factorisation, which has the same lengths and angles in fewer rows. */
static rm_status_t compress(const active_part_t *active) {
    enum { BLOCK = 32 }; /* LAPACK's own */
    const front_t *front = active->front;
    SCRATCH(scratch);
    double *work;
    NEW(&scratch, work, (BLOCK + 1) * front->width);
    const int info = LAPACKE_dgeqrf_work(LAPACK_COL_MAJOR, rows_left(active), front->width, column_of(active, 0),
                                         front->height, work, work + front->width, BLOCK * front->width);
    CHECK(info == 0, RM_ERROR_SOLVER, "LAPACK's dgeqrf failed with code %d", info);
    return RM_OK;
}

static rm_status_t keep_rest(pool_t *pool, const active_part_t *active, front_t *rest) {
    const front_t *front = active->front;
    const bool tall = rows_left(active) > front->width;
    if (tall && front->width > 0)
        TRY(compress(active));
    *rest = (front_t){.height = min_int(rows_left(active), front->width), .width = front->width};
    COPY(pool, rest->vector, front->vector, front->width);
    NEW(pool, rest->values, (long)rest->height * rest->width);
    for (int j = 0; j < rest->width; j++)
        memcpy(rest->values + (long)j * rest->height, column_of(active, j),
               (size_t)(tall ? j + 1 : rest->height) * sizeof(double));
    return RM_OK;
}

rm_status_t front_eliminate(pool_t *pool, run_t *run, front_t *front, const basis_choice_t *choice, front_t *rest) {
    SCRATCH(scratch);
    active_part_t active = {.front = front};
    NEW(&scratch, active.square, front->width);
    NEW(&scratch, active.candidate, front->width);
    NEW(&scratch, active.components, front->width);
    TRY(choose_pivots(run, &active, choice));
    return keep_rest(pool, &active, rest);
}
