#include "base/allowance.h"

#include <fcntl.h>
#include <limits.h>
#include <math.h>
#include <pthread.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <unistd.h>

/* The address space that is not ours to use. The libraries take up to 64 MiB. OpenBLAS maps 128 MiB
 * for a thread that calls it, and if that fails it tries again for ever. */
#define RESERVED_ADDRESS_SPACE (192.0 * 1024 * 1024)

/* The start of a small file, or "". */
static void read_start(const char *path, char *content, size_t capacity)
{
    int descriptor = open(path, O_RDONLY | O_CLOEXEC);
    ssize_t length = descriptor < 0 ? 0 : read(descriptor, content, capacity - 1);
    content[length > 0 ? length : 0] = '\0';
    if (descriptor >= 0)
        (void)close(descriptor);
}

/* A container may have its own group mounted as the top, and then the longer paths do not exist. */
static double least_on_the_way_up(const char *hierarchy, const char *controller, char *group,
                                  const char *leaf)
{
    double least = INFINITY;
    for (char *end = strchr(group, '\0'); end; end = strrchr(group, '/')) {
        *end = '\0';
        char path[PATH_MAX];
        char content[32] = "";
        if (snprintf(path, sizeof path, "%s%s%s/%s", hierarchy, controller, group, leaf) < PATH_MAX)
            read_start(path, content, sizeof content);
        /* No limit is "max". */
        if (*content >= '0' && *content <= '9')
            least = fmin(least, (double)strtoull(content, NULL, 10));
    }
    return least;
}

static bool lists_memory(char *controllers)
{
    for (const char *name; (name = strsep(&controllers, ","));)
        if (strcmp(name, "memory") == 0)
            return true;
    return false;
}

/* Each line is "number:controllers:group", with no controllers in version 2. */
double allowance_of_group(const char *membership, const char *hierarchy)
{
    char lines[4 * PATH_MAX];
    read_start(membership, lines, sizeof lines);
    double least = INFINITY;
    for (char *rest = lines, *line; (line = strsep(&rest, "\n"));) {
        (void)strsep(&line, ":");
        char *controllers = strsep(&line, ":");
        if (line && !*controllers)
            least = fmin(least, least_on_the_way_up(hierarchy, "", line, "memory.max"));
        else if (line && lists_memory(controllers))
            least = fmin(least,
                         least_on_the_way_up(hierarchy, "/memory", line, "memory.limit_in_bytes"));
    }
    return least;
}

/* Read once, since that takes many times as long as making a context. */
static double group_limit;

static void read_group_limit(void)
{
    group_limit = allowance_of_group("/proc/self/cgroup", "/sys/fs/cgroup");
}

static double resource_limit(int resource)
{
    struct rlimit limit;
    if (getrlimit((unsigned)resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY)
        return INFINITY;
    return fmax((double)limit.rlim_cur - RESERVED_ADDRESS_SPACE, 0);
}

size_t allowance_default_limit(void)
{
    static pthread_once_t once = PTHREAD_ONCE_INIT;
    (void)pthread_once(&once, read_group_limit);
    double physical = (double)sysconf(_SC_PHYS_PAGES) * (double)sysconf(_SC_PAGESIZE);
    double allowed = fmin(resource_limit(RLIMIT_AS), resource_limit(RLIMIT_DATA));
    return (size_t)(fmin(fmin(physical, group_limit), fmin(allowed, (double)SIZE_MAX)) / 2);
}
