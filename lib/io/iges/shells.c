/* A shell has a flag for each face, which says whether the face's normal is that of its surface. Writers differ on
 * what that means for the loops. Some, like ACIS, keep the face on a loop's left as seen along the face's normal;
 * others, like OpenCASCADE, as seen along the surface's. The edges that two faces share tell which it is: about
 * normals that agree, neighbours run along their edge in opposite directions. */
#include "io/iges/shells.h"

#include <stdlib.h>

/* One passage of a loop along an edge. */
typedef struct {
    double list, edge; /* the pointer to the edge list, and the edge's number in it */
    bool forward;      /* whether the loop follows the edge's curve */
    bool agrees;       /* the shell's flag for the face */
    bool has_plane_curve;
    const entity_t *face;
} edge_use_t;

typedef LIST(edge_use_t) edge_uses_t;

/* Counts of the edges that two faces share. */
typedef struct {
    int shared;
    int fit_face;          /* those that are consistent if loops go by the faces' normals */
    int fit_surface;       /* those that are consistent if loops go by the surfaces' normals */
    bool has_plane_curves; /* whether any has a curve in a parameter plane too */
} reaction_sums_t;

/* Only a flag that is written as 0 is false, so that one which is left out turns nothing. */
static bool flag_at(const entity_t *entity, int index) {
    return index > entity->count || entity->values[index] != 0;
}

static rm_status_t add_loop_uses(pool_t *pool, iges_t *iges, entity_t *loop, edge_use_t use, edge_uses_t *uses) {
    int edges;
    TRY(entity_count(iges, loop, 1, &edges));
    TRY(reading_spend(iges->reading, 5.0 * edges));
    int at = 2;
    for (int k = 0; k < edges; k++) {
        int plane_curves;
        TRY(entity_count(iges, loop, at + 4, &plane_curves));
        const bool is_vertex = loop->values[at] == 1;
        use.list = loop->values[at + 1];
        use.edge = loop->values[at + 2];
        use.forward = loop->values[at + 3] != 0;
        use.has_plane_curve = plane_curves > 0;
        if (!is_vertex)
            PUSH(pool, *uses, use);
        at += 5 + 2 * plane_curves;
    }
    return RM_OK;
}

static rm_status_t add_face_uses(pool_t *pool, iges_t *iges, entity_t *face, bool agrees, edge_uses_t *uses) {
    int loops;
    TRY(entity_count(iges, face, 2, &loops));
    for (int k = 0; k < loops; k++) {
        entity_t *loop;
        TRY(entity_follow(iges, face, 4 + k, ENTITY_LOOP, &loop));
        TRY(add_loop_uses(pool, iges, loop, (edge_use_t){.agrees = agrees, .face = face}, uses));
    }
    return RM_OK;
}

static int by_edge(const void *first, const void *second) {
    const edge_use_t *a = first;
    const edge_use_t *b = second;
    if (a->list != b->list)
        return a->list < b->list ? -1 : 1;
    return (a->edge > b->edge) - (a->edge < b->edge);
}

static reaction_sums_t tally_shared_edges(edge_uses_t *uses) {
    reaction_sums_t tally = {0};
    if (uses->count > 0)
        qsort(uses->items, (size_t)uses->count, sizeof *uses->items, by_edge);
    for (int k = 1; k < uses->count; k++) {
        const edge_use_t *a = &uses->items[k - 1];
        const edge_use_t *b = &uses->items[k];
        if (by_edge(a, b) != 0 || a->face == b->face)
            continue;
        const bool opposite = a->forward != b->forward;
        tally.shared++;
        tally.has_plane_curves |= a->has_plane_curve || b->has_plane_curve;
        tally.fit_face += opposite;
        tally.fit_surface += opposite == (a->agrees == b->agrees);
    }
    return tally;
}

static rm_status_t tally_shell(iges_t *iges, entity_t *shell, int faces, reaction_sums_t *tally) {
    SCRATCH(scratch);
    edge_uses_t uses = {0};
    for (int k = 0; k < faces; k++) {
        entity_t *face;
        TRY(entity_follow(iges, shell, 2 + 2 * k, ENTITY_FACE, &face));
        const rm_status_t status = add_face_uses(&scratch, iges, face, flag_at(shell, 3 + 2 * k), &uses);
        if (reading_must_stop(iges->reading, status)) /* a fault of the face is named when the face is read */
            return status;
    }
    *tally = tally_shared_edges(&uses);
    return RM_OK;
}

static rm_status_t orient_shell(iges_t *iges, entity_t *shell) {
    int faces;
    reaction_sums_t tally = {0};
    TRY(entity_count(iges, shell, 1, &faces));
    TRY(tally_shell(iges, shell, faces, &tally));
    const bool by_face = tally.fit_face >= tally.fit_surface;
    /* If all flags are false the edges cannot tell. But OpenCASCADE writes curves in the parameter plane. */
    const bool decided = tally.fit_face != tally.fit_surface || !tally.has_plane_curves;
    const bool consistent = tally.shared > 0 && max_int(tally.fit_face, tally.fit_surface) == tally.shared;
    for (int k = 0; k < faces; k++) {
        entity_t *face;
        TRY(entity_follow(iges, shell, 2 + 2 * k, ENTITY_FACE, &face));
        const bool agrees = flag_at(shell, 3 + 2 * k);
        if (!face->sense.in_shell)
            face->sense = (sense_t){.in_shell = true,
                                    .flipped = agrees == shell->sense.flipped,
                                    .loops_reversed = !agrees && by_face,
                                    .loops_confirmed = consistent && (agrees || decided)};
    }
    return RM_OK;
}

/* A solid has a flag after its outer shell, and after each of its voids. */
static rm_status_t orient_solid(iges_t *iges, entity_t *solid) {
    int voids;
    TRY(entity_count(iges, solid, 3, &voids));
    for (int k = 0; k <= voids; k++) {
        const int at = k == 0 ? 1 : 2 + 2 * k;
        entity_t *shell;
        TRY(entity_follow(iges, solid, at, ENTITY_SHELL, &shell));
        shell->sense.flipped = !flag_at(solid, at + 1);
    }
    return RM_OK;
}

rm_status_t iges_orient_faces(iges_t *iges) {
    for (int k = 0; k < iges->count; k++)
        if (iges->entities[k].type == ENTITY_SOLID)
            TRY(orient_solid(iges, &iges->entities[k]));
    for (int k = 0; k < iges->count; k++)
        if (iges->entities[k].type == ENTITY_SHELL)
            TRY(orient_shell(iges, &iges->entities[k]));
    return RM_OK;
}
