/* All that a problem asks for, and what earlier solves have left that the next can reuse. */
#ifndef ANALYSIS_TASK_H
#define ANALYSIS_TASK_H

#include "analysis/system.h"
#include "constraint/supports.h"

/* One discretisation. Its space and its system may be NULL. */
typedef struct {
    space_t *space;
    system_t *system;
    bool in_use;          /* while it is, the system is not freed to make room */
    double refused_bytes; /* what the system needed when the memory limit refused it, or 0 */
} stage_t;

enum { MAX_STAGES = 24 };

typedef struct {
    model_t *model;
    plan_t plan;
    double tolerance;  /* 0 if the plan's meshes hold */
    double size_limit; /* of the unknowns, on the way to a tolerance */
    wall_t *walls;     /* of each patch */
    double shear_factor;
    supports_t supports;
    loads_t loads;
    host_t host;
    stage_t stages[MAX_STAGES]; /* the steps towards a tolerance, or else one */
    const stage_t *last_stage;  /* whose matrix the host's solver saw last */
} task_t;

/* Whether a load, a motion or a wall comes from one. */
bool task_has_callbacks(const task_t *task);
void stage_forget_system(stage_t *stage);
/* Gives the stage a factorised system for these walls, unless it has that already. */
rm_status_t stage_provide_system(stage_t *stage, run_t *run, const walls_t *walls, const constraints_t *constraints,
                                 const frames_t *frames);
/* Frees kept systems, the coarsest first, until the stages fit into `room`, and returns the stages' bytes. If they
 * cannot fit, it frees none, and returns the least that they could take. */
double task_make_room(task_t *task, double room);
/* After a change to anything but the loads. */
void task_forget_systems(task_t *task);
/* Frees the stages from `first` on. */
void task_forget_stages(task_t *task, int first);
/* Gives the stage the plan's space, unless it has that already. */
rm_status_t task_mesh(task_t *task, const plan_t *plan, stage_t *stage, run_t *run);

#endif
