/* The input follows a good header in a session file, and is each block of its samples too. */
#include "tests/fuzz/session_fuzz.h"

static const char settings[] =
    "[header]\ntotal samples = 3001\ntotal blocks = 2\nsamplerate = 25 MHz\nprobe0 = pclk\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    static const char *const blocks[] = {"L-0/0", "L-0/1", "L-2/0", "L-2/1", "L-3/0", NULL};
    fuzz_session("header", settings, blocks, data, size);
    return 0;
}
