#include "topology/orient_normals.h"

#include "base/union_find.h"
#include "nurbs/gauss.h"

#include <stdlib.h>

/* Two sides that meet. */
typedef struct {
    int patch[2];
    bool agree, alone; /* whether no third patch is there */
    double bend, x[3]; /* -1 where one continues the other, 0 at a right angle */
} meeting_t;

static meeting_t meeting_of(const model_t *model, const interface_t *interface) {
    const surface_t *own = &model->patches[interface->line.patch].exact;
    const double t = lerp(interface->line.range, 0.5);
    const location_t location = line_location(own, &interface->line, t);
    const patch_location_t place = location_across_interface(model, interface, t);
    oriented_point_t a, b;
    line_oriented_point(own, &interface->line, &location, &a);
    line_oriented_point(&model->patches[interface->other].exact, &interface->on, &place.location, &b);
    const index_range_t company = model->edges.items[find_edge(model, &interface->line, t)].interfaces;
    /* Rims that run the same way round their patches pass each other in opposite directions. */
    return (meeting_t){{interface->line.patch, interface->other},
                       dot(a.tangent, b.tangent) < 0,
                       company.end - company.first == 1,
                       dot(a.conormal, b.conormal),
                       {a.x[0], a.x[1], a.x[2]}};
}

static int by_precedence(const void *a, const void *b) {
    const meeting_t *x = a, *y = b;
    const double rank[2] = {x->bend - 4 * x->alone, y->bend - 4 * y->alone};
    return (rank[0] > rank[1]) - (rank[0] < rank[1]);
}

/* Member 2 k of the sets is patch k as it is, and 2 k + 1 is it flipped. A set holds those that agree. */
static rm_status_t join_agreeing(const model_t *model, int *sets) {
    SCRATCH(scratch);
    meeting_t *meetings;
    bool *branches;
    int count = 0;
    NEW(&scratch, meetings, model->interfaces.count);
    NEW(&scratch, branches, model->body_count);
    for (const interface_t *c = model->interfaces.items; c < model->interfaces.items + model->interfaces.count;
         c++) {
        if (c->course == ON_SIDE)
            meetings[count++] = meeting_of(model, c);
        branches[patch_body(model, c->other)] |= c->course != ON_SIDE || !meetings[count - 1].alone;
    }
    qsort(meetings, (size_t)count, sizeof *meetings, by_precedence);
    for (const meeting_t *m = meetings; m < meetings + count; m++) {
        const int a = 2 * m->patch[0], b = 2 * m->patch[1] + !m->agree;
        if (union_find_root(sets, a) == union_find_root(sets, b ^ 1)) {
            CHECK(
                branches[patch_body(model, m->patch[0])], RM_ERROR_GEOMETRY,
                "the normals cannot all agree: the surface is one-sided, and patches %d and %d disagree at " PLACE,
                m->patch[0], m->patch[1], XYZ(m->x));
        } else if (m->alone || m->bend < -0.5) {
            union_find_join(sets, a, b);
            union_find_join(sets, a ^ 1, b ^ 1);
        }
    }
    return RM_OK;
}

rm_status_t find_opposed_interfaces(pool_t *pool, model_t *model) {
    /* The bend of a patch that goes on within 25 degrees. Where patches branch, only such a pair has a common side.
     */
    const double straight_on = -0.9;
    /* That of a patch that doubles back within a degree, and so lies on the other. */
    const double doubled_back = 0.9998;
    for (int c = 0; c < model->interfaces.count; c++) {
        const interface_t *interface = &model->interfaces.items[c];
        if (interface->course != ON_SIDE || interface->other <= interface->line.patch)
            continue;
        const meeting_t meeting = meeting_of(model, interface);
        if (!meeting.agree && meeting.bend < (meeting.alone ? doubled_back : straight_on))
            PUSH(pool, model->opposed, c);
    }
    return RM_OK;
}

/* Whether a whole side or border is free. */
static bool has_free_side(const model_t *model, int patch) {
    const index_range_t edges = model->of[patch].edges;
    for (int e = edges.first; e < edges.end; e++) {
        const patch_curve_t *own = &model->edges.items[e].line;
        if (e > edges.first && same_line(&model->edges.items[e - 1].line, own))
            continue;
        patch_curve_t line;
        const int end = free_stretch(model, e, &line);
        if (end == edges.end || !same_line(&model->edges.items[end].line, own))
            return true;
    }
    return false;
}

rm_status_t orient_normals(model_t *model) {
    SCRATCH(scratch);
    int *sets;
    integrals_t *enclosures;
    bool *open;
    TRY(union_find_create(&scratch, 2 * model->patch_count, &sets));
    NEW(&scratch, enclosures, model->patch_count);
    NEW(&scratch, open, model->patch_count);
    TRY(join_agreeing(model, sets));
    for (int k = 0; k < model->patch_count; k++) {
        const int first = union_find_root(sets, 2 * k);
        model->patches[k].exact.flipped ^= first % 2;
        TRY(patch_integrals(&model->patches[k], 4, &enclosures[first / 2]));
        open[first / 2] |= has_free_side(model, k);
    }
    for (int k = 0; k < model->patch_count; k++) {
        const int first = union_find_root(sets, 2 * k) / 2;
        const integrals_t *whole = &enclosures[first];
        double centre[3];
        box_centre(&model->patches[first].box, centre);
        /* On a closed surface, the flux of x is three times the volume. */
        if (!open[first] && norm(whole->normal) < 1e-2 * whole->area && whole->flux < dot(centre, whole->normal))
            model->patches[k].exact.flipped ^= true;
    }
    return RM_OK;
}
