#include "calculix.h"

#include <fcntl.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

#define WRITE(file, ...) EXPECT(fprintf(file, __VA_ARGS__) > 0)

/* Nodes stand on a square grid, with `step` intervals an element. */
typedef struct {
    int n, step;
} grid_t;

static int node_at(grid_t grid, int i, int j) {
    return j * (grid.n * grid.step + 1) + i + 1;
}

static void write_nodes(FILE *file, const deck_t *deck, grid_t grid, bool as_supports) {
    const int last = grid.n * grid.step;
    for (int j = 0; j <= last; j++)
        for (int i = 0; i <= last; i += grid.step == 2 && j % 2 ? 2 : 1) {
            const double r = 2.0 * i / last - 1, s = 2.0 * j / last - 1;
            double x[3];
            deck->shape(r, s, x);
            if (!as_supports)
                WRITE(file, "%d,%.12e,%.12e,%.12e\n", node_at(grid, i, j), x[0], x[1], x[2]);
            for (int dof = 1; dof <= 6 && as_supports; dof++)
                if (deck->held(r, s) >> (dof - 1) & 1)
                    WRITE(file, "%d,%d,%d\n", node_at(grid, i, j), dof, dof);
        }
}

static void write_elements(FILE *file, grid_t grid) {
    static const int halves[8][2] = {{0, 0}, {2, 0}, {2, 2}, {0, 2}, {1, 0}, {2, 1}, {1, 2}, {0, 1}};
    for (int e = 0; e < grid.n * grid.n; e++) {
        WRITE(file, "%d", e + 1);
        for (int k = 0; k < 4 * grid.step; k++)
            WRITE(file, ",%d",
                  node_at(grid, (2 * (e % grid.n) + halves[k][0]) * grid.step / 2,
                          (2 * (e / grid.n) + halves[k][1]) * grid.step / 2));
        WRITE(file, "\n");
    }
}

static void write_deck(const char *path, const deck_t *deck, const char *type, int n, int frequencies) {
    const grid_t grid = {n, strcmp(type, "S4") == 0 ? 1 : 2};
    FILE *file = fopen(path, "w");
    EXPECT(file);
    WRITE(file, "*NODE\n");
    write_nodes(file, deck, grid, false);
    WRITE(file, "*ELEMENT,TYPE=%s,ELSET=SHELL\n", type);
    write_elements(file, grid);
    WRITE(file, "*NSET,NSET=PROBE\n%d\n*BOUNDARY\n", node_at(grid, n * grid.step, n * grid.step / 2));
    write_nodes(file, deck, grid, true);
    WRITE(file, "*MATERIAL,NAME=WALL\n*ELASTIC\n%.9e,%.9e\n*DENSITY\n%.9e\n", deck->young, deck->poisson,
          deck->density);
    WRITE(file, "*SHELL SECTION,ELSET=SHELL,MATERIAL=WALL\n%.9e\n*STEP\n", deck->thickness);
    if (frequencies > 0)
        WRITE(file, "*FREQUENCY\n%d\n", frequencies);
    else
        WRITE(file, "*STATIC\n*DLOAD\nSHELL,GRAV,%.9e,0.,0.,-1.\n*NODE PRINT,NSET=PROBE\nU\n", deck->gravity);
    WRITE(file, "*END STEP\n");
    EXPECT(fclose(file) == 0);
}

static double time_program(const char *folder) {
    const double start = cpu_seconds();
    const pid_t child = fork();
    EXPECT(child >= 0);
    if (child == 0) {
        if (chdir(folder) == 0 && dup2(open("/dev/null", O_WRONLY), STDOUT_FILENO) >= 0)
            execlp("env", "env", "OMP_NUM_THREADS=1", "OPENBLAS_NUM_THREADS=1", "ccx", "job", (char *)NULL);
        _exit(1);
    }
    int status;
    describe_case("running ccx, which `make deps bench` installs");
    EXPECT(waitpid(child, &status, 0) == child && status == 0);
    return cpu_seconds() - start;
}

/* The fourth number of the first lines that have as many: u_z after a node, or a mode's cycles per unit time. */
static void read_values(const char *path, int count, double *values) {
    FILE *file = fopen(path, "r");
    EXPECT(file);
    char line[256];
    int found = 0;
    while (found < count && fgets(line, sizeof line, file)) {
        char *next = line;
        int numbers = 0;
        for (const char *start = NULL; numbers < 4 && next != start; numbers += next != start) {
            start = next;
            values[found] = strtod(start, &next);
        }
        found += numbers == 4;
    }
    EXPECT(fclose(file) == 0 && found == count);
}

outcome_t run_calculix(const deck_t *deck, const char *type, int n, int frequencies) {
    outcome_t outcome = {0};
    write_deck(scratch_path("job.inp"), deck, type, n, frequencies);
    outcome.seconds = time_program(scratch_path("."));
    read_values(scratch_path("job.dat"), frequencies > 0 ? frequencies : 1, outcome.values);
    return outcome;
}
