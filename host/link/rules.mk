# A message about the FT232H's EEPROM names this file, which it looks for beside the program.
build/dotclk: | build/ft232h-fifo.conf

build/ft232h-fifo.conf: host/link/ft232h-fifo.conf
	@mkdir -p $(@D)
	@cp $< $@
