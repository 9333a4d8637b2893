# The FST library comes as source with Verilator.
FST_FOLDER := $(shell verilator --getenv VERILATOR_ROOT 2>/dev/null)/include/gtkwave
CPPFLAGS += -isystem $(FST_FOLDER)
EXTRA_OBJECTS += $(patsubst %,build/fst/%.o,fstapi lz4 fastlz)

# It allocates through sim/capture/formats/fst_child.c, which asks for huge pages.
build/fst/%.o: $(FST_FOLDER)/%.c sim/capture/rules.mk
	@mkdir -p $(@D)
	@echo "CC $<"
	@$(CC) -D_GNU_SOURCE -DFST_CONFIG_INCLUDE='"fst_config.h"' -Dmalloc=fst_malloc \
	    -Dcalloc=fst_calloc -O3 -w -fPIC -fno-semantic-interposition -c $< -o $@

# gcc would carry a reader's two state words in one vector register, and unpack it at each change.
$(patsubst %,build/release/sim/capture/formats/%.o,vcd_scan fst_child): \
    override CFLAGS += -fno-tree-slp-vectorize
