/* Races against CalculiX, in CPU time from the geometry to the answer. Lines that start with "point"
 * feed tools/plot_race.py. An error can pass through zero on its way to a limit, so a mesh counts only if it stays
 * within the goal when it is refined. */
#include "calculix.h"
#include "peer_times.h"

#include "base/vec.h"

#include <stdio.h>
#include <string.h>

typedef struct {
    const char *name;
    deck_t deck;
    rm_problem_t *(*create)(void);
    const double *probe;
    int frequencies;                    /* 0 for the deflection at the probe */
    double converged[MOST_FREQUENCIES]; /* with a shear factor of 5/6 */
    double goal;                        /* the relative error to get under */
} race_t;

/* By how much each mesh is refined to check it. */
static const int REFINEMENTS[] = {2, 4};
/* Along a side of CalculiX's meshes. Twice as many would take it most of an hour. */
enum { MOST_NODES = 257 };

/* A degree of 0 stands for the tolerance. */
typedef struct {
    int degree, spans[2], grading;
    double tolerance;
} choice_t;

static double error_of(const race_t *race, const outcome_t *outcome) {
    double error = 0;
    for (int k = 0; k == 0 || k < race->frequencies; k++)
        error = fmax(error, fabs(outcome->values[k] / race->converged[k] - 1));
    return error;
}

static bool calculix_stays_within_goal(const race_t *race, const char *type, int size) {
    const int order = strcmp(type, "S4") == 0 ? 1 : 2;
    for (int k = 0; k < COUNT(REFINEMENTS); k++) {
        const int finer = min_int(REFINEMENTS[k] * size, (MOST_NODES - 1) / order);
        const outcome_t outcome = run_calculix(&race->deck, type, finer, race->frequencies);
        printf("  refined to %d x %d: error %.3g\n", finer, finer, error_of(race, &outcome));
        if (error_of(race, &outcome) > race->goal)
            return false;
        if (order * finer + 1 == MOST_NODES)
            break;
    }
    return true;
}

/* Each element type is refined until it gets there, or is already slower than the other. */
static double search_calculix_meshes(const race_t *race) {
    static const char *const types[] = {"S8R", "S4"};
    static const int sizes[] = {4, 6, 8, 10, 12, 16, 24, 32, 40, 48, 56, 64, 72, 80, 96, 112, 128, 160};
    double best = HUGE_VAL;
    for (int t = 0; t < COUNT(types); t++)
        for (int k = 0; k < COUNT(sizes); k++) {
            outcome_t outcome = run_calculix(&race->deck, types[t], sizes[k], race->frequencies);
            const bool there =
                error_of(race, &outcome) <= race->goal && calculix_stays_within_goal(race, types[t], sizes[k]);
            for (int again = 0; there && again < (outcome.seconds < 1 ? 8 : 1); again++)
                outcome.seconds =
                    fmin(outcome.seconds, run_calculix(&race->deck, types[t], sizes[k], race->frequencies).seconds);
            printf("point, %s, CalculiX %s, %d x %d, %.4g s, error %.3g\n", race->name, types[t], sizes[k],
                   sizes[k], outcome.seconds, error_of(race, &outcome));
            best = there ? fmin(best, outcome.seconds) : best;
            if (there || outcome.seconds > best)
                break;
        }
    EXPECT(isfinite(best));
    return best;
}

static double fastest_calculix(const race_t *race) {
    double seconds;
    if (recall_peer_time(race->name, &seconds))
        return seconds;
    seconds = search_calculix_meshes(race);
    keep_peer_time(race->name, seconds);
    return seconds;
}

static outcome_t frequencies_of(const race_t *race, rm_problem_t *problem) {
    outcome_t outcome = {0};
    OK(rm_problem_set_material(problem, RM_ALL, race->deck.young, race->deck.poisson, race->deck.density));
    const modes_t modes = vibrate(problem, race->frequencies);
    for (int k = 0; k < race->frequencies; k++)
        outcome.values[k] = modes.value[k];
    return outcome;
}

static outcome_t run_once(const race_t *race, const choice_t *choice) {
    const double start = cpu_seconds();
    outcome_t outcome = {0};
    rm_problem_t *problem = race->create();
    OK(rm_problem_set_shear_factor(problem, 5.0 / 6));
    OK(rm_problem_set_threads(problem, 1));
    OK(rm_problem_set_grading(problem, choice->grading));
    OK(choice->degree > 0 ? rm_problem_set_mesh(problem, RM_ALL, choice->degree, choice->spans[0], choice->spans[1])
                          : rm_problem_set_tolerance(problem, choice->tolerance));
    if (race->frequencies > 0)
        outcome = frequencies_of(race, problem);
    else
        outcome.values[0] = displacement(solve(problem), race->probe).v[2];
    outcome.seconds = cpu_seconds() - start;
    release_test_objects();
    return outcome;
}

/* A tolerance is refined by asking for less error. */
static bool rmshell_stays_within_goal(const race_t *race, choice_t choice) {
    for (int k = 0; k < COUNT(REFINEMENTS); k++) {
        const int factor = REFINEMENTS[k];
        const choice_t finer = {choice.degree,
                                {factor * choice.spans[0], factor * choice.spans[1]},
                                choice.grading,
                                choice.tolerance / (factor * factor)};
        const outcome_t outcome = run_once(race, &finer);
        if (error_of(race, &outcome) > race->goal)
            return false;
    }
    return true;
}

/* The best time of a few, or HUGE_VAL if the answer misses the goal. */
static double run_rmshell(const race_t *race, choice_t choice) {
    outcome_t outcome = run_once(race, &choice);
    for (int again = 0; again < (outcome.seconds < 0.3 ? 8 : 1); again++)
        outcome.seconds = fmin(outcome.seconds, run_once(race, &choice).seconds);
    if (choice.degree > 0)
        printf("point, %s, rmshell on a chosen mesh, degree %d on %d x %d with %d levels", race->name,
               choice.degree, choice.spans[0], choice.spans[1], choice.grading);
    else
        printf("point, %s, rmshell to a tolerance, %g", race->name, choice.tolerance);
    printf(", %.4g s, error %.3g\n", outcome.seconds, error_of(race, &outcome));
    return error_of(race, &outcome) <= race->goal ? outcome.seconds : HUGE_VAL;
}

/* The same, and HUGE_VAL too if a refinement misses the goal. */
static double time_that_counts(const race_t *race, choice_t choice) {
    return rmshell_stays_within_goal(race, choice) ? run_rmshell(race, choice) : HUGE_VAL;
}

/* Returns the time to a tolerance of 1e-3. */
static double run_tolerances(const race_t *race) {
    run_rmshell(race, (choice_t){.tolerance = 1e-1});
    run_rmshell(race, (choice_t){.tolerance = 1e-2});
    run_rmshell(race, (choice_t){.tolerance = 1e-4});
    return time_that_counts(race, (choice_t){.tolerance = 1e-3});
}

static void roof_shape(double r, double s, double x[3]) {
    x[0] = 25 * sin(40 * DEGREES * r);
    x[1] = 25 + 25 * s;
    x[2] = 25 * cos(40 * DEGREES * r);
}

static int roof_held(double r, double s) {
    return fabs(s) == 1 ? RM_FIX_UX | RM_FIX_UZ | (r == 1 && s == -1 ? RM_FIX_UY : 0) : 0;
}

TEST(roof_against_calculix) {
    const race_t race = {"roof", {roof_shape, 4.32e8, 0, 0.25, 360, 1, roof_held}, roof, ROOF_EDGE, 0, {-0.302025},
                         1e-3};
    const double theirs = fastest_calculix(&race);
    const double to_tolerance = run_tolerances(&race);
    report_at_least("roof within 0.1%: times faster than CalculiX",
                    theirs / time_that_counts(&race, (choice_t){5, {2, 2}, 2, 0}), 10);
    report_at_least("the same with only a tolerance of 1e-3 given", theirs / to_tolerance, 2);
}

static void paraboloid_shape(double r, double s, double x[3]) {
    saddle_shape(r / 2, s / 2, x);
}

static int paraboloid_held(double r, double s) {
    (void)s;
    return r == -1 ? 63 : 0;
}

static rm_problem_t *papers_paraboloid(void) {
    return paraboloid(0.01);
}

static race_t paraboloid_race(void) {
    return (race_t){"paraboloid",
                    {paraboloid_shape, 2e11, 0.3, 0.01, 8000, 1, paraboloid_held},
                    papers_paraboloid,
                    PARABOLOID_TIP,
                    0,
                    {-9.353e-5},
                    3.5e-3};
}

TEST(paraboloid_against_calculix) {
    const race_t race = paraboloid_race();
    const double theirs = fastest_calculix(&race), to_tolerance = run_tolerances(&race);
    report_at_least("paraboloid within 0.35%: times faster than CalculiX",
                    theirs / time_that_counts(&race, (choice_t){5, {6, 6}, 2, 0}), 100);
    report_at_least("the same with only a tolerance of 1e-3 given", theirs / to_tolerance, 60);
}

/* The converged frequencies come from a tolerance of 1e-5, and CalculiX's own sequence must reach them. */
TEST(frequencies_against_calculix) {
    race_t race = paraboloid_race();
    rm_problem_t *problem = papers_paraboloid();
    OK(rm_problem_set_shear_factor(problem, 5.0 / 6));
    OK(rm_problem_set_tolerance(problem, 1e-5));
    race.name = "frequencies";
    race.frequencies = MOST_FREQUENCIES;
    race.goal = 5e-3;
    const outcome_t converged = frequencies_of(&race, problem);
    for (int k = 0; k < MOST_FREQUENCIES; k++)
        race.converged[k] = converged.values[k];
    const double theirs = fastest_calculix(&race);
    run_rmshell(&race, (choice_t){.tolerance = 1e-2});
    report_at_least("ten frequencies within 0.5%: times faster than CalculiX",
                    theirs / time_that_counts(&race, (choice_t){6, {6, 6}, 2, 0}), 20);
}
