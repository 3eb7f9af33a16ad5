/* The kinds of entity, and where each kind of container keeps the pointers to its members. */
#include "io/iges/structure.h"

#include "base/assert.h"

bool entity_is_group(const entity_t *entity) {
    return entity->type == IGES_ASSOCIATIVITY &&
           (entity->form == FORM_GROUP || entity->form == FORM_GROUP_WITHOUT_BACK_POINTERS ||
            entity->form == FORM_ORDERED_GROUP || entity->form == FORM_ORDERED_GROUP_WITHOUT_BACK_POINTERS);
}

bool entity_is_subfigure(const entity_t *entity) {
    return entity->type == IGES_SUBFIGURE || entity->type == IGES_NETWORK_SUBFIGURE;
}

bool entity_is_instance(const entity_t *entity) {
    return entity->type == IGES_SUBFIGURE_INSTANCE || entity->type == IGES_NETWORK_SUBFIGURE_INSTANCE;
}

bool entity_is_trimmed_face(const entity_t *entity) {
    return entity->type == IGES_BOUNDED_SURFACE || entity->type == IGES_TRIMMED_SURFACE ||
           entity->type == IGES_FACE;
}

entity_kind_t entity_kind(const entity_t *entity) {
    if (entity->type >= IGES_FIRST_PRIMITIVE_SOLID && entity->type <= IGES_LAST_PRIMITIVE_SOLID)
        return KIND_UNSUPPORTED;
    switch (entity->type) {
    case IGES_PLANE: /* an unbounded plane, like a bare IGES_PLANE_SURFACE, is a datum or clips a view */
        return entity->form == FORM_UNBOUNDED_PLANE ? KIND_IGNORED : KIND_FACE;
    case IGES_PARAMETRIC_SPLINE_SURFACE:
    case IGES_RULED_SURFACE:
    case IGES_SURFACE_OF_REVOLUTION:
    case IGES_TABULATED_CYLINDER:
    case IGES_NURBS_SURFACE:
    case IGES_OFFSET_SURFACE:
    case IGES_BOUNDED_SURFACE:
    case IGES_TRIMMED_SURFACE:
    case IGES_CYLINDER:
    case IGES_CONE:
    case IGES_SPHERE:
    case IGES_TORUS:
    case IGES_FACE:
        return KIND_FACE;
    case IGES_SOLID:
    case IGES_SUBFIGURE:
    case IGES_NETWORK_SUBFIGURE:
    case IGES_SUBFIGURE_INSTANCE:
    case IGES_NETWORK_SUBFIGURE_INSTANCE:
    case IGES_SHELL:
        return KIND_CONTAINER;
    case IGES_ASSOCIATIVITY:
        return entity_is_group(entity) ? KIND_CONTAINER : KIND_IGNORED;
    case IGES_BOOLEAN_TREE:
    case IGES_SOLID_ASSEMBLY:
    case IGES_RECTANGULAR_ARRAY:
    case IGES_CIRCULAR_ARRAY:
    case IGES_EXTERNAL_REFERENCE:
    case IGES_SOLID_INSTANCE:
        return KIND_UNSUPPORTED;
    default:
        return KIND_IGNORED;
    }
}

rm_status_t entity_is_holed_plane(iges_t *iges, entity_t *entity, bool *holed) {
    entity_t *parent = NULL;
    if (entity->type == IGES_ASSOCIATIVITY && entity->form == FORM_SINGLE_PARENT)
        TRY(entity_follow(iges, entity, PARENT, IGES_ANY_TYPE, &parent));
    *holed = parent && parent->type == IGES_PLANE;
    return RM_OK;
}

rm_status_t container_size(iges_t *iges, entity_t *container, int depth, int *count) {
    ASSERT(entity_kind(container) == KIND_CONTAINER);
    CHECK_ENTITY(container, depth < MAX_NESTING, RM_ERROR_FILE, "it is nested deeper than the limit of %d",
                 MAX_NESTING);
    if (entity_is_instance(container)) {
        *count = 1;
        return entity_need(iges, container, 1);
    }
    if (container->type == IGES_SOLID) { /* the outer shell, and the voids */
        TRY(entity_count(iges, container, 3, count));
        *count += 1;
        return RM_OK;
    }
    return entity_count(iges, container, entity_is_subfigure(container) ? 3 : 1, count);
}

rm_status_t container_member(iges_t *iges, entity_t *container, int k, entity_t **member) {
    switch (container->type) {
    case IGES_SOLID: /* the outer shell and its flag, the count of voids, and each void and its flag */
        return entity_follow(iges, container, k == 0 ? 1 : 2 + 2 * k, IGES_SHELL, member);
    case IGES_SHELL: /* the count, and each face and its flag */
        return entity_follow(iges, container, 2 + 2 * k, IGES_FACE, member);
    case IGES_SUBFIGURE_INSTANCE:
        return entity_follow(iges, container, 1, IGES_SUBFIGURE, member);
    case IGES_NETWORK_SUBFIGURE_INSTANCE:
        return entity_follow(iges, container, 1, IGES_NETWORK_SUBFIGURE, member);
    case IGES_SUBFIGURE:
    case IGES_NETWORK_SUBFIGURE: /* a depth, a name, the count, and the members */
        return entity_follow(iges, container, 4 + k, IGES_ANY_TYPE, member);
    default: /* a group: the count, and the members */
        return entity_follow(iges, container, 2 + k, IGES_ANY_TYPE, member);
    }
}

/* An instance scales and shifts its subfigure. That of a network subfigure may have a scale for each axis. */
static affine_t instance_map(const entity_t *instance) {
    enum { SHIFT = 2, SCALE = 5 };
    const double scale = entity_optional(instance, SCALE) == 0 ? 1 : entity_optional(instance, SCALE);
    affine_t map = {{{0}}};
    for (int k = 0; k < 3; k++) {
        const double own =
            instance->type == IGES_NETWORK_SUBFIGURE_INSTANCE ? entity_optional(instance, SCALE + k) : 0;
        map.row[k][k] = own == 0 ? scale : own;
        map.row[k][3] = entity_optional(instance, SHIFT + k);
    }
    return map;
}

rm_status_t container_placement(iges_t *iges, entity_t *container, const affine_t *outer, affine_t *placement) {
    TRY(entity_placement(iges, container, outer, placement));
    if (entity_is_instance(container)) {
        const affine_t map = instance_map(container);
        *placement = affine_compose(placement, &map);
    }
    return RM_OK;
}

rm_status_t mark_members(iges_t *iges, entity_t *entity, int depth) {
    CHECK_ENTITY(entity, !entity->being_searched, RM_ERROR_FILE, "it contains itself, through a cycle of pointers");
    if (entity_kind(entity) != KIND_CONTAINER || entity->searched)
        return RM_OK;
    int count;
    TRY(container_size(iges, entity, depth, &count));
    entity->searched = true;
    entity->being_searched = true;
    for (int k = 0; k < count; k++) {
        entity_t *member;
        TRY(container_member(iges, entity, k, &member));
        member->is_member = true;
        TRY(mark_members(iges, member, depth + 1));
    }
    entity->being_searched = false;
    return RM_OK;
}

static rm_status_t mark_surface(iges_t *iges, entity_t *face, int index) {
    entity_t *surface;
    TRY(entity_follow(iges, face, index, IGES_ANY_TYPE, &surface));
    CHECK_ENTITY(face, !entity_is_trimmed_face(surface), RM_ERROR_FILE,
                 "its surface, D%d, is itself a trimmed face", surface->number);
    surface->carries_face = entity_kind(surface) == KIND_FACE;
    return RM_OK;
}

rm_status_t mark_surfaces(iges_t *iges, entity_t *entity) {
    if (entity_is_trimmed_face(entity))
        return mark_surface(iges, entity, entity->type == IGES_BOUNDED_SURFACE ? 2 : 1);
    bool holed;
    TRY(entity_is_holed_plane(iges, entity, &holed));
    if (!holed)
        return RM_OK;
    int holes;
    TRY(entity_count(iges, entity, CHILD_COUNT, &holes));
    for (int k = 0; k <= holes; k++)
        TRY(mark_surface(iges, entity, PARENT + k));
    return RM_OK;
}

rm_status_t mark_operands(iges_t *iges, entity_t *entity) {
    int first = 1;
    int count = 1;
    switch (entity->type) {
    case IGES_BOOLEAN_TREE:
    case IGES_SOLID_ASSEMBLY:
        first = 2;
        TRY(entity_count(iges, entity, 1, &count));
        break;
    case IGES_OFFSET_SURFACE:
        first = 5;
        break;
    case IGES_RECTANGULAR_ARRAY:
    case IGES_CIRCULAR_ARRAY:
    case IGES_SOLID_INSTANCE:
        break;
    default:
        return RM_OK;
    }
    TRY(entity_need(iges, entity, first + count - 1));
    for (int k = 0; k < count; k++) {
        /* A Boolean tree negates its pointers, to tell them from its operations. */
        const double pointer =
            entity->type == IGES_BOOLEAN_TREE ? -entity->values[first + k] : entity->values[first + k];
        if (is_whole(pointer, 1, 2 * iges->count))
            iges->entities[((int)pointer - 1) / 2].is_operand = true;
    }
    return RM_OK;
}
