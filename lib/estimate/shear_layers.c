/* Finds a layer's energy, and whether one knot can resolve it. */
#include "estimate/shear_layers.h"

/* A point this close to the end of its span, as a fraction of it, lies on the knot line. */
static const double ON_KNOT_LINE = 1e-2;
/* A shear layer under this fraction of its span gets a knot of its own. A wider one is left to plain splitting. */
static const double THIN_LAYER = 0.03;
/* The elements follow whatever is deeper than about this share of them, so no residual reaches further in. */
static const double LAYER_DEPTH = 0.125;

/* Returns whether the layer lies along a knot line of direction d, and if so adds it to that end of the span. */
static bool add_layer_at_knot(const mesh_point_t *point, int d, double width, double energy,
                              indicator_t *indicator) {
    const double fraction = point->mesh->kind->span_fraction(point, d);
    if (width >= THIN_LAYER || lesser(fraction, 1 - fraction) >= ON_KNOT_LINE)
        return false;
    element_error_t *element = indicator_at(indicator, point);
    element->layer[d][fraction > 0.5 ? 1 : 0] += energy;
    element->layer_width[d] = greater(element->layer_width[d], width);
    return true;
}

/* A twisting moment m that is left on the edge belongs to a layer m exp(-x / width), with the energy
 * m^2 width / (2 D_66) for each length. Its width is sqrt(D_66 / S), or t / sqrt(10) in one material. */
void add_shear_layer(const point_results_t *results, const traction_t *traction, double length,
                     indicator_t *indicator) {
    const mesh_point_t *point = &results->mesh_point;
    const double *conormal = traction->conormal;
    const double stiffness = stiffness_across(&results->section, conormal, BENDING + 2);
    const double width = sqrt(stiffness / stiffness_across(&results->section, conormal, SHEAR + 1));
    double spans[2];
    const double depth = lesser(width, LAYER_DEPTH * spans_per_length(point, conormal, spans));
    const double energy = length * pow(traction->twisting, 2) * depth / (2 * stiffness);
    const int d = spans[1] > spans[0] ? 1 : 0;
    if (!add_layer_at_knot(point, d, width * spans[d], energy, indicator))
        indicator_add_directed(indicator, point, conormal, energy);
}
