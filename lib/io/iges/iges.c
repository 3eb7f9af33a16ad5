/* The walk through the subfigures, solids, shells and groups of an IGES file, to each face where it stands. */
#include "io/iges/iges.h"

#include "io/iges/entity_names.h"
#include "io/iges/faces.h"
#include "io/iges/shells.h"
#include "io/iges/structure.h"

#include <string.h>

static const double CONTAINER_WORK = 20;

typedef struct {
    iges_t *iges;
    bool only_counts; /* whether the walk counts the faces, and reads none */
    int faces;
    int instances;       /* of subfigures, and of the whole model, so far */
    bool has_lost_parts; /* whether some face is too faulty to tell which surface is its own */
} face_walk_t;

/* Where the walk has come to. */
typedef struct {
    const affine_t *outer;    /* the placement of the containers that it is in, or NULL */
    const name_path_t *above; /* their names, or NULL */
    int instance, depth;
} walk_position_t;

bool is_iges(text_t text) {
    return starts_with_iges_record(text);
}

static rm_status_t count_face(face_walk_t *walk, const entity_t *entity) {
    walk->faces++;
    CHECK_ENTITY(entity, walk->faces <= MAX_FACES, RM_ERROR_FILE, "the file passes the limit of %d faces",
                 MAX_FACES);
    return RM_OK;
}

static rm_status_t read_face(const face_walk_t *walk, entity_t *entity, const walk_position_t *at) {
    CHECK_ENTITY(entity, entity_kind(entity) != KIND_UNSUPPORTED, RM_ERROR_UNSUPPORTED,
                 "constructive solids, arrays and external references are not read; export them as surfaces");
    const bool has_lost_owner =
        walk->has_lost_parts && entity->dependent && !entity->is_member && !entity_is_trimmed_face(entity);
    CHECK_ENTITY(entity, !has_lost_owner, RM_ERROR_FILE,
                 "it is part of another entity, which may be a face that cannot be read");
    TRY(mark_surfaces(walk->iges, entity)); /* again, for the faults that the first search let pass */
    return iges_add_face(walk->iges, entity, at->outer, at->above);
}

static rm_status_t visit_face(face_walk_t *walk, entity_t *entity, const walk_position_t *at) {
    if (walk->only_counts)
        return count_face(walk, entity);
    const rm_status_t status = read_face(walk, entity, at);
    /* The face's name goes first, unless the fault is in that entity itself. */
    if (status != RM_OK && !strstr(current_error(), entity_label(entity).text))
        prefix_error("%s: ", entity_label(entity).text);
    return reader_skip_if_bad(walk->iges->reader, status);
}

/* An operand that is not read either is still named, so that a cycle of them cannot vanish in silence. */
static bool is_hidden_operand(const entity_t *entity) {
    return entity->is_operand && entity->dependent && entity_kind(entity) != KIND_UNSUPPORTED &&
           entity->type != IGES_OFFSET_SURFACE;
}

static rm_status_t visit(face_walk_t *walk, entity_t *entity, walk_position_t at);

static rm_status_t visit_container(face_walk_t *walk, entity_t *entity, const walk_position_t *at) {
    iges_t *iges = walk->iges;
    int count;
    affine_t placement;
    name_path_t path = {.above = at->above, .may_repeat = true};
    TRY(container_size(iges, entity, at->depth, &count));
    TRY(container_placement(iges, entity, at->outer, &placement));
    TRY_ENTITY(entity, reader_spend(iges->reader, CONTAINER_WORK));
    TRY_ENTITY(entity, entity_name(iges, entity, &path.name));
    walk_position_t inside = {&placement, &path, at->instance, at->depth + 1};
    if (entity_is_instance(entity)) {
        walk->instances++;
        inside.instance = walk->instances;
    }
    for (int k = 0; k < count; k++) {
        entity_t *member;
        TRY(container_member(iges, entity, k, &member));
        if (!entity_is_subfigure(member) || entity_is_instance(entity))
            TRY(visit(walk, member, inside));
    }
    return RM_OK;
}

/* Each entity counts once in each instance of a subfigure, however many groups and shells list it. */
static rm_status_t visit(face_walk_t *walk, entity_t *entity, walk_position_t at) {
    if (entity->instance == at.instance || entity->carries_face || is_hidden_operand(entity))
        return RM_OK;
    entity->instance = at.instance;
    const name_path_t group = {at.above, entity->group, true};
    if (entity->group)
        at.above = &group;
    const entity_kind_t kind = entity_kind(entity);
    bool holed;
    TRY(entity_is_holed_plane(walk->iges, entity, &holed));
    if (holed || kind == KIND_FACE || kind == KIND_UNSUPPORTED)
        return visit_face(walk, entity, &at);
    return kind == KIND_CONTAINER ? visit_container(walk, entity, &at) : RM_OK;
}

/* A group that moves nothing only names entities that stand in the file by themselves. */
static bool only_names(const entity_t *entity) {
    return entity_is_group(entity) && entity->matrix == 0;
}

static rm_status_t visit_all(face_walk_t *walk, bool only_counts) {
    walk->only_counts = only_counts;
    walk->instances++;
    const int instance = walk->instances;
    for (int k = 0; k < walk->iges->count; k++) {
        entity_t *entity = &walk->iges->entities[k];
        if (!entity->is_member && !entity_is_subfigure(entity) && !only_names(entity))
            TRY(visit(walk, entity, (walk_position_t){.instance = instance}));
    }
    return RM_OK;
}

/* Marks the entities that do not stand in the model by themselves. */
static rm_status_t mark_parts(face_walk_t *walk) {
    iges_t *iges = walk->iges;
    for (int k = 0; k < iges->count; k++) {
        entity_t *entity = &iges->entities[k];
        rm_status_t status = mark_surfaces(iges, entity);
        if (status == RM_OK)
            status = mark_operands(iges, entity);
        if (reader_must_stop(iges->reader, status)) /* the fault of one face is named when that is read */
            return status;
        if (status != RM_OK && iges->reader->skip_bad_faces)
            walk->has_lost_parts = true;
        TRY(only_names(entity) ? mark_named_group(iges, entity) : mark_members(iges, entity, 0));
    }
    return RM_OK;
}

rm_status_t iges_read(reader_t *reader, text_t text) {
    SCRATCH(scratch);
    iges_t iges;
    TRY(iges_open(&scratch, reader, text, &iges));
    face_walk_t walk = {.iges = &iges};
    TRY(mark_parts(&walk));
    TRY(iges_orient_faces(&iges));
    /* Nested subfigures can ask for more faces than there is time to build, so they are counted first. */
    TRY(visit_all(&walk, true));
    CHECK(walk.faces > 0, RM_ERROR_FILE, "none of the IGES file's %d entities is a face", iges.count);
    return visit_all(&walk, false);
}
