/* The calls to MUMPS, with their settings, their errors and their memory. */
#include "solver/mumps.h"

#include <dmumps_c.h>
#include <math.h>
#include <pthread.h>

/* Numbered as in MUMPS's manual. */
#define ICNTL(i) icntl[(i)-1]
#define KEEP(i) keep[(i)-1]
#define CNTL(i) cntl[(i)-1]
#define INFO(i) info[(i)-1]
#define INFOG(i) infog[(i)-1]
#define RINFOG(i) rinfog[(i)-1]

enum { JOB_START = -1, JOB_END = -2, JOB_ANALYSE = 1, JOB_FACTORISE = 2, JOB_SOLVE = 3, WORLD = -987654 };

/* Values of INFOG(1). */
enum {
    NO_REALS_IN_ANALYSIS = -5,
    NO_INTEGERS_IN_ANALYSIS = -7,
    INTEGER_WORKSPACE_FULL = -8,
    REAL_WORKSPACE_FULL = -9,
    ZERO_PIVOT = -10,
    ALLOCATION_FAILED = -13
};
/* Values of SYM, and of ICNTL(7). */
enum { POSITIVE_DEFINITE = 1, GENERAL_SYMMETRIC = 2 };
enum { ORDER_BY_AMD = 0, ORDER_GIVEN = 1 };
/* Per cent of spare workspace. Only an indefinite matrix delays pivots, and the third spares most of those that
 * pivot a second try. */
enum { SPARE_IF_DEFINITE = 5, SPARE_IF_INDEFINITE = 15, SPARE_FOR_PIVOTING = 60 };
/* Pivots between two calls of the BLAS. With its own 16 to 32, MUMPS takes a fifth longer on 10,000 unknowns. */
enum { INNER_BLOCK = 8 };
/* MUMPS counts bytes, and sizes past 2^31, in millions. */
enum { MILLION = 1000000 };

/* Thresholds of a pivot beside its column. MUMPS's usual one would delay the pivots of a stable order, and fill the
 * factors. */
static const double USUAL_THRESHOLD = 0.01;
static const double STABLE_ORDER_THRESHOLD = 1e-12;
/* The share of a dissection's flops under which minimum degree wins. A dissection's fronts are larger and fewer, so
 * it is the faster where the flops are about the same. */
static const double WORTH_CHANGING = 0.7;

struct mumps {
    DMUMPS_STRUC_C id;
    pool_t *owner, workspace;
    /* As the analysis expects them with no spare space: the workspace's values, and the bytes of MUMPS's own
     * arrays, of which only the integer workspace grows with the spare space. */
    double real_space, integer_bytes, other_bytes;
    double charged_bytes; /* to the owner */
    long workspace_size;
    /* The settings of the analysis, which a hard matrix raises. */
    double first_threshold;
    int first_spare;
    bool open;
};

/* MUMPS keeps state in Fortran modules, so even separate instances must take turns. */
static pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;

static int run_job(mumps_t *mumps, int job) {
    pthread_mutex_lock(&lock);
    mumps->id.job = job;
    dmumps_c(&mumps->id);
    pthread_mutex_unlock(&lock);
    return mumps->id.INFOG(1);
}

static rm_status_t job_status(const mumps_t *mumps, const char *job) {
    const int code = mumps->id.INFOG(1);
    const int detail = mumps->id.INFOG(2);
    CHECK(code != NO_REALS_IN_ANALYSIS && code != NO_INTEGERS_IN_ANALYSIS && code != ALLOCATION_FAILED,
          RM_ERROR_MEMORY, "MUMPS ran out of memory in its %s (error %d, %d)", job, code, detail);
    CHECK(code != ZERO_PIVOT, RM_ERROR_SOLVER,
          "the matrix is singular to rounding: MUMPS met a zero pivot after %d of %d", detail, mumps->id.n);
    CHECK(code >= 0, RM_ERROR_SOLVER, "MUMPS failed in its %s (error %d, %d)", job, code, detail);
    return RM_OK;
}

static void configure(DMUMPS_STRUC_C *id) {
    for (int stream = 1; stream <= 3; stream++)
        id->ICNTL(stream) = -1; /* no printing */
    id->ICNTL(4) = 0;
    id->ICNTL(6) = 0;           /* no matching */
    id->ICNTL(7) = ORDER_GIVEN; /* Scotch's varies from run to run, and PORD can exit */
    id->ICNTL(8) = 0;           /* the matrix is scaled already */
    id->ICNTL(12) = 1;          /* no other ordering for a saddle point */
    id->ICNTL(14) = id->sym == POSITIVE_DEFINITE ? SPARE_IF_DEFINITE : SPARE_IF_INDEFINITE;
    id->ICNTL(15) = 1; /* analysis by groups */
    /* The manual has none of these three. They are the least front that has blocks, and the block of a small front
     * and of a large one. */
    for (int setting = 4; setting <= 6; setting++)
        id->KEEP(setting) = INNER_BLOCK;
}

/* Past 2^31, MUMPS gives a size as minus its millions. */
static double decode_size(int size) {
    return size < 0 ? -MILLION * (size - 1.0) : size;
}

static double spare_factor(const DMUMPS_STRUC_C *id) {
    return 1 + id->ICNTL(14) / 100.0;
}

static void note_estimates(mumps_t *mumps) {
    const DMUMPS_STRUC_C *id = &mumps->id;
    const double reals = decode_size(id->INFO(8));
    const double integer_bytes = sizeof(int) * decode_size(id->INFO(7));
    mumps->real_space = reals / spare_factor(id);
    mumps->integer_bytes = integer_bytes / spare_factor(id);
    mumps->other_bytes = fmax(0, MILLION * (id->INFOG(16) + 1.0) - sizeof(double) * reals - integer_bytes);
}

static rm_status_t start(mumps_t *mumps, const sparse_t *matrix) {
    DMUMPS_STRUC_C *id = &mumps->id;
    id->par = 1;
    id->sym = matrix->definite ? POSITIVE_DEFINITE : GENERAL_SYMMETRIC;
    id->comm_fortran = WORLD;
    run_job(mumps, JOB_START);
    TRY(job_status(mumps, "start"));
    mumps->open = true;
    configure(id);
    id->n = matrix->size;
    id->nnz = matrix->entries;
    id->irn = matrix->rows;
    id->jcn = matrix->columns;
    id->a = matrix->values;
    return RM_OK;
}

static rm_status_t compare_orders(mumps_t *mumps, const sparse_t *graph, int *position, int *order) {
    DMUMPS_STRUC_C *id = &mumps->id;
    TRY(start(mumps, graph));
    for (int i = 0; i < graph->size; i++)
        position[order[i]] = i + 1;
    id->perm_in = position;
    id->ICNTL(15) = 0;
    run_job(mumps, JOB_ANALYSE);
    TRY(job_status(mumps, "analysis"));
    const double given_flops = id->RINFOG(1);
    id->ICNTL(7) = ORDER_BY_AMD;
    run_job(mumps, JOB_ANALYSE);
    TRY(job_status(mumps, "analysis"));
    if (id->RINFOG(1) < WORTH_CHANGING * given_flops)
        for (int node = 0; node < graph->size; node++)
            order[id->sym_perm[node] - 1] = node;
    return RM_OK;
}

rm_status_t mumps_improve_order(const sparse_t *graph, int *order) {
    SCRATCH(scratch);
    mumps_t *mumps;
    int *position;
    NEW(&scratch, mumps, 1);
    NEW(&scratch, position, graph->size);
    const rm_status_t status = compare_orders(mumps, graph, position, order);
    mumps_close(mumps);
    return status;
}

rm_status_t mumps_analyse(pool_t *pool, const sparse_t *matrix, const elimination_t *elimination, mumps_t **mumps) {
    SCRATCH(scratch);
    int *position;
    NEW(&scratch, position, matrix->size);
    if (!*mumps)
        NEW(pool, *mumps, 1);
    for (int i = 0; i < matrix->size; i++)
        position[elimination->unknowns[i] - 1] = i + 1;
    DMUMPS_STRUC_C *id = &(*mumps)->id;
    (*mumps)->owner = pool;
    TRY(start(*mumps, matrix));
    if (matrix->stable_order)
        id->CNTL(1) = STABLE_ORDER_THRESHOLD;
    id->perm_in = position;
    id->nblk = elimination->groups;
    id->blkptr = elimination->start;
    id->blkvar = elimination->unknowns;
    run_job(*mumps, JOB_ANALYSE);
    id->perm_in = NULL;
    id->blkptr = NULL;
    id->blkvar = NULL;
    note_estimates(*mumps);
    (*mumps)->first_threshold = id->CNTL(1);
    (*mumps)->first_spare = id->ICNTL(14);
    return job_status(*mumps, "analysis");
}

static void charge_owner(mumps_t *mumps, double bytes) {
    mumps->owner->bytes += bytes - mumps->charged_bytes;
    mumps->charged_bytes = bytes;
}

/* Our own workspace is counted exactly, and can be freed while the analysis stays. MUMPS cannot enlarge it, so it
 * is sized here by the spare space that ICNTL(14) asks for. */
static rm_status_t provide_workspace(budget_t *budget, mumps_t *mumps) {
    enum { LEAST_SPARE = 1000 }; /* a percentage of a tiny matrix would be no space at all */
    DMUMPS_STRUC_C *id = &mumps->id;
    const long wanted = (long)((mumps->real_space + LEAST_SPARE) * spare_factor(id));
    const long size = wanted > INT32_MAX ? (wanted / MILLION + 1) * MILLION : wanted;
    if (id->wk_user && mumps->workspace_size == size)
        return RM_OK;
    const double bytes =
        sizeof(double) * (double)size + mumps->integer_bytes * spare_factor(id) + mumps->other_bytes;
    id->wk_user = NULL;
    pool_free(&mumps->workspace);
    TRY(budget_require(budget, bytes - mumps->charged_bytes, "the factorisation"));
    NEW(&mumps->workspace, id->wk_user, size);
    id->lwk_user = (int)(size > INT32_MAX ? -size / MILLION : size);
    mumps->workspace_size = size;
    charge_owner(mumps, bytes);
    return RM_OK;
}

rm_status_t mumps_factorise(budget_t *budget, mumps_t *mumps) {
    enum { SPARE_STEP = 20 }; /* per cent, so that a small spare space grows fast too */
    enum { MOST_TRIES = 16 }; /* each about doubles the workspace, so it is the budget that ends them */
    for (int tries = 0; tries < MOST_TRIES; tries++) {
        TRY(provide_workspace(budget, mumps));
        const int code = run_job(mumps, JOB_FACTORISE);
        if (code != INTEGER_WORKSPACE_FULL &&
            code != REAL_WORKSPACE_FULL) /* delayed pivots outgrew the workspace */
            break;
        mumps->id.ICNTL(14) = 2 * mumps->id.ICNTL(14) + SPARE_STEP;
    }
    return job_status(mumps, "factorisation");
}

/* MUMPS keeps its own arrays until the next factorisation, so those stay charged. */
void mumps_drop_factors(mumps_t *mumps) {
    if (mumps->id.wk_user)
        charge_owner(mumps, mumps->charged_bytes - sizeof(double) * (double)mumps->workspace_size);
    mumps->id.wk_user = NULL;
    pool_free(&mumps->workspace);
    mumps->id.CNTL(1) = mumps->first_threshold;
    mumps->id.ICNTL(14) = mumps->first_spare;
}

void mumps_allow_pivoting(mumps_t *mumps) {
    mumps->id.CNTL(1) = USUAL_THRESHOLD;
    if (mumps->id.ICNTL(14) < SPARE_FOR_PIVOTING)
        mumps->id.ICNTL(14) = SPARE_FOR_PIVOTING;
}

double mumps_flops(const mumps_t *mumps) {
    return mumps->id.RINFOG(3);
}

int mumps_negative_pivots(const mumps_t *mumps) {
    return mumps->id.INFOG(12);
}

rm_status_t mumps_solve(mumps_t *mumps, int count, double *vectors) {
    mumps->id.rhs = vectors;
    mumps->id.nrhs = count;
    mumps->id.lrhs = mumps->id.n;
    run_job(mumps, JOB_SOLVE);
    return job_status(mumps, "substitution");
}

bool mumps_is_open(const mumps_t *mumps) {
    return mumps && mumps->open;
}

void mumps_close(mumps_t *mumps) {
    if (!mumps_is_open(mumps))
        return;
    run_job(mumps, JOB_END);
    pool_free(&mumps->workspace);
    if (mumps->owner)
        charge_owner(mumps, 0);
    *mumps = (mumps_t){0};
}
