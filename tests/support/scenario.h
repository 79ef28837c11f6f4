/* Whole verifications in the current context, from the first handle to the answer. They assert
 * nothing themselves, so they may run on any thread, and where allocation fails. */
#ifndef TESTS_SUPPORT_SCENARIO_H
#define TESTS_SUPPORT_SCENARIO_H

#include "current.h"

#include <stdbool.h>

typedef enum scenario {
    SCENARIO_LOOP_FREE,
    SCENARIO_SEMIDEFINITE,
    SCENARIO_RANKED_LOOP,
    SCENARIO_UNHINTED_LOOP,
    SCENARIO_REFUTED,
    SCENARIO_DIVERGING,
    SCENARIO_LOW_RANK,
    SCENARIO_SCRIPT,
    SCENARIO_OUTLINE,
    SCENARIO_REFINEMENT,
    SCENARIO_TRAIN,
    SCENARIO_BRANCH,
    SCENARIO_QASM,
    SCENARIO_TOLERANT,
    SCENARIO_INTOLERANT,
    SCENARIO_EQUAL,
    SCENARIO_UNEQUAL,
    SCENARIO_PATHS,
    SCENARIO_CLUSTERS,
    SCENARIO_COLUMNS,
    SCENARIO_COUNT
} scenario;

typedef struct scenario_result {
    nqv_status status;
    nqv_verdict verdict;
    double violation;
    char text[2048]; /* the start of the reason, or of the outline */
} scenario_result;

scenario_result scenario_run(scenario which);

/* Asserts that the scenario succeeded with its right verdict. */
void scenario_assert_right(scenario which, const scenario_result *result);

/* Asserts that, and that it went exactly as another run did. */
void scenario_assert_same(scenario which, const scenario_result *result,
                          const scenario_result *other);

#endif
