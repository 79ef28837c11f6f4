/* What the fuzz targets share: a context that can neither hang nor fill the machine. */
#ifndef TESTS_FUZZ_LIMITED_H
#define TESTS_FUZZ_LIMITED_H

#include <nqv/nqv.h>

#include <stdio.h>
#include <stdlib.h>

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length);

static inline nqv_context *limited_context(void)
{
    nqv_context *ctx = nqv_context_new();
    nqv_context_set_time_limit(ctx, 0.25);
    nqv_context_set_memory_limit(ctx, 16 << 20);
    nqv_context_set_effort(ctx, 0.001);
    nqv_context_set_threads(ctx, 1);
    nqv_context_set_file_access(ctx, NQV_FILES_NONE, NULL);
    return ctx;
}

/* Makes a broken promise a finding. */
static inline void promise(nqv_context *ctx, int kept, const char *what)
{
    if (kept)
        return;
    (void)fprintf(stderr, "broken: %s\n%s\n", what, nqv_context_error(ctx));
    abort();
}

#endif
