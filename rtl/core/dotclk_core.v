`default_nettype none

// The whole core, the same on every board. A board adds a link, a frame store and the I/O cells.
module dotclk_core #(
    parameter [6:0] CLOCK_MHZ  = 7'd54,
    parameter [7:0] BOARD_ID   = 8'd1,
    parameter [0:0] ASYNC_FIFO = 1'b0       // for STATUS_BIT_ASYNC_FIFO
) (
    input  wire        i_clk,

    // The link: see dotclk_receiver and dotclk_replier.
    input  wire        i_rx_valid,
    input  wire [7:0]  i_rx_byte,
    output wire        o_rx_room,
    output wire        o_tx_valid,
    output wire [7:0]  o_tx_byte,
    input  wire        i_tx_taken,

    // The frame store: see dotclk_store_writer and dotclk_scan_out.
    output wire        o_write,
    output wire [17:0] o_write_address,
    output wire [15:0] o_write_word,
    input  wire        i_write_taken,
    output wire        o_read,
    output wire [17:0] o_read_address,
    input  wire        i_read_taken,
    input  wire        i_read_valid,
    input  wire [15:0] i_read_word,

    // The panel: see dotclk_pins. Each line has one more register, in its I/O cell.
    output wire [1:0]  o_layout,
    output wire        o_power,
    output wire        o_backlight,
    output wire [1:0]  o_clock,
    output wire [2:0]  o_syncs,
    output wire [23:0] o_data,
    output wire        o_release,
    output wire        o_reset_n,
    output wire [5:0]  o_set_up,
    input  wire [23:0] i_data,
    input  wire        i_te
);
    `include "protocol.vh"

    wire [7:0]  packet_byte, sequence_number, bank_byte, bus_byte, played_byte;
    wire [8:0]  offset;
    wire [15:0] doing, step, count;
    wire [1:0]  doing_ticks, video_level;
    wire [2:0]  video_syncs;
    wire [23:0] element, video_data, bus_word;
    wire [BANK_BITS-1:0] bank;
    wire waiting, rejected, release_packet, step_ticks, nothing_ran, reply_ready, store_ready;
    wire tick, lit, load, field_start, video_running, video_on, video_take, video_launch;
    wire element_valid, exhausted, player_take, player_put;
    wire bus_ready, bus_valid, bus_busy, bus_wr_n, bus_rd_n, bus_launch, bus_release;
    wire unused = &{1'b0, doing, step};

    reg [CONTROL_BITS-1:0] control = 11'd0;
    reg [2:0] te_history = 3'd0;    // the first stage lets an asynchronous TE settle
    reg       loaded = 1'b0;
    reg       rewind = 1'b0;
    reg       played = 1'b0;

    (* no_rw_check *)
    reg [7:0] notes [0:511];
    reg [7:0] notes_byte;
    integer n;
    initial
        for (n = 0; n < 512; n = n + 1)
            notes[n] = 8'd0;

    always @(posedge i_clk) begin
        if (step[OP_CONTROL])
            control <= count[CONTROL_BITS-1:0];
        if (step[OP_NOTES_WRITE])
            notes[count[8:0]] <= packet_byte;
        notes_byte <= notes[count[8:0]];
        te_history <= {te_history[1:0], i_te};
        loaded     <= load;
        played     <= exhausted;
        rewind     <= video_running ? field_start || bank[BANK_BLANK] : !doing[OP_PLAY];
    end

    wire [7:0] underruns;
    wire [7:0] status_bits = {7'd0, control[CONTROL_POWER]} << STATUS_BIT_POWER |
                             {7'd0, control[CONTROL_BACKLIGHT]} << STATUS_BIT_BACKLIGHT |
                             {7'd0, bank[BANK_RUN]} << STATUS_BIT_RUNNING |
                             {7'd0, ASYNC_FIFO} << STATUS_BIT_ASYNC_FIFO |
                             8'd1 << STATUS_BIT_LAYOUT_565;
    // STATUS counts down from 4.
    wire [7:0] status_byte = count[1] ? (count[0] ? BOARD_ID : status_bits)
                                      : (count[0] ? underruns : PROTOCOL_VERSION);
    wire [7:0] reply_byte = {8{doing[OP_END]}} & sequence_number |
                            {8{doing[OP_STATUS]}} & status_byte |
                            {8{doing[OP_BANK_READ]}} & bank_byte |
                            {8{doing[OP_NOTES_READ]}} & notes_byte |
                            {8{doing[OP_BUS_READ]}} & bus_byte |
                            {8{doing_ticks[0]}} & count[7:0] |
                            {8{doing_ticks[1]}} & count[15:8];

    // What each command is waiting for.
    localparam [15:0] REPLYING = 16'd1 << OP_END | 16'd1 << OP_STATUS | 16'd1 << OP_BANK_READ |
                                 16'd1 << OP_NOTES_READ | 16'd1 << OP_BUS_READ;
    wire has_frames = bank[BANK_RUN] && !bank[BANK_COMMAND_BUS];
    wire [15:0] blocked = (reply_ready ? 16'd0 : REPLYING) |
                          {15'd0, o_write} << OP_SEEK |
                          {15'd0, !loaded} << OP_APPLY |
                          {15'd0, !played && !video_running} << OP_PLAY |
                          {15'd0, !tick} << OP_WAIT_US |
                          {15'd0, has_frames && !field_start} << OP_WAIT_FRAMES |
                          {15'd0, !store_ready} << OP_STORE |
                          {15'd0, !bus_ready} << OP_BUS_WRITE |
                          {15'd0, !bus_valid} << OP_BUS_READ;

    dotclk_receiver receiver (
        .i_clk(i_clk),
        .i_valid(i_rx_valid), .i_byte(i_rx_byte), .o_room(o_rx_room),
        .o_waiting(waiting), .o_rejected(rejected), .i_release(release_packet),
        .i_slot(sequence_number[2:0]), .i_offset(offset), .o_byte(packet_byte)
    );

    dotclk_sequencer sequencer (
        .i_clk(i_clk),
        .i_waiting(waiting), .i_rejected(rejected), .o_release(release_packet),
        .o_sequence(sequence_number), .o_offset(offset), .i_byte(packet_byte),
        .i_ready(~blocked), .i_bus_busy(bus_busy), .i_te_rose(te_history[2:1] == 2'b01),
        .o_doing(doing), .o_step(step), .o_count(count),
        .o_doing_ticks(doing_ticks), .o_step_ticks(step_ticks), .o_nothing_ran(nothing_ran)
    );

    dotclk_replier replier (
        .i_clk(i_clk),
        .o_ready(reply_ready),
        .i_put(step[OP_STATUS] || step[OP_BANK_READ] || step[OP_NOTES_READ] ||
               step[OP_BUS_READ] || step_ticks),
        .i_close(step[OP_END]), .i_byte(reply_byte), .i_rejected(nothing_ran),
        .o_valid(o_tx_valid), .o_byte(o_tx_byte), .i_taken(i_tx_taken)
    );

    dotclk_bank register_bank (
        .i_clk(i_clk),
        .i_write(step[OP_BANK_WRITE]), .i_read(step[OP_BANK_READ]),
        .i_byte(packet_byte), .o_byte(bank_byte),
        .i_load(load), .o_bank(bank)
    );

    dotclk_timebase #(.CLOCK_MHZ(CLOCK_MHZ)) timebase (
        .i_clk(i_clk), .i_dimming(bank[BANK_DIMMING +: 8]), .o_tick(tick), .o_lit(lit)
    );

    dotclk_store_writer store_writer (
        .i_clk(i_clk),
        .i_seek(step[OP_SEEK]), .i_place(count),
        .o_ready(store_ready), .i_put(step[OP_STORE]), .i_byte(packet_byte),
        .o_write(o_write), .o_address(o_write_address), .o_word(o_write_word),
        .i_taken(i_write_taken)
    );

    dotclk_scan_out scan_out (
        .i_clk(i_clk), .i_rewind(rewind), .i_base(bank[BANK_PICTURE_BASE +: 16]),
        .o_read(o_read), .o_address(o_read_address), .i_read_taken(i_read_taken),
        .i_word_valid(i_read_valid), .i_word(i_read_word),
        .o_valid(element_valid), .i_take(video_take || player_take), .o_element(element),
        .o_exhausted(exhausted)
    );

    dotclk_underruns underrun_counter (
        .i_clk(i_clk), .i_running(video_running), .i_field_start(field_start),
        .i_valid(element_valid), .i_take(video_take), .o_count(underruns)
    );

    dotclk_video video (
        .i_clk(i_clk), .i_bank(bank),
        .i_apply(doing[OP_APPLY]), .o_load(load),
        .o_field_start(field_start), .o_running(video_running), .o_pins_on(video_on),
        .i_element(element), .o_take(video_take),
        .o_level(video_level), .o_launch(video_launch), .o_syncs(video_syncs), .o_data(video_data)
    );

    dotclk_bus_player bus_player (
        .i_clk(i_clk), .i_playing(doing[OP_PLAY] && !video_running),
        .i_valid(element_valid), .o_take(player_take), .i_element(element),
        .i_ready(bus_ready), .o_put(player_put), .o_byte(played_byte)
    );

    dotclk_bus_master bus_master (
        .i_clk(i_clk), .i_bank(bank), .i_dc(control[CONTROL_DC]),
        .o_ready(bus_ready), .i_put(step[OP_BUS_WRITE] || player_put),
        .i_byte(player_put ? played_byte : packet_byte),
        .i_reading(doing[OP_BUS_READ]), .o_valid(bus_valid), .i_get(step[OP_BUS_READ]),
        .o_byte(bus_byte), .o_busy(bus_busy),
        .o_wr_n(bus_wr_n), .o_rd_n(bus_rd_n), .o_launch(bus_launch), .o_word(bus_word),
        .o_release(bus_release), .i_data(i_data)
    );

    dotclk_pins pins (
        .i_clk(i_clk), .i_bank(bank), .i_control(control), .i_lit(lit),
        .i_video_on(video_on), .i_video_level(video_level), .i_video_launch(video_launch),
        .i_video_syncs(video_syncs), .i_video_data(video_data),
        .i_bus_wr_n(bus_wr_n), .i_bus_rd_n(bus_rd_n), .i_bus_launch(bus_launch),
        .i_bus_word(bus_word), .i_bus_release(bus_release),
        .o_power(o_power), .o_backlight(o_backlight), .o_clock(o_clock), .o_syncs(o_syncs),
        .o_data(o_data), .o_release(o_release), .o_reset_n(o_reset_n), .o_set_up(o_set_up)
    );

    assign o_layout = bank[BANK_LAYOUT +: 2];
endmodule
