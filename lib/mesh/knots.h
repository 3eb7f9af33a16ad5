/* The knots of a patch's isogeometric mesh. */
#ifndef MESH_KNOTS_H
#define MESH_KNOTS_H

#include "mesh/mesh_options.h"
#include "model/model.h"

/* Degree 1 would make a map faceted, and locks on any shell. */
enum { LEAST_MESH_DEGREE = 2 };
/* Of the range. A knot that the user gives joins another, or an end, that it misses only by rounding. */
#define GIVEN_KNOT_REACH 1e-10
/* A given knot that stands this often is a C0 line across which the section jumps, and so may the forces. */
enum { SECTION_JUMP_REPEATS = RM_MAX_DEGREE + 1 };

/* Makes a mesh's basis along d. It has the patch's own knots, C0 knots where edges end, the given knots, even spans
 * between all those, and graded ones beside each boundary layer. */
rm_status_t mesh_basis(pool_t *pool, const model_t *model, int patch, int d, const patch_mesh_options_t *options,
                       basis_t *basis);
/* Makes the basis of the locking-free forces: `lower` degrees below the mesh's, and broken at kinks, at joints
 * and where the section jumps. */
rm_status_t force_basis(pool_t *pool, const patch_topology_t *topology, int d, const knot_options_t *along,
                        const basis_t *mesh, int lower, basis_t *basis);
/* Returns whether the section jumps across the knot t. */
bool section_jumps_at(const knot_options_t *along, double t);
/* Sets each patch's spans so that they are about `length` long at most, and neighbours match where they can. */
rm_status_t spans_for_length(const model_t *model, double length, patch_mesh_options_t *options);
/* Returns how many pairs of the basis's functions overlap, each function with itself too, and in either order. */
double overlapping_pairs(const basis_t *basis);
/* Returns whether t is one of the geometry's own knots along d. */
bool is_own_knot(const patch_t *patch, int d, double t);
/* Returns the fewest spans over a share of a range that are no longer than `elements` even ones over all of it. */
int spans_in_share(int elements, double share);

#endif
