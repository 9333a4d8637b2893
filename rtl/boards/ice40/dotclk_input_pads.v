`default_nettype none

// Registered inputs. With DELAYED_INPUT, the register is a dotclk_late_register.
module dotclk_input_pads #(
    parameter integer WIDTH         = 1,
    parameter [0:0]   PULL_UP       = 1'b0,
    parameter [0:0]   DELAYED_INPUT = 1'b0
) (
    input  wire             i_clk,
    input  wire [WIDTH-1:0] i_pin,
    output wire [WIDTH-1:0] o_level
);
    localparam [5:0] REGISTERED_INPUT = 6'b0000_00, PLAIN_INPUT = 6'b0000_01;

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
            SB_IO #(
                .PIN_TYPE(DELAYED_INPUT ? PLAIN_INPUT : REGISTERED_INPUT), .PULLUP(PULL_UP)
            ) io (
                .PACKAGE_PIN(i_pin[n]),
                .INPUT_CLK(i_clk),
                .D_IN_0(from_cell[n])
            );
        end
    endgenerate
endmodule
