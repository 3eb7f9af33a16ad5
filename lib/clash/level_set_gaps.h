/* Gaps along the boundaries of level sets. */
#ifndef CLASH_LEVEL_SET_GAPS_H
#define CLASH_LEVEL_SET_GAPS_H

#include "clash/gap_probe.h"

/* Adds those gaps to the search's findings. */
rm_status_t find_level_set_gaps(gap_search_t *search);

#endif
