#include "address_space.h"

#include "allocated.h"

#include <stdbool.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

#define THREADS_SETTING "OPENBLAS_NUM_THREADS="

/* A thread takes a fifth of this for its buffer, its stack and its heap. */
#define BYTES_FOR_A_THREAD ((rlim_t)1 << 30)

static rlim_t allowed_bytes(void)
{
    struct rlimit space = {RLIM_INFINITY, RLIM_INFINITY};
    struct rlimit data = space;
    (void)getrlimit(RLIMIT_AS, &space);
    (void)getrlimit(RLIMIT_DATA, &data);
    return space.rlim_cur < data.rlim_cur ? space.rlim_cur : data.rlim_cur;
}

/* OpenBLAS starts its threads as it is loaded, by the environment that the process began with. So
 * this runs before any library does, and begins the process again with another environment. */
static void restart_with_fewer_threads(int argc, char **argv, char **environment)
{
    (void)argc;
    rlim_t allowed = allowed_bytes();
    if (allowed == RLIM_INFINITY)
        return;
    long most = allowed < BYTES_FOR_A_THREAD ? 1 : (long)(allowed / BYTES_FOR_A_THREAD);
    long threads = 0;
    size_t count = 0;
    for (; environment[count]; count++)
        if (threads == 0 &&
            strncmp(environment[count], THREADS_SETTING, sizeof THREADS_SETTING - 1) == 0)
            threads = strtol(environment[count] + sizeof THREADS_SETTING - 1, NULL, 10);
    if ((threads > 0 ? threads : sysconf(_SC_NPROCESSORS_CONF)) <= most)
        return;
    char setting[sizeof THREADS_SETTING + 20];
    (void)snprintf(setting, sizeof setting, THREADS_SETTING "%ld", most);
    /* Of two settings the first counts. */
    char **changed = allocated(calloc(count + 2, sizeof *changed));
    changed[0] = setting;
    memcpy(changed + 1, environment, count * sizeof *changed);
    execve("/proc/self/exe", argv, changed);
    (void)fprintf(stderr, "nqv: under this limit on memory, set %s\n", setting);
    _exit(STATUS_ERROR);
}

static void (*const before_the_libraries)(int, char **, char **)
    __attribute__((section(".preinit_array"), used)) = restart_with_fewer_threads;

void address_space_require(const nqv_context *ctx, const char *name)
{
    if (nqv_context_memory_limit(ctx) > 0)
        return;
    (void)fprintf(stderr,
                  "%s: the process may use %.0f MB, and OpenBLAS leaves none of that to work in; "
                  "raise `ulimit -v` or `ulimit -d` to 250000 or more\n",
                  name, (double)allowed_bytes() / 1e6);
    exit(STATUS_ERROR);
}

nqv_status address_space_set_limit(nqv_context *ctx, size_t bytes)
{
    nqv_status status = nqv_context_set_memory_limit(ctx, 0);
    bool too_much = allowed_bytes() != RLIM_INFINITY && bytes > nqv_context_memory_limit(ctx);
    return too_much ? status : nqv_context_set_memory_limit(ctx, bytes);
}
