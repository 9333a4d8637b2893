`default_nettype none

// Tells the FT245's mode from CLKOUT, which runs at 60 MHz in the synchronous mode and floats in the
// asynchronous one, and makes the clock for the latter. It goes by the rate and not by single edges,
// since a floating wire picks up pulses from its neighbours. A change takes under 1 us.
module dotclk_ft245_clock (
    input  wire i_clk,                      // 100 MHz
    input  wire i_clkout,
    output reg  o_asynchronous = 1'b0,
    output reg  o_own_clk = 1'b1            // 50 MHz. It rests high, as CLKOUT does by its pull-up
);
    // Its top bit flips after each 8 cycles of CLKOUT, which is every 133 ns. The first flip comes at
    // once, so that a clock that is running at configuration is not taken for late.
    reg [3:0] cycles = 4'd7;

    always @(posedge i_clkout)
        cycles <= cycles + 4'd1;

    reg [2:0] flip_seen = 3'd0;
    reg [4:0] since_flip = 5'd0;            // stops at 160 ns, which stands for 50 MHz
    reg [1:0] prompt_flips = 2'd0;          // since the last that was late

    wire flipped = flip_seen[2] != flip_seen[1];
    wire late    = since_flip[4];

    always @(posedge i_clk) begin
        flip_seen  <= {flip_seen[1:0], cycles[3]};
        since_flip <= flipped ? 5'd0 : since_flip + {4'd0, !late};
        o_own_clk  <= !(o_asynchronous && o_own_clk);
        if (late) begin
            prompt_flips   <= 2'd0;
            o_asynchronous <= 1'b1;
        end else if (flipped) begin
            prompt_flips <= prompt_flips + 2'd1;
            if (&prompt_flips)
                o_asynchronous <= 1'b0;
        end
    end
endmodule
