/* IGES files, in the fixed ASCII form. */
#ifndef IO_IGES_IGES_H
#define IO_IGES_IGES_H

#include "cad/reader.h"
#include "cad/text.h"

bool is_iges(text_t text);
rm_status_t iges_read(reader_t *reading, text_t text);

#endif
