/* The cgroup's memory limit, read from made-up copies of /proc and /sys. */
#include "harness.h"

#include "host/cgroup.h"

#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>

enum { MOST_PATHS = 32 };

/* A folder tree, whose paths are removed in reverse when the test ends. */
typedef struct {
    const char *root;
    int count;
    char paths[MOST_PATHS][PATH_MAX];
} tree_t;

static void remove_tree(void *context) {
    tree_t *tree = context;
    while (tree->count > 0)
        (void)remove(tree->paths[--tree->count]);
}

static tree_t *new_tree(void) {
    static tree_t tree;
    tree.root = scratch_path("root");
    at_test_end(remove_tree, &tree);
    return &tree;
}

static void note_path(tree_t *tree, const char *path) {
    EXPECT(tree->count < MOST_PATHS);
    (void)snprintf(tree->paths[tree->count++], PATH_MAX, "%s", path);
}

static void put_file(tree_t *tree, const char *name, const char *text) {
    char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/%s", tree->root, name);
    for (char *slash = path + strlen(tree->root); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        if (mkdir(path, 0700) == 0)
            note_path(tree, path);
        *slash = '/';
    }
    FILE *file = fopen(path, "w");
    EXPECT(file);
    note_path(tree, path);
    const bool written = fputs(text, file) >= 0;
    EXPECT(fclose(file) == 0 && written);
}

TEST(a_version_2_cgroup_gives_the_least_limit_of_its_ancestors) {
    tree_t *tree = new_tree();
    EXPECT(cgroup_memory_limit(tree->root) == HUGE_VAL);
    put_file(tree, "proc/self/mountinfo",
             "22 1 8:1 / / rw - ext4 /dev/sda1 rw\n"
             "30 22 0:26 / /sys/fs/c\\040group rw,nosuid shared:4 - cgroup2 cgroup2 rw,nsdelegate\n");
    put_file(tree, "proc/self/cgroup", "0::/batch/job:7/step\n");
    put_file(tree, "sys/fs/c group/batch/job:7/step/memory.max", "max\n");
    put_file(tree, "sys/fs/c group/other/memory.max", "1000\n");
    put_file(tree, "sys/fs/memory.max", "1000\n");
    EXPECT(cgroup_memory_limit(tree->root) == HUGE_VAL);
    put_file(tree, "sys/fs/c group/batch/job:7/step/memory.max", "8589934592\n");
    EXPECT(cgroup_memory_limit(tree->root) == 8589934592.0);
    put_file(tree, "sys/fs/c group/batch/memory.max", "500000000\n");
    EXPECT(cgroup_memory_limit(tree->root) == 5e8);
    put_file(tree, "sys/fs/c group/memory.max", "400000000\n");
    EXPECT(cgroup_memory_limit(tree->root) == 4e8);
}

TEST(a_version_1_cgroup_is_found_below_the_top_of_a_containers_mount) {
    tree_t *tree = new_tree();
    put_file(tree, "proc/self/mountinfo",
             "31 30 0:27 /pod /cg/cpu ro - cgroup cgroup rw,cpu,cpuacct\n"
             "32 30 0:28 /pod /cg/memory ro master:9 - cgroup cgroup rw,blkio,memory\n"
             "33 30 0:29 / /cg/unified rw - cgroup2 cgroup2 rw\n");
    put_file(tree, "proc/self/cgroup", "5:cpu,cpuacct:/pod/other\n4:blkio,memory:/pod/task\n0::/\n");
    put_file(tree, "cg/cpu/memory.limit_in_bytes", "1000\n");
    put_file(tree, "cg/memory/other/memory.limit_in_bytes", "1000\n");
    put_file(tree, "cg/memory/task/memory.limit_in_bytes", "9223372036854771712\n");
    put_file(tree, "cg/memory/memory.limit_in_bytes", "300000000\n");
    EXPECT(cgroup_memory_limit(tree->root) == 3e8);
    put_file(tree, "cg/memory/task/memory.limit_in_bytes", "200000000\n");
    EXPECT(cgroup_memory_limit(tree->root) == 2e8);
    put_file(tree, "proc/self/cgroup", "4:memory:/pod2/task\n");
    EXPECT(cgroup_memory_limit(tree->root) == HUGE_VAL);
}

TEST(garbled_cgroup_files_give_no_limit) {
    tree_t *tree = new_tree();
    put_file(tree, "proc/self/mountinfo", "\n - \n1 - cgroup\n1 2 - cgroup2\n1 2 3 / /c\\0 - cgroup2 none rw");
    put_file(tree, "proc/self/cgroup", "\n:\n0::/");
    put_file(tree, "c\\0/memory.max", "-5");
    EXPECT(cgroup_memory_limit(tree->root) == HUGE_VAL);
    put_file(tree, "c\\0/memory.max", "5");
    EXPECT(cgroup_memory_limit(tree->root) == 5);
}
