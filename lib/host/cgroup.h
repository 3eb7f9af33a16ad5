/* The memory that Linux's control groups allow this process, as in a container or a batch job. */
#ifndef HOST_CGROUP_H
#define HOST_CGROUP_H

/* Returns the least memory limit, in bytes, of the process's cgroups of version 1 and 2 and of their ancestors, or
 * HUGE_VAL if none can be read. `root` goes before every path, and is "" for the real ones. */
double cgroup_memory_limit(const char *root);
/* Returns the bytes that the process has in memory and that no file backs, or 0 if they cannot be read. */
double anonymous_resident_bytes(void);

#endif
