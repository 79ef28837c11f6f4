/* Runs the programs that were built beside the tests, in the scratch folder. */
#ifndef TESTS_COMMAND_FIXTURE_H
#define TESTS_COMMAND_FIXTURE_H

#include "file_fixture.h"

#include <limits.h>
#include <sys/resource.h>
#include <sys/wait.h>

#if defined(__SANITIZE_ADDRESS__) || defined(__SANITIZE_THREAD__)
#define IS_SANITIZED 1
#elif defined(__has_feature)
#define IS_SANITIZED (__has_feature(address_sanitizer) || __has_feature(thread_sanitizer))
#else
#define IS_SANITIZED 0
#endif

/* A command that hangs is ended after so many seconds. */
#define COMMAND_PATIENCE 60

static rlim_t command_address_space = RLIM_INFINITY;

/* `program` is "nqv verify" or the like, and the arguments are separated by single spaces. The
 * file "s", if there is one, is on standard input. The output goes to "out" and "err". */
static inline int command_status(const char *program, const char *arguments)
{
    char folder[PATH_MAX] = {0};
    ck_assert_int_gt(readlink("/proc/self/exe", folder, sizeof folder - 1), 0);
    *strrchr(folder, '/') = '\0';
    ck_assert_int_eq(fflush(NULL), 0);
    pid_t child = fork();
    if (child == 0) {
        char line[400];
        char path[sizeof folder + sizeof line + 20];
        char *words[40];
        int count = 0;
        (void)snprintf(line, sizeof line, "%s %s", program, arguments);
        for (char *rest = line; (words[count] = strsep(&rest, " "));)
            count++;
        (void)snprintf(path, sizeof path, "%s/../examples/%s", folder, line);
        if (command_address_space != RLIM_INFINITY)
            setrlimit(RLIMIT_AS, &(struct rlimit){command_address_space, command_address_space});
        alarm(COMMAND_PATIENCE);
        if (freopen(access("s", R_OK) == 0 ? "s" : "/dev/null", "r", stdin) &&
            freopen("out", "w", stdout) && freopen("err", "w", stderr))
            execv(path, words);
        abort();
    }
    int status = 0;
    ck_assert_int_eq(waitpid(child, &status, 0), child);
    ck_assert_msg(WIFEXITED(status), "%s %s was ended by a signal", program, arguments);
    return WEXITSTATUS(status);
}

#endif
