`default_nettype none

// The strobes of the FT245's synchronous mode, on the chip's own clock. Every pin has a register, so
// a strobe set here is on the pin one clock later, and the flag that says whether it moved a byte is
// back one clock after that.
module dotclk_ft245_sync (
    input  wire i_clk,
    input  wire i_enable,           // while low, nothing starts

    input  wire i_rxf_n,
    input  wire i_txe_n,
    output reg  o_oe = 1'b0,
    output reg  o_rd = 1'b0,
    output reg  o_wr = 1'b0,        // also drives the data pins

    input  wire i_room,             // 3 more bytes may come after it falls
    output wire o_received,         // the data pins' register holds a byte
    input  wire i_has_byte,         // must fall on the clock after `o_sent`
    output wire o_sent
);
    // A write is five clocks: OE# rises, the bus turns, WR# falls, it rises, TXE# is known.
    reg [4:0] writing = 5'd0;
    reg [1:0] rd_history = 2'd0;

    // OE# and RD# stay low through a short pause, and rest high: the host stops this clock each time
    // that it opens the chip, and the pins then keep their levels for a while.
    reg [3:0] patience = 4'd0;
    reg       primed = 1'b0;        // the flags' registers have had a clock in this mode

    wire starts_write = primed && writing == 5'd0 && i_has_byte && !i_txe_n;
    wire may_read     = primed && !starts_write && writing[2:0] == 3'd0 && patience != 4'd0;

    assign o_received = rd_history[1] && !i_rxf_n;
    assign o_sent     = primed && writing[4] && !i_txe_n;

    always @(posedge i_clk) begin
        writing    <= {writing[3:0], starts_write};
        o_oe       <= may_read && !writing[3];
        o_rd       <= may_read && o_oe && i_room;
        o_wr       <= writing[1];
        patience   <= !i_rxf_n && primed ? 4'd15 : patience - {3'd0, patience != 4'd0};
        primed     <= i_enable;
        rd_history <= {rd_history[0], o_rd};
    end
endmodule
