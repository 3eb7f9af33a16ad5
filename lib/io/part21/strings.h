/* The strings of a STEP file, as names. */
#ifndef IO_PART21_STRINGS_H
#define IO_PART21_STRINGS_H

#include "cad/text.h"

/* Makes a name, as cad/names.h has them, of what stands between a string's apostrophes. */
rm_status_t step_decode_name(pool_t *pool, text_t string, const char **name);

#endif
