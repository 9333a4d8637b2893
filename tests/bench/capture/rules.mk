BENCH_STEPS += bench-capture
TEST_PROGRAMS += build/bench/make_wave

build/bench/make_wave: build/release/tests/bench/capture/make_wave.o \
        $(patsubst %,build/release/tests/support/video_%.o,raster panels)
	@mkdir -p $(@D)
	@$(CC) $(LDFLAGS) $^ -o $@

.PHONY: bench-capture
bench-capture: build/dotclk build/bench/make_wave
	@tests/bench/capture/compare.sh
