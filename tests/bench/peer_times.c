#include "peer_times.h"

#include "harness.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { FILE_SIZE = 1 << 14, KEY_SIZE = 64 };

/* With no file, the text is empty. */
static void read_times(char text[FILE_SIZE]) {
    const char *path = getenv("RMSHELL_PEER_TIMES");
    FILE *file = path ? fopen(path, "r") : NULL;
    text[0] = '\0';
    if (!file)
        return;
    const size_t length = fread(text, 1, FILE_SIZE, file);
    EXPECT(fclose(file) == 0 && length < FILE_SIZE);
    text[length] = '\0';
}

bool recall_peer_time(const char *name, double *seconds) {
    char text[FILE_SIZE];
    char key[KEY_SIZE];
    read_times(text);
    (void)snprintf(key, sizeof key, "\"%s\":", name);
    const char *entry = strstr(text, key);
    if (!entry)
        return false;
    *seconds = strtod(entry + strlen(key), NULL);
    printf("%s: the peer's %.3g s are from an earlier run\n", name, *seconds);
    return true;
}

void keep_peer_time(const char *name, double seconds) {
    const char *path = getenv("RMSHELL_PEER_TIMES");
    if (!path)
        return;
    char text[FILE_SIZE];
    read_times(text);
    const char *others = strchr(text, '"');
    FILE *file = fopen(path, "w");
    EXPECT(file);
    const int written =
        fprintf(file, "{\"%s\": %.4g%s%s", name, seconds, others ? ",\n" : "}\n", others ? others : "");
    EXPECT(fclose(file) == 0 && written > 0);
}
