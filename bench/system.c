#include "system.h"

#include <dirent.h>
#include <limits.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <time.h>
#include <unistd.h>

void must(bool succeeded, const char *action)
{
    if (succeeded)
        return;
    (void)fprintf(stderr, "nqv_bench: cannot %s\n", action);
    exit(EXIT_FAILURE);
}

double seconds_now(void)
{
    struct timespec time;
    must(clock_gettime(CLOCK_MONOTONIC, &time) == 0, "read the clock");
    return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

void *allocate(size_t count, size_t size)
{
    char *block = calloc(count, size);
    must(block != NULL, "allocate memory");
    size_t past_page = (uintptr_t)block % (size_t)sysconf(_SC_PAGESIZE);
    (void)madvise(block - past_page, past_page + count * size, MADV_HUGEPAGE);
    return block;
}

size_t run_isolated(void (*function)(void *data), void *data, size_t size)
{
    void *shared = mmap(NULL, size, PROT_READ | PROT_WRITE, MAP_SHARED | MAP_ANONYMOUS, -1, 0);
    must(shared != MAP_FAILED, "share memory");
    memcpy(shared, data, size);

    must(fflush(stdout) == 0, "write the table");
    pid_t child = fork();
    must(child >= 0, "start a process");
    if (child == 0) {
        function(shared);
        exit(EXIT_SUCCESS);
    }

    int status = 0;
    struct rusage usage;
    must(wait4(child, &status, 0, &usage) == child, "wait for a process");
    memcpy(data, shared, size);
    must(munmap(shared, size) == 0, "give back shared memory");
    return status == 0 ? (size_t)usage.ru_maxrss * 1024 : 0;
}

void enter_scratch_folder(void)
{
    const char *parent = getenv("TMPDIR");
    char name[] = "nqv-bench-XXXXXX";
    must(chdir(parent ? parent : "/tmp") == 0 && mkdtemp(name) && chdir(name) == 0,
         "make a temporary folder");
}

void leave_scratch_folder(void)
{
    DIR *folder = opendir(".");
    must(folder != NULL, "list the temporary folder");
    for (const struct dirent *entry = readdir(folder); entry; entry = readdir(folder))
        if (entry->d_name[0] != '.')
            must(unlink(entry->d_name) == 0, "remove a temporary file");
    char path[PATH_MAX];
    must(closedir(folder) == 0 && getcwd(path, sizeof path) && chdir("..") == 0 && rmdir(path) == 0,
         "remove the temporary folder");
}
