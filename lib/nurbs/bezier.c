#include "nurbs/bezier.h"

#include "base/roots.h"
#include "base/sort.h"
#include "base/vec.h"

#include <string.h>

enum { SAMPLES = 16 };

void bezier_split(int degree, int width, const double *control, double t, double *before, double *after) {
    double work[4 * (RM_MAX_DEGREE + 1)];
    const size_t point = (size_t)width * sizeof *work;
    memcpy(work, control, (size_t)(degree + 1) * point);
    for (int level = 0; level <= degree; level++) {
        if (before)
            memcpy(before + level * width, work, point);
        for (int i = 0; i < (degree - level) * width; i++)
            work[i] = (1 - t) * work[i] + t * work[i + width];
    }
    if (after)
        memcpy(after, work, (size_t)(degree + 1) * point);
}

void bezier_point(int degree, int width, const double *control, double t, double *x) {
    double after[4 * (RM_MAX_DEGREE + 1)];
    bezier_split(degree, width, control, t, NULL, after);
    for (int k = 0; k < width - 1; k++)
        x[k] = after[k] / after[width - 1];
}

bezier_t bezier_line(const double from[2], const double to[2]) {
    return (bezier_t){1, {{from[0], from[1], 1}, {to[0], to[1], 1}}};
}

/* Newton's form, multiplied out in Bernstein polynomials. */
bezier_t bezier_through(int degree, const double *t, const double (*points)[2]) {
    bezier_t arc = {.degree = degree};
    for (int d = 0; d < 2; d++) {
        double differences[RM_MAX_DEGREE + 1] = {0};
        for (int i = 0; i <= degree; i++)
            differences[i] = points[i][d];
        for (int level = 1; level <= degree; level++)
            for (int i = degree; i >= level; i--)
                differences[i] = (differences[i] - differences[i - 1]) / (t[i] - t[i - level]);
        arc.control[0][d] = differences[degree];
        for (int n = 1; n <= degree; n++)
            for (int i = n; i >= 0; i--) {
                const double node = t[degree - n], earlier = i > 0 ? arc.control[i - 1][d] : 0;
                arc.control[i][d] =
                    differences[degree - n] + (i * (1 - node) * earlier - (n - i) * node * arc.control[i][d]) / n;
            }
        arc.control[0][d] = points[0][d];
        arc.control[degree][d] = points[degree][d];
    }
    for (int i = 0; i <= degree; i++)
        arc.control[i][2] = 1;
    return arc;
}

void bezier_standardise(bezier_t *arc) {
    const double first = arc->control[0][2], last = arc->control[arc->degree][2];
    for (int i = 0; i <= arc->degree; i++) {
        const double scale = i == arc->degree ? last : first * pow(last / first, (double)i / arc->degree);
        for (int c = 0; c < 3; c++)
            arc->control[i][c] /= scale;
    }
}

void bezier_eval(const bezier_t *arc, double t, double param[2]) {
    bezier_point(arc->degree, 3, (const double *)arc->control, t, param);
}

void loop_reverse(trim_loop_t *loop) {
    reverse_items(loop->arcs.items, loop->arcs.count, sizeof(bezier_t));
    for (int k = 0; k < loop->arcs.count; k++)
        reverse_items(loop->arcs.items[k].control, loop->arcs.items[k].degree + 1, sizeof(double[3]));
}

rect_t loop_rect(const trim_loop_t *loop, bool controls) {
    box_t box = box_empty();
    for (int k = 0; k < loop->arcs.count; k++) {
        const bezier_t *arc = &loop->arcs.items[k];
        const bool sampled = !controls && arc->degree > 1;
        for (int i = 0; i <= (sampled ? SAMPLES : arc->degree); i++) {
            double x[3] = {0};
            if (sampled)
                bezier_eval(arc, (double)i / SAMPLES, x);
            else
                vec_scale(1 / arc->control[i][2], arc->control[i], x);
            box_include(&box, x);
        }
    }
    return (rect_t){{{box.low[0], box.high[0]}, {box.low[1], box.high[1]}}};
}

double loop_area(const trim_loop_t *loop) {
    double area = 0;
    for (int k = 0; k < loop->arcs.count; k++) {
        const bezier_t *arc = &loop->arcs.items[k];
        const double *origin = bezier_start(loop->arcs.items);
        const int steps = arc->degree == 1 ? 1 : SAMPLES;
        double from[2] = {bezier_start(arc)[0], bezier_start(arc)[1]}, to[2];
        for (int i = 1; i <= steps; i++) {
            bezier_eval(arc, (double)i / steps, to);
            area += ((from[0] + to[0]) / 2 - origin[0]) * (to[1] - from[1]);
            memcpy(from, to, sizeof from);
        }
    }
    return area;
}

void bezier_slope(const bezier_t *arc, double t, double param[2], double slope[2]) {
    double after[RM_MAX_DEGREE + 1][3], ends[2][3];
    for (int end = 0; end < 2; end++) {
        bezier_split(arc->degree - 1, 3, arc->control[end], t, NULL, (double *)after);
        vec_copy(after[0], ends[end]);
    }
    const double weight = (1 - t) * ends[0][2] + t * ends[1][2];
    for (int d = 0; d < 2; d++) {
        param[d] = ((1 - t) * ends[0][d] + t * ends[1][d]) / weight;
        slope[d] = arc->degree * (ends[1][d] - ends[0][d] - param[d] * (ends[1][2] - ends[0][2])) / weight;
    }
}

static double offset_at(const bezier_t *arc, double t, int d, double level) {
    double param[2];
    bezier_eval(arc, t, param);
    return param[d] - level;
}

double bezier_reach(const bezier_t *arc, const double t[2], int d, double level) {
    const double first = offset_at(arc, t[0], d, level), last = offset_at(arc, t[1], d, level);
    if ((first > 0) == (last > 0))
        return t[fabs(last) < fabs(first)];
    bracket_t bracket = bracket_open(t[0], first, t[1], last);
    while (bracket_narrow(&bracket, offset_at(arc, bracket.next, d, level)))
        continue;
    return bracket.next;
}

bezier_t bezier_part(const bezier_t *arc, const double t[2]) {
    bezier_t part = *arc;
    double *control = (double *)part.control;
    if (t[1] != 1)
        bezier_split(part.degree, 3, control, t[1], control, NULL);
    if (t[0] != 0)
        bezier_split(part.degree, 3, control, t[0] / t[1], NULL, control);
    bezier_standardise(&part);
    return part;
}
