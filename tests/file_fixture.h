/* A context, and an empty working folder that is removed afterwards. */
#ifndef TESTS_FILE_FIXTURE_H
#define TESTS_FILE_FIXTURE_H

#include "support/suite.h"

/* Check has an old macro with the name of a function of the library. */
#undef fail

#include <nqv/nqv.h>

#include <dirent.h>
#include <fcntl.h>
#include <ftw.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static nqv_context *context;
static char *scratch_folder;
static int first_folder;

static inline void enter_scratch(void)
{
    const char *parent = getenv("TMPDIR");
    ck_assert_int_gt(asprintf(&scratch_folder, "%s/nqv-test-XXXXXX", parent ? parent : "/tmp"), 0);
    ck_assert_ptr_nonnull(mkdtemp(scratch_folder));
    first_folder = open(".", O_RDONLY | O_DIRECTORY);
    ck_assert_int_eq(chdir(scratch_folder), 0);
    context = nqv_context_new();
}

static inline int remove_entry(const char *path, const struct stat *status, int type,
                               struct FTW *walk)
{
    (void)status;
    (void)type;
    (void)walk;
    return remove(path);
}

static inline void leave_scratch(void)
{
    nqv_context_free(context);
    ck_assert_int_eq(fchdir(first_folder), 0);
    close(first_folder);
    ck_assert_int_eq(nftw(scratch_folder, remove_entry, 8, FTW_DEPTH | FTW_PHYS), 0);
    free(scratch_folder);
}

static inline TCase *scratch_case(Suite *suite, const char *name)
{
    TCase *tests = tcase_create(name);
    tcase_add_checked_fixture(tests, enter_scratch, leave_scratch);
    suite_add_tcase(suite, tests);
    return tests;
}

#define COUNT_OF(array) ((int)(sizeof(array) / sizeof *(array)))

static inline void put_bytes(const char *path, const void *bytes, size_t length)
{
    FILE *out = fopen(path, "wb");
    ck_assert_ptr_nonnull(out);
    ck_assert_uint_eq(fwrite(bytes, 1, length, out), length);
    ck_assert_int_eq(fclose(out), 0);
}

static inline void put_text(const char *path, const char *content)
{
    put_bytes(path, content, strlen(content));
}

/* The start of a file, valid until the next call. */
static inline const char *content_of(const char *path)
{
    static char content[16384];
    FILE *in = fopen(path, "rb");
    ck_assert_msg(in != NULL, "%s is missing", path);
    content[fread(content, 1, sizeof content - 1, in)] = '\0';
    ck_assert_int_eq(fclose(in), 0);
    return content;
}

static inline int entries_in(const char *path)
{
    DIR *folder = opendir(path);
    ck_assert_ptr_nonnull(folder);
    int count = 0;
    while (readdir(folder))
        count++;
    closedir(folder);
    return count - 2;
}

static inline void assert_contains(const char *whole, const char *part)
{
    ck_assert_msg(whole && strstr(whole, part), "\"%.1500s\" lacks \"%s\"", whole, part);
}

/* Checks the context's error, and clears it. */
static inline void assert_error(nqv_status status, const char *part)
{
    assert_contains(nqv_context_error(context), part);
    ck_assert_int_eq(nqv_context_status(context), status);
    nqv_context_clear_error(context);
}

#endif
