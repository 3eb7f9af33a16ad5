/* All that a problem asks for, and what earlier solves have left that the next can reuse. */
#ifndef ANALYSIS_PROBLEM_H
#define ANALYSIS_PROBLEM_H

#include "analysis/system.h"
#include "constraint/supports.h"

/* One discretisation. Its space and its system may be NULL. */
typedef struct {
    space_t *space;
    system_t *system;
    bool in_use;          /* while it is, the system is not freed to make room */
    double refused_bytes; /* what the system needed when the memory limit refused it, or 0 */
} discretisation_t;

enum { MAX_DISCRETISATIONS = 24 };

typedef struct {
    model_t *model;
    mesh_options_t options;
    double tolerance;               /* 0 if the plan's meshes hold */
    double size_limit;              /* of the unknowns, on the way to a tolerance */
    section_assignment_t *sections; /* of each patch */
    double shear_factor;
    supports_t supports;
    loads_t loads;
    host_t host;
    discretisation_t discretisations[MAX_DISCRETISATIONS]; /* the steps towards a tolerance, or else one */
    const discretisation_t *last_discretisation;           /* whose matrix the host's solver saw last */
} problem_t;

/* Whether a load, a motion or a wall comes from one. */
bool problem_has_callbacks(const problem_t *problem);
void discretisation_forget_system(discretisation_t *discretisation);
/* Gives the stage a factorised system for these walls, unless it has that already. */
rm_status_t discretisation_provide_system(discretisation_t *discretisation, run_t *run, const sections_t *sections,
                                          const constraints_t *constraints, const nodal_frames_t *frames);
/* Frees kept systems, the coarsest first, until the stages fit into `room`, and returns the stages' bytes. If they
 * cannot fit, it frees none, and returns the least that they could take. */
double problem_make_room(problem_t *problem, double room);
/* After a change to anything but the loads. */
void problem_forget_systems(problem_t *problem);
/* Frees the stages from `first` on. */
void problem_forget_discretisations(problem_t *problem, int first);
/* Gives the stage the plan's space, unless it has that already. */
rm_status_t problem_mesh(problem_t *problem, const mesh_options_t *options, discretisation_t *discretisation,
                         run_t *run);

#endif
