/* Planes, cylinders, cones, spheres and tori. Each is made about the z axis, and then moved to its frame. */
#include "io/iges/surfaces.h"

typedef struct {
    double origin[3], axes[3][3];
} nodal_frame_t;

static const double ZERO[3] = {0}, Z_AXIS[3] = {0, 0, 1};

/* A point (116) or a direction (123). */
static rm_status_t read_vector(iges_t *iges, entity_t *owner, int index, int type, double x[3]) {
    entity_t *entity;
    affine_t placement;
    TRY(entity_follow(iges, owner, index, type, &entity));
    TRY(entity_need(iges, entity, 3));
    TRY(entity_placement(iges, entity, NULL, &placement));
    vec_copy(entity->values + 1, x);
    affine_apply(&placement, type == 116, x);
    return RM_OK;
}

/* The origin, the axis and, in form 1, the direction from which angles count. */
static rm_status_t read_axes(iges_t *iges, entity_t *entity, nodal_frame_t *frame) {
    static const int reference_at[5] = {3, 4, 5, 4, 5};
    if (entity->type == 108) {
        TRY(entity_need(iges, entity, 4));
        vec_copy(entity->values + 1, frame->axes[2]);
        vec_scale(entity->values[4] / dot(frame->axes[2], frame->axes[2]), frame->axes[2], frame->origin);
        return RM_OK;
    }
    TRY(read_vector(iges, entity, 1, 116, frame->origin));
    if (entity->type != 196 || entity->form == 1)
        TRY(read_vector(iges, entity, entity->type == 196 ? 3 : 2, 123, frame->axes[2]));
    if (entity->form == 1)
        TRY(read_vector(iges, entity, reference_at[(entity->type - 190) / 2], 123, frame->axes[0]));
    return RM_OK;
}

static rm_status_t read_frame(iges_t *iges, entity_t *entity, nodal_frame_t *frame) {
    affine_t placement;
    *frame = (nodal_frame_t){.axes = {[2] = {0, 0, 1}}};
    TRY(read_axes(iges, entity, frame));
    CHECK_ENTITY(entity, normalise(frame->axes[2]) > 0, RM_ERROR_FILE, "its axis or normal has no length");
    project(frame->axes[2], frame->axes[0]);
    if (normalise(frame->axes[0]) > 0)
        cross(frame->axes[2], frame->axes[0], frame->axes[1]);
    else
        complete_triad(frame->axes[2], frame->axes[0], frame->axes[1]);
    TRY(entity_placement(iges, entity, NULL, &placement));
    affine_apply(&placement, 1, frame->origin);
    for (int k = 0; k < 3; k++)
        affine_apply(&placement, 0, frame->axes[k]);
    return RM_OK;
}

/* Turns a plane's axes to the longest straight edge, so that a rectangle needs no trimming. */
static void align_with_edges(const boundaries_t *boundaries, nodal_frame_t *frame) {
    double normal[3], longest[3] = {0};
    cross(frame->axes[0], frame->axes[1], normal);
    normalise(normal);
    const chain_t *chain = &boundaries->items[0].in_space;
    for (int k = 0; k < chain->segments.count; k++) {
        const curve_t *curve = &chain->segments.items[k].curve;
        for (int i = 1; i < curve->basis[0].size && curve->basis[0].degree == 1; i++) {
            double from[3], edge[3];
            surface_control_point(curve, i - 1, from);
            surface_control_point(curve, i, edge);
            vec_sub(edge, from, edge);
            project(normal, edge);
            if (norm(edge) > norm(longest))
                vec_copy(edge, longest);
        }
    }
    if (normalise(longest) > 0) {
        vec_copy(longest, frame->axes[0]);
        cross(normal, longest, frame->axes[1]);
    }
}

/* A range along one axis, which is parameter d, that holds the boundaries with room to spare. */
static void find_reach(const boundaries_t *boundaries, const nodal_frame_t *frame, int axis, int d,
                       double range[2]) {
    range[0] = HUGE_VAL;
    range[1] = -HUGE_VAL;
    for (const boundary_t *boundary = boundaries->items; boundary < boundaries->items + boundaries->count;
         boundary++) {
        const bool in_space = boundary->in_space.segments.count > 0;
        const chain_t *chain = in_space ? &boundary->in_space : &boundary->in_plane;
        for (int k = 0; k < chain->segments.count; k++)
            for (int i = 0; i < chain->segments.items[k].curve.basis[0].size; i++) {
                double x[3], offset[3];
                surface_control_point(&chain->segments.items[k].curve, i, x);
                vec_sub(x, frame->origin, offset);
                const double along =
                    in_space ? dot(offset, frame->axes[axis]) / dot(frame->axes[axis], frame->axes[axis]) : x[d];
                range[0] = lesser(range[0], along);
                range[1] = greater(range[1], along);
            }
    }
    const double room = (range[1] - range[0]) / 10;
    range[0] -= room;
    range[1] += room;
}

static rm_status_t check_reach(const double range[2]) {
    CHECK(range[1] > range[0] && range[1] - range[0] < 1e30, RM_ERROR_FILE,
          "it is unbounded, and its boundaries enclose no part of it");
    return RM_OK;
}

/* Whose parameter runs over `range`. */
static rm_status_t make_line(pool_t *pool, const double from[3], const double to[3], const double range[2],
                             curve_t *line) {
    TRY(check_reach(range));
    TRY(curve_line(pool, from, to, line));
    return curve_rescale(pool, line, &(warp_t){0}, range[0], range[1]);
}

static rm_status_t make_plane(pool_t *pool, const boundaries_t *boundaries, nodal_frame_t *frame, sheet_t *sheet) {
    double r[2], s[2];
    curve_t line;
    if (sheet->parameters == PARAMETERS_UNKNOWN)
        align_with_edges(boundaries, frame);
    find_reach(boundaries, frame, 0, 0, r);
    find_reach(boundaries, frame, 1, 1, s);
    TRY(check_reach(s));
    TRY(make_line(pool, (const double[3]){r[0]}, (const double[3]){r[1]}, r, &line));
    return sweep_extrude(pool, &line, (const double[3]){0, 1, 0}, s, &sheet->surface);
}

/* Its parameter is in degrees. */
static rm_status_t make_circle(pool_t *pool, double from, double to, curve_t *circle, warp_t *warp) {
    TRY(curve_circle(pool, from * M_PI / 180, to * M_PI / 180, circle));
    TRY(warp_add_circle(pool, warp, circle->basis, 0));
    return curve_rescale(pool, circle, warp, from, to);
}

/* A cone runs from its apex, as one boundary may be all it has. */
static rm_status_t straight_profile(pool_t *pool, const entity_t *entity, double range[2], curve_t *profile) {
    const double radius = entity->values[3], angle = entity->type == 194 ? entity->values[4] : 0;
    CHECK(entity->type == 194 ? radius >= 0 && angle > 0 && angle < 90 : radius > 0, RM_ERROR_FILE,
          "a radius of %g and a half-angle of %g degrees make no surface", radius, angle);
    const double slope = tan(angle * M_PI / 180);
    if (entity->type == 194)
        range[0] = -radius / slope;
    return make_line(pool, (const double[3]){entity->type == 194 ? 0 : radius, 0, range[0]},
                     (const double[3]){radius + slope * range[1], 0, range[1]}, range, profile);
}

static rm_status_t round_profile(pool_t *pool, const entity_t *entity, curve_t *profile, warp_t *warp) {
    const bool sphere = entity->type == 196;
    const double radius = entity->values[sphere ? 2 : 4], offset = sphere ? 0 : entity->values[3];
    CHECK(radius > 0 && (sphere || offset > radius), RM_ERROR_FILE,
          "its radius is %g; it must be above 0, and for a torus under the major radius", radius);
    TRY(make_circle(pool, sphere ? -90 : 0, sphere ? 90 : 360, profile, warp));
    spline_transform(profile, &(affine_t){{{radius, 0, 0, offset}, {0}, {0, radius, 0, 0}}});
    return RM_OK;
}

static rm_status_t make_revolved(pool_t *pool, const entity_t *entity, const boundaries_t *boundaries,
                                 const nodal_frame_t *frame, sheet_t *sheet) {
    curve_t profile, circle;
    if (entity->type < 196) {
        double range[2];
        find_reach(boundaries, frame, 2, 1, range);
        TRY(straight_profile(pool, entity, range, &profile));
    } else {
        TRY(round_profile(pool, entity, &profile, &sheet->warp[1]));
    }
    TRY(make_circle(pool, 0, 360, &circle, &sheet->warp[0]));
    return sweep_revolve(pool, &profile, ZERO, Z_AXIS, &circle, 0, &sheet->surface);
}

rm_status_t iges_analytic_surface(pool_t *pool, iges_t *iges, entity_t *entity, const boundaries_t *boundaries,
                                  sheet_t *sheet) {
    const int type = entity->type;
    bool bounded = false;
    for (int k = 0; k < boundaries->count; k++)
        bounded |= boundaries->items[k].role != ROLE_HOLE;
    CHECK_ENTITY(entity, bounded || type >= 196, RM_ERROR_UNSUPPORTED,
                 "it is unbounded, and has no outer boundary");
    nodal_frame_t frame;
    TRY(entity_need(iges, entity, type == 192 ? 3 : type == 194 || type == 198 ? 4 : 2));
    TRY(read_frame(iges, entity, &frame));
    if (type == 108 || type == 198 || entity->form != 1)
        sheet->parameters = PARAMETERS_UNKNOWN;
    TRY_ENTITY(entity, type <= 190 ? make_plane(pool, boundaries, &frame, sheet)
                                   : make_revolved(pool, entity, boundaries, &frame, sheet));
    affine_t placement;
    for (int i = 0; i < 3; i++)
        for (int j = 0; j < 4; j++)
            placement.row[i][j] = j < 3 ? frame.axes[j][i] : frame.origin[i];
    spline_transform(&sheet->surface, &placement);
    return RM_OK;
}
