/* What every Check suite shares. Each tests/unit/test_*.c becomes one program. */
#ifndef DOTCLK_TESTS_UNIT_H
#define DOTCLK_TESTS_UNIT_H

#include <check.h>
#include <stddef.h>
#include <stdint.h>

/* Each suite defines this and adds its tests to `tests`. */
void add_tests(TCase *tests);

/* The path of a third-party sample, valid until the next call. Skips the test if they are absent.
 */
const char *sample_path(const char *name);

/* A path in a folder that is removed when the suite ends, valid for the next seven calls. */
const char *scratch_path(const char *name);

/* Writes a file there and returns its path. */
const char *scratch_file(const char *name, const void *bytes, size_t size);

/* Fails the test on an error or a warning. `set` is as for --set, or NULL. */
struct profile *load_profile(const char *target, const char *set);

/* Seeded random numbers; `*state` is the seed and must not be 0. */
uint32_t random_next(uint32_t *state);

#define assert_holds(text, part)                                                                   \
    ck_assert_msg(strstr((text), (part)) != NULL, "'%s' lacks '%s'", (text), (part))

#endif
