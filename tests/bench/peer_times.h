/* The peers' CPU seconds from earlier runs. They are kept in the file that RMSHELL_PEER_TIMES names, if it is set:
 * a JSON object of names and numbers, which parts.py shares. */
#ifndef BENCH_PEER_TIMES_H
#define BENCH_PEER_TIMES_H

#include <stdbool.h>

/* Writes the seconds that the file has for a name, and returns whether it has any. */
bool recall_peer_time(const char *name, double *seconds);
/* Adds seconds under a name that the file lacks. */
void keep_peer_time(const char *name, double seconds);

#endif
