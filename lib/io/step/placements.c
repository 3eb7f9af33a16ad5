/* A direction need not have unit length, and one that is left out has the default of ISO 10303-42. */
#include "io/step/placements.h"

#include "cad/analytic_surfaces.h"

static rm_status_t read_coordinates(const attributes_t *owner, int k, step_type_t type, double x[3]) {
    attributes_t own, list;
    TRY(attribute_follow(owner, k, type, &own));
    TRY(attribute_list(&own, 0, &list));
    CHECK_INSTANCE(own.instance, list.count == 2 || list.count == 3, RM_ERROR_FILE,
                   "it has %d coordinates, not 2 or 3", list.count);
    x[2] = 0;
    for (int i = 0; i < list.count; i++)
        TRY(attribute_number(&list, i, &x[i]));
    CHECK_INSTANCE(own.instance, type != STEP_DIRECTION || normalise(x) > 0, RM_ERROR_FILE, "it has no length");
    return RM_OK;
}

rm_status_t step_point(const attributes_t *owner, int k, double x[3]) {
    return read_coordinates(owner, k, STEP_CARTESIAN_POINT, x);
}

/* Reads a unit direction, or leaves it as it is if the attribute is not set. */
static rm_status_t read_direction_if_set(const attributes_t *owner, int k, double direction[3]) {
    return attribute_is_set(owner, k) ? read_coordinates(owner, k, STEP_DIRECTION, direction) : RM_OK;
}

rm_status_t step_vector(const attributes_t *owner, int k, double vector[3]) {
    enum { ORIENTATION, MAGNITUDE };
    attributes_t own;
    double magnitude;
    TRY(attribute_follow(owner, k, STEP_VECTOR, &own));
    TRY(read_coordinates(&own, ORIENTATION, STEP_DIRECTION, vector));
    TRY(attribute_number(&own, MAGNITUDE, &magnitude));
    vec_scale(magnitude, vector, vector);
    return RM_OK;
}

static rm_status_t read_location(const attributes_t *placement, double origin[3]) {
    attributes_t inherited;
    TRY(instance_attributes(placement->step, placement->instance, STEP_PLACEMENT, &inherited));
    return step_point(&inherited, 0, origin);
}

rm_status_t step_axis(const attributes_t *owner, int k, revolution_axis_t *axis) {
    attributes_t own;
    *axis = (revolution_axis_t){.direction = {0, 0, 1}};
    TRY(attribute_follow(owner, k, STEP_AXIS1_PLACEMENT, &own));
    TRY(read_location(&own, axis->origin));
    return read_direction_if_set(&own, 0, axis->direction);
}

/* The reference is x unless it is given, and y if it is parallel to the axis. */
static rm_status_t make_frame(const double origin[3], const double axis[3], const double reference[3],
                              affine_t *frame) {
    double normal[3];
    cross(axis, reference, normal);
    const double *towards = norm(normal) > ROUNDING_NOISE ? reference : (const double[3]){0};
    return analytic_frame(origin, axis, towards, frame);
}

static rm_status_t read_placement(const step_file_t *step, const step_instance_t *instance, affine_t *frame) {
    const bool is_plane = instance_is(instance, STEP_AXIS2_PLACEMENT_2D);
    attributes_t own;
    double origin[3];
    double axis[3] = {0, 0, 1};
    double reference[3] = {1, 0, 0};
    TRY(instance_attributes(step, instance, is_plane ? STEP_AXIS2_PLACEMENT_2D : STEP_AXIS2_PLACEMENT_3D, &own));
    TRY(read_location(&own, origin));
    if (!is_plane)
        TRY(read_direction_if_set(&own, 0, axis));
    TRY(read_direction_if_set(&own, own.count - 1, reference));
    return make_frame(origin, axis, reference, frame);
}

/* The second axis of an operator only tells on which side y lies. */
static rm_status_t read_operator(const step_file_t *step, const step_instance_t *instance, affine_t *frame) {
    enum { FIRST_AXIS, SECOND_AXIS, ORIGIN, SCALE };
    attributes_t own, in_space;
    double axes[3][3] = {{1, 0, 0}, {0}, {0, 0, 1}};
    double origin[3];
    double scale = 1;
    TRY(instance_attributes(step, instance, STEP_CARTESIAN_TRANSFORMATION_OPERATOR_3D, &in_space));
    TRY(instance_attributes(step, instance, STEP_CARTESIAN_TRANSFORMATION_OPERATOR, &own));
    TRY(read_direction_if_set(&own, FIRST_AXIS, axes[0]));
    TRY(read_direction_if_set(&own, SECOND_AXIS, axes[1]));
    TRY(read_direction_if_set(&in_space, 0, axes[2]));
    TRY(step_point(&own, ORIGIN, origin));
    if (attribute_is_set(&own, SCALE))
        TRY(attribute_number(&own, SCALE, &scale));
    CHECK_INSTANCE(instance, scale >= 1 / LARGEST_FILE_VALUE, RM_ERROR_FILE, "its scale is %g; it must be above 0",
                   scale);
    affine_t rigid;
    TRY(make_frame(origin, axes[2], axes[0], &rigid));
    double y[3] = {0, 1, 0};
    affine_apply(&rigid, 0, y);
    const affine_t scaling = {{{scale}, {0, dot(y, axes[1]) < 0 ? -scale : scale}, {0, 0, scale}}};
    *frame = affine_compose(&rigid, &scaling);
    return RM_OK;
}

rm_status_t step_frame(const attributes_t *owner, int k, affine_t *frame) {
    const step_instance_t *instance;
    TRY(attribute_instance(owner, k, &instance));
    return instance_is(instance, STEP_CARTESIAN_TRANSFORMATION_OPERATOR)
               ? read_operator(owner->step, instance, frame)
               : read_placement(owner->step, instance, frame);
}
