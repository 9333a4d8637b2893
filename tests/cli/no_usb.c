/* Preloaded beneath sigrok-cli, which starts libusb even to read a file. The real one would list
 * the machine's devices. */
#include <libusb.h>

int libusb_init(libusb_context **ctx)
{
    static char context;
    *ctx = (libusb_context *)&context;
    return 0;
}

void libusb_exit(libusb_context *ctx)
{
    (void)ctx;
}
