/* The box and the speed of a boundary curve. */
#include "topology/pairing.h"

/* What points along a curve tell, at even steps within each of its polynomial pieces. */
typedef struct {
    box_t box;
    double fastest; /* the greatest length per unit of the parameter between two of them */
    double longest_step;
} curve_walk_t;

static void walk_piece(const surface_t *surface, const patch_curve_t *curve, const double piece[2], int steps,
                       curve_walk_t *walk) {
    double from[3];
    line_point(surface, curve, piece[0], from);
    box_include(&walk->box, from);
    for (int i = 1; i <= steps; i++) {
        double to[3];
        line_point(surface, curve, lerp(piece, (double)i / steps), to);
        box_include(&walk->box, to);
        const double step = distance(from, to);
        walk->longest_step = greater(walk->longest_step, step);
        walk->fastest = greater(walk->fastest, step * steps / (piece[1] - piece[0]));
        vec_copy(to, from);
    }
}

static curve_walk_t walk_curve(const surface_t *surface, const patch_curve_t *curve) {
    /* A trim edge of few pieces may still wind over many knot spans of its surface. */
    enum { STEPS_ON_PIECE = 4, STEPS_ON_TRIM_EDGE = 32 };
    curve_walk_t walk = {.box = box_empty()};
    if (curve->kind == CURVE_PARAMETER_LINE) {
        const basis_t *basis = &surface->basis[curve->along];
        for (int span = 0; span < basis->spans; span++)
            walk_piece(surface, curve, basis->breaks + span, STEPS_ON_PIECE, &walk);
        return walk;
    }
    const trim_edge_t *edge = curve_trim_edge(curve);
    const int steps = max_int(STEPS_ON_PIECE, STEPS_ON_TRIM_EDGE / (edge->end_piece - edge->first_piece));
    for (int piece = edge->first_piece; piece < edge->end_piece; piece++)
        walk_piece(surface, curve, curve_trim_piece(curve, piece)->range, steps, &walk);
    return walk;
}

/* A curve strays from the ends of a step by half its length at most. */
static box_t trim_edge_box(const surface_t *surface, const patch_curve_t *edge) {
    curve_walk_t walk = walk_curve(surface, edge);
    for (int k = 0; k < 3; k++) {
        walk.box.low[k] -= walk.longest_step / 2;
        walk.box.high[k] += walk.longest_step / 2;
    }
    return walk.box;
}

/* A side lies in the convex hull of its row of control points. */
static box_t side_box(const surface_t *surface, const patch_curve_t *side) {
    const int stride[2] = {1, surface->basis[0].size};
    const int across = 1 - side->along;
    const int first = side->inward > 0 ? 0 : (surface->basis[across].size - 1) * stride[across];
    box_t box = box_empty();
    for (int i = 0; i < surface->basis[side->along].size; i++) {
        double x[3];
        surface_control_point(surface, first + i * stride[side->along], x);
        box_include(&box, x);
    }
    return box;
}

box_t boundary_curve_box(const surface_t *surface, const patch_curve_t *curve) {
    return curve->kind == CURVE_TRIM_EDGE ? trim_edge_box(surface, curve) : side_box(surface, curve);
}

pairing_t start_pairing(pool_t *pool, model_t *model, pairing_lists_t *lists, const patch_curve_t *curve) {
    /* Between the points of a walk the speed may be somewhat higher than it shows. */
    const double spare = 2;
    const patch_t *patch = &model->patches[curve->patch];
    return (pairing_t){.pool = pool,
                       .model = model,
                       .lists = lists,
                       .curve = *curve,
                       .box = boundary_curve_box(&patch->exact, curve),
                       .speed = line_length(patch, curve) / (curve->range[1] - curve->range[0]),
                       .fastest = spare * walk_curve(&patch->exact, curve).fastest};
}
