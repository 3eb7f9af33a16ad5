/* The membrane and shear forces of the locking-free formulation: docs/theory.md, The mixed functional. */
#include "space/mixed_fields.h"

/* The base vectors themselves lock least. Where they shrink, as towards a pole, the components of a finite force
 * would blow up, so an uneven patch takes unit vectors. */
force_frame_t force_frame(const space_t *space, const mesh_point_t *point) {
    const mesh_t *mesh = &space->meshes[point->patch];
    force_frame_t frame = {0};
    for (int a = 0; a < 2; a++) {
        const double *base = point->partials.d[D_R + a];
        const double speed = norm(base);
        const double width = knot_span_width(&mesh_surface(mesh)->basis[a], point->location.span[a]);
        const double scale = mesh_patch(mesh)->even ? mesh->splines->guide_scale[a] : 1 / speed;
        frame.span = greater(frame.span, speed * width);
        for (int b = 0; b < 2; b++)
            frame.base.c[a][b] = scale * dot(base, point->point.e[b]);
    }
    return frame;
}

/* Writes the base of force_frame and its two surface derivatives. */
static void base_jets(const mesh_t *mesh, const mesh_point_t *point, tensor2_t base[FIRST_ORDER]) {
    for (int a = 0; a < 2; a++) {
        jet_t vector, scaled;
        partials_base_vector(&point->partials, a, FIRST_ORDER, &vector);
        jet_normalise(&vector, FIRST_ORDER, &scaled);
        if (mesh_patch(mesh)->even)
            for (int term = 0; term < FIRST_ORDER; term++)
                vec_scale(mesh->splines->guide_scale[a], vector.d[term], scaled.d[term]);
        chart_to_surface(&point->chart, FIRST_ORDER, &scaled);
        for (int term = 0; term < FIRST_ORDER; term++)
            for (int b = 0; b < 2; b++)
                base[term].c[a][b] = dot(scaled.d[term], point->point.e[b]);
    }
}

void force_shapes(const dof_map_t *map, const location_t *location, shapes_t *shapes) {
    basis_values_t r, s;
    basis_eval(&map->basis[0], location->span[0], location->param[0], 0, &r);
    basis_eval(&map->basis[1], location->span[1], location->param[1], 0, &s);
    const part_nodes_t nodes = dof_part_nodes(map, location->span, location->part);
    shapes->count = 0;
    for (int j = 0; j <= map->basis[1].degree; j++)
        for (int i = 0; i <= map->basis[0].degree; i++) {
            shapes->node[shapes->count] = nodes.node[j * nodes.stride + i];
            shapes->value[shapes->count] = r.d[i][0] * s.d[j][0];
            shapes->count++;
        }
}

/* Returns the first-order surface jet of one group's fields. */
static jet_t group_jet(const dof_map_t *map, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point) {
    basis_values_t r, s;
    basis_eval(&map->basis[0], point->location.span[0], point->location.param[0], 1, &r);
    basis_eval(&map->basis[1], point->location.span[1], point->location.param[1], 1, &s);
    const part_nodes_t nodes = dof_part_nodes(map, point->location.span, point->location.part);
    jet_t jet = {0};
    for (int j = 0; j <= map->basis[1].degree; j++)
        for (int i = 0; i <= map->basis[0].degree; i++) {
            const double *fields = coefficients[nodes.node[j * nodes.stride + i]];
            vec_add(r.d[i][0] * s.d[j][0], fields, jet.d[JET_VALUE]);
            vec_add(r.d[i][1] * s.d[j][0], fields, jet.d[JET_D1]);
            vec_add(r.d[i][0] * s.d[j][1], fields, jet.d[JET_D2]);
        }
    chart_to_surface(&point->chart, FIRST_ORDER, &jet);
    return jet;
}

/* A force is a field times one or two base vectors, so its derivatives follow by the product rule. */
void mixed_forces_at(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *point,
                     double forces[FIRST_ORDER][STRAINS]) {
    ASSERT(patch_has_forces(space, point->patch));
    tensor2_t base[FIRST_ORDER];
    base_jets(&space->meshes[point->patch], point, base);
    for (int term = 0; term < FIRST_ORDER; term++)
        for (int i = 0; i < STRAINS; i++)
            forces[term][i] = 0;
    for (int group = 0; group < FORCE_GROUPS; group++) {
        const dof_map_t *map = &space->field_blocks[space->force_block + group].dof_maps[point->patch];
        const jet_t fields = group_jet(map, coefficients, point);
        for (int term = 0; term < FIRST_ORDER; term++)
            add_group_forces(group, fields.d[term], base, base, 1, forces[term]);
        for (int term = JET_D1; term < FIRST_ORDER; term++) {
            add_group_forces(group, fields.d[JET_VALUE], &base[term], base, 1, forces[term]);
            add_group_forces(group, fields.d[JET_VALUE], base, &base[term], 0, forces[term]);
        }
    }
}
