/* Where along a boundary curve an interface is likely to end: at the corners and C0 knots of either patch. */
#ifndef TOPOLOGY_INTERFACE_STOPS_H
#define TOPOLOGY_INTERFACE_STOPS_H

#include "topology/pairing.h"

/* Writes the range of a boundary curve's parameter outside which it stays out of the box's reach. The range
 * descends if all of the curve does. */
rm_status_t range_near_box(const pairing_t *pairing, const patch_curve_t *curve, const box_t *box, double near[2]);
/* Fills the pairing's list of near curves, and its ascending stops, which include both ends of its curve. Only
 * knots around the range `near` count. */
rm_status_t list_stops(const pairing_t *pairing, const double near[2]);
/* Returns the length of the pairing's curve between two parameters, a little short where it is curved. */
double chord_length(const pairing_t *pairing, double from, double to);

#endif
