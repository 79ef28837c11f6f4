/* Keeping the host's signal handlers from CSDP. As its authors build it, its user_exit() installs
 * handlers for SIGTERM, SIGINT, SIGQUIT and SIGXCPU in every iteration; Debian's does not. */
#ifndef NQV_ORDER_SIGNALS_H
#define NQV_ORDER_SIGNALS_H

#include <signal.h>
#include <stdbool.h>

#define GUARDED_SIGNALS 4

typedef struct host_signals {
    struct sigaction actions[GUARDED_SIGNALS];
    sigset_t mask;
    bool is_guarded;
} host_signals;

/* Around each call of the solver, under its lock. */
void signals_guard(host_signals *host);
void signals_restore(const host_signals *host);

#endif
