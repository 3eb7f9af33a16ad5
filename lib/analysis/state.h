/* A solved shell. It never changes. */
#ifndef ANALYSIS_STATE_H
#define ANALYSIS_STATE_H

#include "analysis/walls.h"
#include "base/run.h"
#include "element/loads.h"

typedef struct {
    int tag;
    double wrench[WRENCH];
} reaction_t;

typedef enum { STATIC_STATE, VIBRATION_MODE, BUCKLING_MODE } state_kind_t;

typedef struct {
    pool_t pool;
    state_kind_t kind;
    space_t *space;
    walls_t walls;
    loads_t loads; /* the spread ones, for the residuals */
    double (*fields)[NODE_FIELDS];
    LIST(reaction_t) reactions;
    double energy;
    /* What a tolerance refers to, the energy or the eigenvalue, and a size below which that is noise. */
    double measure, noise;
    bool unbounded;  /* whether the measure grows without end as the mesh is refined */
    double estimate; /* of the measure's relative error; negative on a given mesh */
    rm_stop_t stop;
    warnings_t warnings;
    int unknowns, multipliers;
    long entries;
    double flops, seconds[PHASES], total_seconds;
} state_t;

/* Frees all that the state holds, and the memory that it lies in if that is its pool's. A state may be moved. */
void state_destroy(state_t *state);
void batch_displacement(const state_t *state, const batch_t *batch, int point, double u[3]);
rm_status_t state_add_reaction(state_t *state, int tag, double factor, const double action[WRENCH]);
/* For a tag, RM_POINT_SUPPORTS, RM_FOUNDATIONS or RM_ALL. */
void state_reaction(const state_t *state, int tag, double wrench[WRENCH]);

#endif
