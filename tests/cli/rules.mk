TEST_PROGRAMS += build/tests/cli/no_usb.so

build/tests/cli/no_usb.so: build/release/tests/cli/no_usb.o
	@mkdir -p $(@D)
	@$(CC) -shared $^ -o $@
