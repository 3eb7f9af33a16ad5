/* Patches whose normals must agree are gathered by union-find, the plainest joints first. Each such group is then
 * turned outwards if it is closed. */
#include "topology/orient_normals.h"

#include "base/union_find.h"

#include <stdlib.h>

/* The bend under which two branches go on from each other, within 60 degrees, so that their normals are to agree.
 */
static const double SMOOTH_BRANCH = -0.5;
/* Of the area: the integral of n is 0 on a closed surface, but for the quadrature and the gaps of its joints. */
static const double CLOSED = 1e-2;
/* Along a direction: enough for the sign of a volume. */
enum { VOLUME_POINTS = 4 };

/* Two boundary curves that meet. */
typedef struct {
    int patch[2];
    bool agree;  /* whether the normals do */
    bool alone;  /* whether no third patch is there */
    double bend; /* -1 where one patch continues the other, 0 at a right angle */
    double x[3];
} side_joint_t;

static side_joint_t joint_of(const model_t *model, const interface_t *interface) {
    const surface_t *surface = &model->patches[interface->line.patch].exact;
    const double t = lerp(interface->line.range, 0.5);
    const location_t location = line_location(surface, &interface->line, t);
    const patch_location_t across = location_across_interface(model, interface, t);
    oriented_point_t own;
    oriented_point_t other;
    line_oriented_point(surface, &interface->line, &location, &own);
    line_oriented_point(&model->patches[interface->other].exact, &interface->on, &across.location, &other);
    const index_range_t company = model->edges.items[find_edge(model, &interface->line, t)].interfaces;
    /* Boundaries that run the same way round their patches pass each other in opposite directions. */
    return (side_joint_t){.patch = {interface->line.patch, interface->other},
                          .agree = dot(own.tangent, other.tangent) < 0,
                          .alone = company.end - company.first == 1,
                          .bend = dot(own.conormal, other.conormal),
                          .x = {own.x[0], own.x[1], own.x[2]}};
}

/* Joints of two patches come before branches, and the smoother before the sharper. */
static double joint_rank(const side_joint_t *joint) {
    /* More than the range of a bend. */
    const double head_start = 4;
    return joint->alone ? joint->bend - head_start : joint->bend;
}

static int by_rank(const void *first, const void *second) {
    const double a = joint_rank(first);
    const double b = joint_rank(second);
    return (a > b) - (a < b);
}

/* The sets have two members for each patch: it as it is, and it flipped. A set holds those that agree. */
static int member(int patch, bool flipped) {
    return 2 * patch + (flipped ? 1 : 0);
}

static int patch_of_member(int number) {
    return number / 2;
}

/* Only a body that branches may have a joint that contradicts the others. */
static rm_status_t join_agreeing(const model_t *model, const side_joint_t *joint, bool body_branches, int *sets) {
    const int own = joint->patch[0];
    const int other = joint->patch[1];
    const bool flip = !joint->agree;
    if (union_find_root(sets, member(own, false)) == union_find_root(sets, member(other, !flip))) {
        CHECK(body_branches, RM_ERROR_GEOMETRY,
              "the normals cannot all agree: the surface is one-sided, and patches %d and %d disagree at " PLACE,
              patch_number(model, own), patch_number(model, other), XYZ(joint->x));
    } else if (joint->alone || joint->bend < SMOOTH_BRANCH) {
        union_find_join(sets, member(own, false), member(other, flip));
        union_find_join(sets, member(own, true), member(other, !flip));
    }
    return RM_OK;
}

/* The subpatches of one patch turn together. */
static void join_siblings(const model_t *model, int *sets) {
    for (int k = 1; k < model->patch_count; k++)
        if (are_siblings(&model->patches[k - 1], &model->patches[k])) {
            union_find_join(sets, member(k - 1, false), member(k, false));
            union_find_join(sets, member(k - 1, true), member(k, true));
        }
}

static rm_status_t group_patches(const model_t *model, int *sets) {
    SCRATCH(scratch);
    side_joint_t *joints;
    bool *branches;
    int count = 0;
    NEW(&scratch, joints, model->interfaces.count);
    NEW(&scratch, branches, model->body_count);
    for (int i = 0; i < model->interfaces.count; i++) {
        const interface_t *interface = &model->interfaces.items[i];
        if (interface->kind == ON_SIDE)
            joints[count++] = joint_of(model, interface);
        if (interface->kind != ON_SIDE || !joints[count - 1].alone)
            branches[patch_body(model, interface->other)] = true;
    }
    qsort(joints, (size_t)count, sizeof *joints, by_rank);
    for (int i = 0; i < count; i++)
        TRY(join_agreeing(model, &joints[i], branches[patch_body(model, joints[i].patch[0])], sets));
    return RM_OK;
}

rm_status_t find_opposed_interfaces(pool_t *pool, model_t *model) {
    /* The bend of a patch that goes on within 25 degrees. At a branch, only such a pair has a common side. */
    const double straight_on = -0.9;
    /* That of a patch that doubles back within a degree, and so lies on the other. */
    const double doubled_back = 0.9998;
    for (int i = 0; i < model->interfaces.count; i++) {
        const interface_t *interface = &model->interfaces.items[i];
        if (interface->kind != ON_SIDE || interface->other <= interface->line.patch)
            continue;
        const side_joint_t joint = joint_of(model, interface);
        if (!joint.agree && joint.bend < (joint.alone ? doubled_back : straight_on))
            PUSH(pool, model->opposed, i);
    }
    return RM_OK;
}

/* Tells whether a whole boundary curve is free. */
static bool has_free_curve(const model_t *model, int patch) {
    const index_range_t edges = model->of[patch].edges;
    for (int e = edges.first; e < edges.end; e++) {
        const patch_curve_t *own = &model->edges.items[e].line;
        if (e > edges.first && same_line(&model->edges.items[e - 1].line, own))
            continue;
        patch_curve_t stretch;
        const int end = free_stretch(model, e, &stretch);
        if (end == edges.end || !same_line(&model->edges.items[end].line, own))
            return true;
    }
    return false;
}

/* Patches whose normals agree. */
typedef struct {
    integrals_t integrals;
    bool open;
} patch_group_t;

/* On a closed surface with outward normals, the flux of x - centre is three times the volume. */
static bool is_inside_out(const patch_group_t *group, const box_t *near) {
    const integrals_t *sum = &group->integrals;
    double centre[3];
    box_centre(near, centre);
    return !group->open && norm(sum->normal) < CLOSED * sum->area && sum->flux < dot(centre, sum->normal);
}

static void flip(patch_t *patch) {
    patch->exact.flipped = !patch->exact.flipped;
}

rm_status_t orient_normals(model_t *model) {
    SCRATCH(scratch);
    int *sets;
    patch_group_t *groups; /* at the number of each one's first patch */
    TRY(union_find_create(&scratch, 2 * model->patch_count, &sets));
    NEW(&scratch, groups, model->patch_count);
    join_siblings(model, sets);
    TRY(group_patches(model, sets));
    for (int k = 0; k < model->patch_count; k++) {
        const int root = union_find_root(sets, member(k, false));
        const int first = patch_of_member(root);
        if (root == member(first, true))
            flip(&model->patches[k]);
        TRY(patch_integrals(&model->patches[k], VOLUME_POINTS, &groups[first].integrals));
        if (has_free_curve(model, k))
            groups[first].open = true;
    }
    for (int k = 0; k < model->patch_count; k++) {
        const int first = patch_of_member(union_find_root(sets, member(k, false)));
        if (is_inside_out(&groups[first], &model->patches[first].box))
            flip(&model->patches[k]);
    }
    return RM_OK;
}
