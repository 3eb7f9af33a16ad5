/* The search for the lowest eigenvalues: Lanczos steps, moves of the shift, and a Sturm count that proves the
 * result. */
#include "solver/spectrum.h"

#include "base/vec.h"
#include "solver/lanczos.h"
#include "solver/uncounted.h"

/* An eigenvalue's error is about the square of this. */
static const double CONVERGED = 1e-6;

/* No residual falls below this many times the error that rounding leaves in a solve. */
static const double RESIDUAL_OVER_ROUNDING = 10;
/* With residuals under this the end is near, and a new shift would only lose the basis. */
static const double NEARLY_CONVERGED = 1e-3;
/* A theta this far below the largest is rounding noise, and stands for an infinite eigenvalue. */
static const double NOISE_THETA = 1e-13;
/* Relative. A count cannot tell eigenvalues apart that are closer, nor a shift from an eigenvalue. */
static const double LEAST_GAP = 1e-5;
/* The gap of a count also is this many times the error of a refined solve, and this many times that of the bare
 * factors. The latter is capped, so that the count still proves something. */
static const double GAP_OVER_ROUNDING = 100;
static const double BLUR_OVER_ROUNDING = 20;
static const double LARGEST_BLUR = 0.03;
/* Eigenvalues whose distances from the shift are within this ratio converge slowly. */
static const double CROWDED_RATIO = 3;
/* A new shift goes between these shares of the way to the lowest Ritz value: far enough to pay for a factorisation,
 * and short of making the pencil singular. */
static const double SHORTEST_MOVE = 0.5;
static const double LONGEST_MOVE = 0.98;
/* A move that went too far is halved, unless it is over this many times the safe one. Then their geometric mean
 * gets there sooner. */
static const double FAR_TOO_LONG = 16;

enum {
    PATIENCE = 10,     /* steps between reviews at least, which cost about as much as a factorisation */
    MOST_STEPS = 1000, /* and MOST_STEPS_PER_MODE: far more than a sound search takes */
    MOST_STEPS_PER_MODE = 4,
    MOST_MOVES = 60, /* halvings, after which a move is lost in the rounding of the shift */
    NOT_COUNTED = -1
};

/* Wider blocks use BLAS better and find repeated eigenvalues, but need more vectors in all. */
enum { NARROWEST_BLOCK = 4, WIDEST_BLOCK = 8, MANY_MODES = 100, WIDEST_BLOCK_FOR_MANY = 16 };

typedef struct {
    run_t *run;
    pencil_t *pencil;
    const spectrum_request_t *request;
    lanczos_t lanczos;
    double shift;
    int block, steps; /* since the last shift */
    int available;    /* under the limit, or NOT_COUNTED */
    double gate;      /* a value, and how many eigenvalues are known to lie under it */
    int under_gate;
    uncounted_t uncounted; /* in place of all counts, with the host's solver */
} eigen_search_t;

static rm_status_t count_below(eigen_search_t *search, double value, int *below) {
    TRY(run_end(search->run));
    TRY(run_begin(search->run, RM_PHASE_FACTORISATION));
    TRY(pencil_shift(search->pencil, value, below));
    TRY(run_end(search->run));
    return run_begin(search->run, RM_PHASE_SOLVE);
}

/* The largest theta in magnitude. */
static double largest_theta(const lanczos_t *lanczos) {
    return greater(lanczos->theta[0], -lanczos->theta[lanczos->pairs - 1]);
}

/* Ritz values lie above the eigenvalues. */
static double value_of(const eigen_search_t *search, int k) {
    const lanczos_t *lanczos = &search->lanczos;
    const bool finite = k < lanczos->pairs && lanczos->theta[k] > NOISE_THETA * largest_theta(lanczos);
    return finite ? search->shift + 1 / lanczos->theta[k] : HUGE_VAL;
}

static int count_values(const eigen_search_t *search, double under) {
    int count = 0;
    while (count < search->request->count && value_of(search, count) < under)
        count++;
    return count;
}

static double worst_residual(const eigen_search_t *search) {
    double worst = 0;
    if (count_values(search, search->request->limit) < search->request->count ||
        count_values(search, search->gate) < search->under_gate)
        return HUGE_VAL;
    if (search->lanczos.last == 0) /* the basis is complete */
        return 0;
    for (int k = 0; k < search->request->count; k++)
        worst = greater(worst, search->lanczos.residual[k] / search->lanczos.theta[k]);
    return worst;
}

/* Moves the shift up to just under the lowest eigenvalue, which spreads a cluster and shrinks the negative ones. */
static rm_status_t move_shift(eigen_search_t *search) {
    const lanczos_t *lanczos = &search->lanczos;
    const double safe_move = 1 / largest_theta(lanczos);
    const double lowest = value_of(search, 0);
    const double room = lesser(lowest, search->request->limit) - search->shift;
    const double share = lowest < HUGE_VAL ? 1 - 2 * lanczos->residual[0] / lanczos->theta[0] : SHORTEST_MOVE;
    double move = room * clamp(share, SHORTEST_MOVE, LONGEST_MOVE);
    for (int tries = 0; tries < MOST_MOVES; tries++) {
        int below;
        TRY(count_below(search, search->shift + move, &below));
        if (below != 0)
            move = move > FAR_TOO_LONG * safe_move ? sqrt(move * safe_move) : move / 2;
        if (below > 0)
            continue;
        search->shift += move;
        search->steps = 0;
        return lanczos_start(&search->lanczos, search->block);
    }
    return FAIL(RM_ERROR_SOLVER, "rounding spoils the count of eigenvalues below %g", search->shift + move);
}

/* Counts the eigenvalues under a value just below the last that is wanted, and clear of the others. If some are
 * missing, as copies of a repeated one can be, the search goes on with fresh vectors. */
static rm_status_t confirm(eigen_search_t *search, bool *confirmed) {
    const linear_t *linear = search->pencil->linear;
    const double margin = greater(LEAST_GAP, GAP_OVER_ROUNDING * linear->error);
    /* No refinement helps the count, so it sees each eigenvalue where the bare factors put it. */
    const double blur = lesser(BLUR_OVER_ROUNDING * linear->first_step, LARGEST_BLUR);
    double gate = HUGE_VAL;
    for (int k = search->request->count - 1; k >= 0; k--) {
        const double value = value_of(search, k);
        const double above = value - search->shift;
        const double clearance = greater(margin * greater(above, fabs(value)), blur * above);
        if (k == search->request->count - 1 || value + clearance > gate)
            gate = value - clearance;
    }
    int below;
    TRY(count_below(search, gate, &below));
    const int missing = below - count_values(search, gate);
    *confirmed = missing <= 0;
    if (*confirmed)
        return RM_OK;
    search->gate = gate;
    search->under_gate = min_int(below, search->request->count);
    search->lanczos.fresh = missing;
    return count_below(search, search->shift, &below);
}

/* Every few steps without an answer: is there one, and would another shift bring it sooner? */
static rm_status_t review(eigen_search_t *search) {
    const int count = search->request->count;
    const double first = value_of(search, 0) - search->shift;
    const double last = value_of(search, count - 1) - search->shift;
    const bool short_of_values = count_values(search, search->request->limit) < count;
    if (count_values(search, search->gate) < search->under_gate)
        search->lanczos.fresh = search->block;
    if (short_of_values && search->available == NOT_COUNTED && search->request->limit < HUGE_VAL) {
        TRY(count_below(search, search->request->limit, &search->available));
        return search->available < count ? RM_OK : move_shift(search);
    }
    const double *theta = search->lanczos.theta;
    const bool clustered = last < CROWDED_RATIO * first;
    const bool negatives_dominate = -theta[search->lanczos.pairs - 1] > CROWDED_RATIO * theta[0];
    const bool can_move = first > LEAST_GAP * fabs(search->shift);
    if ((clustered || negatives_dominate) && can_move && worst_residual(search) > NEARLY_CONVERGED)
        return move_shift(search);
    return RM_OK;
}

static double greatest_residual(const eigen_search_t *search) {
    return greater(CONVERGED, RESIDUAL_OVER_ROUNDING * search->pencil->linear->error);
}

static rm_status_t judge_by_counts(eigen_search_t *search, bool review_is_due, bool *confirmed) {
    if (worst_residual(search) <= greatest_residual(search))
        return confirm(search, confirmed);
    search->steps++;
    return review_is_due || search->lanczos.last == 0 ? review(search) : RM_OK;
}

static rm_status_t judge_without_counts(eigen_search_t *search, bool review_is_due, int found, bool *confirmed) {
    const spectrum_request_t *request = search->request;
    search->steps++;
    if (worst_residual(search) <= greatest_residual(search))
        return seek_further_copies(&search->uncounted, &search->lanczos, request->count, search->steps, confirmed);
    if (review_is_due && found < request->count &&
        has_none_left_above(&search->lanczos, found, search->steps, 1 / (request->limit - search->shift)))
        search->available = found;
    return RM_OK;
}

static rm_status_t iterate(eigen_search_t *search, int *found) {
    const int count = search->request->count;
    const int patience = PATIENCE + 2 * count / search->block;
    for (int step = 0; step < MOST_STEPS + MOST_STEPS_PER_MODE * count; step++) {
        if (step > 0)
            TRY(run_report(search->run, greater(search->run->fraction, 1 - 1 / (1 + (double)step / patience))));
        const bool review_is_due = (search->steps + 1) % patience == 0;
        TRY(lanczos_step(&search->lanczos, review_is_due));
        *found = count_values(search, search->request->limit);
        if (search->lanczos.last == 0 && *found < count)
            return RM_OK;
        bool confirmed = false;
        TRY(pencil_can_count(search->pencil) ? judge_by_counts(search, review_is_due, &confirmed)
                                             : judge_without_counts(search, review_is_due, *found, &confirmed));
        const bool too_few = search->available >= 0 && search->available < count;
        if (too_few)
            *found = search->available;
        if (confirmed || too_few)
            return RM_OK;
    }
    return FAIL(RM_ERROR_SOLVER, "the search for %d modes does not converge near the eigenvalue %g", count,
                value_of(search, count - 1));
}

rm_status_t find_spectrum(pool_t *pool, run_t *run, pencil_t *pencil, const spectrum_request_t *request,
                          spectrum_t *spectrum) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    eigen_search_t search = {
        .run = run, .pencil = pencil, .request = request, .shift = request->shift, .available = NOT_COUNTED};
    int below;
    const int widest = request->count > MANY_MODES ? WIDEST_BLOCK_FOR_MANY : WIDEST_BLOCK;
    search.block = max_int(NARROWEST_BLOCK, min_int(request->count / 2 + 2, widest));
    search.uncounted.random_vectors = search.block;
    TRY(lanczos_create(&scratch, pencil, request->count, &search.lanczos));
    TRY(count_below(&search, search.shift, &below));
    pencil->linear->spoilt = below != 0;
    CHECK(below == 0, RM_ERROR_SOLVER,
          "rounding leaves the stiffness indefinite: the shell is too thin for this mesh, or the supports barely "
          "hold it");
    TRY(lanczos_start(&search.lanczos, search.block));
    TRY(iterate(&search, &spectrum->found));
    if (spectrum->found < request->count)
        return RM_OK;
    const long length = search.lanczos.length;
    spectrum->next = value_of(&search, request->count);
    NEW(pool, spectrum->values, request->count);
    NEW(pool, spectrum->vectors, request->count * length);
    TRY(lanczos_vectors(&search.lanczos, request->count, spectrum->vectors));
    for (int k = 0; k < request->count; k++) {
        TRY(run_poll(run));
        const double scale = 1 / sqrt(search.lanczos.theta[k]);
        spectrum->values[k] = value_of(&search, k);
        for (long i = 0; i < length; i++)
            spectrum->vectors[k * length + i] *= scale;
    }
    return RM_OK;
}
