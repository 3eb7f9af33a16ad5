/* The default solve on CAD parts, against gmsh with CalculiX. gmsh is driven from Python, so parts.py runs the
 * race. */
#include "bench.h"

#include <stdio.h>
#include <stdlib.h>
#include <sys/wait.h>
#include <unistd.h>

enum { EXIT_SKIPPED = 77 }; /* as in parts.py */

static void race_on_parts(const char *tolerance) {
    const char *python = getenv("PYTHON");
    describe_case("running tests/bench/parts.py, for which `make bench` sets PYTHON");
    EXPECT(python);
    const pid_t child = fork();
    EXPECT(child >= 0);
    if (child == 0) {
        execlp(python, python, "tests/bench/parts.py", tolerance, (char *)NULL);
        _exit(1);
    }
    int status;
    EXPECT(waitpid(child, &status, 0) == child && WIFEXITED(status));
    if (WEXITSTATUS(status) == EXIT_SKIPPED)
        skip_test();
    EXPECT(WEXITSTATUS(status) == 0);
}

TEST(cad_parts_by_default) {
    race_on_parts("1e-3");
}

TEST(cad_parts_to_one_per_cent) {
    race_on_parts("1e-2");
}
