/* Time, memory and processes. What fails here ends the process, with a message. */
#ifndef BENCH_SYSTEM_H
#define BENCH_SYSTEM_H

#include <stdbool.h>
#include <stddef.h>

/* Stops unless the action succeeded. */
void must(bool succeeded, const char *action);

/* The seconds since some fixed moment. */
double seconds_now(void);

/* Zeroed memory for free(), in huge pages where they are to be had. */
void *allocate(size_t count, size_t size);

/* Runs the function in a new process and copies back what it left in `data`. Returns the peak
 * resident bytes of that process, or zero if it failed. */
size_t run_isolated(void (*function)(void *data), void *data, size_t size);

/* Makes an empty temporary folder the working directory, and removes it with its files. */
void enter_scratch_folder(void);
void leave_scratch_folder(void);

#endif
