/* Two faces miss each other by no more than the sum of what each misses their edge by. */
#include "io/step/edge_sharing.h"

rm_status_t edge_sharing_create(const step_file_t *step, edge_sharing_t *sharing) {
    *sharing = (edge_sharing_t){.step = step};
    NEW(step->pool, sharing->last_visit, step->count);
    return RM_OK;
}

static rm_status_t place_edge(reader_t *reader, const face_edge_t *edge, const affine_t *map,
                              shared_edge_t *placed) {
    TRY(reader_count_points(reader, edge->point_count));
    COPY(reader->pool, placed->points, edge->points, edge->point_count);
    placed->point_count = edge->point_count;
    for (int i = 0; i < edge->point_count; i++)
        affine_apply(map, 1, placed->points[i]);
    return RM_OK;
}

static rm_status_t share_edge(edge_sharing_t *sharing, const face_edge_t *edge, const affine_t *map) {
    const double points_per_pair = 2; /* that take as much memory */
    reader_t *reader = sharing->step->reader;
    const double scale = norm(map->row[0]);
    const edge_visit_t visit = {reader->file->faces.count - 1, scale * edge->gap, sharing->last_visit[edge->index]};
    shared_edge_t shared = {.patches[1] = visit.patch, .sag = scale * edge->sag};
    for (int number = visit.earlier; number > 0; number = sharing->visits.items[number - 1].earlier) {
        const edge_visit_t *earlier = &sharing->visits.items[number - 1];
        if (earlier->patch < sharing->first_patch)
            break;
        TRY(reader_count_points(reader, points_per_pair));
        if (earlier->patch == visit.patch)
            continue;
        if (!shared.points)
            TRY(place_edge(reader, edge, map, &shared));
        shared.patches[0] = earlier->patch;
        shared.gap = earlier->gap + visit.gap;
        PUSH(reader->pool, reader->file->shared_edges, shared);
    }
    TRY(reader_count_points(reader, 1));
    PUSH(sharing->step->pool, sharing->visits, visit);
    sharing->last_visit[edge->index] = sharing->visits.count;
    return RM_OK;
}

rm_status_t share_edges(edge_sharing_t *sharing, const step_face_t *face, const affine_t *map) {
    reader_t *reader = sharing->step->reader;
    for (int k = 0; k < face->edge_count; k++)
        TRY(share_edge(sharing, &face->edges[k], map));
    const int patch = reader->file->faces.count - 1;
    if (face->trimmed.seam_gap > 0)
        PUSH(reader->pool, reader->file->shared_edges,
             (shared_edge_t){{patch, patch}, .gap = norm(map->row[0]) * face->trimmed.seam_gap});
    return RM_OK;
}
