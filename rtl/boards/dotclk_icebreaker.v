`default_nettype none

// The iCEBreaker: 54 MHz, the UART of its FT2232H, and the UP5K's own RAM. The ports are named as in
// the pin file, and host/board/board.c lists what each `panel` pin carries.
module dotclk_icebreaker (
    input  wire        oscillator,
    input  wire        uart_rx,
    output wire        uart_tx,
    inout  wire [23:0] panel
);
    wire clk, locked;

    // 12 MHz x 72 / 16
    SB_PLL40_PAD #(
        .FEEDBACK_PATH("SIMPLE"), .DIVR(4'd0), .DIVF(7'd71), .DIVQ(3'd4), .FILTER_RANGE(3'd1)
    ) pll (
        .PACKAGEPIN(oscillator), .RESETB(1'b1), .BYPASS(1'b0), .PLLOUTGLOBAL(clk), .LOCK(locked)
    );

    wire        rx, tx_low, rx_valid, rx_room, tx_valid, tx_taken;
    wire [7:0]  rx_byte, tx_byte;
    wire        write, write_taken, read, read_taken, read_valid;
    wire [17:0] write_address, read_address;
    wire [15:0] write_word, read_word;
    wire        power, backlight, release_data, reset_n;
    wire [1:0]  layout, clock;
    wire [2:0]  syncs;
    wire [5:0]  set_up;
    wire [23:0] data;
    wire [17:0] sensed;
    wire        unused = &{1'b0, rx_room, write_address[17:16], read_address[17:16], data[17:16]};

    dotclk_input_pads #(.PULL_UP(1'b1)) rx_pad (.i_clk(clk), .i_pin(uart_rx), .o_level(rx));
    dotclk_output_pads #(.ACTIVE_LOW(1'b1)) tx_pad (.i_clk(clk), .i_active(tx_low), .o_pin(uart_tx));

    // Nothing moves until a byte arrives, so an idle line stands in for a reset.
    dotclk_uart uart (
        .i_clk(clk), .i_rx(rx || !locked), .o_tx_low(tx_low),
        .o_rx_valid(rx_valid), .o_rx_byte(rx_byte),
        .i_tx_valid(tx_valid), .i_tx_byte(tx_byte), .o_tx_taken(tx_taken)
    );

    dotclk_spram store (
        .i_clk(clk),
        .i_write(write), .i_write_address(write_address[15:0]), .i_write_word(write_word),
        .o_write_taken(write_taken),
        .i_read(read), .i_read_address(read_address[15:0]), .o_read_taken(read_taken),
        .o_read_valid(read_valid), .o_read_word(read_word)
    );

    // A bus of 18 bits is never read here, since it leaves no pins for reset and TE.
    dotclk_core #(.CLOCK_MHZ(7'd54), .BOARD_ID(8'd1)) core (
        .i_clk(clk),
        .i_rx_valid(rx_valid), .i_rx_byte(rx_byte), .o_rx_room(rx_room),
        .o_tx_valid(tx_valid), .o_tx_byte(tx_byte), .i_tx_taken(tx_taken),
        .o_write(write), .o_write_address(write_address), .o_write_word(write_word),
        .i_write_taken(write_taken),
        .o_read(read), .o_read_address(read_address), .i_read_taken(read_taken),
        .i_read_valid(read_valid), .i_read_word(read_word),
        .o_layout(layout), .o_power(power), .o_backlight(backlight), .o_clock(clock),
        .o_syncs(syncs), .o_data(data), .o_release(release_data), .o_reset_n(reset_n),
        .o_set_up(set_up),
        .i_data({8'd0, sensed[11:6], sensed[15:14], sensed[5:0], sensed[13:12]}),
        .i_te(sensed[17])
    );

    // The values of enum pin_layout. RGB565 has no use for the lowest red and blue pins.
    wire narrow   = layout == 2'd1 || layout == 2'd2;
    wire one_byte = layout == 2'd2;
    wire rgb565   = layout == 2'd3;
    wire disp     = set_up[5];
    wire drive    = !release_data;
    wire unused_sensed = sensed[16];

    dotclk_pads #(.WIDTH(18)) data_pads (
        .i_clk(clk),
        .i_level({narrow ? {1'b0, reset_n, data[9:8], data[1:0]}
                         : {data[23:19], rgb565 ? disp : data[18]},
                  one_byte ? set_up : data[15:10],
                  data[7:3], rgb565 ? reset_n : data[2]}),
        .i_drive({!narrow, 1'b1, {4{drive}}, {6{drive || one_byte}}, {6{drive}}}),
        .o_level(sensed),
        .io_pin(panel[17:0])
    );
    dotclk_ddr_pad clock_pad (.i_clk(clk), .i_halves(clock), .o_pin(panel[18]));
    dotclk_output_pads #(.WIDTH(3)) sync_pads (.i_clk(clk), .i_active(syncs), .o_pin(panel[21:19]));
    dotclk_output_pads #(.WIDTH(2), .ACTIVE_LOW(1'b1)) enable_pads (
        .i_clk(clk), .i_active({backlight, power}), .o_pin(panel[23:22])
    );
endmodule
