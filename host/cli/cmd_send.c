#include <ctype.h>
#include <stdlib.h>
#include <string.h>

#include "host/cli/controller_visit.h"
#include "host/profile/read/words.h"
#include "sim/model/dcs/commands.h"

#define MAX_WORDS 256
#define REGISTER_MAX 0xFFFF

struct request {
    size_t step_count;
    struct step steps[MAX_WORDS];
    long reply_size;
};

static int read_command(struct step *step, const char *const *words, size_t count,
                        struct error *err)
{
    *step = (struct step){.kind = STEP_COMMAND};
    if (count - 1 > sizeof step->bytes)
        return FAIL(err, STATUS_USAGE, "a command takes at most %zu parameters",
                    sizeof step->bytes);
    if (word_hex(words[0], UINT8_MAX, &step->value, err) < 0)
        return -1;
    for (size_t i = 1; i < count; i++) {
        uint32_t byte;
        if (word_hex(words[i], UINT8_MAX, &byte, err) < 0)
            return -1;
        step->bytes[step->byte_count++] = (uint8_t)byte;
    }
    return 0;
}

static int read_register(struct step *step, const char *const *words, size_t count,
                         struct error *err)
{
    *step = (struct step){.kind = STEP_REGISTER};
    if (count != 2)
        return FAIL(err, STATUS_USAGE, "this panel takes a register and its value, as in 0A 4008");
    const char *index = words[0] + (toupper((unsigned char)words[0][0]) == 'R');
    if (word_hex(index, REGISTER_MAX, &step->value, err) < 0)
        return -1;
    return word_hex(words[1], REGISTER_MAX, &step->data, err);
}

/* On a port with D/C in its words: one of them has that bit, or the first is a command that has no
 * parameters, so that the rest are commands too. */
static bool are_raw_words(const struct request *request)
{
    for (size_t i = 0; i < request->step_count; i++)
        if (request->steps[i].value > UINT8_MAX)
            return true;
    return dcs_takes_no_parameters((uint8_t)request->steps[0].value);
}

static int read_request(struct request *request, const struct cli_arguments *arguments,
                        const struct profile *profile, struct error *err)
{
    const char *const *words = arguments->operands + 1;
    size_t count = arguments->operand_count - 1;
    if (cli_integer(arguments, "read", 1, CONTROLLER_MAX_REPLY_BYTES, &request->reply_size, err) <
        0)
        return -1;
    request->step_count = 1;
    if (profile->bus != BUS_RGB)
        return read_command(request->steps, words, count, err);
    if (profile->spi.word_bits == 0)
        return FAIL(err, STATUS_USAGE, "%s has no port for commands or registers", profile->id);
    if (request->reply_size > 0)
        return FAIL(err, STATUS_USAGE, "the set-up port of %s cannot be read", profile->id);
    if (profile->controller == CONTROLLER_INDEXED)
        return read_register(request->steps, words, count, err);
    request->step_count = count;
    for (size_t i = 0; i < count; i++) {
        request->steps[i].kind = STEP_WORD;
        if (word_hex(words[i], UINT32_MAX >> (32 - profile->spi.word_bits),
                     &request->steps[i].value, err) < 0)
            return -1;
    }
    bool takes_command = profile->controller == CONTROLLER_DCS && !are_raw_words(request);
    request->step_count = takes_command ? 1 : count;
    return takes_command ? read_command(request->steps, words, count, err) : 0;
}

/* The one mistake that no power-down undoes. */
static int protect_fuses(const struct request *request, const struct session *session,
                         const struct cli_arguments *arguments, struct error *err)
{
    const struct code_list *one_time = &session->profile->one_time;
    if (session->simulated || cli_flag(arguments, "force"))
        return 0;
    for (size_t i = 0; i < request->step_count; i++)
        if (code_list_has(one_time, request->steps[i].value))
            return FAIL(
                err, STATUS_LIMIT,
                "on %s %02Xh programs one-time memory, which cannot be undone; --force sends "
                "it all the same%s",
                one_time->is_doubtful ? "some controllers, or in some pages," : "this controller",
                request->steps[i].value,
                one_time->is_doubtful ? ", and the setting one_time says which codes do" : "");
    return 0;
}

static int send_request(struct session *session, const void *context, struct error *err)
{
    const struct request *request = context;
    uint8_t reply[CONTROLLER_MAX_REPLY_BYTES];
    size_t size = (size_t)request->reply_size;
    if (size > 0) {
        if (controller_read(session->drive, request->steps, reply, size, err) < 0)
            return -1;
        return visit_report_bytes(session->report, "reply", reply, size, err);
    }
    for (size_t i = 0; i < request->step_count; i++)
        if (controller_send(session->drive, &request->steps[i], err) < 0)
            return -1;
    return 0;
}

static int run(const struct cli_arguments *arguments, struct error *err)
{
    static struct request request;
    struct session session = {0};
    int status = -1;
    if (session_prepare(&session, arguments, arguments->operands[0], err) == 0 &&
        read_request(&request, arguments, session.profile, err) == 0 &&
        protect_fuses(&request, &session, arguments, err) == 0)
        status = visit_controller(&session, arguments, send_request, &request, err);
    session_close(&session);
    return status;
}

static const struct cli_option options[] = {
    {"read", "N", "command bus: read N bytes of reply, after the dummy", 0},
    OPTIONS_VISIT,
    OPTIONS_END,
};

const struct cli_command cmd_send = {
    .name = "send",
    .operands = "TARGET CODE [VALUE...]",
    .min_operands = 2,
    .max_operands = 1 + MAX_WORDS,
    .summary = "Send one command to a panel's controller, or write one register",
    .description =
        "Numbers are hexadecimal. A panel with DCS commands takes one and its parameter\n"
        "bytes, a video panel with registers takes a register and its value, and any\n"
        "other set-up port takes raw SPI words. A panel that is off is powered up and\n"
        "initialised first, and stays on.\n",
    .examples = "dotclk send PANEL 0A 5008\n"
                "dotclk send PANEL C5 02\n"
                "dotclk send PANEL BF --read 5\n",
    .options = options,
    .run = run,
};
