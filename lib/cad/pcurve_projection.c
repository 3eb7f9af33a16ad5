#include "cad/pcurve_projection.h"

#include <string.h>

enum { STEPS = 12, MAX_FIT_DEGREE = 6, MAX_DEPTH = 24 };

/* Parts of the surface's size: the error of a fit, how near a pole is on it, and how far off it a curve may lie. */
static const double FIT = 1e-7, AT_POLE = 1e-4, OFF_SURFACE = 1e-2;

typedef struct {
    double t, param[2];
    double speed[2]; /* how much an error in each parameter counts */
} mesh_point_t;

typedef struct {
    tracer_t *tracer;
    const piece_t *piece;
    bool in_space;
    trim_loop_t *loop;
} path_t;

static void piece_point(const piece_t *piece, double t, double x[3]) {
    bezier_point(piece, t, x);
}

static double piece_work(const piece_t *piece) {
    return 1 + piece->degree * piece->degree / 20.0;
}

/* The side whose pole is at x, or -1. */
static int pole_near(const tracer_t *tracer, const double x[3]) {
    for (int side = 0; side < 4; side++) {
        double pole[3];
        tracer_pole_point(tracer, side, pole);
        if (tracer->pole[side / 2][side % 2] && distance(x, pole) <= AT_POLE * tracer->size)
            return side;
    }
    return -1;
}

static rm_status_t check_on_surface(const tracer_t *tracer, const double x[3], double gap) {
    CHECK(gap <= OFF_SURFACE * tracer->size, RM_ERROR_FILE, "its boundary lies %g off its surface at " PLACE, gap,
          XYZ(x));
    return RM_OK;
}

static rm_status_t project_point(tracer_t *tracer, const double x[3], mesh_point_t *sample) {
    const surface_t *surface = &tracer->sheet->surface;
    TRY(reading_spend(tracer->reading, (40 + tracer->locator.count / 50.0) * evaluation_work(surface)));
    const projection_t hit = locator_nearest(&tracer->locator, x);
    TRY(check_on_surface(tracer, x, hit.distance));
    partials_t at;
    surface_eval(surface, &hit.location, 1, &at);
    for (int d = 0; d < 2; d++) {
        sample->param[d] = hit.location.param[d];
        sample->speed[d] = norm(at.d[D_R + d]) / tracer->size;
    }
    return RM_OK;
}

static rm_status_t take_sample(const path_t *path, double t, const mesh_point_t *near, mesh_point_t *sample);

/* At a pole one parameter is free. It takes its limit along the curve. */
static rm_status_t sample_pole(const path_t *path, int side, mesh_point_t *sample) {
    const int d = side / 2;
    const double step = sample->t == 0 ? 1e-2 : -1e-2;
    mesh_point_t inner[4];
    for (int k = 0; k < 4; k++)
        TRY(take_sample(path, sample->t + (k + 1) * step, k ? &inner[k - 1] : NULL, &inner[k]));
    sample->param[d] = path->tracer->domain.range[d][side % 2];
    sample->param[1 - d] =
        4 * (inner[0].param[1 - d] + inner[2].param[1 - d]) - 6 * inner[1].param[1 - d] - inner[3].param[1 - d];
    sample->speed[d] = inner[0].speed[d];
    sample->speed[1 - d] = 0;
    return RM_OK;
}

/* On the same side of any seam as `near`, if that is given. */
static rm_status_t take_sample(const path_t *path, double t, const mesh_point_t *near, mesh_point_t *sample) {
    tracer_t *tracer = path->tracer;
    double x[3];
    TRY(reading_spend(tracer->reading, 4 * piece_work(path->piece)));
    piece_point(path->piece, t, x);
    sample->t = t;
    if (path->in_space) {
        const int side = t == 0 || t == 1 ? pole_near(tracer, x) : -1;
        TRY(side < 0 ? project_point(tracer, x, sample) : sample_pole(path, side, sample));
        for (int d = 0; d < 2 && near; d++)
            sample->param[d] += tracer_shift(tracer, d, sample->param[d], near->param[d]);
        return RM_OK;
    }
    for (int d = 0; d < 2; d++) {
        const double shift = tracer_shift(tracer, d, x[d], lerp(tracer->domain.range[d], 0.5));
        sample->param[d] = warp_apply(&tracer->sheet->warp[d], x[d] + shift) - shift;
        sample->speed[d] = 1 / rect_width(&tracer->domain, d);
    }
    return RM_OK;
}

static double error_at(const mesh_point_t *sample, const double param[2]) {
    return hypot(sample->speed[0] * (sample->param[0] - param[0]),
                 sample->speed[1] * (sample->param[1] - param[1]));
}

/* At whatever speed they run along it. */
static bool lie_on_chord(const mesh_point_t samples[STEPS + 1]) {
    const double *from = samples[0].param, *to = samples[STEPS].param;
    for (const mesh_point_t *sample = samples + 1; sample < samples + STEPS; sample++) {
        double along = 0, length = 0;
        for (int d = 0; d < 2; d++) {
            const double scaled = sample->speed[d] * sample->speed[d] * (to[d] - from[d]);
            along += scaled * (sample->param[d] - from[d]);
            length += scaled * (to[d] - from[d]);
        }
        along = length > 0 ? clamp(along / length, 0, 1) : 0;
        if (error_at(sample, (const double[2]){from[0] + along * (to[0] - from[0]),
                                               from[1] + along * (to[1] - from[1])}) > FIT)
            return false;
    }
    return true;
}

/* Chebyshev's points, so that every second, third or fourth of them suits an interpolation too. */
static double node(int i) {
    return i == STEPS ? 1 : (1 - cos(M_PI * i / STEPS)) / 2;
}

static bool interpolates(const mesh_point_t samples[STEPS + 1], int degree, bezier_t *arc) {
    double t[MAX_FIT_DEGREE + 1], points[MAX_FIT_DEGREE + 1][2];
    for (int i = 0; i <= degree; i++) {
        t[i] = node(i * STEPS / degree);
        memcpy(points[i], samples[i * STEPS / degree].param, sizeof *points);
    }
    *arc = bezier_through(degree, t, (const double(*)[2])points);
    for (int i = 1; i < STEPS; i++) {
        double param[2];
        bezier_eval(arc, node(i), param);
        if (error_at(&samples[i], param) > FIT)
            return false;
    }
    return true;
}

/* Whether a knot line passes clearly between two samples. */
static bool knot_between(const tracer_t *tracer, const mesh_point_t pair[2], int d, double *level) {
    const basis_t *basis = &tracer->sheet->surface.basis[d];
    const double middle = (pair[0].param[d] + pair[1].param[d]) / 2;
    const double shift = tracer_shift(tracer, d, middle, lerp(tracer->domain.range[d], 0.5));
    *level = basis->breaks[basis_nearest_break(basis, middle + shift)] - shift;
    return fabs(*level - middle) < fabs(pair[1].param[d] - middle) - 1e-6 * basis_range(basis);
}

/* The curve is less smooth on a knot line, so that is the place to split it. Failing one, the middle is. */
static rm_status_t choose_split(const path_t *path, const mesh_point_t samples[STEPS + 1], double *t) {
    *t = samples[STEPS / 2].t;
    for (int k = 0; k < 2 * STEPS; k++) {
        const int d = k % 2, from_middle = k / 4;
        const mesh_point_t *pair = samples + STEPS / 2 + (k / 2 % 2 ? from_middle : -1 - from_middle);
        double level, ends[2] = {pair[0].t, pair[1].t};
        if (!knot_between(path->tracer, pair, d, &level))
            continue;
        for (int step = 0; step < 24; step++) {
            mesh_point_t middle;
            TRY(take_sample(path, *t = lerp(ends, 0.5), pair, &middle));
            ends[(middle.param[d] > level) != (pair[0].param[d] > level)] = *t;
        }
        break;
    }
    return RM_OK;
}

/* Adds arcs from `*at` to the parameter `to`, and moves `*at` there. */
static rm_status_t fit(const path_t *path, mesh_point_t *at, double to, int depth) {
    mesh_point_t samples[STEPS + 1] = {*at};
    for (int i = 1; i <= STEPS; i++)
        TRY(take_sample(path, lerp((const double[2]){at->t, to}, node(i)), &samples[i - 1], &samples[i]));
    bezier_t arc = bezier_line(samples[0].param, samples[STEPS].param);
    bool fits = depth == MAX_DEPTH || lie_on_chord(samples);
    for (int degree = 2; degree <= MAX_FIT_DEGREE && !fits; degree++)
        fits = STEPS % degree == 0 && interpolates(samples, degree, &arc);
    if (fits) {
        *at = samples[STEPS];
        return loop_push(path->tracer->pool, path->loop, &arc);
    }
    double split;
    TRY(choose_split(path, samples, &split));
    TRY(fit(path, at, split, depth + 1));
    return fit(path, at, to, depth + 1);
}

static rm_status_t fit_piece(const path_t *path) {
    mesh_point_t start;
    TRY(take_sample(path, 0, NULL, &start));
    return fit(path, &start, 1, 0);
}

/* The piece's x and y. */
static rm_status_t push_flat(tracer_t *tracer, const piece_t *piece, trim_loop_t *loop) {
    bezier_t arc = *piece;
    for (int i = 0; i <= arc.degree; i++)
        arc.points[i][2] = 0;
    bezier_standardise(&arc);
    return loop_push(tracer->pool, loop, &arc);
}

rm_status_t trace_in_plane(tracer_t *tracer, const chain_t *chain, trim_loop_t *loop) {
    SCRATCH(scratch);
    pieces_t pieces;
    TRY(chain_pieces(&scratch, chain, &pieces));
    const bool warped = tracer->sheet->warp[0].count + tracer->sheet->warp[1].count > 0;
    for (int k = 0; k < pieces.count; k++)
        TRY(warped ? fit_piece(&(path_t){tracer, &pieces.items[k], false, loop})
                   : push_flat(tracer, &pieces.items[k], loop));
    return RM_OK;
}

/* If the surface is a parallelogram, the affine map from space to its parameters and the height above it. */
static bool find_inverse(const tracer_t *tracer, affine_t *inverse) {
    const surface_t *surface = &tracer->sheet->surface;
    if (surface_points(surface) != 4)
        return false;
    partials_t at;
    const location_t corner = {.span = {0, 0}, .param = {tracer->domain.range[0][0], tracer->domain.range[1][0]}};
    surface_eval(surface, &corner, 2, &at);
    const double jacobian = partials_normal(&at, inverse->row[2]);
    bool flat =
        jacobian > 0 &&
        norm(at.d[D_RS]) * rect_width(&tracer->domain, 0) * rect_width(&tracer->domain, 1) <= 1e-8 * tracer->size;
    for (int i = 1; i < 4; i++)
        flat &= fabs(surface->net[i][3] / surface->net[0][3] - 1) <= 1e-12;
    cross(at.d[D_S], inverse->row[2], inverse->row[0]);
    cross(inverse->row[2], at.d[D_R], inverse->row[1]);
    for (int k = 0; k < 3 && flat; k++) {
        vec_scale(k < 2 ? 1 / jacobian : 1, inverse->row[k], inverse->row[k]);
        inverse->row[k][3] = (k < 2 ? corner.param[k] : 0) - dot(inverse->row[k], at.d[D_0]);
    }
    return flat;
}

static rm_status_t map_piece(tracer_t *tracer, const affine_t *inverse, piece_t *piece, trim_loop_t *loop) {
    for (int k = 0; k < 2; k++) {
        double x[3];
        piece_point(piece, k / 2.0, x);
        TRY(check_on_surface(tracer, x, fabs(dot(inverse->row[2], x) + inverse->row[2][3])));
    }
    for (int i = 0; i <= piece->degree; i++)
        affine_apply(inverse, piece->points[i][3], piece->points[i]);
    return push_flat(tracer, piece, loop);
}

static double distance_at(const piece_t *piece, double t, const double to[3]) {
    double x[3];
    piece_point(piece, t, x);
    return distance(x, to);
}

/* Where the piece passes through the pole of a side between its ends, or 0. */
static double pole_passage(const tracer_t *tracer, const piece_t *piece, int side) {
    double pole[3], t = 0.5;
    tracer_pole_point(tracer, side, pole);
    for (int level = 2; level < 40; level++) {
        const double step = ldexp(1, -level), centre = t;
        for (int k = -2; k <= 2; k++)
            if (distance_at(piece, clamp(centre + k * step, 0, 1), pole) < distance_at(piece, t, pole))
                t = clamp(centre + k * step, 0, 1);
    }
    const double near = AT_POLE * tracer->size;
    return distance_at(piece, t, pole) <= near &&
                   lesser(distance_at(piece, 0, pole), distance_at(piece, 1, pole)) > near
               ? t
               : 0;
}

/* Splits it at the poles of the sides from `side` on. */
static rm_status_t project_piece(tracer_t *tracer, const piece_t *piece, int side, trim_loop_t *loop) {
    for (; side < 4; side++) {
        if (!tracer->pole[side / 2][side % 2])
            continue;
        TRY(reading_spend(tracer->reading, 200 * piece_work(piece)));
        const double t = pole_passage(tracer, piece, side);
        if (t > 0) {
            piece_t parts[2] = {*piece, *piece};
            bezier_split(piece, t, &parts[0], &parts[1]);
            TRY(project_piece(tracer, &parts[0], side + 1, loop));
            return project_piece(tracer, &parts[1], side + 1, loop);
        }
    }
    bool at_pole = true;
    for (int k = 0; k < 3; k++) {
        double x[3];
        piece_point(piece, k / 2.0, x);
        at_pole &= pole_near(tracer, x) >= 0;
    }
    return at_pole ? RM_OK : fit_piece(&(path_t){tracer, piece, true, loop});
}

static rm_status_t need_locator(tracer_t *tracer) {
    const surface_t *surface = &tracer->sheet->surface;
    if (tracer->locator.count > 0)
        return RM_OK;
    double cells = 1;
    for (int d = 0; d < 2; d++)
        cells *= greater(6, surface->basis[d].spans * (1 + surface->basis[d].degree / 2.0));
    CHECK(cells <= 1 << 20, RM_ERROR_FILE,
          "its surface is too fine to project a boundary onto; export the curves in its parameter plane too");
    TRY(reading_spend(tracer->reading, 20 * cells * evaluation_work(surface)));
    return locator_create(tracer->pool, 1, &surface, NULL, &tracer->locator);
}

rm_status_t trace_in_space(tracer_t *tracer, const chain_t *chain, trim_loop_t *loop) {
    SCRATCH(scratch);
    pieces_t pieces;
    affine_t inverse;
    TRY(chain_pieces(&scratch, chain, &pieces));
    const bool flat = find_inverse(tracer, &inverse);
    if (!flat)
        TRY(need_locator(tracer));
    for (int k = 0; k < pieces.count; k++)
        TRY(flat ? map_piece(tracer, &inverse, &pieces.items[k], loop)
                 : project_piece(tracer, &pieces.items[k], 0, loop));
    return RM_OK;
}
