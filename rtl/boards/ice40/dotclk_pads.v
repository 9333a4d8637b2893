`default_nettype none

// Pins with the value, the enable and the input each registered in the I/O cell. An I/O register
// starts at 0, so a pin floats until the first clock.
// With DELAYED_INPUT, the input's register is a dotclk_late_register.
module dotclk_pads #(
    parameter integer WIDTH         = 1,
    parameter [0:0]   DELAYED_INPUT = 1'b0
) (
    input  wire             i_clk,
    input  wire [WIDTH-1:0] i_level,
    input  wire [WIDTH-1:0] i_drive,
    output wire [WIDTH-1:0] o_level,
    inout  wire [WIDTH-1:0] io_pin
);
    localparam [5:0] REGISTERED_INOUT = 6'b1101_00, WITH_PLAIN_INPUT = 6'b1101_01;

    wire [WIDTH-1:0] from_cell;

    genvar n;
    generate
        if (DELAYED_INPUT) begin : delayed
            dotclk_late_register #(.WIDTH(WIDTH)) register (
                .i_clk(i_clk), .i_level(from_cell), .o_level(o_level)
            );
        end else begin : direct
            assign o_level = from_cell;
        end

        for (n = 0; n < WIDTH; n = n + 1) begin : pad
            SB_IO #(.PIN_TYPE(DELAYED_INPUT ? WITH_PLAIN_INPUT : REGISTERED_INOUT)) io (
                .PACKAGE_PIN(io_pin[n]),
                .INPUT_CLK(i_clk),
                .OUTPUT_CLK(i_clk),
                .OUTPUT_ENABLE(i_drive[n]),
                .D_OUT_0(i_level[n]),
                .D_IN_0(from_cell[n])
            );
        end
    endgenerate
endmodule
