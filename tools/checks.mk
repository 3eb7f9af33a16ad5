# The linters, the strict compilers, the sanitizers, and the checks of the ABI and the bindings.

C_FILES := $(sort $(wildcard include/*.h lib/*/*.[ch] lib/*/*/*.[ch] src/api/*.[ch] examples/*/*.c \
    tests/*/*.[ch] tests/*/*/*.[ch] tools/*/*.c))
CXX_FILES := $(wildcard examples/cpp/*.cpp)
FORTRAN_FILES := include/rmshell.f90 $(wildcard examples/fortran/*.f90)
MPI_INCLUDES = $(addprefix -isystem ,$(shell mpicc --showme:incdirs))
STRICT = -Wall -Wextra -Wpedantic -Wconversion -Wshadow -Wstrict-prototypes -Wmissing-prototypes -Wformat=2 \
    -Wcast-qual -Wundef -Wvla -Werror
# AddressSanitizer catches the accesses that the three excluded checks would, and they are slow.
SANITIZE = -O2 -g -DRM_ASSERTIONS -fsanitize=address,undefined -fno-sanitize=null,pointer-overflow,object-size \
    -fno-sanitize-recover=all -fno-omit-frame-pointer

.PHONY: lint lint-format lint-tidy lint-strict lint-python lint-languages lint-drift format sanitize objects
.PHONY: abi abi-baseline lint-layers reference coverage

lint: lint-drift lint-layers lint-format lint-tidy lint-strict lint-languages lint-python

format:
	clang-format -i $(C_FILES) $(CXX_FILES)

lint-format: | $(AFTER_DEPS)
	clang-format --dry-run --Werror $(C_FILES) $(CXX_FILES)

lint-tidy: $(patsubst %.c,$(BUILD)/tidy/%.ok,$(filter %.c,$(C_FILES)))

$(BUILD)/tidy/%.ok: %.c $(filter %.h,$(C_FILES)) .clang-tidy | $(AFTER_DEPS)
	@mkdir -p $(@D)
	clang-tidy --quiet $< -- $(LANGUAGE) -Itests/support $(MPI_INCLUDES) > $@ 2>&1 || { cat $@; false; }

objects: $(OBJECTS)

lint-strict: | $(AFTER_DEPS)
	$(MAKE) objects CC=gcc BUILD=$(BUILD)/gcc CFLAGS='-O2 $(STRICT)'
	$(MAKE) objects CC=clang BUILD=$(BUILD)/clang CFLAGS='-O2 $(STRICT)'

lint-python: | $(AFTER_DEPS)
	$(PYTHON) -m flake8 --max-line-length 116 --exclude $(BUILD),build .
	$(PYTHON) -m mypy --strict --cache-dir $(BUILD)/mypy src/python/rmshell

lint-languages: | $(AFTER_DEPS)
	@mkdir -p $(BUILD)/fortran
	g++ -std=c++17 -Wall -Wextra -Wpedantic -Wconversion -Werror -fsyntax-only -Iinclude $(CXX_FILES)
	gfortran -std=f2018 -Wall -Wextra -Wno-unused-dummy-argument -Werror -fsyntax-only -J$(BUILD)/fortran \
	    $(FORTRAN_FILES)

lint-drift: | $(AFTER_DEPS)
	$(PYTHON) tools/drift.py
	$(PYTHON) tools/reference.py | cmp - docs/api.md || { echo 'Run make reference'; false; }

lint-layers: | $(AFTER_DEPS)
	$(PYTHON) tools/layers.py

reference:
	$(PYTHON) tools/reference.py > docs/api.md

abi: | $(AFTER_DEPS)
	$(PYTHON) tools/abi.py check

abi-baseline: | $(AFTER_DEPS)
	$(PYTHON) tools/abi.py record

sanitize: | $(AFTER_DEPS)
	$(MAKE) test-c CC=gcc BUILD=$(BUILD)/sanitize CFLAGS='$(SANITIZE)'

coverage: | $(AFTER_DEPS)
	$(MAKE) test-c CC=gcc BUILD=$(BUILD)/coverage CFLAGS='-O1 --coverage'
	gcovr --filter lib/ --filter src/ --print-summary $(BUILD)/coverage
