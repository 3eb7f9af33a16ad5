#include "solver/spectrum.h"

#include "base/vec.h"
#include "solver/lanczos.h"

/* An eigenvalue's error is about the square of this. */
static const double CONVERGED = 1e-6;

enum { PATIENCE = 10, MOST_STEPS = 1000 };

typedef struct {
    run_t *run;
    pencil_t *pencil;
    const spectrum_request_t *request;
    lanczos_t lanczos;
    double shift;
    int block, steps; /* since the last shift */
    int available;    /* under the limit, or -1 until that is counted */
    double gate;      /* a value, and how many eigenvalues are known to lie under it */
    int under_gate;
} hunt_t;

static rm_status_t count_below(hunt_t *hunt, double value, int *below) {
    TRY(run_end(hunt->run));
    TRY(run_begin(hunt->run, RM_PHASE_FACTORISATION));
    TRY(pencil_shift(hunt->pencil, value, below));
    TRY(run_end(hunt->run));
    return run_begin(hunt->run, RM_PHASE_SOLVE);
}

/* Ritz values lie above the eigenvalues. */
static double value_of(const hunt_t *hunt, int k) {
    const lanczos_t *l = &hunt->lanczos;
    return k < l->pairs && l->theta[k] > 1e-13 * greater(l->theta[0], -l->theta[l->pairs - 1])
               ? hunt->shift + 1 / l->theta[k]
               : HUGE_VAL;
}

static int count_values(const hunt_t *hunt, double under) {
    int count = 0;
    while (count < hunt->request->count && value_of(hunt, count) < under)
        count++;
    return count;
}

static double worst_residual(const hunt_t *hunt) {
    double worst = 0;
    if (count_values(hunt, hunt->request->limit) < hunt->request->count ||
        count_values(hunt, hunt->gate) < hunt->under_gate)
        return HUGE_VAL;
    for (int k = 0; k < hunt->request->count && hunt->lanczos.last > 0; k++)
        worst = greater(worst, hunt->lanczos.residual[k] / hunt->lanczos.theta[k]);
    return worst;
}

/* Moves the shift up to just under the lowest eigenvalue, which spreads a cluster and shrinks the negative ones. */
static rm_status_t move_shift(hunt_t *hunt) {
    const lanczos_t *l = &hunt->lanczos;
    const double old = hunt->shift, least = 1 / greater(l->theta[0], -l->theta[l->pairs - 1]);
    const double room = lesser(value_of(hunt, 0), hunt->request->limit) - old;
    double step =
        room * (value_of(hunt, 0) < HUGE_VAL ? clamp(1 - 2 * l->residual[0] / l->theta[0], 0.5, 0.98) : 0.5);
    for (int below = 1, tries = 0; below > 0; tries++) {
        CHECK(tries < 60, RM_ERROR_SOLVER, "rounding spoils the count of eigenvalues below %g", old + step);
        TRY(count_below(hunt, old + step, &below));
        step = below == 0 ? step : step > 16 * least ? sqrt(step * least) : step / 2;
    }
    hunt->shift = old + step;
    hunt->steps = 0;
    return lanczos_start(&hunt->lanczos, hunt->block);
}

/* Counts the eigenvalues under a value just below the last that is wanted, and clear of the others. If some are
 * missing, as copies of a repeated one can be, the search goes on with fresh vectors. */
static rm_status_t confirm(hunt_t *hunt, bool *confirmed) {
    const linear_t *linear = hunt->pencil->linear;
    const double margin = greater(1e-5, 100 * linear->error);
    /* No refinement helps the count, so it sees each eigenvalue where the bare factors put it. */
    const double blur = lesser(20 * linear->first_step, 0.03);
    double gate = HUGE_VAL;
    for (int k = hunt->request->count - 1; k >= 0; k--) {
        const double value = value_of(hunt, k), above = value - hunt->shift;
        const double clearance = greater(margin * greater(above, fabs(value)), blur * above);
        gate = k == hunt->request->count - 1 || value + clearance > gate ? value - clearance : gate;
    }
    int below;
    TRY(count_below(hunt, gate, &below));
    const int missing = below - count_values(hunt, gate);
    *confirmed = missing <= 0;
    if (*confirmed)
        return RM_OK;
    hunt->gate = gate;
    hunt->under_gate = min_int(below, hunt->request->count);
    hunt->lanczos.fresh = missing;
    return count_below(hunt, hunt->shift, &below);
}

/* Every few steps without an answer: is there one, and would another shift bring it sooner? */
static rm_status_t review(hunt_t *hunt) {
    const int count = hunt->request->count;
    const double first = value_of(hunt, 0) - hunt->shift, last = value_of(hunt, count - 1) - hunt->shift;
    const bool short_of_values = count_values(hunt, hunt->request->limit) < count;
    if (count_values(hunt, hunt->gate) < hunt->under_gate)
        hunt->lanczos.fresh = hunt->block;
    if (short_of_values && hunt->available < 0 && hunt->request->limit < HUGE_VAL) {
        TRY(count_below(hunt, hunt->request->limit, &hunt->available));
        return hunt->available < count ? RM_OK : move_shift(hunt);
    }
    const bool crowded =
        last < 3 * first || -hunt->lanczos.theta[hunt->lanczos.pairs - 1] > 3 * hunt->lanczos.theta[0];
    return crowded && worst_residual(hunt) > 1e-3 && first > 1e-5 * fabs(hunt->shift) ? move_shift(hunt) : RM_OK;
}

static rm_status_t search(hunt_t *hunt, int *found) {
    const int count = hunt->request->count, patience = PATIENCE + 2 * count / hunt->block;
    for (int step = 0; step < MOST_STEPS + 4 * count; step++) {
        if (step > 0)
            TRY(run_report(hunt->run, greater(hunt->run->fraction, 1 - 1 / (1 + (double)step / patience))));
        const bool review_is_due = (hunt->steps + 1) % patience == 0;
        TRY(lanczos_step(&hunt->lanczos, review_is_due));
        *found = count_values(hunt, hunt->request->limit);
        if (hunt->lanczos.last == 0 && *found < count)
            return RM_OK;
        bool confirmed = false;
        if (worst_residual(hunt) <= greater(CONVERGED, 10 * hunt->pencil->linear->error))
            TRY(confirm(hunt, &confirmed));
        else if (++hunt->steps % patience == 0 || hunt->lanczos.last == 0)
            TRY(review(hunt));
        if (hunt->available >= 0 && hunt->available < count)
            *found = hunt->available;
        if (confirmed || (hunt->available >= 0 && hunt->available < count))
            return RM_OK;
    }
    return FAIL(RM_ERROR_SOLVER, "the search for %d modes does not converge near the eigenvalue %g", count,
                value_of(hunt, count - 1));
}

rm_status_t find_spectrum(pool_t *pool, run_t *run, pencil_t *pencil, const spectrum_request_t *request,
                          spectrum_t *spectrum) {
    SCRATCH(scratch);
    COUNT_POOL(&run->budget, &scratch);
    hunt_t hunt = {.run = run, .pencil = pencil, .request = request, .shift = request->shift, .available = -1};
    int below;
    hunt.block = (int)clamp(request->count / 2.0 + 2, 4, request->count > 100 ? 16 : 8);
    TRY(lanczos_create(&scratch, pencil, request->count, &hunt.lanczos));
    TRY(count_below(&hunt, hunt.shift, &below));
    pencil->linear->spoilt = below != 0;
    CHECK(below == 0, RM_ERROR_SOLVER,
          "rounding leaves the stiffness indefinite: the shell is too thin for this mesh, or the supports barely "
          "hold it");
    TRY(lanczos_start(&hunt.lanczos, hunt.block));
    TRY(search(&hunt, &spectrum->found));
    if (spectrum->found < request->count)
        return RM_OK;
    const long length = hunt.lanczos.length;
    NEW(pool, spectrum->values, request->count);
    NEW(pool, spectrum->vectors, request->count * length);
    TRY(lanczos_vectors(&hunt.lanczos, request->count, spectrum->vectors));
    for (int k = 0; k < request->count; k++) {
        TRY(run_poll(run));
        const double scale = 1 / sqrt(hunt.lanczos.theta[k]);
        spectrum->values[k] = value_of(&hunt, k);
        for (long i = 0; i < length; i++)
            spectrum->vectors[k * length + i] *= scale;
    }
    return RM_OK;
}
