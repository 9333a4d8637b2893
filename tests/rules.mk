# Tests, lint and benchmarks. Each public target installs what it needs, then makes its `run-` twin
# in a new make, which sees the new packages.

UNIT_PROGRAMS := $(patsubst tests/unit/%.c,build/tests/%,$(wildcard tests/unit/test_*.c))
SUPPORT_OBJECTS := $(patsubst %.c,build/sanitized/%.o,$(wildcard tests/support/*.c))

# The parts of the command line that join the host to the simulated board have suites too.
TESTED_CLI_SOURCES := $(filter host/cli/play/% host/cli/port_sim.c,$(CLI_SOURCES))

build/sanitized/support.a: $(SUPPORT_OBJECTS) $(TESTED_CLI_SOURCES:%.c=build/sanitized/%.o)
	@rm -f $@
	@$(AR) rcs --thin $@ $^

build/tests/test_%: build/sanitized/tests/unit/test_%.o build/sanitized/support.a \
        build/sanitized/library.a
	@mkdir -p $(@D)
	@$(CC) $(SANITIZE) $^ $(LDLIBS) $$(pkg-config --libs check) -o $@

.PHONY: test test-all lint bench run-test run-test-all run-lint run-bench
test:
	@.ci/install-packages build bitstream test
	@$(MAKE) run-test
test-all:
	@.ci/install-packages build bitstream test fuzz
	@$(MAKE) run-test-all
lint:
	@.ci/install-packages build lint
	@$(MAKE) run-lint
bench:
	@.ci/install-packages build bitstream test
	@$(MAKE) run-bench

run-test: build/dotclk $(UNIT_PROGRAMS) $$(TEST_PROGRAMS)
	@tests/run.sh
run-test-all: build/dotclk $(UNIT_PROGRAMS) $$(TEST_PROGRAMS)
	@$(foreach step,$(LONG_STEPS),$(MAKE) $(step) &&) tests/run.sh --long

# One at a time, so that no benchmark shares the processor with another.
run-bench: build/dotclk
	@$(foreach step,$(BENCH_STEPS),$(MAKE) $(step) &&) true

LINTED_C := $(call find,host sim tests $(wildcard docs),*.c)
FORMATTED := $(LINTED_C) $(call find,host sim tests,*.h) $(call find,host sim tests,*.cpp)
SCRIPTS := $(wildcard .ci/*) $(call find,host sim rtl tests,*.sh) $(call find,host,*.bash)

build/lint/%.ok: %.c .clang-tidy | $$(GENERATED)
	@mkdir -p $(@D)
	@echo "LINT $<"
	@$(CC) $(CPPFLAGS) $(WARNINGS) $(if $(filter $<,$(SOURCES)),$(STRICT_WARNINGS),-Werror) \
	    -fsyntax-only -MMD -MP -MT $@ -MF $(@:.ok=.d) $<
	@clang-tidy --quiet $< -- $(CPPFLAGS) -std=c11 >$@.log 2>&1 || { cat $@.log; exit 1; }
	@touch $@

run-lint: $(LINTED_C:%.c=build/lint/%.ok) $$(LINT_STEPS)
	@clang-format --dry-run --Werror $(FORMATTED)
	@! grep -rn '#include "sim/' host --exclude-dir=cli || \
	    { echo "Of host/, only host/cli may include sim/."; exit 1; }
	@shellcheck --external-sources $(SCRIPTS)
	@echo "Lint is clean."
