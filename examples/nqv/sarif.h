/* Findings in SARIF 2.1.0, which code review tools show beside the lines. */
#ifndef NQV_COMMAND_SARIF_H
#define NQV_COMMAND_SARIF_H

#include "diagnostic.h"

typedef enum finding {
    FINDING_REFUTED,
    FINDING_UNKNOWN,
    FINDING_ERROR,
    FINDING_WARNING
} finding;

/* Each does nothing unless --sarif was given. The message is the parts that are not NULL, each on a
 * line of its own. The last returns whether all was written. */
void sarif_begin(session *run);
void sarif_add(session *run, finding kind, place where, const char *const parts[3]);
bool sarif_end(session *run);

#endif
