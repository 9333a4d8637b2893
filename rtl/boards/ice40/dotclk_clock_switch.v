`default_nettype none

// A global clock that is either a pin or a clock made in logic. A pulse may be cut short when the
// choice changes. The pull-up keeps the pin still while nothing drives it.
//
// Delay on the way from the pin is taken from the set-up time of the outputs that it clocks. So the
// look-up table and the global buffer are placed by hand, both next to the pin: that costs 1 ns more
// than the pin's own global buffer, which cannot be switched.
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
    localparam [5:0]  PLAIN_INPUT = 6'b0000_01;
    localparam [15:0] I1_IF_I2_ELSE_I3 = 16'hCFC0;

    wire chosen;

    SB_IO #(.PIN_TYPE(PLAIN_INPUT), .PULLUP(1'b1)) io (.PACKAGE_PIN(i_pin), .D_IN_0(o_pin_level));

    (* keep, BEL = LUT_PLACE *)
    SB_LUT4 #(.LUT_INIT(I1_IF_I2_ELSE_I3)) choice (
        .I0(1'b0), .I1(i_other), .I2(i_use_other), .I3(o_pin_level), .O(chosen)
    );

    (* BEL = BUFFER_PLACE *)
    SB_GB buffer (.USER_SIGNAL_TO_GLOBAL_BUFFER(chosen), .GLOBAL_BUFFER_OUTPUT(o_clk));
endmodule
