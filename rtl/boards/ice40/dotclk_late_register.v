`default_nettype none

// A register for input pins that have no hold time. Each input passes four look-up tables first. With
// its I/O cell that takes at least 3.5 ns, and a clock from dotclk_clock_switch takes 3.2 ns.
module dotclk_late_register #(
    parameter integer WIDTH = 1
) (
    input  wire             i_clk,
    input  wire [WIDTH-1:0] i_level,
    output reg  [WIDTH-1:0] o_level = {WIDTH{1'b0}}
);
    localparam integer STAGES = 4;
    localparam [15:0]  PASS_I0 = 16'hAAAA;

    wire [WIDTH*(STAGES+1)-1:0] chain;

    assign chain[WIDTH-1:0] = i_level;

    genvar n;
    generate
        for (n = 0; n < WIDTH * STAGES; n = n + 1) begin : stage
            (* keep *)
            SB_LUT4 #(.LUT_INIT(PASS_I0)) delay (
                .I0(chain[n]), .I1(1'b0), .I2(1'b0), .I3(1'b0), .O(chain[n+WIDTH])
            );
        end
    endgenerate

    always @(posedge i_clk)
        o_level <= chain[WIDTH*STAGES+:WIDTH];
endmodule
