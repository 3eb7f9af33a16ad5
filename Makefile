# make [deps] [all | install | uninstall | wheel | demo | test | bench | lint | clean].
# Everything is built in $(BUILD). docs/building.md lists every goal and variable.

BUILD ?= build
CFLAGS ?= -O3 -g
PYTHON ?= /usr/bin/python3
OBJCOPY ?= objcopy

# The dependencies. MUMPS is linked from its static, position-independent archives and hidden, because the shared
# sequential MUMPS exports fake MPI routines that break an MPI host.
OPENMP ?= -fopenmp
DEPS_CFLAGS ?=
MUMPS_LIBS ?= -l:libdmumps_seq.a -l:libmumps_common_seq.a -l:libpord_seq.a -l:libmpiseq_seq.a
BLAS_LIBS ?= -llapacke -lopenblas
FORTRAN_LIBS ?= -l:libgfortran.so.5
# MUMPS allocates through lib/base/huge_pages.c. The host's own calls to malloc are not affected.
LINK_MUMPS = -Wl,--wrap=malloc $(MUMPS_LIBS)
SYSTEM_LIBS = $(BLAS_LIBS) $(FORTRAN_LIBS) $(OPENMP) -lpthread -lm

version_part = $(shell sed -n 's/^\#define RM_VERSION_$(1) //p' include/rmshell.h)
VERSION := $(call version_part,MAJOR).$(call version_part,MINOR).$(call version_part,PATCH)
# The ABI only ever grows, so the soname stays.
SONAME = librmshell.so.1

LANGUAGE = -std=c11 -D_DEFAULT_SOURCE $(OPENMP) -Iinclude -Ilib $(DEPS_CFLAGS)
COMPILE = $(CC) $(LANGUAGE) -fPIC -fno-math-errno -fno-semantic-interposition -MMD -MP $(CPPFLAGS) $(CFLAGS)

SOURCES := $(wildcard lib/*/*.c lib/*/*/*.c src/api/*.c)
OBJECTS := $(SOURCES:%.c=$(BUILD)/obj/%.o)
# Before `make deps` has run there may be no compiler to ask.
ifneq ($(filter x86_64%,$(shell $(CC) -dumpmachine 2>/dev/null || uname -m)),)
OBJECTS += $(BUILD)/obj/lib/element/kernel-avx2.o $(BUILD)/obj/lib/element/kernel-avx512.o
endif
KERNEL_FLAGS_avx2 = -mavx2 -mfma
KERNEL_FLAGS_avx512 = -mavx512f -mavx2 -mfma

.PHONY: all deps wheel demo clean
.DELETE_ON_ERROR:
.SECONDARY:

all: $(BUILD)/librmshell.so $(BUILD)/librmshell.a

deps:
	@CC='$(CC)' PYTHON='$(PYTHON)' sh tools/deps.sh $(filter-out deps,$(MAKECMDGOALS))

# With `make -j deps ...`, nothing is compiled until the packages are there.
AFTER_DEPS := $(filter deps,$(MAKECMDGOALS))

$(BUILD)/obj/%.o: %.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -c $< -o $@

$(BUILD)/obj/lib/element/kernel-avx2.o $(BUILD)/obj/lib/element/kernel-avx512.o: \
$(BUILD)/obj/lib/element/kernel-%.o: lib/element/kernel.c | $(AFTER_DEPS)
	@mkdir -p $(@D)
	$(COMPILE) -DKERNEL=$* $(KERNEL_FLAGS_$*) -ffp-contract=fast -c $< -o $@

$(BUILD)/librmshell.so.$(VERSION): $(OBJECTS) src/api/rmshell.map
	$(CC) -shared $(CFLAGS) $(LDFLAGS) -Wl,-soname,$(SONAME) -Wl,--version-script=src/api/rmshell.map \
	    -o $@ $(OBJECTS) $(LINK_MUMPS) $(SYSTEM_LIBS)

$(BUILD)/librmshell.so: $(BUILD)/librmshell.so.$(VERSION)
	ln -sf $(<F) $(BUILD)/$(SONAME)
	ln -sf $(SONAME) $@

# One object that holds MUMPS too, so that every name but the API's can be made local. -d gives Fortran's common
# blocks their storage now, or they would merge with those of a host's own MUMPS or MPI.
$(BUILD)/librmshell.a: $(OBJECTS) src/api/rmshell.map
	$(CC) -r -nostdlib -Wl,-d,--force-group-allocation -o $(BUILD)/obj/rmshell.o $(OBJECTS) $(LINK_MUMPS)
	sed -n 's/^ *\(rm_[a-z0-9_]*\);/\1/p' src/api/rmshell.map > $(BUILD)/obj/exports.txt
	$(OBJCOPY) --keep-global-symbols=$(BUILD)/obj/exports.txt $(BUILD)/obj/rmshell.o
	rm -f $@
	$(AR) rcs $@ $(BUILD)/obj/rmshell.o

wheel: $(BUILD)/librmshell.so
	BUILD='$(BUILD)' $(PYTHON) -m pip wheel --quiet --no-index --no-deps --wheel-dir $(BUILD)/dist .

$(BUILD)/examples/%: examples/c/%.c $(BUILD)/librmshell.so
	@mkdir -p $(@D)
	$(CC) -std=c99 -Iinclude $(CFLAGS) $(LDFLAGS) $< -o $@ -L$(BUILD) -Wl,-rpath,'$$ORIGIN/..' -lrmshell -lm

demo: $(BUILD)/examples/paper_shells
	@$< $(BUILD)

clean:
	rm -rf $(BUILD)

include tests/tests.mk $(wildcard tools/*.mk)
-include $(OBJECTS:.o=.d)
