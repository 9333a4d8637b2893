`default_nettype none

// See dotclk_pads.v.
module dotclk_clock_switch #(
    parameter LUT_PLACE    = "",
    parameter BUFFER_PLACE = ""
) (
    input  wire i_pin,
    output wire o_pin_level,
    input  wire i_other,
    input  wire i_use_other,
    output wire o_clk
);
    wire unused = &{1'b0, LUT_PLACE, BUFFER_PLACE};

    assign o_pin_level = i_pin;
    assign o_clk       = i_use_other ? i_other : i_pin;
endmodule
