/* Reads the process's memory limits from /proc and the cgroup file systems. */
#include "host/cgroup.h"

#include <limits.h>
#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* A line of mountinfo holds two paths, and one of statm seven numbers. */
enum { LINE_SIZE = 2 * PATH_MAX, NUMBER_SIZE = 128 };

/* A cgroup file system: the group that it shows at its top, and where it is mounted. */
typedef struct {
    int version;
    const char *top, *folder;
} mount_t;

static FILE *open_in(const char *folder, const char *name) {
    char path[PATH_MAX];
    const int length = snprintf(path, sizeof path, "%s/%s", folder, name);
    return length > 0 && length < PATH_MAX ? fopen(path, "re") : NULL;
}

static bool read_first_line(const char *folder, const char *name, char line[NUMBER_SIZE]) {
    FILE *file = open_in(folder, name);
    if (!file)
        return false;
    const bool found = fgets(line, NUMBER_SIZE, file) != NULL;
    (void)fclose(file);
    return found;
}

/* For no limit, version 2 writes "max", and version 1 a number that is larger than any memory. */
static double read_limit(const char *folder, int version) {
    char line[NUMBER_SIZE];
    if (!read_first_line(folder, version == 2 ? "memory.max" : "memory.limit_in_bytes", line))
        return HUGE_VAL;
    const long long bytes = strtoll(line, NULL, 10);
    return bytes > 0 ? (double)bytes : HUGE_VAL;
}

/* Takes the list, which has commas, apart. */
static bool lists_memory(char *list) {
    while (list)
        if (strcmp(strsep(&list, ","), "memory") == 0)
            return true;
    return false;
}

/* Reads lines "number:controllers:group", in which version 2 lists no controller. */
static bool find_group(const char *root, int version, char group[PATH_MAX]) {
    FILE *file = open_in(root, "proc/self/cgroup");
    if (!file)
        return false;
    bool found = false;
    while (fgets(group, PATH_MAX, file)) {
        char *rest = group;
        (void)strsep(&rest, ":");
        char *controllers = strsep(&rest, ":");
        found = rest && (version == 2 ? *controllers == '\0' : lists_memory(controllers));
        if (found) {
            rest[strcspn(rest, "\n")] = '\0';
            memmove(group, rest, strlen(rest) + 1);
            break;
        }
    }
    (void)fclose(file);
    return found;
}

/* In mountinfo a space or a backslash stands as a backslash and three octal digits. */
static const char *unescape(char *path) {
    char *out = path;
    for (const char *in = path; *in; in++) {
        if (*in == '\\' && strspn(in + 1, "01234567") >= 3) {
            *out++ = (char)(64 * (in[1] - '0') + 8 * (in[2] - '0') + (in[3] - '0'));
            in += 3;
        } else {
            *out++ = *in;
        }
    }
    *out = '\0';
    return path;
}

/* Reads "id parent device top folder options ... - type source options". Returns whether it can limit memory. */
static bool parse_mount(char *line, mount_t *mount) {
    line[strcspn(line, "\n")] = '\0';
    char *tail = strstr(line, " - ");
    if (!tail)
        return false;
    *tail = '\0';
    tail += strlen(" - ");
    const char *type = strsep(&tail, " ");
    (void)strsep(&tail, " ");
    mount->version = strcmp(type, "cgroup2") == 0 ? 2 : 1;
    if (mount->version == 1 && (strcmp(type, "cgroup") != 0 || !lists_memory(tail)))
        return false;
    for (int field = 0; field < 3; field++)
        (void)strsep(&line, " ");
    char *top = strsep(&line, " ");
    char *folder = strsep(&line, " ");
    if (!folder)
        return false;
    mount->top = unescape(top);
    mount->folder = unescape(folder);
    return true;
}

/* Climbs from the process's group to the top of the mount. A container's mount often starts at its own group. */
static double least_limit_in(const char *root, const mount_t *mount) {
    char group[PATH_MAX], folder[PATH_MAX];
    if (!find_group(root, mount->version, group))
        return HUGE_VAL;
    const size_t shared = strcmp(mount->top, "/") == 0 ? 0 : strlen(mount->top);
    if (strncmp(group, mount->top, shared) != 0 || (group[shared] != '/' && group[shared] != '\0'))
        return HUGE_VAL;
    const int length = snprintf(folder, sizeof folder, "%s%s%s", root, mount->folder, group + shared);
    if (length < 0 || length >= PATH_MAX)
        return HUGE_VAL;
    const char *below_top = folder + strlen(root) + strlen(mount->folder);
    double least = read_limit(folder, mount->version);
    for (char *slash = strrchr(below_top, '/'); slash; slash = strrchr(below_top, '/')) {
        *slash = '\0';
        least = fmin(least, read_limit(folder, mount->version));
    }
    return least;
}

double cgroup_memory_limit(const char *root) {
    FILE *file = open_in(root, "proc/self/mountinfo");
    if (!file)
        return HUGE_VAL;
    char line[LINE_SIZE];
    double least = HUGE_VAL;
    while (fgets(line, sizeof line, file)) {
        mount_t mount;
        if (parse_mount(line, &mount))
            least = fmin(least, least_limit_in(root, &mount));
    }
    (void)fclose(file);
    return least;
}

/* The file counts pages: all that are mapped, those that are resident, and those of them that files back. */
double anonymous_resident_bytes(void) {
    char line[NUMBER_SIZE];
    char *rest;
    if (!read_first_line("/proc/self", "statm", line))
        return 0;
    (void)strtoll(line, &rest, 10);
    const long long resident = strtoll(rest, &rest, 10);
    const long long backed = strtoll(rest, NULL, 10);
    return (double)(resident - backed) * (double)sysconf(_SC_PAGESIZE);
}
