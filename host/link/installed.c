#include "host/link/installed.h"

#include <libgen.h>
#include <stdio.h>
#include <unistd.h>

int installed_find(char path[PATH_MAX], const char *name, struct error *err)
{
    static const char *const folders[] = {"", "/../share/dotclk"};
    char executable[PATH_MAX - 128] = "";
    if (readlink("/proc/self/exe", executable, sizeof executable - 1) < 0)
        return FAIL(err, STATUS_USAGE, "cannot tell where dotclk is installed");
    const char *home = dirname(executable);
    for (size_t i = 0; i < COUNT_OF(folders); i++) {
        snprintf(path, PATH_MAX, "%s%s/%s", home, folders[i], name);
        if (access(path, F_OK) == 0)
            return 0;
    }
    return FAIL(err, STATUS_USAGE, "there is no %s in %s or %s%s", name, home, home, folders[1]);
}
