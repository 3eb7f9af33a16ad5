/* A shell has a flag for each face, which says whether the face's normal is that of its surface. Writers differ on
 * what that means for the loops. Some, like ACIS, keep the face on a loop's left as seen along the face's normal;
 * others, like OpenCASCADE, as seen along the surface's. The edges that two faces share tell which it is: about
 * normals that agree, neighbours run along their edge in opposite directions. */
#include "io/iges/shells.h"

#include "io/iges/structure.h"

#include <stdlib.h>

static const double EDGE_WORK = 5;

/* One passage of a loop along an edge. */
typedef struct {
    double list, edge; /* the pointer to the edge list, and the edge's number in it */
    bool forward;      /* whether the loop follows the edge's curve */
    bool agrees;       /* the shell's flag for the face */
    bool has_pcurve;
    const entity_t *face;
} edge_use_t;

typedef LIST(edge_use_t) edge_uses_t;

/* Counts of the edges that two faces share. */
typedef struct {
    int shared;
    int fit_face;     /* those that are consistent if loops go by the faces' normals */
    int fit_surface;  /* those that are consistent if loops go by the surfaces' normals */
    bool has_pcurves; /* whether any has a curve in a parameter plane too */
} edge_tally_t;

/* Only a flag that is written as 0 is false, so that one which is left out turns nothing. */
static bool flag_at(const entity_t *entity, int index) {
    return index > entity->count || entity->values[index] != 0;
}

/* Returns whether the normal of face k of the shell is that of its surface. */
static bool face_agrees(const entity_t *shell, int k) {
    return flag_at(shell, 3 + 2 * k);
}

static rm_status_t add_loop_uses(pool_t *pool, iges_t *iges, entity_t *loop, edge_use_t use, edge_uses_t *uses) {
    int edges;
    TRY(entity_count(iges, loop, 1, &edges));
    TRY(reader_spend(iges->reader, EDGE_WORK * edges));
    int at = 2;
    for (int k = 0; k < edges; k++) {
        int pcurves;
        TRY(entity_count(iges, loop, at + EDGE_PCURVE_COUNT, &pcurves));
        const bool is_vertex = loop->values[at + EDGE_IS_VERTEX] == 1;
        use.list = loop->values[at + EDGE_LIST];
        use.edge = loop->values[at + EDGE_NUMBER];
        use.forward = loop->values[at + EDGE_FORWARD] != 0;
        use.has_pcurve = pcurves > 0;
        if (!is_vertex)
            PUSH(pool, *uses, use);
        at += EDGE_PCURVES + 2 * pcurves;
    }
    return RM_OK;
}

static rm_status_t add_face_uses(pool_t *pool, iges_t *iges, entity_t *face, bool agrees, edge_uses_t *uses) {
    int loops;
    TRY(entity_count(iges, face, FACE_LOOP_COUNT, &loops));
    for (int k = 0; k < loops; k++) {
        entity_t *loop;
        TRY(entity_follow(iges, face, FACE_LOOPS + k, IGES_LOOP, &loop));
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

static edge_tally_t tally_shared_edges(edge_uses_t *uses) {
    edge_tally_t tally = {0};
    if (uses->count > 0)
        qsort(uses->items, (size_t)uses->count, sizeof *uses->items, by_edge);
    for (int k = 1; k < uses->count; k++) {
        const edge_use_t *a = &uses->items[k - 1];
        const edge_use_t *b = &uses->items[k];
        if (by_edge(a, b) != 0 || a->face == b->face)
            continue;
        const bool opposite = a->forward != b->forward;
        tally.shared++;
        tally.has_pcurves |= a->has_pcurve || b->has_pcurve;
        if (opposite)
            tally.fit_face++;
        const bool same_flags = a->agrees == b->agrees;
        if (opposite == same_flags)
            tally.fit_surface++;
    }
    return tally;
}

static rm_status_t tally_shell(iges_t *iges, entity_t *shell, int faces, edge_tally_t *tally) {
    SCRATCH(scratch);
    edge_uses_t uses = {0};
    for (int k = 0; k < faces; k++) {
        entity_t *face;
        TRY(container_member(iges, shell, k, &face));
        const rm_status_t status = add_face_uses(&scratch, iges, face, face_agrees(shell, k), &uses);
        if (reader_must_stop(iges->reader, status)) /* a fault of the face is named when the face is read */
            return status;
    }
    *tally = tally_shared_edges(&uses);
    return RM_OK;
}

static rm_status_t orient_shell(iges_t *iges, entity_t *shell) {
    int faces;
    edge_tally_t tally = {0};
    TRY(entity_count(iges, shell, 1, &faces));
    TRY(tally_shell(iges, shell, faces, &tally));
    const bool by_face = tally.fit_face >= tally.fit_surface;
    /* If all flags are false the edges cannot tell. But OpenCASCADE writes curves in the parameter plane. */
    const bool decided = tally.fit_face != tally.fit_surface || !tally.has_pcurves;
    const bool consistent = tally.shared > 0 && max_int(tally.fit_face, tally.fit_surface) == tally.shared;
    for (int k = 0; k < faces; k++) {
        entity_t *face;
        TRY(container_member(iges, shell, k, &face));
        const bool agrees = face_agrees(shell, k);
        if (!face->sense.in_shell)
            face->sense = (face_sense_t){.in_shell = true,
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
        TRY(entity_follow(iges, solid, at, IGES_SHELL, &shell));
        shell->sense.flipped = !flag_at(solid, at + 1);
    }
    return RM_OK;
}

rm_status_t iges_orient_faces(iges_t *iges) {
    for (int k = 0; k < iges->count; k++)
        if (iges->entities[k].type == IGES_SOLID)
            TRY(orient_solid(iges, &iges->entities[k]));
    for (int k = 0; k < iges->count; k++)
        if (iges->entities[k].type == IGES_SHELL)
            TRY(orient_shell(iges, &iges->entities[k]));
    return RM_OK;
}
