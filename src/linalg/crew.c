#include "linalg/crew.h"

#include "base/memory.h"

#include <pthread.h>
#include <signal.h>

#define CACHE_LINE 64

typedef struct member {
    crew *team;
    pthread_t thread;
    amplitude *buffer;
} member;

/* A crew is one raw block and no object, since making objects counts as work, and budgets must not
 * depend on the number of threads. */
struct crew {
    nqv_context *ctx;
    size_t block_size;
    size_t size;

    pthread_mutex_t lock; /* guards all up to the members */
    pthread_cond_t posted;
    pthread_cond_t idle;
    crew_task task;
    const void *shared;
    size_t next;
    size_t count;
    size_t running;
    bool finished;

    member members[]; /* the first is the caller; the buffers follow */
};

/* Does one item. The lock is held before and after. Members take items from alternate ends, since
 * a processor that reads ahead would steal its neighbour's lines of the cache. */
static void work_once(const member *self)
{
    crew *team = self->team;
    size_t item = (self - team->members) % 2 == 0 ? team->next++ : --team->count;
    team->running++;
    (void)pthread_mutex_unlock(&team->lock);
    team->task(team->shared, item, self->buffer);
    if (self == team->members)
        context_poll(team->ctx);
    (void)pthread_mutex_lock(&team->lock);
    if (--team->running == 0)
        (void)pthread_cond_signal(&team->idle);
}

static void *serve(void *argument)
{
    const member *self = argument;
    crew *team = self->team;
    (void)pthread_mutex_lock(&team->lock);
    while (!team->finished) {
        if (team->next < team->count)
            work_once(self);
        else
            (void)pthread_cond_wait(&team->posted, &team->lock);
    }
    (void)pthread_mutex_unlock(&team->lock);
    return NULL;
}

/* The threads inherit a mask that leaves every signal to the host's own threads. */
static void hire(crew *team, size_t size)
{
    sigset_t all;
    sigset_t before;
    if (sigfillset(&all) != 0 || pthread_sigmask(SIG_SETMASK, &all, &before) != 0)
        return;
    for (; team->size < size; team->size++) {
        member *hired = &team->members[team->size];
        if (pthread_create(&hired->thread, NULL, serve, hired) != 0)
            break;
    }
    (void)pthread_sigmask(SIG_SETMASK, &before, NULL);
}

crew *crew_start(nqv_context *ctx, size_t size, size_t buffer_length)
{
    size_t each = sizeof(member) + buffer_length * sizeof(amplitude);
    while (size > 1 && ctx->memory_used + 2 * size * each > ctx->memory_limit)
        size--;
    size_t block_size = sizeof(crew) + CACHE_LINE + size * each;
    crew *team = memory_take(ctx, block_size);
    if (!team)
        return NULL;
    *team = (crew){.ctx = ctx,
                   .block_size = block_size,
                   .size = 1,
                   .lock = PTHREAD_MUTEX_INITIALIZER,
                   .posted = PTHREAD_COND_INITIALIZER,
                   .idle = PTHREAD_COND_INITIALIZER};
    char *end = (char *)(team->members + size);
    amplitude *buffers = (void *)(end + (CACHE_LINE - (uintptr_t)end % CACHE_LINE));
    for (size_t i = 0; i < size; i++)
        team->members[i] = (member){.team = team, .buffer = buffers + i * buffer_length};
    if (size > 1)
        hire(team, size);
    return team;
}

bool crew_run(crew *team, crew_task task, const void *shared, size_t count)
{
    (void)pthread_mutex_lock(&team->lock);
    team->task = task;
    team->shared = shared;
    team->next = 0;
    team->count = count;
    if (count > 1)
        (void)pthread_cond_broadcast(&team->posted);
    while (team->next < team->count && !failed(team->ctx))
        work_once(team->members);
    team->count = 0;
    while (team->running > 0)
        (void)pthread_cond_wait(&team->idle, &team->lock);
    (void)pthread_mutex_unlock(&team->lock);
    return !failed(team->ctx);
}

void crew_finish(crew *team)
{
    if (!team)
        return;
    (void)pthread_mutex_lock(&team->lock);
    team->finished = true;
    (void)pthread_cond_broadcast(&team->posted);
    (void)pthread_mutex_unlock(&team->lock);
    for (size_t i = 1; i < team->size; i++)
        (void)pthread_join(team->members[i].thread, NULL);
    (void)pthread_cond_destroy(&team->idle);
    (void)pthread_cond_destroy(&team->posted);
    (void)pthread_mutex_destroy(&team->lock);
    memory_give(team->ctx, team, team->block_size);
}
