EXTENSION  = pointpattern
EXTVERSION = $(shell sed -n "s/^default_version = '\(.*\)'/\1/p" $(EXTENSION).control)
PG_CONFIG ?= pg_config
BUILD     ?= build$(VARIANT:%=/%)

# A file named *.simd.c is compiled once for each instruction set; see src/core/base/simd.h.
SIMD_LEVELS = portable $(if $(filter x86_64%,$(shell $(CC) -dumpmachine)),avx2 avx512)
SIMD_FLAGS_avx2   = -mavx2 -mfma -mpopcnt
SIMD_FLAGS_avx512 = $(SIMD_FLAGS_avx2) -mavx512f -mavx512dq -mavx512vl

SIMD_SOURCES := $(sort $(shell find src/core -name '*.simd.c'))
CORE_SOURCES := $(filter-out $(SIMD_SOURCES),$(sort $(shell find src/core -name '*.c')))
CORE_OBJECTS := $(CORE_SOURCES:%.c=$(BUILD)/%.o) \
	$(foreach level,$(SIMD_LEVELS),$(SIMD_SOURCES:%.simd.c=$(BUILD)/%.$(level).o))
GLUE_OBJECTS := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard src/pg/*/*.c)))
UNIT_TESTS   := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard test/unit/test_*.c)))
UNIT_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard test/unit/support/*.c)))
FUZZERS      := $(patsubst %.c,$(BUILD)/%,$(sort $(wildcard test/fuzz/fuzz_*.c)))
FUZZ_SUPPORT := $(patsubst %.c,$(BUILD)/%.o,$(sort $(wildcard test/fuzz/support/*.c)))

# Without contraction, a formula rounds in the same way on every processor.
CORE_FLAGS = -Isrc -std=c11 -D_DEFAULT_SOURCE -pthread -fvisibility=hidden \
	-ffp-contract=off -fno-math-errno -Wall -Wextra -Wshadow -Wmissing-prototypes -Wvla
GLUE_FLAGS = -Isrc -isystem $(includedir_server) -D_GNU_SOURCE -fvisibility=hidden \
	'-DPGDLLEXPORT=__attribute__((visibility("default")))' \
	-ffp-contract=off -Wextra -Wshadow -Wno-declaration-after-statement

CORE_LIBS = -lgsl -lgslcblas -lz -lm -pthread

OBJS         = $(CORE_OBJECTS) $(GLUE_OBJECTS)
SHLIB_LINK   = $(CORE_LIBS)
DATA         = $(wildcard sql/upgrades/$(EXTENSION)--*--*.sql)
DATA_built   = $(BUILD)/$(EXTENSION)--$(EXTVERSION).sql
REGRESS      = $(sort $(basename $(notdir $(wildcard test/sql/*.sql))))
REGRESS_OPTS = --inputdir=test --encoding=UTF8 --no-locale
EXTRA_CLEAN  = $(BUILD)

# Nothing here gains from being inlined by the JIT compiler.
override with_llvm = no

# A variant links its library in its own folder, where it cannot be taken for the real one.
ifndef VARIANT
MODULE_big = $(EXTENSION)
endif

# PGXS overwrites the environment's CPPFLAGS, and adds the server's headers to the command line's.
USER_CPPFLAGS := $(CPPFLAGS) $(PG_CPPFLAGS)

PGXS := $(shell $(PG_CONFIG) --pgxs)
include $(PGXS)

# Builds for testing, each in a folder of its own: make VARIANT=asan unit-tests. PostgreSQL's flags
# are left out, as they are gcc's and one of them hides signed overflow. libFuzzer targets can be
# linked against the asan objects; tracing comparisons is slow, so only the parsers do that.
PARSERS = bytes stored wkb formula expression_parser
VARIANT_FLAGS_asan = -O1 -DWITH_ADDRESS_SANITIZER \
	-fsanitize=address,undefined,float-cast-overflow,fuzzer-no-link \
	-fno-sanitize-coverage=stack-depth,indirect-calls \
	$(if $(strip $(foreach word,$(PARSERS),$(findstring $(word),$(@F)))),,-fno-sanitize-coverage=trace-cmp)
VARIANT_FLAGS_tsan = -O1 -fsanitize=thread
VARIANT_FLAGS_coverage = -O1 -fprofile-instr-generate -fcoverage-mapping
ifdef VARIANT
CC = clang
override CFLAGS = -gline-tables-only -fno-omit-frame-pointer -fno-strict-aliasing -fPIC $(COPT) \
	$(or $(VARIANT_FLAGS_$(VARIANT)),$(error there is no variant $(VARIANT)))
$(GLUE_OBJECTS): GLUE_FLAGS += -Wno-sign-compare # clang finds it in PostgreSQL's macros
VARIANT_LIBRARY ?= $(EXTENSION).so

all: $(BUILD)/$(VARIANT_LIBRARY)

$(BUILD)/$(EXTENSION).so: $(OBJS)
	$(CC) $(CFLAGS) -shared $^ $(CORE_LIBS) -o $@

# The linker puts the failing allocator in place, so the sources have no hook for it.
$(BUILD)/allocation.so: $(OBJS) $(BUILD)/test/allocation/allocator.o
	$(CC) $(CFLAGS) -shared $^ $(CORE_LIBS) -o $@ \
		-Wl,--wrap=malloc,--wrap=free,--wrap=compress2,--wrap=gsl_fft_complex_wavetable_alloc

$(BUILD)/test/allocation/allocator.o: CORE_FLAGS = $(GLUE_FLAGS)

.PHONY: install-variant
install: install-variant
install-variant: $(BUILD)/$(VARIANT_LIBRARY)
	$(if $(DESTDIR),,$(error a variant is only for a throwaway server: give DESTDIR))
	$(MKDIR_P) '$(DESTDIR)$(pkglibdir)'
	$(INSTALL_SHLIB) $< '$(DESTDIR)$(pkglibdir)/$(EXTENSION).so'
endif

# Exact predicates use 128-bit integers, and products of counts a size_t of 64 bits.
ifneq ($(filter-out 8,$(shell echo __SIZEOF_POINTER__ | $(CC) $(CFLAGS) -E -P -x c -)),)
$(error pointpattern needs a 64-bit processor, and cannot be built for a 32-bit one)
endif

# The core is compiled without PostgreSQL's include path, so it cannot come to depend on it.
COMPILE_CORE = $(CC) $(CFLAGS) $(CORE_FLAGS) $(USER_CPPFLAGS) -Wno-declaration-after-statement -MMD -MP

# The glue is compiled again when PG_CONFIG names another server.
$(BUILD)/server: FORCE
	@mkdir -p $(@D)
	@echo '$(VERSION) $(includedir_server)' | cmp -s - $@ || echo '$(VERSION) $(includedir_server)' > $@

.PHONY: FORCE

$(BUILD)/src/pg/%.o: src/pg/%.c $(BUILD)/server
	@mkdir -p $(@D)
	$(CC) $(CFLAGS) $(GLUE_FLAGS) $(CPPFLAGS) $(USER_CPPFLAGS) -MMD -MP -c $< -o $@

$(BUILD)/%.o: %.c
	@mkdir -p $(@D)
	$(COMPILE_CORE) -c $< -o $@

define SIMD_RULE
$$(BUILD)/%.$(1).o: %.simd.c
	@mkdir -p $$(@D)
	$$(COMPILE_CORE) -DSIMD_LEVEL=$(1) -DSIMD_LEVEL_$(1) $$(SIMD_FLAGS_$(1)) -c $$< -o $$@
endef
$(foreach level,$(SIMD_LEVELS),$(eval $(call SIMD_RULE,$(level))))

$(DATA_built): $(sort $(wildcard sql/[0-9]*.sql sql/legacy/*.sql))
	@mkdir -p $(@D)
	cat $^ > $@

$(UNIT_TESTS): %: %.o $(UNIT_SUPPORT) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) $^ -lcmocka $(CORE_LIBS) $(WRAPPED) -o $@

$(BUILD)/test/unit/test_common_shortages: WRAPPED = -Wl,--wrap=pthread_create

# The packages hold the last commit, and are left in DIST. See docs/releasing.md.
DIST   ?= $(BUILD)/dist
RELEASE = $(EXTENSION)-$(EXTVERSION)
ARCHIVE = git archive --prefix=$(RELEASE)/ HEAD

.PHONY: dist deb
dist:
	@git diff --quiet HEAD || echo 'warning: changes that are not committed are left out' >&2
	mkdir -p $(DIST)
	$(ARCHIVE) --output $(DIST)/$(RELEASE).zip

deb: dist
	rm -rf $(DIST)/$(RELEASE)
	$(ARCHIVE) | tar -x -C $(DIST)
	cd $(DIST)/$(RELEASE) && unset MAKEFLAGS MAKELEVEL && export PG_SUPPORTED_VERSIONS=$(MAJORVERSION) && \
		pg_buildext updatecontrol && dpkg-buildpackage --build=binary --no-sign
	rm -rf $(DIST)/$(RELEASE)

.PHONY: unit-tests
unit-tests: $(UNIT_TESTS)

$(FUZZERS): %: %.o $(FUZZ_SUPPORT) $(CORE_OBJECTS)
	$(CC) $(CFLAGS) -fsanitize=fuzzer $^ -lgeos_c $(CORE_LIBS) -o $@

.PHONY: fuzzers
fuzzers: $(FUZZERS)

-include $(patsubst %.o,%.d,$(OBJS) $(UNIT_SUPPORT) $(UNIT_TESTS:=.o) $(FUZZ_SUPPORT) $(FUZZERS:=.o))
