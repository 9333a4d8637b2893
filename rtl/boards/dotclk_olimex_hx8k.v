`default_nettype none

// The Olimex iCE40HX8K-EVB: 100 MHz, an FT232H as a FIFO, and the board's SRAM. The ports
// are named as in the pin file, and `panel` is in the order of enum core_line.
module dotclk_olimex_hx8k (
    input  wire        oscillator,

    input  wire        fifo_clkout,
    input  wire        fifo_rxf_n,
    input  wire        fifo_txe_n,
    output wire        fifo_oe_n,
    output wire        fifo_rd_n,
    output wire        fifo_wr_n,
    inout  wire [7:0]  fifo_data,

    output wire [17:0] sram_address,
    inout  wire [15:0] sram_data,
    output wire        sram_cs_n,
    output wire        sram_oe_n,
    output wire        sram_we_n,

    inout  wire [37:0] panel
);
    wire clk, locked, fifo_clk;

    // 100 MHz x 8 / 8. The PLL evens out the duty cycle, on which every half-cycle step depends.
    SB_PLL40_CORE #(
        .FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'd7), .DIVQ(3'd3), .FILTER_RANGE(3'd5)
    ) pll (
        .REFERENCECLK(oscillator), .RESETB(1'b1), .BYPASS(1'b0), .PLLOUTGLOBAL(clk), .LOCK(locked)
    );

    // Nothing moves until a byte arrives, so holding them back stands in for a reset. The SRAM is
    // selected once its strobes, which start low, have gone high.
    reg [2:0] awake = 3'd0;
    always @(posedge clk)
        awake <= {awake[1:0], locked};

    wire       rxf_n, txe_n, fifo_oe, fifo_rd, fifo_wr, fifo_drive;
    wire       clkout, own_fifo_clk, asynchronous;
    wire [7:0] fifo_in, fifo_out, rx_byte, tx_byte;
    wire       rx_valid, rx_room, tx_valid, tx_taken;

    dotclk_ft245_clock fifo_mode (
        .i_clk(clk), .i_clkout(clkout), .o_asynchronous(asynchronous), .o_own_clk(own_fifo_clk)
    );

    // CLKOUT's pin is in tile X0/Y17.
    dotclk_clock_switch #(.LUT_PLACE("X1/Y17/lc0"), .BUFFER_PLACE("X0/Y17/gb")) fifo_clock (
        .i_pin(fifo_clkout), .o_pin_level(clkout), .i_other(own_fifo_clk),
        .i_use_other(asynchronous), .o_clk(fifo_clk)
    );

    // The chip promises no hold time, so the inputs are delayed by more than their clock.
    dotclk_input_pads #(.WIDTH(2), .PULL_UP(1'b1), .DELAYED_INPUT(1'b1)) flag_pads (
        .i_clk(fifo_clk), .i_pin({fifo_txe_n, fifo_rxf_n}), .o_level({txe_n, rxf_n})
    );
    dotclk_output_pads #(.WIDTH(3), .ACTIVE_LOW(1'b1)) strobe_pads (
        .i_clk(fifo_clk), .i_active({fifo_wr, fifo_rd, fifo_oe}),
        .o_pin({fifo_wr_n, fifo_rd_n, fifo_oe_n})
    );
    dotclk_pads #(.WIDTH(8), .DELAYED_INPUT(1'b1)) fifo_pads (
        .i_clk(fifo_clk), .i_level(fifo_out), .i_drive({8{fifo_drive}}), .o_level(fifo_in),
        .io_pin(fifo_data)
    );

    dotclk_ft245 link (
        .i_fifo_clk(fifo_clk), .i_asynchronous(asynchronous),
        .i_rxf_n(rxf_n), .i_txe_n(txe_n), .i_data(fifo_in),
        .o_oe(fifo_oe), .o_rd(fifo_rd), .o_wr(fifo_wr), .o_drive(fifo_drive), .o_data(fifo_out),
        .i_clk(clk), .i_rx_room(rx_room && awake[2]), .o_rx_valid(rx_valid), .o_rx_byte(rx_byte),
        .i_tx_valid(tx_valid), .i_tx_byte(tx_byte), .o_tx_taken(tx_taken)
    );

    wire        write, write_taken, read, read_taken, read_valid, sram_drive;
    wire [17:0] write_address, read_address, address;
    wire [15:0] write_word, read_word, sram_out;
    wire [1:0]  oe_n, we_n;

    dotclk_sram store (
        .i_clk(clk),
        .i_write(write), .i_write_address(write_address), .i_write_word(write_word),
        .o_write_taken(write_taken),
        .i_read(read), .i_read_address(read_address), .o_read_taken(read_taken),
        .o_read_valid(read_valid),
        .o_address(address), .o_oe_n(oe_n), .o_we_n(we_n), .o_data(sram_out), .o_drive(sram_drive)
    );

    dotclk_output_pads #(.WIDTH(18)) address_pads (
        .i_clk(clk), .i_active(address), .o_pin(sram_address)
    );
    dotclk_output_pads #(.ACTIVE_LOW(1'b1)) select_pad (
        .i_clk(clk), .i_active(awake[2]), .o_pin(sram_cs_n)
    );
    dotclk_ddr_pad oe_pad (.i_clk(clk), .i_halves(oe_n), .o_pin(sram_oe_n));
    dotclk_ddr_pad we_pad (.i_clk(clk), .i_halves(we_n), .o_pin(sram_we_n));
    dotclk_pads #(.WIDTH(16)) sram_pads (
        .i_clk(clk), .i_level(sram_out), .i_drive({16{sram_drive}}), .o_level(read_word),
        .io_pin(sram_data)
    );

    wire        power, backlight, release_data, reset_n, te;
    wire [1:0]  unused_layout, clock;
    wire [2:0]  syncs;
    wire [5:0]  set_up;
    wire [23:0] data, sensed;

    dotclk_core #(.CLOCK_MHZ(7'd100), .BOARD_ID(8'd2), .ASYNC_FIFO(1'b1)) core (
        .i_clk(clk),
        .i_rx_valid(rx_valid), .i_rx_byte(rx_byte), .o_rx_room(rx_room),
        .o_tx_valid(tx_valid), .o_tx_byte(tx_byte), .i_tx_taken(tx_taken),
        .o_write(write), .o_write_address(write_address), .o_write_word(write_word),
        .i_write_taken(write_taken),
        .o_read(read), .o_read_address(read_address), .i_read_taken(read_taken),
        .i_read_valid(read_valid), .i_read_word(read_word),
        .o_layout(unused_layout), .o_power(power), .o_backlight(backlight), .o_clock(clock),
        .o_syncs(syncs), .o_data(data), .o_release(release_data), .o_reset_n(reset_n),
        .o_set_up(set_up), .i_data(sensed), .i_te(te)
    );

    dotclk_pads #(.WIDTH(24)) data_pads (
        .i_clk(clk), .i_level(data), .i_drive({24{!release_data}}), .o_level(sensed),
        .io_pin(panel[23:0])
    );
    dotclk_ddr_pad clock_pad (.i_clk(clk), .i_halves(clock), .o_pin(panel[24]));
    dotclk_output_pads #(.WIDTH(10)) control_pads (
        .i_clk(clk), .i_active({set_up, reset_n, syncs}), .o_pin(panel[34:25])
    );
    dotclk_input_pads #(.PULL_UP(1'b1)) te_pad (.i_clk(clk), .i_pin(panel[35]), .o_level(te));
    dotclk_output_pads #(.WIDTH(2), .ACTIVE_LOW(1'b1)) enable_pads (
        .i_clk(clk), .i_active({backlight, power}), .o_pin(panel[37:36])
    );
endmodule
