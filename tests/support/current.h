/* The context in which the shared test code of this thread makes its handles. */
#ifndef TESTS_SUPPORT_CURRENT_H
#define TESTS_SUPPORT_CURRENT_H

#include <check.h>
#include <nqv/nqv.h>

extern _Thread_local nqv_context *current;

/* Each fails with the context's message. */
#define ASSERT_OK(call) ck_assert_msg((call) == NQV_OK, "%s: %s", #call, nqv_context_error(current))
#define ASSERT_MADE(handle)                                                                        \
    ck_assert_msg((handle) != NULL, "%s: %s", #handle, nqv_context_error(current))

#endif
