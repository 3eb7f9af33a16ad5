#include "cad/seams.h"

/* Control point i along one side. */
static int side_index(const surface_t *surface, int d, int end, int i) {
    const int stride[2] = {1, surface->basis[0].size};
    return end * (surface->basis[d].size - 1) * stride[d] + i * stride[1 - d];
}

static double net_distance(const surface_t *surface, int a, int b) {
    double x[3], y[3];
    surface_control_point(surface, a, x);
    surface_control_point(surface, b, y);
    return distance(x, y);
}

tracer_t tracer_create(pool_t *pool, reader_t *reading, const sheet_t *sheet) {
    const surface_t *surface = &sheet->surface;
    const box_t box = surface_box(surface);
    tracer_t tracer = {
        pool, reading, sheet, .size = box_size(&box), .closed = {true, true}, .pole = {{true, true}, {true, true}}};
    for (int side = 0; side < 4; side++) {
        const int d = side / 2, end = side % 2;
        tracer.domain.range[d][end] = surface->basis[d].breaks[end * surface->basis[d].spans];
        for (int i = 0; i < surface->basis[1 - d].size; i++) {
            const int here = side_index(surface, d, end, i), opposite = side_index(surface, d, 1 - end, i);
            tracer.pole[d][end] &=
                net_distance(surface, here, side_index(surface, d, end, 0)) <= 1e-6 * tracer.size;
            tracer.closed[d] &= net_distance(surface, here, opposite) <= 1e-6 * tracer.size &&
                                fabs(surface->net[here][3] / surface->net[opposite][3] - 1) <= 1e-6;
        }
    }
    return tracer;
}

int tracer_pole_at(const tracer_t *tracer, const double param[2]) {
    for (int side = 0; side < 4; side++) {
        const int d = side / 2, end = side % 2;
        if (tracer->pole[d][end] &&
            fabs(param[d] - tracer->domain.range[d][end]) <= 1e-5 * rect_width(&tracer->domain, d))
            return side;
    }
    return -1;
}

double tracer_shift(const tracer_t *tracer, int d, double value, double near) {
    const double period = rect_width(&tracer->domain, d);
    return tracer->closed[d] ? period * round((near - value) / period) : 0;
}

void tracer_pole_point(const tracer_t *tracer, int side, double x[3]) {
    surface_control_point(&tracer->sheet->surface, side_index(&tracer->sheet->surface, side / 2, side % 2, 0), x);
}

static void image_of(const tracer_t *tracer, const bezier_t *arc, double t, double x[3]) {
    double param[2];
    partials_t at;
    bezier_eval(arc, t, param);
    for (int d = 0; d < 2; d++) {
        const double *range = tracer->domain.range[d];
        param[d] = clamp(param[d] + tracer_shift(tracer, d, param[d], lerp(range, 0.5)), range[0], range[1]);
    }
    const location_t location = surface_location(&tracer->sheet->surface, param);
    surface_eval(&tracer->sheet->surface, &location, 0, &at);
    vec_copy(at.d[D_0], x);
}

static double distance_to_chord(const double from[3], const double to[3], const double x[3]) {
    double along[3], offset[3];
    vec_sub(to, from, along);
    vec_sub(x, from, offset);
    const double length = normalise(along);
    vec_add(-clamp(dot(offset, along), 0, length), along, offset);
    return norm(offset);
}

rm_status_t check_follows(tracer_t *tracer, const trim_loop_t *loop, const chain_t *chain) {
    enum { PROBES = 8, CHORDS = 32 };
    double probes[PROBES][3], gaps[PROBES];
    for (int i = 0; i < PROBES; i++) {
        const double place = (i + 0.4) / PROBES * chain->segments.count;
        const curve_t *curve = &chain->segments.items[(int)place].curve;
        const double t = basis_start(curve->basis) + fmod(place, 1) * basis_range(curve->basis);
        const location_t location = surface_location(curve, (const double[2]){t, 0});
        partials_t at;
        surface_eval(curve, &location, 0, &at);
        vec_copy(at.d[D_0], probes[i]);
        gaps[i] = HUGE_VAL;
    }
    TRY(reading_spend(tracer->reading, (3 + evaluation_work(&tracer->sheet->surface)) * CHORDS * loop->arcs.count));
    double ends[2][3] = {{0}};
    for (int k = 0; k < (CHORDS + 1) * loop->arcs.count; k++) {
        const int step = k % (CHORDS + 1);
        image_of(tracer, &loop->arcs.items[k / (CHORDS + 1)], (double)step / CHORDS, ends[k % 2]);
        for (int i = 0; i < PROBES && step > 0; i++)
            gaps[i] = lesser(gaps[i], distance_to_chord(ends[0], ends[1], probes[i]));
    }
    const box_t box = chain_box(chain);
    for (int i = 0; i < PROBES; i++)
        CHECK(gaps[i] <= 5e-3 * box_size(&box), RM_ERROR_FILE,
              "its boundary in the parameter plane misses that in space by %g at " PLACE, gaps[i], XYZ(probes[i]));
    return RM_OK;
}
