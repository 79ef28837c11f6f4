/* Threads that share numbered items of work with the calling thread, for the length of one call. */
#ifndef NQV_LINALG_CREW_H
#define NQV_LINALG_CREW_H

#include "linalg/amplitude.h"

typedef struct crew crew;

/* Does one item, with a buffer that is the thread's own. It must not touch the context. */
typedef void (*crew_task)(const void *shared, size_t item, amplitude *buffer);

/* Up to `size` members, counting the caller, each with a buffer of that many amplitudes. There are
 * fewer if the system refuses threads. NULL on failure. */
crew *crew_start(nqv_context *ctx, size_t size, size_t buffer_length);

/* Does the items below `count`, and polls between those of the caller. Returns !failed(). */
bool crew_run(crew *team, crew_task task, const void *shared, size_t count);

/* Joins the threads and frees the crew, which may be NULL. */
void crew_finish(crew *team);

#endif
