/* How the user has tagged the boundary. A later rule goes before an earlier one. */
#ifndef HOST_TAG_RULES_H
#define HOST_TAG_RULES_H

#include "base/pool.h"
#include "host/callback.h"

/* One rule: a callback, or where that is not set, a tag for one side of a patch. */
typedef struct {
    tag_callback_t tagger;
    int patch, tag;
    rm_side_t side;
} tag_rule_t;

typedef LIST(tag_rule_t) tag_rules_t;

#endif
