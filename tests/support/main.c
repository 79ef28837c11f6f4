/* Runs the suite of one test file. Check's variables apply, such as CK_RUN_CASE and CK_FORK. */
#include "suite.h"

#include <stdlib.h>

/* Check's own four seconds are too few under a sanitizer on a busy machine. */
#define TIMEOUT_SECONDS "120"

int main(void)
{
    if (setenv("CK_DEFAULT_TIMEOUT", TIMEOUT_SECONDS, 0) != 0)
        return EXIT_FAILURE;
    SRunner *runner = srunner_create(test_suite());
    srunner_run_all(runner, CK_ENV);
    int failures = srunner_ntests_failed(runner);
    srunner_free(runner);
    return failures == 0 ? EXIT_SUCCESS : EXIT_FAILURE;
}
