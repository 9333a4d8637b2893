/* The input follows good metadata in a session file, and is its samples too. */
#include "tests/fuzz/session_fuzz.h"

static const char settings[] =
    "[device 1]\ncapturefile=logic-1\nunitsize=1\nsamplerate=24 MHz\nprobe1=pclk\n";

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size)
{
    fuzz_session("metadata", settings, (const char *[]){"logic-1-1", "logic-1-2", NULL}, data,
                 size);
    return 0;
}
