/* Measures how far the two sides of each mortar interface part, and what it would take to close that. */
#include "estimate/joint_jumps.h"

/* What the multipliers cannot see of a jump has a wavelength of about one and a half elements. This is its
 * wavenumber times the element's length. */
static const double JUMP_WAVENUMBER = 4;

/* A side that is finer than the other by more than this follows that one's shape, and shows errors that only the
 * coarser can remove. So the coarser is split too, by at most the second figure in a step. */
static const double GREATEST_LENGTH_RATIO = 2;
static const double MOST_MATCHING_PARTS = 3;
/* That is done only where the finer element has this share of all error, lest small parts refine a large face. */
static const double NOTABLE_ERROR_SHARE = 2e-4;

typedef struct {
    double displacement[3];
    double bending; /* the rotation about the joint */
} jump_t;

/* As in constraint/mortar_coupling.c, a rigid arm that turns with the other patch bridges any gap. */
static jump_t jump_between(const solution_t *solution, const mesh_point_t sides[2], const double tangent[3]) {
    motion_t motions[2];
    double rotations[2][3];
    for (int side = 0; side < 2; side++) {
        motion_at(solution->space, solution_fields(solution), &sides[side], FIRST_ORDER, &motions[side]);
        cross(sides[side].point.n.d[JET_VALUE], motions[side].w.d[JET_VALUE], rotations[side]);
    }
    const local_geometry_t *other = &sides[1].point;
    double conormal[3];
    cross(other->n.d[JET_VALUE], tangent, conormal);
    for (int a = 0; a < 2; a++) {
        const double drilling = dot(tangent, other->e[a]) * dot(conormal, motions[1].u.d[JET_D1 + a]);
        vec_add(drilling, other->n.d[JET_VALUE], rotations[1]);
    }
    double gap[3];
    vec_sub(sides[0].point.x, other->x, gap);
    jump_t jump = {.bending = dot(rotations[0], tangent) - dot(rotations[1], tangent)};
    vec_sub(motions[0].u.d[JET_VALUE], motions[1].u.d[JET_VALUE], jump.displacement);
    cross_add(-1, rotations[1], gap, jump.displacement);
    return jump;
}

/* A jump of wavenumber k along the joint dies away over 1 / k. Closing it from one side takes the stiffnesses
 * G t k in the plane, 2 D k for a rotation, and 2 D k^3 in series with G t k along the normal. */
static double closing_energy(const section_t *section, const double normal[3], double k, const jump_t *jump) {
    const double membrane = section_shear_scale(section);
    const double bending = membrane * section->thickness * section->thickness / 2;
    const double transverse = 1 / (1 / (bending * k * k * k) + 1 / (membrane * k));
    const double along_normal_squared = pow(dot(jump->displacement, normal), 2);
    const double in_plane_squared = dot(jump->displacement, jump->displacement) - along_normal_squared;
    return (membrane * k * in_plane_squared + transverse * along_normal_squared +
            bending * k * jump->bending * jump->bending) /
           2;
}

static void follow_finer_side(const mesh_point_t *coarser, const double tangent[2], double ratio,
                              indicator_t *indicator) {
    if (ratio <= GREATEST_LENGTH_RATIO)
        return;
    double spans[2];
    spans_per_length(coarser, tangent, spans);
    double *parts = &indicator_at(indicator, coarser)->least_parts[spans[1] > spans[0] ? 1 : 0];
    *parts = greater(*parts, lesser(ratio, MOST_MATCHING_PARTS));
}

/* The softer side closes the jump. */
static void add_point(const solution_t *solution, const point_forces_t *points, const mortar_interface_t *mortar,
                      int index, double notable_error, indicator_t *indicator) {
    const mortar_point_t *point = &mortar->points.items[index];
    mesh_point_t sides[2];
    section_t sections[2];
    double tangents[2][2];
    double lengths[2];
    for (int side = 0; side < 2; side++) {
        const int patch = side == 0 ? mortar->line.patch : mortar->other;
        mesh_point_of_rule(solution->space, patch, &(rule_point_t){.location = point->location[side]},
                           &sides[side]);
        sections[side] = sections_section(&solution->sections, &sides[side]);
        for (int a = 0; a < 2; a++)
            tangents[side][a] = dot(point->tangent, sides[side].point.e[a]);
        double spans[2];
        lengths[side] = spans_per_length(&sides[side], tangents[side], spans);
    }
    if (point_forces_near(points, sides[0].point.x, sections[0].thickness) != FAR_FROM_POINTS)
        return;
    const jump_t jump = jump_between(solution, sides, point->tangent);
    const int coarser = lengths[1] > lengths[0] ? 1 : 0;
    if (element_error(indicator_at(indicator, &sides[1 - coarser])) > notable_error)
        follow_finer_side(&sides[coarser], tangents[coarser], lengths[coarser] / lengths[1 - coarser], indicator);
    const double k = JUMP_WAVENUMBER / lengths[coarser];
    double energy = HUGE_VAL;
    for (int side = 0; side < 2; side++)
        energy = lesser(energy, closing_energy(&sections[side], sides[side].point.n.d[JET_VALUE], k, &jump));
    indicator_add_directed(indicator, &sides[coarser], tangents[coarser],
                           mortar->quadrature.weight[index] * energy);
}

rm_status_t add_joint_jumps(run_t *run, const point_forces_t *points, const solution_t *solution,
                            indicator_t *indicator) {
    const double notable_error = NOTABLE_ERROR_SHARE * indicator_sum(indicator);
    for (int k = 0; k < solution->space->mortars.count; k++) {
        const mortar_interface_t *mortar = &solution->space->mortars.items[k];
        TRY(run_poll(run));
        for (int i = 0; i < mortar->points.count; i++)
            add_point(solution, points, mortar, i, notable_error, indicator);
    }
    return RM_OK;
}
