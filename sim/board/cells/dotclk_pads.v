`default_nettype none

// The pad modules of rtl/boards/ice40, a whole bus at a time, which simulates far faster than a cell
// for each pin. Verilator has two states, so this one shows the bench what it drives in `level` and
// `driven`, and only reads its pins.
module dotclk_pads #(
    parameter integer WIDTH         = 1,
    parameter [0:0]   DELAYED_INPUT = 1'b0
) (
    input  wire             i_clk,
    input  wire [WIDTH-1:0] i_level,
    input  wire [WIDTH-1:0] i_drive,
    output reg  [WIDTH-1:0] o_level = {WIDTH{1'b0}},
    input  wire [WIDTH-1:0] io_pin
);
    reg [WIDTH-1:0] level = {WIDTH{1'b0}};
    reg [WIDTH-1:0] driven = {WIDTH{1'b0}};
    wire            unused = DELAYED_INPUT;

    always @(posedge i_clk) begin
        level   <= i_level;
        driven  <= i_drive;
        o_level <= driven & level | ~driven & io_pin;
    end
endmodule
