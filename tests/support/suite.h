/* What each tests/test_*.c gives to the runner. Tests run from the root of the source tree. */
#ifndef TESTS_SUPPORT_SUITE_H
#define TESTS_SUPPORT_SUITE_H

#include <check.h>

/* The file's tests. The runner frees the suite. */
Suite *test_suite(void);

#endif
