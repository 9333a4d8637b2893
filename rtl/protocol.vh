// The one definition of the link protocol, the register bank and the frame store's code.
// The C header and the tables of docs/protocol.md are generated from it, so each constant keeps to
// one line: `localparam [..] NAME = VALUE; // meaning`. A `//:` line starts a table.

// verilator lint_off UNUSEDPARAM

//: Framing
localparam [7:0] PROTOCOL_VERSION = 8'h01; // First byte of the reply to STATUS
localparam [7:0] FRAME_FLAG = 8'hDA; // Ends a packet or a reply; two in a row are ignored
localparam [7:0] FRAME_ESCAPE = 8'hDB; // Precedes a FLAG or ESCAPE in the data, sent XOR FRAME_FLIP
localparam [7:0] FRAME_FLIP = 8'h20; // See FRAME_ESCAPE
localparam integer PACKET_SLOTS = 8; // Packets that the core holds, the running one included
localparam integer PACKET_MAX_COMMAND_BYTES = 505; // Between the sequence number and the END
localparam [7:0] REPLY_REJECTED = 8'h01; // Reply flag: a packet was dropped, and none is waiting
localparam integer UART_FAST_BAUD = 12000000; // After configuration, or a low of 12 to 60 us
localparam integer UART_SLOW_BAUD = 3000000; // After a low of 100 us or more

//: Commands
localparam [3:0] OP_END = 4'd0; // No argument. Ends the packet and sends its reply
localparam [3:0] OP_END_QUIET = 4'd1; // No argument. Ends a packet that has replied nothing, with no reply
localparam [3:0] OP_CONTROL = 4'd2; // Sets the control pins to N
localparam [3:0] OP_SEEK = 4'd3; // The next STORE starts at byte 8 x N
localparam [3:0] OP_APPLY = 4'd4; // Waits for the frame boundary, if video runs, where the written bank takes effect. N is 1
localparam [3:0] OP_PLAY = 4'd5; // Sends the picture at PICTURE_BASE to the command bus, three bytes an element. N is 1
localparam [3:0] OP_WAIT_US = 4'd6; // Waits for N ticks of a free-running 1 MHz clock
localparam [3:0] OP_WAIT_FRAMES = 4'd7; // Waits for N starts of a frame or field, if video runs
localparam [3:0] OP_STORE = 4'd8; // N bytes follow, for the frame store. N is even
localparam [3:0] OP_BANK_WRITE = 4'd9; // N = BANK_BYTES bytes follow, lowest bits first
localparam [3:0] OP_NOTES_WRITE = 4'd10; // N bytes follow: the last N of a 511-byte memory that only the host uses
localparam [3:0] OP_BUS_WRITE = 4'd11; // N bytes follow, as whole words for the command bus
localparam [3:0] OP_STATUS = 4'd12; // Replies N = 4 bytes: version, board, status bits, underruns
localparam [3:0] OP_BANK_READ = 4'd13; // Replies the N = BANK_BYTES bytes last written
localparam [3:0] OP_NOTES_READ = 4'd14; // Replies the last N bytes of the notes, which start as zeros
localparam [3:0] OP_BUS_READ = 4'd15; // Replies N bytes, as whole words from the command bus
localparam [7:0] OP_WAIT_TE = 8'h16; // WAIT_US that a rising TE ends early. Replies the ticks left, low byte first; 0 is a time-out

//: Status bits
localparam integer STATUS_BIT_POWER = 0; // The supply is on
localparam integer STATUS_BIT_BACKLIGHT = 1; // The backlight is on
localparam integer STATUS_BIT_RUNNING = 2; // RUN is in effect
localparam integer STATUS_BIT_ASYNC_FIFO = 3; // The link also works as an asynchronous FIFO
localparam integer STATUS_BIT_LAYOUT_565 = 4; // The board has LAYOUT_565

//: Control bits
localparam integer CONTROL_POWER = 0; // Supply on. While it is 0, every panel pin is low
localparam integer CONTROL_BACKLIGHT = 1; // Backlight on
localparam integer CONTROL_RESET_N = 2; // The reset pin
localparam integer CONTROL_SPI_CS_N = 3; // The set-up port of a video panel
localparam integer CONTROL_SPI_CLK = 4; // Its clock
localparam integer CONTROL_SPI_DATA = 5; // Its data
localparam integer CONTROL_DC = 6; // The command bus's D/C, which is also the first of nine serial bits
localparam integer CONTROL_CS_N = 7; // The command bus's select
localparam integer CONTROL_SEL = 8; // Three mode straps, or two and DISP
localparam integer CONTROL_BITS = 11; // In all

//: Register bank (each field's first bit; it ends where the next begins)
localparam integer BANK_H_SYNC_LAST = 0; // Last clock of HSYNC, from 0. Command bus: write strobe's low cycles less 1
localparam integer BANK_H_BLANK_LAST = 12; // Last clock before the picture. Command bus: its high cycles less 1
localparam integer BANK_H_ACTIVE_LAST = 24; // Last clock of the picture. Command bus: read strobe's low cycles less 1
localparam integer BANK_H_LAST = 36; // Last clock of the line. Command bus: its high cycles less 1
localparam integer BANK_V_SYNC_LAST = 48; // Last line of VSYNC, from 0
localparam integer BANK_V_BLANK_LAST = 60; // Last line before the picture
localparam integer BANK_V_ACTIVE_LAST = 72; // Last line of the picture
localparam integer BANK_V_LAST = 84; // Last line of the frame, or of the first field
localparam integer BANK_H_MARK = 96; // After this clock VSYNC takes the next line's level. BT.656: last clock before SAV
localparam integer BANK_CLOCK_FRACTION = 108; // See struct clock_plan in host/plan/plan.h
localparam integer BANK_CLOCK_HALF = 120; // Likewise
localparam integer BANK_CLOCK_STRETCH = 128; // Likewise
localparam integer BANK_CLOCK_ALIGNED = 129; // Likewise
localparam integer BANK_DATA_DELAY = 130; // Likewise
localparam integer BANK_LATCH_FALLING = 132; // Data is launched on the rising edge
localparam integer BANK_RUN = 133; // While 0, the clock, syncs, strobes and data are low
localparam integer BANK_BLANK = 134; // Black in place of the picture; the store is not read
localparam integer BANK_COMMAND_BUS = 135; // The command bus in place of video
localparam integer BANK_PICTURE_BASE = 136; // The picture starts at 8 times this byte
localparam integer BANK_DIMMING = 152; // 256ths of the time for which the backlight is off
localparam integer BANK_PARK = 160; // Holds inactive: bit 0 the clock, 1 HSYNC, 2 VSYNC, 3 DE, or the bus pins in their places
localparam integer BANK_INVERT = 164; // Inverts the same four pins. Syncs and DE are otherwise active high
localparam integer BANK_LAST_BYTE = 168; // Video: 0 parallel, 2 three bytes an element, 3 four (top, middle, bottom, middle lane). Command bus: bytes a word less 1
localparam integer BANK_SERIAL = 170; // Command bus: one bit a strobe, out on the DE pin and in on data bit 0
localparam integer BANK_NINE_BITS = 171; // Serial writes start with D/C
localparam integer BANK_INTERLACE = 172; // Every second field is one line longer, and the VSYNC that ends it moves in mid line
localparam integer BANK_LATE_START = 173; // The longer field's picture starts one line later
localparam integer BANK_LATE_END = 174; // The longer field's picture ends one line later
localparam integer BANK_BT656 = 175; // HSYNC's four clocks carry EAV, and SAV follows H_MARK. F is 1 in the longer field
localparam integer BANK_LAYOUT = 176; // enum pin_layout in host/board/board.h
localparam integer BANK_SPARE = 178; // Zeros
localparam integer BANK_BITS = 184; // In all
localparam integer BANK_BYTES = 23; // The same in bytes

//: Picture code
localparam [7:0] CODE_SMALL = 8'h00; // 0gggaabb: adds signed g, a, b to the sums G, A, B, and makes an element
localparam [7:0] CODE_MEDIUM = 8'h80; // 10gggggg aaaabbbb: likewise
localparam [7:0] CODE_LARGE = 8'hC0; // 110nnnnn, then n + 1 times the bytes g, a, b: likewise
localparam [7:0] CODE_REPEAT = 8'hE0; // 11100nnn nnnnnnnn: n + 1 more of the same element
localparam [7:0] CODE_COPY = 8'hE8; // 11101nnn nnnnnnnn: n + 1 elements whose sums are those from the distance back
localparam [7:0] CODE_DISTANCE = 8'hF0; // 11110nnn nnnnnnnn: the distance becomes 2048 - n, from COPY_MIN_DISTANCE to 2047
localparam [7:0] CODE_MODE = 8'hF8; // 111110pc: must come first. Lanes are A + G, G, B + G modulo 256, or with p: A, G, B. With c, each lane's low 6 bits move to the top, and its top 2 repeat below
localparam [7:0] CODE_END = 8'hFC; // Ends the picture. The sums start at 0
localparam integer COPY_MIN_DISTANCE = 4; // Nearer elements are still in the pipeline
localparam integer DECODER_LEAD = 496; // Elements that the decoder can be ahead of the panel

// verilator lint_on UNUSEDPARAM
