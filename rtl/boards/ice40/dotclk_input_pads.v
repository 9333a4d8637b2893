`default_nettype none

// Registered inputs. See dotclk_pads.v for INPUT_IN_LOGIC.
module dotclk_input_pads #(
    parameter integer WIDTH          = 1,
    parameter [0:0]   PULL_UP        = 1'b0,
    parameter [0:0]   INPUT_IN_LOGIC = 1'b0
) (
    input  wire             i_clk,
    input  wire [WIDTH-1:0] i_pin,
    output wire [WIDTH-1:0] o_level
);
    localparam [5:0] REGISTERED_INPUT = 6'b0000_00, PLAIN_INPUT = 6'b0000_01;

    wire [WIDTH-1:0] from_cell;
    reg  [WIDTH-1:0] in_logic = {WIDTH{1'b0}};

    always @(posedge i_clk)
        in_logic <= from_cell;

    assign o_level = INPUT_IN_LOGIC ? in_logic : from_cell;

    genvar n;
    generate
        for (n = 0; n < WIDTH; n = n + 1) begin : pad
            SB_IO #(
                .PIN_TYPE(INPUT_IN_LOGIC ? PLAIN_INPUT : REGISTERED_INPUT), .PULLUP(PULL_UP)
            ) io (
                .PACKAGE_PIN(i_pin[n]),
                .INPUT_CLK(i_clk),
                .D_IN_0(from_cell[n])
            );
        end
    endgenerate
endmodule
