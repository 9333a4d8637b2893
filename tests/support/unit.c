#include "tests/support/unit.h"

#include <ftw.h>
#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <unistd.h>

#include "host/profile/profile.h"

#define SAMPLES "../shared/samples"
#define SKIP_MESSAGE "the samples are absent"

static char scratch_folder[] = "/tmp/dotclk-test-XXXXXX";

const char *sample_path(const char *name)
{
    static char path[PATH_MAX];
    ck_assert_msg(access(SAMPLES, R_OK) == 0, SKIP_MESSAGE);
    snprintf(path, sizeof path, SAMPLES "/%s", name);
    return path;
}

const char *scratch_path(const char *name)
{
    static char paths[8][PATH_MAX];
    static unsigned next;
    char *path = paths[next++ % 8];
    snprintf(path, PATH_MAX, "%s/%s", scratch_folder, name);
    return path;
}

const char *scratch_file(const char *name, const void *bytes, size_t size)
{
    const char *path = scratch_path(name);
    FILE *file = fopen(path, "wb");
    ck_assert_ptr_nonnull(file);
    ck_assert_uint_eq(fwrite(bytes, 1, size, file), size);
    ck_assert_int_eq(fclose(file), 0);
    return path;
}

struct profile *load_profile(const char *target, const char *set)
{
    struct error err;
    struct notes warnings = {0};
    struct profile *profile = profile_load(target, &set, set != NULL, &warnings, &err);
    ck_assert_msg(profile, "%s", err.message);
    ck_assert_msg(warnings.count == 0, "%s", warnings.text[0]);
    return profile;
}

uint32_t random_next(uint32_t *state)
{
    *state ^= *state << 13;
    *state ^= *state >> 17;
    *state ^= *state << 5;
    return *state;
}

static int remove_entry(const char *path, const struct stat *status, int kind, struct FTW *walk)
{
    (void)status, (void)kind, (void)walk;
    return remove(path);
}

/* Prints one line per test, in the form that tests/run.sh counts. Returns whether it failed. */
static int print_result(const char *program, TestResult *result)
{
    if (tr_rtype(result) == CK_PASS) {
        printf("pass %s %s:%d\n", program, tr_lfile(result), tr_lno(result));
        return 0;
    }
    int skipped = strcmp(tr_msg(result), SKIP_MESSAGE) == 0;
    printf("%s %s %s:%d: %s\n", skipped ? "skip" : "FAIL", program, tr_lfile(result),
           tr_lno(result), tr_msg(result));
    return !skipped;
}

int main(int argc, char **argv)
{
    (void)argc;
    if (!mkdtemp(scratch_folder))
        return EXIT_FAILURE;
    Suite *suite = suite_create(argv[0]);
    TCase *tests = tcase_create("all");
    tcase_set_timeout(tests, 300);
    add_tests(tests);
    suite_add_tcase(suite, tests);
    SRunner *runner = srunner_create(suite);
    srunner_run_all(runner, CK_SILENT);

    int failures = 0;
    TestResult **results = srunner_results(runner);
    for (int i = 0; i < srunner_ntests_run(runner); i++)
        failures += print_result(basename(argv[0]), results[i]);
    free(results);
    srunner_free(runner);
    nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS);
    return failures ? EXIT_FAILURE : EXIT_SUCCESS;
}
