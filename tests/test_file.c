#include "file_fixture.h"

#include "base/call.h"
#include "base/file.h"

#include <sys/resource.h>

static nqv_status try_read(const char *path)
{
    call frame = call_begin(context);
    char first;
    file_read(context, file_open(context, path), 0, &first, 1);
    return call_status(context, frame);
}

static nqv_status try_write(const char *path, const char *content)
{
    call frame = call_begin(context);
    file_replace(context, path, content, strlen(content));
    return call_status(context, frame);
}

static nqv_status try_on(bool (*action)(nqv_context *, const char *), const char *path)
{
    call frame = call_begin(context);
    action(context, path);
    return call_status(context, frame);
}

START_TEST(replaces_a_file_and_keeps_its_mode)
{
    int descriptors = entries_in("/proc/self/fd");
    put_text("a", "old");
    ck_assert_int_eq(chmod("a", 0600), 0);
    ck_assert_int_eq(symlink("a", "link"), 0);
    ck_assert_int_eq(try_write("link", "new"), NQV_OK);
    ck_assert_int_eq(try_read("link"), NQV_OK);
    ck_assert_str_eq(content_of("a"), "new");
    struct stat status;
    ck_assert_int_eq(stat("a", &status), 0);
    ck_assert_uint_eq(status.st_mode & 0777, 0600);
    ck_assert_int_eq(entries_in("."), 2);
    ck_assert_int_eq(entries_in("/proc/self/fd"), descriptors);
}
END_TEST

START_TEST(a_failed_write_leaves_the_old_file_alone)
{
    static char large[1 << 21];
    memset(large, 'x', sizeof large - 1);
    put_text("a", "old");
    struct rlimit before;
    ck_assert_int_eq(getrlimit(RLIMIT_FSIZE, &before), 0);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &(struct rlimit){1 << 20, before.rlim_max}), 0);
    try_write("a", large);
    ck_assert_int_eq(setrlimit(RLIMIT_FSIZE, &before), 0);
    assert_error(NQV_ERROR_FILE, "cannot write a: it would be larger");
    nqv_context_cancel(context);
    ck_assert_int_eq(try_write("a", large), NQV_ERROR_CANCELLED);
    ck_assert_str_eq(content_of("a"), "old");
    ck_assert_int_eq(entries_in("."), 1);
}
END_TEST

START_TEST(uses_only_regular_files)
{
    ck_assert_int_eq(mkfifo("pipe", 0600), 0);
    ck_assert_int_eq(mkdir("folder", 0700), 0);
    put_text("empty", "");
    try_read("pipe");
    assert_error(NQV_ERROR_FILE, "cannot read pipe: it is not a regular file");
    try_write("pipe", "x");
    assert_error(NQV_ERROR_FILE, "cannot write pipe: it is not a regular file");
    try_read("folder/");
    assert_error(NQV_ERROR_FILE, "it is a folder");
    try_read("missing");
    assert_error(NQV_ERROR_FILE, "cannot read missing: there is no such file");
    try_read("empty");
    assert_error(NQV_ERROR_FILE, "it ends early");
    ck_assert_int_eq(try_read(""), NQV_ERROR_FILE);
    ck_assert_int_eq(try_write("", "x"), NQV_ERROR_FILE);
    ck_assert_int_eq(entries_in("."), 3);
}
END_TEST

START_TEST(makes_folders_and_removes_files)
{
    ck_assert_int_eq(try_on(file_make_folder, "a//b/c/"), NQV_OK);
    ck_assert_int_eq(try_on(file_make_folder, "a/b"), NQV_OK);
    ck_assert_int_eq(try_write("a/b/c/d", "x"), NQV_OK);
    ck_assert_int_eq(try_on(file_make_folder, "a/b/c/d"), NQV_ERROR_FILE);
    ck_assert_int_eq(try_on(file_remove, "a/b/c/d"), NQV_OK);
    ck_assert_int_eq(try_on(file_remove, "a/b/c/d"), NQV_OK);
    ck_assert_int_eq(entries_in("a/b/c"), 0);
}
END_TEST

static void confine(void)
{
    ck_assert_int_eq(mkdir("in", 0700) | mkdir("in/sub", 0700) | mkdir("inner", 0700), 0);
    put_text("secret", "outside");
    put_text("inner/secret", "outside");
    put_text("in/own", "inside");
    ck_assert_int_eq(symlink("../secret", "in/file-link") | symlink("..", "in/folder-link") |
                         symlink("../own", "in/sub/own-link") | symlink("../new", "in/dangling"),
                     0);
    ck_assert_int_eq(nqv_context_set_file_access(context, NQV_FILES_FOLDER, "in"), NQV_OK);
}

static const char *const ways_out[] = {"secret",       "in/../secret",          "inner/secret",
                                       "in/file-link", "in/folder-link/secret", "in/../missing",
                                       "missing/file", "in/sub/../../secret"};

START_TEST(a_confined_context_stays_in_its_folder)
{
    confine();
    try_read(ways_out[_i]);
    assert_error(NQV_ERROR_FILE, "confined to one folder");
    try_write(ways_out[_i], "changed");
    assert_error(NQV_ERROR_FILE, "confined to one folder");
    ck_assert_int_eq(try_on(file_make_folder, ways_out[_i]), NQV_ERROR_FILE);
    try_on(file_remove, ways_out[_i]);
    ck_assert_str_eq(content_of("secret"), "outside");
    ck_assert_str_eq(content_of("inner/secret"), "outside");
    ck_assert_int_eq(entries_in("."), 3);
}
END_TEST

START_TEST(a_confined_context_works_in_its_folder)
{
    confine();
    char absolute[4096];
    ck_assert_int_eq(try_read(realpath("in/own", absolute)), NQV_OK);
    ck_assert_int_eq(try_read(realpath("secret", absolute)), NQV_ERROR_FILE);
    ck_assert_int_eq(try_read("in/sub/own-link"), NQV_OK);
    ck_assert_int_eq(try_on(file_make_folder, "in"), NQV_OK);
    ck_assert_int_eq(try_on(file_make_folder, "in/x/y"), NQV_OK);
    ck_assert_int_eq(try_write("in/x/y/../z", "new"), NQV_OK);
    ck_assert_int_eq(try_write("in/dangling", "new"), NQV_ERROR_FILE);
    ck_assert_int_eq(entries_in("."), 3);
}
END_TEST

START_TEST(access_can_be_turned_off_and_on)
{
    put_text("a", "x");
    ck_assert_int_eq(nqv_context_set_file_access(context, NQV_FILES_NONE, NULL), NQV_OK);
    ck_assert_int_eq(nqv_context_set_file_access(context, NQV_FILES_FOLDER, "a"), NQV_ERROR_FILE);
    ck_assert_int_eq(nqv_context_set_file_access(context, NQV_FILES_FOLDER, NULL),
                     NQV_ERROR_ARGUMENT);
    try_read("a");
    assert_error(NQV_ERROR_FILE, "file access is off");
    ck_assert_int_eq(try_write("b", "x"), NQV_ERROR_FILE);
    ck_assert_int_eq(try_on(file_make_folder, "."), NQV_ERROR_FILE);
    ck_assert_int_eq(try_on(file_remove, "a"), NQV_ERROR_FILE);
    ck_assert_int_eq(nqv_context_set_file_access(context, NQV_FILES_ANY, NULL), NQV_OK);
    ck_assert_int_eq(try_read("a"), NQV_OK);
}
END_TEST

Suite *test_suite(void)
{
    Suite *suite = suite_create("file");
    TCase *tests = scratch_case(suite, "access");
    tcase_add_test(tests, replaces_a_file_and_keeps_its_mode);
    tcase_add_test(tests, a_failed_write_leaves_the_old_file_alone);
    tcase_add_test(tests, uses_only_regular_files);
    tcase_add_test(tests, makes_folders_and_removes_files);
    tcase_add_loop_test(tests, a_confined_context_stays_in_its_folder, 0, COUNT_OF(ways_out));
    tcase_add_test(tests, a_confined_context_works_in_its_folder);
    tcase_add_test(tests, access_can_be_turned_off_and_on);
    return suite;
}
