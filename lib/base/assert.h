/* Internal invariants. The sanitizer build checks them, and the release build leaves them out, as the library must
 * never end its host. Bad input is no broken invariant: it gets a status. */
#ifndef BASE_ASSERT_H
#define BASE_ASSERT_H

#ifdef RM_ASSERTIONS
#undef NDEBUG
#include <assert.h>
#define ASSERT(condition) assert(condition)
#else
/* The condition is compiled, so that it cannot go stale, but it is not evaluated. */
#define ASSERT(condition) ((void)sizeof(!(condition)))
#endif

#endif
