/* Commits the fault that its argument names, to show that the sanitizers would report one. */
#include <nqv/nqv.h>

#include <limits.h>
#include <stdlib.h>
#include <string.h>

/* Several, since a stale pointer on the stack can hide the last. */
#define LEAKED_CONTEXTS 4

int main(int count, char **arguments)
{
    const char *fault = count > 1 ? arguments[1] : "";
    for (int i = 0; strcmp(fault, "leak") == 0 && i < LEAKED_CONTEXTS; i++)
        (void)nqv_context_new();
    volatile int greatest = INT_MAX;
    return strcmp(fault, "overflow") == 0 ? (greatest + count) / INT_MAX : EXIT_SUCCESS;
}
