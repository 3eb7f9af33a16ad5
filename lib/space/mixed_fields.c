#include "space/mixed_fields.h"

/* The base vectors themselves lock least. Where they shrink, as towards a pole, the components of a finite force
 * would blow up, so an uneven patch takes unit vectors. */
force_frame_t force_frame(const space_t *space, const mesh_point_t *sample) {
    force_frame_t frame = {0};
    for (int a = 0; a < 2; a++) {
        const double *base = sample->partials.d[D_R + a], speed = norm(base);
        const double *span = space->meshes[sample->patch].surface.basis[a].breaks + sample->location.span[a];
        frame.span = greater(frame.span, speed * (span[1] - span[0]));
        const double scale =
            space->model->patches[sample->patch].even ? space->meshes[sample->patch].guide_scale[a] : 1 / speed;
        for (int b = 0; b < 2; b++)
            frame.base.c[a][b] = scale * dot(base, sample->point.e[b]);
    }
    return frame;
}

static void base_jets(const space_t *space, const mesh_point_t *sample, tensor2_t base[FIRST_ORDER]) {
    for (int a = 0; a < 2; a++) {
        jet_t vector, unit;
        partials_base_vector(&sample->partials, a, FIRST_ORDER, &vector);
        jet_normalise(&vector, FIRST_ORDER, &unit);
        for (int i = 0; i < FIRST_ORDER && space->model->patches[sample->patch].even; i++)
            vec_scale(space->meshes[sample->patch].guide_scale[a], vector.d[i], unit.d[i]);
        chart_to_surface(&sample->chart, FIRST_ORDER, &unit);
        for (int i = 0; i < 2 * FIRST_ORDER; i++)
            base[i / 2].c[a][i % 2] = dot(unit.d[i / 2], sample->point.e[i % 2]);
    }
}

void force_shapes(const dof_map_t *net, const location_t *location, shapes_t *shapes) {
    basis_values_t r, s;
    basis_eval(&net->basis[0], location->span[0], location->param[0], 0, &r);
    basis_eval(&net->basis[1], location->span[1], location->param[1], 0, &s);
    shapes->count = 0;
    for (int j = 0; j <= net->basis[1].degree; j++)
        for (int i = 0; i <= net->basis[0].degree; i++, shapes->count++) {
            shapes->node[shapes->count] = net->node[(s.first + j) * net->basis[0].size + r.first + i];
            shapes->value[shapes->count] = r.d[i][0] * s.d[j][0];
        }
}

static jet_t group_jet(const dof_map_t *net, const double (*coefficients)[NODE_FIELDS],
                       const mesh_point_t *sample) {
    basis_values_t r, s;
    jet_t jet = {0};
    basis_eval(&net->basis[0], sample->location.span[0], sample->location.param[0], 1, &r);
    basis_eval(&net->basis[1], sample->location.span[1], sample->location.param[1], 1, &s);
    for (int j = 0; j <= net->basis[1].degree; j++)
        for (int i = 0; i <= net->basis[0].degree; i++)
            for (int term = 0; term < FIRST_ORDER; term++)
                vec_add(r.d[i][term == JET_D1] * s.d[j][term == JET_D2],
                        coefficients[net->node[(s.first + j) * net->basis[0].size + r.first + i]], jet.d[term]);
    chart_to_surface(&sample->chart, FIRST_ORDER, &jet);
    return jet;
}

void mixed_forces_at(const space_t *space, const double (*coefficients)[NODE_FIELDS], const mesh_point_t *sample,
                     double forces[FIRST_ORDER][STRAINS]) {
    tensor2_t base[FIRST_ORDER];
    base_jets(space, sample, base);
    for (int i = 0; i < FIRST_ORDER * STRAINS; i++)
        forces[i / STRAINS][i % STRAINS] = 0;
    for (int group = 0; group < FORCE_GROUPS; group++) {
        const jet_t fields =
            group_jet(&space->layers[space->force_block + group].dof_maps[sample->patch], coefficients, sample);
        for (int term = 0; term < FIRST_ORDER; term++)
            add_group_forces(group, fields.d[term], base, base, 1, forces[term]);
        for (int term = JET_D1; term < FIRST_ORDER; term++) {
            add_group_forces(group, fields.d[JET_VALUE], &base[term], base, 1, forces[term]);
            add_group_forces(group, fields.d[JET_VALUE], base, &base[term], 0, forces[term]);
        }
    }
}
