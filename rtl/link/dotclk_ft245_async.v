`default_nettype none

// The strobes of the FT245's asynchronous mode, on a 50 MHz clock. A byte takes 9 steps of 20 ns.
// Every pin has a register, so it follows its output here one step later:
//
//     step              1  2  3  4  5  6  7  8       the FT232H needs
//     RD# pin           ‾‾‾\________/‾‾‾‾‾‾‾‾‾‾‾     30 ns low; data is valid after 14 ns
//     WR# pin           ‾‾‾‾‾‾‾‾‾\________/‾‾‾‾‾     30 ns low
//     data pins, write  ---<=================>--     5 ns before and after WR#
//
// Data is taken 60 ns after RD# falls, and a flag is believed no sooner than 60 ns after the edge
// that raises it. The chip takes 14 ns of each, and the rest is for the pads and the wires.
module dotclk_ft245_async (
    input  wire i_clk,
    input  wire i_enable,           // while low, nothing starts

    input  wire i_rxf_n,            // through one register; the second is here
    input  wire i_txe_n,
    output wire o_rd,
    output wire o_wr,
    output wire o_drive,

    input  wire i_room,
    output wire o_received,         // the data pins' register holds a byte
    input  wire i_has_byte,         // must fall on the clock after `o_sent`
    output wire o_sent
);
    // After a change of mode, the flags are given as long as after a read.
    localparam [8:1] SETTLING = 8'b0001_0000;

    reg [8:1] step = SETTLING;      // one bit at most; with none, it waits for a flag
    reg       reading = 1'b0, writing = 1'b0;
    reg       chip_has_byte = 1'b0, chip_has_room = 1'b0;

    // A FIFO raises RXF# after every byte. A chip that has no power, or is in another mode, may hold
    // it low: junk from that must not draw replies, which would drive its pins.
    reg       rxf_has_risen = 1'b1;

    wire waiting   = step == 8'd0;
    wire can_write = i_has_byte && chip_has_room;
    wire can_read  = i_room && chip_has_byte && rxf_has_risen;

    assign o_rd       = reading && step[3:1] != 3'd0;
    assign o_received = reading && step[5];
    assign o_wr       = writing && step[5:3] != 3'd0;
    assign o_drive    = writing && step[6:1] != 6'd0;
    assign o_sent     = writing && step[8];

    always @(posedge i_clk) begin
        chip_has_byte <= !i_rxf_n;
        chip_has_room <= !i_txe_n;
        rxf_has_risen <= !i_enable || !chip_has_byte || (rxf_has_risen && !o_rd);
        step <= i_enable ? {step[7:1], waiting && (can_write || can_read)} : SETTLING;
        if (waiting || !i_enable) begin
            writing <= i_enable && can_write;
            reading <= i_enable && !can_write;
        end
    end
endmodule
