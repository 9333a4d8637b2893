GENERATED += build/generated/protocol.h

build/generated/protocol.h: rtl/protocol.awk rtl/protocol.vh
	@mkdir -p $(@D)
	@awk -v form=c -f $^ >$@

build/generated/protocol.md: rtl/protocol.awk rtl/protocol.vh docs/protocol.md
	@mkdir -p $(@D)
	@{ sed '/^## Constants/q' docs/protocol.md; awk -v form=markdown -f $(wordlist 1,2,$^); } >$@

TEST_PROGRAMS += build/generated/protocol.md
.PHONY: docs
docs: build/generated/protocol.md
	cp $< docs/protocol.md

BOARDS := icebreaker olimex-hx8k
ALL_RTL := $(call find,rtl,*.v) rtl/protocol.vh
top_of = dotclk_$(subst -,_,$(1))

DEVICE_icebreaker := --up5k --package sg48 --freq 54
DEVICE_olimex-hx8k := --hx8k --package ct256 --freq 100
SEED := 1

# Half of the iCE40UP5K stays free for users' own logic.
MAX_LOGIC_CELLS := 2640

.PHONY: bitstreams run-bitstreams
bitstreams:
	@.ci/install-packages bitstream
	@$(MAKE) run-bitstreams
run-bitstreams: $(BOARDS:%=build/%.bin)

build/%.netlist.json: $(ALL_RTL)
	@mkdir -p $(@D)
	@echo "SYNTHESISE $*"
	@yosys -q -l build/$*.yosys.log -p 'read_verilog -Irtl $(filter %.v,$^)' \
	    -p 'synth_ice40 -top $(call top_of,$*) -json $@'

# nextpnr fails if a clock misses its rate.
build/%.asc build/%.report.json build/%.sdf: build/%.netlist.json constraints/%.pcf
	@echo "ROUTE $*"
	@nextpnr-ice40 -q -l build/$*.nextpnr.log $(DEVICE_$*) --seed $(SEED) --json $< \
	    --pcf constraints/$*.pcf --asc build/$*.asc --report build/$*.report.json --sdf build/$*.sdf
	@awk '/ICESTORM_LC:/ && $$3 + 0 > $(MAX_LOGIC_CELLS) { print "Too many logic cells:", $$3; \
	    exit 1 }' build/$*.nextpnr.log

build/%.bin: build/%.asc
	icepack $< $@
