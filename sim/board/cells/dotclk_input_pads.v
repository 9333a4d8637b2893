`default_nettype none

// See dotclk_pads.v. The bench always drives these pins, so a pull-up makes no difference.
module dotclk_input_pads #(
    parameter integer WIDTH         = 1,
    parameter [0:0]   PULL_UP       = 1'b0,
    parameter [0:0]   DELAYED_INPUT = 1'b0
) (
    input  wire             i_clk,
    input  wire [WIDTH-1:0] i_pin,
    output reg  [WIDTH-1:0] o_level = {WIDTH{1'b0}}
);
    wire unused = PULL_UP | DELAYED_INPUT;

    always @(posedge i_clk)
        o_level <= i_pin;
endmodule
