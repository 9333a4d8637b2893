# The emulated FTDI chips: a stand-in for libusb to preload, and the process that it talks to.

FTDI_EMULATOR := build/tests/ftdi/emulator build/tests/ftdi/libusb_standin.so
TEST_PROGRAMS += $(FTDI_EMULATOR)

EMULATOR_OBJECTS := $(patsubst %.c,build/release/%.o,tests/support/byte_noise.c \
    $(filter-out %/libusb_standin.c,$(wildcard tests/ftdi/*.c)))

build/tests/ftdi/emulator: $(EMULATOR_OBJECTS) build/release/library.a
	@mkdir -p $(@D)
	@$(CC) $^ $(LDLIBS) -o $@

build/tests/ftdi/libusb_standin.so: build/release/tests/ftdi/libusb_standin.o \
        build/release/tests/ftdi/messages.o
	@mkdir -p $(@D)
	@$(CC) -shared $^ -o $@
