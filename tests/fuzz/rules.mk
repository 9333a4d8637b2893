# libFuzzer, on each tests/fuzz/fuzz_NAME.c. `make fuzz` runs them all in turn, and `make fuzz-NAME`
# one, for FUZZ_SECONDS each.

FUZZ_SECONDS := 30
FUZZ_NAMES := $(patsubst tests/fuzz/fuzz_%.c,%,$(sort $(wildcard tests/fuzz/fuzz_*.c)))
# Tracing comparisons would halve the speed, and the dictionaries already hold the keywords.
FUZZ_FLAGS := -O1 -gline-tables-only -fsanitize=fuzzer,address,undefined -fno-sanitize-recover=all \
    -fno-sanitize-coverage=trace-cmp

# The code that each target is aimed at. Only that is built with clang; whatever else it calls comes
# from the ordinary library.
FUZZED_dsview := sim/capture
FUZZED_import := host/exchange
FUZZED_map := sim/capture
FUZZED_notes := host/drive/state.c
FUZZED_pattern := host/image
FUZZED_picture := host/image
FUZZED_profile := host/base/quantity.c host/profile
FUZZED_quantity := host/base/quantity.c
FUZZED_reply := host/link/frame.c
FUZZED_saleae_binary := sim/capture
FUZZED_saleae_csv := sim/capture
FUZZED_set := $(FUZZED_profile) host/plan
FUZZED_sigrok := sim/capture
FUZZED_vcd := sim/capture
fuzzed_objects = $(patsubst %.c,build/fuzz/%.o,tests/fuzz/fuzz_$(1).c \
    $(filter $(addsuffix %,$(FUZZED_$(1))),$(SOURCES)))

build/fuzz/%.o: %.c | $$(GENERATED)
	@mkdir -p $(@D)
	@echo "CC $< (for fuzzing)"
	@clang $(CPPFLAGS) -std=c11 $(FUZZ_FLAGS) -MMD -MP -c $< -o $@

$(FUZZ_NAMES:%=build/fuzz/fuzz_%): build/fuzz/fuzz_%: $$(call fuzzed_objects,$$*) \
        build/release/library.a
	@clang $(FUZZ_FLAGS) $^ $(LDLIBS) -o $@

.PHONY: fuzz run-fuzz $(FUZZ_NAMES:%=fuzz-%)
fuzz:
	@.ci/install-packages build test fuzz
	@$(MAKE) run-fuzz
run-fuzz: $(FUZZ_NAMES:%=fuzz-%)
$(FUZZ_NAMES:%=fuzz-%): fuzz-%: build/fuzz/fuzz_% build/dotclk
	@tests/fuzz/fuzz.sh $* $(FUZZ_SECONDS)

LONG_STEPS += run-fuzz

-include $(shell find build/fuzz -name '*.d' 2>/dev/null)
