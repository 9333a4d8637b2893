# build/netlist/dotclk is the program with what is shipped in place of the RTL: for olimex-hx8k the
# routed design, read back from its bitstream, and for the iCEBreaker the synthesised netlist, since
# icebox_vlog leaves out the UP5K's SPRAM. The cells' behaviour comes from Yosys's own models,
# but for the SPRAM, whose model there takes many minutes to load. build/netlist/emulator has the
# same designs behind the emulated FTDI chips.

CELL_MODELS := -D EQUIV -D NO_ICE40_DEFAULT_ASSIGNMENTS
FLATTEN := techmap -autoproc -wb $(CELL_MODELS) -map +/ice40/cells_sim.v \
        t:SB_LUT4 t:SB_CARRY t:SB_DFF*; \
    read_verilog -nomem2reg -lib sim/board/cells/SB_SPRAM256KA.v; \
    read_verilog -nooverwrite $(CELL_MODELS) +/ice40/cells_sim.v; \
    hierarchy -top chip; proc; opt_clean; flatten; tribuf; opt_clean; deminout; memory_collect; \
    setundef -zero -undriven -init -params; opt -fine -keepdc; \
    techmap t:$$tribuf %n; opt -fast -keepdc; abc -fast -g AND,OR,XOR,MUX; splitnets; \
    opt_clean -purge

build/netlist/olimex-hx8k.cells.v: build/olimex-hx8k.bin
	@mkdir -p $(@D)
	@echo "UNPACK $<"
	@iceunpack $< $(@:.v=.asc)
	@icebox_vlog -l -s -d ct256 $(@:.v=.asc) >$@

build/netlist/icebreaker.cells.v: build/icebreaker.netlist.json constraints/icebreaker.pcf \
        tests/netlist/package.awk
	@mkdir -p $(@D)
	@yosys -q -p 'read_json $<; select dotclk_icebreaker; write_verilog -selected -noattr $@'
	@awk -v top=dotclk_icebreaker -f tests/netlist/package.awk constraints/icebreaker.pcf >>$@

build/netlist/%.flat.v: build/netlist/%.cells.v
	@yosys -q -w 'tri-state' -p 'read_verilog $<; $(FLATTEN); write_verilog -noattr $@'

build/netlist/%.bench.v: tests/netlist/solder.awk tests/netlist/%.pins constraints/%.pcf \
        build/netlist/%.flat.v
	@awk -f $^ >$@

build/netlist/%/model.cpp: build/netlist/$$(subst _,-,$$*).bench.v
	$(call verilate_model,-Wno-lint -Wno-UNOPTFLAT -Wno-MULTIDRIVEN --top-module bench $<)

# Gate-level code is slow to optimise, and gains little from it.
build/netlist/%/model.o: MODEL_FLAGS += -O1

NETLIST_LIBRARY := build/netlist/design.o $(SIMULATED_BOARDS:%=build/netlist/%/model.o) \
    build/release/library.a
NETLIST_PROGRAMS := build/netlist/dotclk build/netlist/emulator

build/netlist/dotclk: $(CLI_SOURCES:%.c=build/release/%.o) $(NETLIST_LIBRARY)
build/netlist/emulator: $(EMULATOR_OBJECTS) $(NETLIST_LIBRARY)
$(NETLIST_PROGRAMS):
	@$(CC) $(LDFLAGS) $^ $(LDLIBS) -o $@

.PHONY: test-netlist run-test-netlist
test-netlist:
	@.ci/install-packages build bitstream test
	@$(MAKE) run-test-netlist
run-test-netlist: $(NETLIST_PROGRAMS) build/dotclk $(FTDI_EMULATOR) build/olimex-hx8k.sdf
	@tests/run.sh --long tests/netlist/

LONG_STEPS += $(NETLIST_PROGRAMS)
