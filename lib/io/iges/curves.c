/* The descent through composite curves and curves on surfaces. */
#include "io/iges/curves.h"

#include "io/iges/simple_curves.h"

static rm_status_t read_curve(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *outer, int depth,
                              chain_t *chain);

/* A composite curve counts its members, and lists them. Its parameter starts at 0. */
static rm_status_t read_composite(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *placement,
                                  int depth, chain_t *chain) {
    const double work_per_point = 5;
    int count;
    TRY(entity_count(iges, entity, 1, &count));
    for (int k = 0; k < count; k++) {
        entity_t *member;
        TRY(entity_follow(iges, entity, 2 + k, IGES_ANY_TYPE, &member));
        if (member->type == IGES_POINT || member->type == IGES_CONNECT_POINT)
            continue;
        chain_t part;
        TRY(read_curve(pool, iges, member, placement, depth + 1, &part));
        TRY_ENTITY(entity, reader_spend(iges->reader, work_per_point * part.points));
        TRY_ENTITY(entity, chain_append(pool, chain, &part));
    }
    if (chain->members.count > 0) {
        nurbs_curve_t *first = &chain->members.items[0].curve;
        TRY_ENTITY(entity, curve_rescale(pool, first, NULL, 0, basis_range(&first->basis)));
    }
    return RM_OK;
}

static rm_status_t read_curve(pool_t *pool, iges_t *iges, entity_t *entity, const affine_t *outer, int depth,
                              chain_t *chain) {
    *chain = (chain_t){0};
    CHECK_ENTITY(entity, depth < MAX_NESTING, RM_ERROR_FILE,
                 "its curves form a cycle, or are nested past the limit of %d", MAX_NESTING);
    affine_t placement;
    TRY(entity_placement(iges, entity, outer, &placement));
    if (entity->type == IGES_COMPOSITE_CURVE)
        return read_composite(pool, iges, entity, &placement, depth, chain);
    if (entity->type == IGES_CURVE_ON_SURFACE) {
        entity_t *in_space;
        TRY(entity_follow(iges, entity, ON_SURFACE_SPACE_CURVE, IGES_ANY_TYPE, &in_space));
        return read_curve(pool, iges, in_space, &placement, depth + 1, chain);
    }
    CHECK_ENTITY(entity, entity->type != IGES_OFFSET_CURVE, RM_ERROR_UNSUPPORTED, "offset curves are not read");
    CHECK_ENTITY(entity, entity_is_simple_curve(entity), RM_ERROR_FILE, "it stands where a curve should");
    return iges_simple_curve(pool, iges, entity, &placement, chain);
}

rm_status_t iges_curve(pool_t *pool, iges_t *iges, entity_t *owner, int index, const affine_t *outer,
                       chain_t *chain) {
    entity_t *entity;
    TRY(entity_follow(iges, owner, index, IGES_ANY_TYPE, &entity));
    return read_curve(pool, iges, entity, outer, 0, chain);
}
