#include "host/base/command.h"

#include <assert.h>
#include <errno.h>
#include <math.h>
#include <signal.h>
#include <spawn.h>
#include <stdarg.h>
#include <stdbool.h>
#include <string.h>
#include <sys/wait.h>
#include <unistd.h>

void command_add(struct command *command, const char *format, ...)
{
    assert(command->count < COUNT_OF(command->words));
    va_list values;
    va_start(values, format);
    vsnprintf(command->words[command->count++], PATH_MAX, format, values);
    va_end(values);
}

void command_print(const struct command *command, FILE *stream)
{
    for (size_t i = 0; i < command->count; i++) {
        const char *word = command->words[i];
        const char *quote = strpbrk(word, " \t\n!\"#$&'()*;<>?[\\]^`{|}~") ? "'" : "";
        fprintf(stream, "%s%s", i ? " " : "", quote);
        for (; *word; word++)
            *word == '\'' ? fputs("'\\''", stream) : fputc(*word, stream);
        fputs(quote, stream);
    }
}

/* The child gets `signal_mask`. Returns 0, or an errno. */
static int start(struct command *command, const sigset_t *signal_mask, pid_t *child)
{
    char *words[COUNT_OF(command->words) + 1] = {NULL};
    for (size_t i = 0; i < command->count; i++)
        words[i] = command->words[i];
    posix_spawnattr_t attributes;
    posix_spawnattr_init(&attributes);
    posix_spawnattr_setsigmask(&attributes, signal_mask);
    posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);
    int cause = posix_spawnp(child, command->words[0], NULL, &attributes, words, environ);
    posix_spawnattr_destroy(&attributes);
    return cause;
}

/* SIGCHLD and SIGTERM are `awaited` and blocked, so neither can come between the look and the wait.
 * A process that is stopped and continued has its time again. */
static int finish(const char *program, pid_t child, const sigset_t *awaited, double deadline_s,
                  struct error *err)
{
    const struct timespec limit = {(time_t)deadline_s, (long)(fmod(deadline_s, 1) * 1e9)};
    int status;
    pid_t ended;
    while ((ended = waitpid(child, &status, WNOHANG)) == 0) {
        int signal_number = sigtimedwait(awaited, NULL, &limit);
        if (signal_number == SIGCHLD || (signal_number < 0 && errno == EINTR))
            continue;
        kill(child, SIGKILL);
        waitpid(child, NULL, 0);
        if (signal_number == SIGTERM)
            return FAIL(err, STATUS_LINK, "%s was stopped on request", program);
        return FAIL(err, STATUS_LINK, "%s did not finish in %g s, and was stopped", program,
                    deadline_s);
    }
    if (ended < 0)
        return FAIL(err, STATUS_LINK, "cannot wait for %s: %s", program, strerror(errno));
    if (WIFSIGNALED(status))
        return FAIL(err, STATUS_LINK, "%s was ended by signal %d", program, WTERMSIG(status));
    if (WEXITSTATUS(status) != 0)
        return FAIL(err, STATUS_LINK, "%s failed with exit status %d", program,
                    WEXITSTATUS(status));
    return 0;
}

int command_run(struct command *command, double deadline_s, struct error *err)
{
    const char *program = command->words[0];
    sigset_t awaited, usual_mask;
    sigemptyset(&awaited);
    sigaddset(&awaited, SIGCHLD);
    sigaddset(&awaited, SIGTERM);
    sigprocmask(SIG_BLOCK, &awaited, &usual_mask);
    pid_t child;
    int cause = start(command, &usual_mask, &child);
    int result = cause != 0 ? FAIL(err, STATUS_USAGE, "cannot run %s: %s", program, strerror(cause))
                            : finish(program, child, &awaited, deadline_s, err);
    sigprocmask(SIG_SETMASK, &usual_mask, NULL);
    return result;
}
