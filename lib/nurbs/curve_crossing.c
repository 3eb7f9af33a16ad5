/* The crossing of a curve with a parameter line, as a root of the curve's offset from the line. */
#include "nurbs/curve_crossing.h"

#include "base/roots.h"

#include <math.h>

static double parameter_at(const curve_crossing_t *crossing, double t) {
    double param[2];
    crossing->curve(crossing->context, t, param);
    return param[crossing->line.direction];
}

static double offset_at(void *context, double t) {
    const curve_crossing_t *crossing = context;
    return parameter_at(crossing, t) - crossing->line.level;
}

double curve_crossing_between(const curve_crossing_t *crossing, const double t[2], const double at_ends[2]) {
    const double offsets[2] = {at_ends[0] - crossing->line.level, at_ends[1] - crossing->line.level};
    if ((offsets[0] > 0) == (offsets[1] > 0))
        return fabs(offsets[1]) < fabs(offsets[0]) ? t[1] : t[0];
    curve_crossing_t context = *crossing;
    return find_root_within(offset_at, &context, t, offsets, crossing->precision);
}

double curve_crossing(const curve_crossing_t *crossing, const double t[2]) {
    const double at_ends[2] = {parameter_at(crossing, t[0]), parameter_at(crossing, t[1])};
    return curve_crossing_between(crossing, t, at_ends);
}
