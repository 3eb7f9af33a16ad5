#include "space/orient.h"

#include "base/sets.h"
#include "nurbs/gauss.h"

#include <stdlib.h>

/* Two sides that meet. */
typedef struct {
    int patch[2];
    bool agree, alone; /* whether no third patch is there */
    double bend, x[3]; /* -1 where one continues the other, 0 at a right angle */
} meeting_t;

static meeting_t meeting_of(const model_t *model, const contact_t *contact) {
    const surface_t *own = &model->patches[contact->line.patch].exact;
    const double t = lerp(contact->line.range, 0.5);
    const site_t site = line_site(own, &contact->line, t);
    const place_t place = contact_place(model, contact, t);
    spot_t a, b;
    line_spot(own, &contact->line, &site, &a);
    line_spot(&model->patches[contact->other].exact, &contact->on, &place.site, &b);
    const index_range_t company = model->edges.items[find_edge(model, &contact->line, t)].contacts;
    /* Rims that run the same way round their patches pass each other in opposite directions. */
    return (meeting_t){{contact->line.patch, contact->other},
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
    NEW(&scratch, meetings, model->contacts.count);
    NEW(&scratch, branches, model->body_count);
    for (const contact_t *c = model->contacts.items; c < model->contacts.items + model->contacts.count; c++) {
        if (c->course == ON_SIDE)
            meetings[count++] = meeting_of(model, c);
        branches[patch_body(model, c->other)] |= c->course != ON_SIDE || !meetings[count - 1].alone;
    }
    qsort(meetings, (size_t)count, sizeof *meetings, by_precedence);
    for (const meeting_t *m = meetings; m < meetings + count; m++) {
        const int a = 2 * m->patch[0], b = 2 * m->patch[1] + !m->agree;
        if (sets_find(sets, a) == sets_find(sets, b ^ 1)) {
            CHECK(
                branches[patch_body(model, m->patch[0])], RM_ERROR_GEOMETRY,
                "the normals cannot all agree: the surface is one-sided, and patches %d and %d disagree at " PLACE,
                m->patch[0], m->patch[1], XYZ(m->x));
        } else if (m->alone || m->bend < -0.5) {
            sets_join(sets, a, b);
            sets_join(sets, a ^ 1, b ^ 1);
        }
    }
    return RM_OK;
}

rm_status_t find_opposed_contacts(pool_t *pool, model_t *model) {
    /* The bend of a patch that goes on within 25 degrees. Where patches branch, only such a pair has a common side.
     */
    const double straight_on = -0.9;
    /* That of a patch that doubles back within a degree, and so lies on the other. */
    const double doubled_back = 0.9998;
    for (int c = 0; c < model->contacts.count; c++) {
        const contact_t *contact = &model->contacts.items[c];
        if (contact->course != ON_SIDE || contact->other <= contact->line.patch)
            continue;
        const meeting_t meeting = meeting_of(model, contact);
        if (!meeting.agree && meeting.bend < (meeting.alone ? doubled_back : straight_on))
            PUSH(pool, model->opposed, c);
    }
    return RM_OK;
}

/* Whether a whole side or border is free. */
static bool has_free_side(const model_t *model, int patch) {
    const index_range_t edges = model->of[patch].edges;
    for (int e = edges.first; e < edges.end; e++) {
        const line_t *own = &model->edges.items[e].line;
        if (e > edges.first && same_line(&model->edges.items[e - 1].line, own))
            continue;
        line_t line;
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
    TRY(sets_create(&scratch, 2 * model->patch_count, &sets));
    NEW(&scratch, enclosures, model->patch_count);
    NEW(&scratch, open, model->patch_count);
    TRY(join_agreeing(model, sets));
    for (int k = 0; k < model->patch_count; k++) {
        const int first = sets_find(sets, 2 * k);
        model->patches[k].exact.flipped ^= first % 2;
        TRY(patch_integrals(&model->patches[k], 4, &enclosures[first / 2]));
        open[first / 2] |= has_free_side(model, k);
    }
    for (int k = 0; k < model->patch_count; k++) {
        const int first = sets_find(sets, 2 * k) / 2;
        const integrals_t *whole = &enclosures[first];
        double centre[3];
        box_centre(&model->patches[first].box, centre);
        /* On a closed surface, the flux of x is three times the volume. */
        if (!open[first] && norm(whole->normal) < 1e-2 * whole->area && whole->flux < dot(centre, whole->normal))
            model->patches[k].exact.flipped ^= true;
    }
    return RM_OK;
}
