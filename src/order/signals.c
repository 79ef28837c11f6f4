#include "order/signals.h"

#include <csdp/declarations.h>

#include <pthread.h>

/* The first three get one handler from CSDP. */
static const int guarded[GUARDED_SIGNALS] = {SIGTERM, SIGINT, SIGQUIT, SIGXCPU};

/* Once a call has shown that, signals need not wait for the solver. */
static bool solver_is_harmless;

/* A static CSDP that is linked into libnqv.so calls this instead of its own, so nothing is ever
 * installed. The name is hidden, so no other copy of CSDP sees it. */
/* NOLINTBEGIN(readability-non-const-parameter): the signature is CSDP's. */
int user_exit(int n, int k, struct blockmatrix C, double *a, double dobj, double pobj,
              double constant_offset, struct constraintmatrix *constraints, struct blockmatrix X,
              double *y, struct blockmatrix Z, struct paramstruc params)
{
    (void)n, (void)k, (void)C, (void)a, (void)dobj, (void)pobj, (void)constant_offset;
    (void)constraints, (void)X, (void)y, (void)Z, (void)params;
    return 0;
}
/* NOLINTEND(readability-non-const-parameter) */

/* A signal for this thread waits until the host's handler is back. */
void signals_guard(host_signals *host)
{
    host->is_guarded = !solver_is_harmless;
    if (!host->is_guarded)
        return;
    sigset_t held;
    (void)sigemptyset(&held);
    for (int i = 0; i < GUARDED_SIGNALS; i++) {
        (void)sigaddset(&held, guarded[i]);
        (void)sigaction(guarded[i], NULL, &host->actions[i]);
    }
    (void)pthread_sigmask(SIG_BLOCK, &held, &host->mask);
}

/* Another thread of the host may have changed a handler meanwhile, which must stay. CSDP's doing is
 * told from that by its one new handler for three signals. */
void signals_restore(const host_signals *host)
{
    if (!host->is_guarded)
        return;
    struct sigaction now[GUARDED_SIGNALS];
    bool changed = false;
    for (int i = 0; i < GUARDED_SIGNALS; i++) {
        (void)sigaction(guarded[i], NULL, &now[i]);
        changed = changed || now[i].sa_handler != host->actions[i].sa_handler;
    }
    bool shared = now[0].sa_handler == now[1].sa_handler &&
                  now[1].sa_handler == now[2].sa_handler && now[0].sa_handler != SIG_DFL &&
                  now[0].sa_handler != SIG_IGN;
    for (int i = 0; changed && shared && i < GUARDED_SIGNALS; i++)
        (void)sigaction(guarded[i], &host->actions[i], NULL);
    solver_is_harmless = !changed && !shared;
    (void)pthread_sigmask(SIG_SETMASK, &host->mask, NULL);
}
