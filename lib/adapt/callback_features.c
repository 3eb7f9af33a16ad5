/* A step between two samples that stands out from those beside it is bisected. If it is a jump, and lies at the
 * same parameter a little to one side, it follows a parameter line. Any other large fourth difference is a feature
 * of another shape. */
#include "adapt/callback_features.h"

#include "adapt/tuning.h"

#include <string.h>

/* The samples on either side of the middle of a fourth difference. */
enum { REACH = 2 };
/* The fourth difference of a bell whose standard deviation is 1/40 of the patch. The first mesh's Gauss points see
 * any wider one. */
static const double SHARP_DIFFERENCE = 0.02;
/* Of the grid. A feature that is wider needs no knots to be seen. */
static const double WIDEST_NARROW_FEATURE = 0.17;
/* A step stands out if it is this many times as high as one beside it. */
static const double STEP_RATIO = 2;
/* In gaps. The second and third searches for a jump run this far to each side of the first. One of them meets even
 * the smallest feature, and the figure is odd so that no symmetry makes a curved jump pass for a straight one. */
static const double OFFSETS[] = {0, -0.2137, 0.2137};
/* In gaps: far less than any curve within the patch strays over that offset. */
static const double SAME_POSITION = 1e-5;
/* The bisections leave 1e-13 of the range. More steps than the most are noise, and none of them is searched. */
enum { SEARCHES = sizeof OFFSETS / sizeof *OFFSETS, BISECTIONS = 36, MOST_STEPS = 4000 };

/* One direction of the grid: `length` points along it, on each of `lines` lines. */
typedef struct {
    const callback_grid_t *grid;
    const sampled_callback_t *callback;
    double least;
    int d, length, lines;
    int along, across; /* the strides of the points' numbers */
    bool *at_jump;     /* for each point, whether a jump across a parameter line follows it */
} scan_t;

static int point_number(const scan_t *scan, int i, int line) {
    return i * scan->along + line * scan->across;
}

static bool are_kept(const scan_t *scan, int first, int last, int line) {
    if (first < 0 || last >= scan->length)
        return false;
    if (scan->grid->keeps_all)
        return true;
    for (int i = first; i <= last; i++)
        if (!scan->grid->kept[point_number(scan, i, line)])
            return false;
    return true;
}

static const double *sample(const scan_t *scan, int i, int line) {
    return scan->callback->values + (long)point_number(scan, i, line) * scan->callback->width;
}

static double change_between(const scan_t *scan, const double *a, const double *b) {
    double most = 0;
    for (int k = 0; k < scan->callback->width; k++)
        most = greater(most, fabs(b[k] - a[k]));
    return most;
}

/* Returns the size of the fourth difference around point i, or 0 if it lacks a sample. */
static double fourth_difference(const scan_t *scan, int i, int line) {
    if (!are_kept(scan, i - REACH, i + REACH, line))
        return 0;
    const long next = (long)scan->along * scan->callback->width;
    double most = 0;
    for (int k = 0; k < scan->callback->width; k++) {
        const double *f = sample(scan, i, line) + k;
        most = greater(most, fabs(f[-2 * next] - 4 * f[-next] + 6 * f[0] - 4 * f[next] + f[2 * next]));
    }
    return most;
}

/* Returns the size of the step from point i to the next, or 0 if it lacks a sample. */
static double step_after(const scan_t *scan, int i, int line) {
    return are_kept(scan, i, i + 1, line) ? change_between(scan, sample(scan, i, line), sample(scan, i + 1, line))
                                          : 0;
}

static bool is_rough(const scan_t *scan) {
    const double rough_step = tuning_for(scan->grid->patch)->rough_step;
    for (int line = 0; line < scan->lines; line++)
        for (int i = 0; i < scan->length; i++)
            if (fourth_difference(scan, i, line) > scan->least ||
                (isfinite(rough_step) && step_after(scan, i, line) > rough_step))
                return true;
    return false;
}

/* ---- Jumps */

/* Returns whether the step after point i is far higher than one beside it, or differs from both where it is rough.
 */
static bool stands_out(const scan_t *scan, int i, int line) {
    const double step = step_after(scan, i, line);
    if (step <= scan->least)
        return false;
    const double beside[2] = {step_after(scan, i - 1, line), step_after(scan, i + 1, line)};
    if (step > STEP_RATIO * lesser(beside[0], beside[1]))
        return true;
    const double roughness = greater(fourth_difference(scan, i, line), fourth_difference(scan, i + 1, line));
    return roughness > scan->least && lesser(fabs(step - beside[0]), fabs(step - beside[1])) > scan->least;
}

/* The search for a jump along one line. */
typedef struct {
    double line, bracket[2];
    double values[2][MOST_CALLBACK_VALUES]; /* at the bracket's ends */
    bool has_failed;                        /* for want of a jump, or as it has left the kept part */
} jump_search_t;

/* A step that stands out after point i, on each line of a range. */
typedef struct {
    int i, first_line, end_line;
    jump_search_t searches[SEARCHES];
} step_t;

typedef LIST(step_t) steps_t;

static step_t step_on_lines(const scan_t *scan, int i, int first_line, int end_line) {
    step_t step = {.i = i, .first_line = first_line, .end_line = end_line};
    const int middle = (first_line + end_line) / 2;
    for (int k = 0; k < SEARCHES; k++) {
        const double line = middle + OFFSETS[k];
        step.searches[k] =
            (jump_search_t){.line = line, .bracket = {i, i + 1}, .has_failed = line < 0 || line > scan->lines - 1};
    }
    return step;
}

static rm_status_t list_steps(pool_t *pool, const scan_t *scan, steps_t *steps) {
    for (int i = 0; i + 1 < scan->length; i++) {
        int first = 0;
        for (int line = 0; line <= scan->lines; line++) {
            if (line < scan->lines && stands_out(scan, i, line))
                continue;
            if (line > first)
                PUSH(pool, *steps, step_on_lines(scan, i, first, line));
            first = line + 1;
        }
        if (steps->count > MOST_STEPS) {
            steps->count = 0;
            break;
        }
    }
    return RM_OK;
}

/* Where the searches take their next samples: at an end of their brackets, or in the middle. */
typedef enum { BRACKET_START, BRACKET_END, BRACKET_MIDDLE } bracket_place_t;

static double position_in(const jump_search_t *search, bracket_place_t place) {
    return place == BRACKET_MIDDLE ? lerp(search->bracket, 0.5) : search->bracket[place];
}

/* A sample in the middle replaces the end that it is more like. */
static void take_sample(const scan_t *scan, bracket_place_t place, const double *values, jump_search_t *search) {
    bracket_place_t end = place;
    if (place == BRACKET_MIDDLE)
        end = change_between(scan, values, search->values[0]) < change_between(scan, values, search->values[1])
                  ? BRACKET_START
                  : BRACKET_END;
    search->bracket[end] = position_in(search, place);
    memcpy(search->values[end], values, (size_t)scan->callback->width * sizeof *values);
    if (place == BRACKET_MIDDLE)
        search->has_failed = change_between(scan, search->values[0], search->values[1]) <= scan->least;
}

static rm_status_t advance_searches(const scan_t *scan, const steps_t *steps, bracket_place_t place) {
    SCRATCH(scratch);
    jump_search_t **open;
    oriented_point_t *points;
    double *values;
    NEW(&scratch, open, SEARCHES * steps->count);
    NEW(&scratch, points, SEARCHES * steps->count);
    NEW(&scratch, values, SEARCHES * steps->count * scan->callback->width);
    int count = 0;
    for (int s = 0; s < steps->count; s++)
        for (int k = 0; k < SEARCHES; k++) {
            jump_search_t *search = &steps->items[s].searches[k];
            double position[2] = {search->line, search->line};
            position[scan->d] = position_in(search, place);
            search->has_failed = search->has_failed || !callback_grid_point(scan->grid, position, &points[count]);
            if (!search->has_failed)
                open[count++] = search;
        }
    TRY(callback_grid_eval(scan->grid, scan->callback, count, points, values));
    for (int i = 0; i < count; i++)
        take_sample(scan, place, values + (long)i * scan->callback->width, open[i]);
    return RM_OK;
}

static bool follows_parameter_line(const scan_t *scan, const step_t *step) {
    const jump_search_t *searches = step->searches;
    if (searches[0].has_failed)
        return false;
    for (int k = 1; k < SEARCHES; k++)
        if (!searches[k].has_failed && fabs(searches[k].bracket[0] - searches[0].bracket[0]) < SAME_POSITION)
            return true;
    return scan->lines == 1;
}

static rm_status_t find_jumps(pool_t *pool, const scan_t *scan, callback_features_t *features) {
    SCRATCH(scratch);
    steps_t steps = {0};
    TRY(list_steps(&scratch, scan, &steps));
    TRY(advance_searches(scan, &steps, BRACKET_START));
    TRY(advance_searches(scan, &steps, BRACKET_END));
    for (int k = 0; k < BISECTIONS; k++)
        TRY(advance_searches(scan, &steps, BRACKET_MIDDLE));
    for (int s = 0; s < steps.count; s++) {
        const step_t *step = &steps.items[s];
        if (!follows_parameter_line(scan, step))
            continue;
        features->jump[scan->d] = step->i;
        features->jump[1 - scan->d] = step->searches[0].line;
        PUSH(pool, features->jumps[scan->d],
             callback_grid_parameter(scan->grid, scan->d, lerp(step->searches[0].bracket, 0.5)));
        for (int line = step->first_line; line < step->end_line; line++)
            scan->at_jump[point_number(scan, step->i, line)] = true;
    }
    return RM_OK;
}

/* ---- Other features */

static bool is_sharp(const scan_t *scan, int i, int line) {
    if (fourth_difference(scan, i, line) <= SHARP_DIFFERENCE)
        return false;
    for (int k = i - REACH; k < i + REACH; k++)
        if (scan->at_jump[point_number(scan, k, line)])
            return false;
    return true;
}

/* Returns whether any line is sharp at point i, and if so notes the place. */
static bool note_sharp_line(const scan_t *scan, int i, callback_features_t *features) {
    for (int line = 0; line < scan->lines; line++)
        if (is_sharp(scan, i, line)) {
            features->has_others = true;
            features->other[scan->d] = i;
            features->other[1 - scan->d] = line;
            return true;
        }
    return false;
}

/* A feature goes on past a few points that are not sharp, as its fourth difference changes sign. */
static rm_status_t find_others(pool_t *pool, const scan_t *scan, callback_features_t *features) {
    for (int first = 0; first < scan->length; first++) {
        if (!note_sharp_line(scan, first, features))
            continue;
        int last = first;
        for (int i = first + 1; i <= last + REACH + 1; i++)
            if (note_sharp_line(scan, i, features))
                last = i;
        const double positions[] = {first, (first + last) / 2.0, last};
        if (last - first < WIDEST_NARROW_FEATURE * scan->length)
            for (int k = 0; k < 3; k++)
                PUSH(pool, features->around[scan->d], callback_grid_parameter(scan->grid, scan->d, positions[k]));
        first = last;
    }
    return RM_OK;
}

rm_status_t find_callback_features(pool_t *pool, const callback_grid_t *grid, const sampled_callback_t *callback,
                                   double least, callback_features_t *features) {
    *features = (callback_features_t){0};
    const int stride[2] = {1, grid->count[0]};
    for (int d = 0; d < 2; d++) {
        scan_t scan = {grid,      callback,      least, d, grid->count[d], grid->count[1 - d],
                       stride[d], stride[1 - d], NULL};
        if (!is_rough(&scan))
            continue;
        features->is_rough = true;
        SCRATCH(scratch);
        NEW(&scratch, scan.at_jump, scan.length * scan.lines);
        TRY(find_jumps(pool, &scan, features));
        TRY(find_others(pool, &scan, features));
    }
    return RM_OK;
}
