/* Which entities are faces, and where each stands: the walk through subfigures, solids, shells and groups. */
#include "io/iges/faces.h"
#include "io/iges/shells.h"

#include <string.h>

typedef enum { IGNORED, FACE, CONTAINER, UNSUPPORTED } kind_t;

/* The parameters that point at a container's members. */
typedef struct {
    int first, count, step;
} members_t;

static bool is_group(const entity_t *entity) {
    return entity->type == 402 &&
           (entity->form == 1 || entity->form == 7 || entity->form == 14 || entity->form == 15);
}

/* A subfigure, or a network subfigure. It stands in the model only where an instance puts it. */
static bool is_definition(const entity_t *entity) {
    return entity->type == 308 || entity->type == 320;
}

static bool is_instance(const entity_t *entity) {
    return entity->type == 408 || entity->type == 420;
}

static kind_t kind_of(const entity_t *entity) {
    switch (entity->type) {
    case 108: /* an unbounded plane, like a 190, is a datum or clips a view */
        return entity->form == 0 ? IGNORED : FACE;
    case 114:
    case 118:
    case 120:
    case 122:
    case 128:
    case 140:
    case 143:
    case 144:
    case 192:
    case 194:
    case 196:
    case 198:
    case 510:
        return FACE;
    case 186:
    case 308:
    case 320:
    case 408:
    case 420:
    case 514:
        return CONTAINER;
    case 402:
        return is_group(entity) ? CONTAINER : IGNORED;
    case 180:
    case 184:
    case 412:
    case 414:
    case 416:
    case 430:
        return UNSUPPORTED;
    default: /* the primitive solids */
        return entity->type >= 150 && entity->type <= 168 ? UNSUPPORTED : IGNORED;
    }
}

static rm_status_t list_members(iges_t *iges, entity_t *entity, members_t *members) {
    if (is_instance(entity)) {
        *members = (members_t){1, 1, 1};
        return entity_need(iges, entity, 1);
    }
    const int count_at = is_definition(entity) || entity->type == 186 ? 3 : 1;
    *members = (members_t){count_at + 1, 0, entity->type == 186 || entity->type == 514 ? 2 : 1};
    TRY(entity_count(iges, entity, count_at, &members->count));
    members->count += entity->type == 186;
    return RM_OK;
}

/* A solid names its outer shell first, and its voids after their count. */
static rm_status_t find_member(iges_t *iges, entity_t *entity, const members_t *members, int k, entity_t **member) {
    if (entity->type == 186)
        return entity_follow(iges, entity, k == 0 ? 1 : 2 + 2 * k, 514, member);
    const int type = entity->type == 408 ? 308 : entity->type == 420 ? 320 : entity->type == 514 ? 510 : 0;
    return entity_follow(iges, entity, members->first + k * members->step, type, member);
}

static rm_status_t check_depth(const entity_t *entity, int depth) {
    CHECK_ENTITY(entity, depth < MAX_NESTING, RM_ERROR_FILE, "it is nested deeper than the limit of %d",
                 MAX_NESTING);
    return RM_OK;
}

static rm_status_t mark_members(iges_t *iges, entity_t *entity, int depth) {
    CHECK_ENTITY(entity, !entity->open, RM_ERROR_FILE, "it contains itself, through a cycle of pointers");
    if (kind_of(entity) != CONTAINER || entity->searched)
        return RM_OK;
    members_t members;
    TRY(check_depth(entity, depth));
    TRY(list_members(iges, entity, &members));
    entity->open = entity->searched = true;
    for (int k = 0; k < members.count; k++) {
        entity_t *member;
        TRY(find_member(iges, entity, &members, k, &member));
        member->is_member = true;
        TRY(mark_members(iges, member, depth + 1));
    }
    entity->open = false;
    return RM_OK;
}

/* A parent associativity of planes makes the first a face, and the others its holes. */
static rm_status_t is_holed_plane(iges_t *iges, entity_t *entity, bool *holed) {
    entity_t *parent = NULL;
    if (entity->type == 402 && entity->form == 9)
        TRY(entity_follow(iges, entity, 3, 0, &parent));
    *holed = parent && parent->type == 108;
    return RM_OK;
}

static bool is_trimmed_face(const entity_t *entity) {
    return entity->type == 143 || entity->type == 144 || entity->type == ENTITY_FACE;
}

static rm_status_t mark_surfaces(iges_t *iges, entity_t *entity) {
    int first = entity->type == 143 ? 2 : 1;
    int count = is_trimmed_face(entity);
    bool holed;
    TRY(is_holed_plane(iges, entity, &holed));
    if (holed) {
        TRY(entity_count(iges, entity, 2, &count));
        first = 3;
        count++;
    }
    for (int k = 0; k < count; k++) {
        entity_t *surface;
        TRY(entity_follow(iges, entity, first + k, 0, &surface));
        CHECK_ENTITY(entity, !is_trimmed_face(surface), RM_ERROR_FILE, "its surface, D%d, is itself a trimmed face",
                     surface->number);
        surface->carries_face = kind_of(surface) == FACE;
    }
    return RM_OK;
}

/* What an offset surface, an array or a constructive solid is made from must not be read in its place when it is
 * skipped. */
static rm_status_t mark_operands(iges_t *iges, entity_t *entity) {
    const bool has_list = entity->type == 180 || entity->type == 184;
    const bool has_one = entity->type == 140 || entity->type == 412 || entity->type == 414 || entity->type == 430;
    if (!has_list && !has_one)
        return RM_OK;
    const int first = entity->type == 140 ? 5 : has_list ? 2 : 1;
    int count = 1;
    if (has_list)
        TRY(entity_count(iges, entity, 1, &count));
    TRY(entity_need(iges, entity, first + count - 1));
    for (int k = 0; k < count; k++) {
        /* A Boolean tree negates its pointers, to tell them from its operations. */
        const double pointer = entity->type == 180 ? -entity->values[first + k] : entity->values[first + k];
        if (is_whole(pointer, 1, 2 * iges->count))
            iges->entities[((int)pointer - 1) / 2].is_operand = true;
    }
    return RM_OK;
}

static rm_status_t mark_parts(iges_t *iges, entity_t *entity) {
    TRY(mark_surfaces(iges, entity));
    return mark_operands(iges, entity);
}

static rm_status_t place_members(iges_t *iges, entity_t *entity, const affine_t *outer, affine_t *placement) {
    TRY(entity_placement(iges, entity, outer, placement));
    if (is_instance(entity)) {
        const double scale = entity_optional(entity, 5) == 0 ? 1 : entity_optional(entity, 5);
        affine_t move = {{{0}}};
        for (int k = 0; k < 3; k++) {
            const double own = entity->type == 420 ? entity_optional(entity, 5 + k) : 0;
            move.row[k][k] = own == 0 ? scale : own;
            move.row[k][3] = entity_optional(entity, 2 + k);
        }
        *placement = affine_compose(placement, &move);
    }
    return RM_OK;
}

static rm_status_t count_face(iges_t *iges, const entity_t *entity) {
    CHECK_ENTITY(entity, ++iges->faces <= MAX_FACES, RM_ERROR_FILE, "the file passes the limit of %d faces",
                 MAX_FACES);
    return RM_OK;
}

static rm_status_t read_face(iges_t *iges, entity_t *entity, const affine_t *outer) {
    CHECK_ENTITY(entity, kind_of(entity) != UNSUPPORTED, RM_ERROR_UNSUPPORTED,
                 "constructive solids, arrays and external references are not read; export them as surfaces");
    const bool has_lost_owner =
        iges->has_lost_parts && entity->dependent && !entity->is_member && !is_trimmed_face(entity);
    CHECK_ENTITY(entity, !has_lost_owner, RM_ERROR_FILE,
                 "it is part of another entity, which may be a face that cannot be read");
    TRY(mark_surfaces(iges, entity)); /* again, for the faults that the first search let pass */
    return iges_add_face(iges, entity, outer);
}

/* The face's name goes first, unless the fault is in that entity itself. */
static rm_status_t visit_face(iges_t *iges, entity_t *entity, const affine_t *outer) {
    if (iges->counting)
        return count_face(iges, entity);
    const rm_status_t status = read_face(iges, entity, outer);
    if (status != RM_OK && !strstr(current_error(), entity_label(entity).text))
        prefix_error("%s: ", entity_label(entity).text);
    return reading_skip_if_bad(iges->reading, status);
}

/* An operand that is not read either is still named, so that a cycle of them cannot vanish in silence. */
static bool is_hidden_operand(const entity_t *entity) {
    return entity->is_operand && entity->dependent && kind_of(entity) != UNSUPPORTED && entity->type != 140;
}

/* Each entity counts once in each instance of a subfigure, however many groups and shells list it. */
static rm_status_t visit(iges_t *iges, entity_t *entity, const affine_t *outer, int instance, int depth) {
    if (entity->instance == instance || entity->carries_face || is_hidden_operand(entity))
        return RM_OK;
    entity->instance = instance;
    bool holed;
    TRY(is_holed_plane(iges, entity, &holed));
    if (holed || kind_of(entity) == FACE || kind_of(entity) == UNSUPPORTED)
        return visit_face(iges, entity, outer);
    if (kind_of(entity) != CONTAINER)
        return RM_OK;
    members_t members;
    affine_t placement;
    TRY(check_depth(entity, depth));
    TRY(list_members(iges, entity, &members));
    TRY(place_members(iges, entity, outer, &placement));
    TRY_ENTITY(entity, reading_spend(iges->reading, 20));
    if (is_instance(entity))
        instance = ++iges->instances;
    for (int k = 0; k < members.count; k++) {
        entity_t *member;
        TRY(find_member(iges, entity, &members, k, &member));
        if (!is_definition(member) || is_instance(entity))
            TRY(visit(iges, member, &placement, instance, depth + 1));
    }
    return RM_OK;
}

/* A group that moves nothing only names entities that stand in the file by themselves. */
static bool only_names(const entity_t *entity) {
    return is_group(entity) && entity->matrix == 0;
}

static rm_status_t visit_all(iges_t *iges, bool counting) {
    const int instance = ++iges->instances;
    iges->counting = counting;
    for (entity_t *entity = iges->entities; entity < iges->entities + iges->count; entity++)
        if (!entity->is_member && !is_definition(entity) && !only_names(entity))
            TRY(visit(iges, entity, NULL, instance, 0));
    return RM_OK;
}

rm_status_t iges_read(reader_t *reading, text_t text) {
    SCRATCH(scratch);
    iges_t iges;
    TRY(iges_open(&scratch, reading, text, &iges));
    for (entity_t *entity = iges.entities; entity < iges.entities + iges.count; entity++) {
        const rm_status_t status = mark_parts(&iges, entity);
        if (reading_must_stop(reading, status)) /* the fault of one face is named when that is read */
            return status;
        iges.has_lost_parts |= status != RM_OK && reading->skip_bad_faces;
        if (!only_names(entity))
            TRY(mark_members(&iges, entity, 0));
    }
    TRY(iges_orient_faces(&iges));
    /* Nested subfigures can ask for more faces than there is time to build, so they are counted first. */
    TRY(visit_all(&iges, true));
    CHECK(iges.faces > 0, RM_ERROR_FILE, "none of the IGES file's %d entities is a face", iges.count);
    return visit_all(&iges, false);
}
