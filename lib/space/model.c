#include "space/model.h"

#include "base/sets.h"
#include "space/contacts.h"
#include "space/crossings.h"
#include "space/cuts.h"
#include "space/fold_warning.h"
#include "space/marks.h"
#include "space/orient.h"
#include "space/overlaps.h"
#include "space/rim_edges.h"
#include "space/tags.h"

static rm_status_t copy_patch(pool_t *pool, const drawing_t *drawing, const bounds_t *bounds, int k,
                              model_t *model) {
    patch_t *patch = &model->patches[k];
    TRY(patch_copy(pool, &drawing->patches.items[k], patch));
    const rm_status_t status = patch_trim(pool, &drawing->patches.items[k].loops, bounds, patch);
    if (status != RM_OK) {
        prefix_error("patch %d: ", k);
        return status;
    }
    model->of[k].first_piece = model->piece_count;
    model->piece_count += patch_pieces(patch);
    if (is_level_set(patch))
        PUSH(pool, model->level_sets, k);
    return RM_OK;
}

static rm_status_t copy_patches(pool_t *pool, const drawing_t *drawing, model_t *model) {
    SCRATCH(scratch);
    const surface_t **surfaces;
    const region_t **regions;
    bounds_t bounds = drawing->bounds;
    model->patch_count = drawing->patches.count;
    model->rules = drawing->rules;
    COPY(pool, model->rules.items, drawing->rules.items, drawing->rules.count);
    COPY(pool, bounds.items, drawing->bounds.items, bounds.count);
    NEW(pool, model->patches, model->patch_count);
    NEW(pool, model->of, model->patch_count);
    NEW(&scratch, surfaces, model->patch_count);
    NEW(&scratch, regions, model->patch_count);
    box_t box = box_empty();
    for (int k = 0; k < model->patch_count; k++) {
        TRY(copy_patch(pool, drawing, &bounds, k, model));
        surfaces[k] = is_level_set(&model->patches[k]) ? NULL : &model->patches[k].exact;
        regions[k] = model->patches[k].region;
        box_merge(&box, &model->patches[k].box);
    }
    CHECK(model->piece_count > 0, RM_ERROR_GEOMETRY,
          "the bounds and loops leave no surface between " PLACE " and " PLACE, XYZ(box.low), XYZ(box.high));
    model->size = box_size(&box);
    model->tolerance = drawing->joint_tolerance * model->size;
    return locator_create(pool, model->patch_count, surfaces, regions, &model->locator);
}

static int piece_at(const model_t *model, int patch, const site_t *site) {
    return model->of[patch].first_piece + patch_piece(&model->patches[patch], site);
}

int model_body(const model_t *model, int patch, const site_t *site) {
    return model->body_count == 1 ? 0 : model->body_of[piece_at(model, patch, site)];
}

int patch_body(const model_t *model, int patch) {
    return patch_pieces(&model->patches[patch]) > 0 ? model->body_of[model->of[patch].first_piece] : -1;
}

static rm_status_t find_bodies(pool_t *pool, model_t *model) {
    SCRATCH(scratch);
    int *sets;
    box_t *boxes;
    TRY(sets_create(&scratch, model->piece_count, &sets));
    for (const contact_t *c = model->contacts.items; c < model->contacts.items + model->contacts.count; c++) {
        const double t = lerp(c->line.range, 0.5);
        const site_t own = line_site(&model->patches[c->line.patch].exact, &c->line, t);
        const site_t other = patch_pieces(&model->patches[c->other]) > 1 ? contact_place(model, c, t).site : own;
        sets_join(sets, piece_at(model, c->line.patch, &own), piece_at(model, c->other, &other));
    }
    NEW(pool, model->body_of, model->piece_count);
    model->body_count = sets_number(sets, model->piece_count, model->body_of);
    NEW(pool, model->bodies, model->body_count);
    NEW(&scratch, boxes, model->body_count);
    for (int b = 0; b < model->body_count; b++)
        boxes[b] = box_empty();
    for (int k = 0; k < model->patch_count; k++)
        for (int piece = 0; piece < patch_pieces(&model->patches[k]); piece++)
            box_merge(&boxes[model->body_of[model->of[k].first_piece + piece]], &model->patches[k].box);
    for (int b = 0; b < model->body_count; b++) {
        box_centre(&boxes[b], model->bodies[b].centre);
        model->bodies[b].size = box_size(&boxes[b]);
    }
    return RM_OK;
}

rm_status_t model_create(const drawing_t *drawing, model_t **model) {
    CHECK(drawing->patches.count > 0, RM_ERROR_ARGUMENT, "the geometry has no patch");
    SCRATCH(pool);
    SCRATCH(scratch);
    model_t *made;
    NEW(&pool, made, 1);
    TRY(warnings_append(&pool, &made->warnings, &drawing->warnings));
    TRY(copy_patches(&pool, drawing, made));
    TRY(warn_of_folds(&pool, made->patch_count, made->patches, &made->warnings));
    TRY(find_contacts(&pool, made));
    TRY(cut_at_contacts(&pool, made));
    TRY(split_rims(&pool, &scratch, made));
    TRY(find_bodies(&pool, made));
    if (drawing->orient)
        TRY(orient_normals(made));
    else
        TRY(find_opposed_contacts(&pool, made));
    TRY(tag_edges(&pool, made));
    TRY(cut_at_edges(&pool, made));
    share_joint_loads(made);
    TRY(mark_layers(&pool, made));
    TRY(warn_of_crossings(&pool, made));
    TRY(warn_of_overlaps(&pool, made));
    shared_init(&made->shared, &pool);
    *model = made;
    return RM_OK;
}

int first_cut_from(const patch_index_t *of, int d, double t) {
    int low = 0;
    int high = of->cuts[d].count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (of->cuts[d].items[middle] < t)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

int find_cut(const patch_index_t *of, int d, double t) {
    const int i = first_cut_from(of, d, t);
    return i < of->cuts[d].count && of->cuts[d].items[i] == t ? i : -1;
}

bool model_has_tag(const model_t *model, int tag) {
    int low = 0;
    int high = model->tags.count;
    while (low < high) {
        const int middle = (low + high) / 2;
        if (model->tags.items[middle] < tag)
            low = middle + 1;
        else
            high = middle;
    }
    return low < model->tags.count && model->tags.items[low] == tag;
}

int rim_number(const line_t *rim) {
    return rim->region ? (int)rim->level : 2 * (1 - rim->along) + (rim->inward < 0);
}

int find_edge(const model_t *model, const line_t *rim, double t) {
    const index_range_t edges = model->of[rim->patch].edges;
    int low = edges.first;
    int high = edges.end;
    while (low < high) {
        const int middle = (low + high) / 2;
        const line_t *line = &model->edges.items[middle].line;
        if (rim_number(line) < rim_number(rim) || (rim_number(line) == rim_number(rim) && line->range[0] <= t))
            low = middle + 1;
        else
            high = middle;
    }
    if (low > edges.first && same_line(&model->edges.items[low - 1].line, rim))
        return low - 1;
    return low < edges.end && same_line(&model->edges.items[low].line, rim) ? low : -1;
}

int free_stretch(const model_t *model, int first, line_t *line) {
    *line = model->edges.items[first].line;
    for (int e = first; e < model->edges.count; e++) {
        const edge_t *edge = &model->edges.items[e];
        if (edge->joined || !same_line(&edge->line, line))
            return e;
        line->range[1] = edge->line.range[1];
    }
    return model->edges.count;
}

place_t contact_place(const model_t *model, const contact_t *contact, double t) {
    const line_t *on = &contact->on;
    const surface_t *other = &model->patches[contact->other].exact;
    double x[3];
    line_point(&model->patches[contact->line.patch].exact, &contact->line, t, x);
    scope_t scope = contact->course == ON_CURVE ? scope_of(contact->other, HUGE_VAL) : line_scope(on, HUGE_VAL);
    /* The two ends of a closed line are one point, so each half of the contact looks away from the far one. */
    const int late = (t > lerp(contact->line.range, 0.5)) != contact->reversed;
    if (contact->course != ON_CURVE) {
        scope.range[on->along][!late] = lerp(on->range, late ? 0.02 : 0.98);
        /* The near end has been moved onto a cut, so the nearest point may lie a little past it. */
        scope.range[on->along][late] = whole_line(&model->patches[contact->other], on).range[late];
    }
    /* A short reach makes the search quick. */
    scope.reach = 4 * contact->gap + model->tolerance + 1e-9 * model->size;
    hit_t hit = locator_search(&model->locator, &scope, x);
    scope.reach = HUGE_VAL;
    if (hit.surface < 0)
        hit = locator_search(&model->locator, &scope, x);
    return (place_t){contact->other,
                     contact->course == ON_CURVE ? hit.site : line_site(other, on, hit.site.param[on->along])};
}

bool line_holds(const line_t *line, const place_t *place) {
    const double t = place->site.param[line->along];
    return line->patch == place->patch && place->site.param[1 - line->along] == line->level &&
           t >= line->range[0] && t <= line->range[1];
}
