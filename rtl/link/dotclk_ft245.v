`default_nettype none

// The FT245 FIFO, synchronous or asynchronous, as the host has set the chip. Both modes use the same
// pins and the same queue. Every pin has one register outside this module, on `i_fifo_clk`.
// Replies are few, so they cross one byte at a time by handshake and interrupt the reading.
module dotclk_ft245 (
    // From dotclk_ft245_clock. A byte that is moving when the mode changes may be lost or repeated.
    input  wire       i_fifo_clk,
    input  wire       i_asynchronous,

    // The chip. The strobes are active high here.
    input  wire       i_rxf_n,
    input  wire       i_txe_n,
    input  wire [7:0] i_data,
    output wire       o_oe,
    output wire       o_rd,
    output wire       o_wr,
    output wire       o_drive,
    output reg  [7:0] o_data = 8'd0,        // on `i_clk`, but steady from 2 clocks before `o_drive`

    input  wire       i_clk,
    input  wire       i_rx_room,
    output wire       o_rx_valid,
    output wire [7:0] o_rx_byte,
    input  wire       i_tx_valid,
    input  wire [7:0] i_tx_byte,
    output reg        o_tx_taken = 1'b0
);
    // Each side flips its bit to pass the byte, or the free place, to the other.
    reg       offered = 1'b0, delivered = 1'b0;
    reg [1:0] offered_seen = 2'd0, delivered_seen = 2'd0;

    always @(posedge i_clk) begin
        delivered_seen <= {delivered_seen[0], delivered};
        o_tx_taken <= i_tx_valid && !o_tx_taken && offered == delivered_seen[1];
        if (o_tx_taken) begin
            o_data  <= i_tx_byte;
            offered <= !offered;
        end
    end

    wire has_byte = offered_seen[1] != delivered;
    wire room;
    wire sync_oe, sync_rd, sync_wr, sync_received, sync_sent;
    wire async_rd, async_wr, async_drive, async_received, async_sent;

    dotclk_ft245_sync sync (
        .i_clk(i_fifo_clk), .i_enable(!i_asynchronous),
        .i_rxf_n(i_rxf_n), .i_txe_n(i_txe_n), .o_oe(sync_oe), .o_rd(sync_rd), .o_wr(sync_wr),
        .i_room(room), .o_received(sync_received), .i_has_byte(has_byte), .o_sent(sync_sent)
    );

    dotclk_ft245_async async (
        .i_clk(i_fifo_clk), .i_enable(i_asynchronous),
        .i_rxf_n(i_rxf_n), .i_txe_n(i_txe_n),
        .o_rd(async_rd), .o_wr(async_wr), .o_drive(async_drive),
        .i_room(room), .o_received(async_received), .i_has_byte(has_byte), .o_sent(async_sent)
    );

    assign o_oe    = !i_asynchronous && sync_oe;
    assign o_rd    = i_asynchronous ? async_rd : sync_rd;
    assign o_wr    = i_asynchronous ? async_wr : sync_wr;
    assign o_drive = i_asynchronous ? async_drive : sync_wr;

    always @(posedge i_fifo_clk) begin
        offered_seen <= {offered_seen[0], offered};
        if (sync_sent || async_sent)
            delivered <= !delivered;
    end

    dotclk_crossing crossing (
        .i_write_clk(i_fifo_clk),
        .i_push(sync_received || async_received),
        .i_byte(i_data),
        .o_room(room),
        .i_read_clk(i_clk),
        .i_ready(i_rx_room),
        .o_valid(o_rx_valid),
        .o_byte(o_rx_byte)
    );
endmodule
