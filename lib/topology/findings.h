/* Places where two patches meet badly, gathered so that each pair is reported once. */
#ifndef TOPOLOGY_FINDINGS_H
#define TOPOLOGY_FINDINGS_H

#include "base/warnings.h"

/* Of one kind. More lines would bury the other warnings, so the rest are counted. */
enum { MOST_LISTED = 8 };

typedef struct {
    int patch[2]; /* they may be the same */
    double x[3];
    double size; /* of two findings on one pair, the larger is kept */
    int detail;  /* for the finder's own use */
} finding_t;

typedef LIST(finding_t) findings_t;

/* Keeps one finding for each pair of patches, in either order, and sorts them by their patches. */
void findings_merge(findings_t *findings);
/* Adds a warning that says how many findings there are beyond those listed, if there are any. */
rm_status_t warn_of_the_rest(pool_t *pool, warnings_t *warnings, warning_kind_t kind, const findings_t *findings);

#endif
