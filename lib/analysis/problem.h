/* All that a problem asks for, and what earlier solves have left that the next can reuse. */
#ifndef ANALYSIS_PROBLEM_H
#define ANALYSIS_PROBLEM_H

#include "analysis/system.h"
#include "assembly/point_masses.h"
#include "constraint/supports.h"
#include "shell/failure.h"

/* That of a new problem, as rmshell.h promises. */
static const double DEFAULT_TOLERANCE = 1e-3;

/* One discretisation. Its space and its system may be NULL. */
typedef struct {
    space_t *space;
    system_t *system;
    bool in_use;          /* while it is, the system is not freed to make room */
    double refused_bytes; /* what the system needed when the memory limit refused it, or 0 */
} discretisation_t;

/* A solve has one discretisation, and its error estimate another of a neighbouring degree. Time steps have their
 * own. */
enum { MAIN_DISCRETISATION, COMPANION_DISCRETISATION, STEP_DISCRETISATION, DISCRETISATIONS };

/* Rayleigh's: alpha M + beta K. */
typedef struct {
    double alpha, beta;
} damping_t;

/* The mesh on which the last static solve to a tolerance ended. The next one tries it first, if it has the same
 * tolerance and limits, and would start from the same mesh. */
typedef struct {
    pool_t pool;
    double tolerance; /* 0 if there is none */
    double size_limit, memory_limit;
    mesh_options_t first, options;
    double estimate, correction; /* when it was made: as the indicator gave it, and the factor that that needed */
    rm_stop_t stop;
} last_mesh_t;

typedef struct {
    model_t *model;
    mesh_options_t options;
    double tolerance;               /* 0 if the meshes are those of the options */
    double size_limit;              /* of the unknowns, on the way to a tolerance */
    const mesh_options_t *coarsest; /* that the way to a tolerance starts from; NULL for its own choice */
    bool estimates_given_mesh;      /* whether a solve on the meshes of the options estimates its error */
    section_assignment_t *sections; /* of each patch */
    const strengths_t **strengths;  /* of each patch, or NULL for one that has none */
    double shear_factor;
    supports_t supports;
    connectors_t connectors;
    point_masses_t masses;
    loads_t loads;
    damping_t damping;
    long revision; /* counts the changes to the sections, the supports and the loads */
    host_t host;
    discretisation_t discretisations[DISCRETISATIONS];
    last_mesh_t last_mesh;
    const discretisation_t *last_discretisation; /* whose matrix the host's solver saw last */
} problem_t;

/* Frees a discretisation's system, and keeps its space. */
void discretisation_forget_system(discretisation_t *discretisation);
/* Gives the discretisation a factorised system for these sections, unless it has that already. */
rm_status_t discretisation_provide_system(discretisation_t *discretisation, run_t *run, const sections_t *sections,
                                          const constraints_t *constraints, const nodal_frames_t *frames);
/* Frees kept systems, until the discretisations fit into `room`, and returns their bytes. If
 * they cannot fit, it frees none, and returns the least that they could take. */
double problem_make_room(problem_t *problem, double room);
/* Frees the last mesh. */
void problem_forget_last_mesh(problem_t *problem);
/* Frees all systems and the last mesh, as a change of the solver requires. */
void problem_free_systems(problem_t *problem);
/* Frees the same, as a change to the supports requires, and counts the change. */
void problem_forget_systems(problem_t *problem);
/* Frees the systems' factors, as a change to the sections requires, and counts the change. Their patterns and
 * orderings stay. */
void problem_forget_values(problem_t *problem);
/* Frees the discretisations from `first` on. */
void problem_forget_discretisations(problem_t *problem, int first);
/* Makes a space as space_create does, with the problem's reference points. */
rm_status_t problem_space_create(const problem_t *problem, run_t *run, const mesh_options_t *options,
                                 space_t **space);
/* Gives the discretisation the space that the options describe, unless it has that already. */
rm_status_t problem_mesh(problem_t *problem, const mesh_options_t *options, discretisation_t *discretisation,
                         run_t *run);

#endif
