/* Where two tangent planes meet, and whether that is a crossing. */
#include "clash/plane_meeting.h"

#include "model/projection.h"

bool planes_meet(const foot_t feet[2], plane_meeting_t *meeting) {
    cross(feet[0].normal, feet[1].normal, meeting->direction);
    meeting->sine = normalise(meeting->direction);
    if (meeting->sine < LEAST_CROSSING_SINE)
        return false;
    double half[3];
    vec_sub(feet[1].x, feet[0].x, half);
    vec_scale(0.5, half, half);
    vec_copy(feet[0].x, meeting->x);
    vec_add(1, half, meeting->x);
    const double cosine = dot(feet[0].normal, feet[1].normal);
    const double heights[2] = {-dot(feet[0].normal, half), dot(feet[1].normal, half)};
    for (int k = 0; k < 2; k++)
        vec_add((heights[k] - cosine * heights[1 - k]) / (meeting->sine * meeting->sine), feet[k].normal,
                meeting->x);
    return true;
}

/* A boundary that overshoots the other patch by no more than the tolerance is joined to it. */
bool crosses_at(const model_t *model, const int patch[2], const plane_meeting_t *meeting) {
    const double margin = pair_tolerance(model, patch[0], patch[1]) / meeting->sine;
    return clear_of_boundary(model, patch[0], meeting->x, margin) &&
           clear_of_boundary(model, patch[1], meeting->x, margin);
}
