#include "io/iges/faces.h"

#include "io/iges/curves.h"
#include "io/iges/surfaces.h"

typedef struct {
    pool_t *pool;
    iges_t *iges;
    entity_t *surface;
    sense_t sense;
    boundaries_t boundaries;
    int points;
    int empty_loops;
} outline_t;

/* Appends the curve that parameter `index` points at. */
static rm_status_t add_curve(outline_t *outline, entity_t *owner, int index, const affine_t *placement,
                             bool reversed, chain_t *chain) {
    chain_t part;
    TRY(iges_curve(outline->pool, outline->iges, owner, index, placement, &part));
    outline->points += part.points;
    CHECK_ENTITY(owner, outline->points <= MAX_CURVE_POINTS, RM_ERROR_FILE,
                 "the face's curves pass the limit of %d control points", MAX_CURVE_POINTS);
    if (reversed)
        chain_reverse(&part);
    return chain_append(outline->pool, chain, &part);
}

/* A curve on a surface (142). A curve in space that is not read does no harm if the other one is there. */
static rm_status_t read_curve_on_surface(outline_t *outline, entity_t *entity, boundary_t *boundary) {
    affine_t placement;
    TRY(entity_need(outline->iges, entity, 4));
    TRY(entity_placement(outline->iges, entity, NULL, &placement));
    const bool in_plane = entity->values[3] != 0, in_space = entity->values[4] != 0;
    boundary->prefers_space = entity_optional(entity, 5) == 2;
    if (in_plane)
        TRY(add_curve(outline, entity, 3, NULL, false, &boundary->in_plane));
    const rm_status_t status =
        in_space ? add_curve(outline, entity, 4, &placement, false, &boundary->in_space) : RM_OK;
    return status == RM_ERROR_UNSUPPORTED && in_plane ? RM_OK : status;
}

/* A boundary (141): for each edge a curve in space, its sense, and curves in the parameter plane. */
static rm_status_t read_boundary(outline_t *outline, entity_t *entity, boundary_t *boundary) {
    affine_t placement;
    int edges;
    bool complete = true;
    TRY(entity_count(outline->iges, entity, 4, &edges));
    TRY(entity_placement(outline->iges, entity, NULL, &placement));
    boundary->prefers_space = entity->values[2] == 1;
    for (int edge = 0, at = 5, count; edge < edges; edge++, at += 3 + count) {
        TRY(entity_count(outline->iges, entity, at + 2, &count));
        TRY(add_curve(outline, entity, at, &placement, entity->values[at + 1] == 2, &boundary->in_space));
        for (int k = 0; k < count; k++)
            TRY(add_curve(outline, entity, at + 3 + k, NULL, false, &boundary->in_plane));
        complete &= count > 0;
    }
    if (!complete)
        boundary->in_plane = (chain_t){0};
    return RM_OK;
}

/* The loop's parameters from `at` name an edge list (504), an edge in it, and whether the loop follows it. */
static rm_status_t add_edge(outline_t *outline, entity_t *loop, int at, chain_t *chain) {
    entity_t *list;
    affine_t placement;
    int edges;
    TRY(entity_follow(outline->iges, loop, at, 504, &list));
    TRY(entity_count(outline->iges, list, 1, &edges));
    CHECK_ENTITY(loop, is_whole(loop->values[at + 1], 1, edges), RM_ERROR_FILE, "it names edge %g of the %d in D%d",
                 loop->values[at + 1], edges, list->number);
    TRY(entity_placement(outline->iges, loop, NULL, &placement));
    TRY(entity_placement(outline->iges, list, &placement, &placement));
    return add_curve(outline, list, 5 * (int)loop->values[at + 1] - 3, &placement, loop->values[at + 2] == 0,
                     chain);
}

/* A loop (508). In place of an edge it may name a vertex, at a pole. */
static rm_status_t read_loop(outline_t *outline, entity_t *entity, boundary_t *boundary) {
    int edges;
    bool complete = true;
    TRY(entity_count(outline->iges, entity, 1, &edges));
    for (int edge = 0, at = 2, count; edge < edges; edge++, at += 5 + 2 * count) {
        TRY(entity_count(outline->iges, entity, at + 4, &count));
        const bool vertex = entity->values[at] == 1;
        if (!vertex)
            TRY(add_edge(outline, entity, at + 1, &boundary->in_space));
        for (int k = 0; k < count; k++)
            TRY(add_curve(outline, entity, at + 6 + 2 * k, NULL, false, &boundary->in_plane));
        complete &= vertex || count > 0;
    }
    if (!complete || boundary->in_space.segments.count == 0)
        boundary->in_plane = (chain_t){0};
    return RM_OK;
}

/* The boundary of `type` that parameter `index` points at. */
static rm_status_t add_boundary(outline_t *outline, entity_t *face, int index, int type, role_t role) {
    entity_t *entity;
    boundary_t boundary = {.role = role, .oriented = type != 142};
    TRY(entity_follow(outline->iges, face, index, type, &entity));
    TRY((type == 142   ? read_curve_on_surface
         : type == 141 ? read_boundary
                       : read_loop)(outline, entity, &boundary));
    if (outline->sense.loops_reversed) {
        chain_reverse(&boundary.in_plane);
        chain_reverse(&boundary.in_space);
    }
    if (boundary.in_plane.segments.count + boundary.in_space.segments.count > 0) {
        PUSH(outline->pool, outline->boundaries, boundary);
        return RM_OK;
    }
    /* A loop of one vertex cuts nothing. Nor does the empty one that OpenCASCADE writes for an edge in a face. */
    const bool is_vertex = type == ENTITY_LOOP && entity->values[1] > 0;
    CHECK_ENTITY(entity, is_vertex || role != ROLE_OUTER, RM_ERROR_FILE,
                 "it is an outer boundary, but has no curves");
    outline->empty_loops += !is_vertex;
    return RM_OK;
}

static rm_status_t read_trimmed(outline_t *outline, entity_t *face) {
    int holes;
    TRY(entity_follow(outline->iges, face, 1, 0, &outline->surface));
    TRY(entity_count(outline->iges, face, 3, &holes));
    if (entity_optional(face, 4) != 0) /* else the surface's own rim bounds it, whatever the flag before says */
        TRY(add_boundary(outline, face, 4, 142, ROLE_OUTER));
    for (int k = 0; k < holes; k++)
        TRY(add_boundary(outline, face, 5 + k, 142, ROLE_HOLE));
    return RM_OK;
}

/* A bounded surface (143), or the face of a solid (510), whose flag may make its first loop the outer one. */
static rm_status_t read_bounded(outline_t *outline, entity_t *face) {
    const bool solid = face->type == 510;
    int count;
    TRY(entity_follow(outline->iges, face, solid ? 1 : 2, 0, &outline->surface));
    TRY(entity_count(outline->iges, face, solid ? 2 : 3, &count));
    for (int k = 0; k < count; k++) {
        const bool outer = solid && k == 0 && entity_optional(face, 3) == 1;
        TRY(add_boundary(outline, face, 4 + k, solid ? 508 : 141, outer ? ROLE_OUTER : ROLE_UNKNOWN));
    }
    CHECK_ENTITY(face, outline->boundaries.count > 0 || outline->empty_loops == 0, RM_ERROR_FILE,
                 "its boundaries have no curves");
    /* On a sphere any loop may be called the outer one, and only its direction tells on which side the face is. */
    if (outline->sense.loops_confirmed && outline->boundaries.count > 0)
        outline->boundaries.items[0].role = ROLE_UNKNOWN;
    return RM_OK;
}

static rm_status_t add_plane_curve(outline_t *outline, entity_t *plane, role_t role) {
    affine_t placement;
    boundary_t boundary = {.role = role};
    TRY(entity_placement(outline->iges, plane, NULL, &placement));
    TRY(add_curve(outline, plane, 5, &placement, false, &boundary.in_space));
    PUSH(outline->pool, outline->boundaries, boundary);
    return RM_OK;
}

static rm_status_t read_holed_plane(outline_t *outline, entity_t *parent) {
    int holes;
    TRY(entity_count(outline->iges, parent, 2, &holes));
    TRY(entity_follow(outline->iges, parent, 3, 108, &outline->surface));
    TRY(add_plane_curve(outline, outline->surface, ROLE_OUTER));
    for (int k = 0; k < holes; k++) {
        entity_t *hole;
        TRY(entity_follow(outline->iges, parent, 4 + k, 108, &hole));
        TRY(add_plane_curve(outline, hole, ROLE_HOLE));
    }
    return RM_OK;
}

/* A bounded plane's own curve is its rim. */
static rm_status_t add_own_rim(outline_t *outline) {
    if (outline->surface->type != 108 || outline->surface->form == 0)
        return RM_OK;
    for (int k = 0; k < outline->boundaries.count; k++)
        if (outline->boundaries.items[k].role != ROLE_HOLE)
            return RM_OK;
    CHECK_ENTITY(outline->surface, outline->surface->form == 1, RM_ERROR_UNSUPPORTED,
                 "it is a hole, but no entity 402 of form 9 says in which plane");
    return add_plane_curve(outline, outline->surface, ROLE_OUTER);
}

rm_status_t iges_add_face(iges_t *iges, entity_t *entity, const affine_t *outer) {
    SCRATCH(scratch);
    outline_t outline = {.pool = &scratch, .iges = iges, .surface = entity, .sense = entity->sense};
    if (entity->type == 144)
        TRY(read_trimmed(&outline, entity));
    else if (entity->type == 143 || entity->type == 510)
        TRY(read_bounded(&outline, entity));
    else if (entity->type == 402)
        TRY(read_holed_plane(&outline, entity));
    TRY(add_own_rim(&outline));
    sheet_t sheet;
    TRY(iges_surface(&scratch, iges, outline.surface, &outline.boundaries, &sheet));
    trimmed_t trimmed;
    TRY_ENTITY(entity, trim_sheet(&scratch, iges->reading, &sheet, &outline.boundaries, &trimmed));
    affine_t placement = outer ? *outer : affine_identity();
    if (outline.surface != entity)
        TRY(entity_placement(iges, entity, outer, &placement));
    nurbs_data_t data;
    TRY(spline_data(&scratch, &trimmed.surface, &placement, &data));
    /* A mirror turns dx/dr x dx/ds, but the normals of a solid's image still point out of it. */
    const bool flipped = entity->sense.flipped != (entity->sense.in_shell && affine_mirrors(&placement));
    TRY_ENTITY(entity, reading_add_face(iges->reading, &data, &trimmed.loops, flipped, entity_label(entity).text));
    return RM_OK;
}
