/* The memory that the system lets this process use. */
#ifndef NQV_BASE_ALLOWANCE_H
#define NQV_BASE_ALLOWANCE_H

#include <stddef.h>

/* The least limit on the process's control group and those above it, in bytes; infinite if there is
 * none. `membership` is the file /proc/self/cgroup, and `hierarchy` the folder /sys/fs/cgroup. */
double allowance_of_group(const char *membership, const char *hierarchy);

/* Half of the least of physical memory, the control group's limit, and what the resource limits
 * leave beside OpenBLAS. */
size_t allowance_default_limit(void);

#endif
