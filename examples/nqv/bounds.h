/* The bounds on a distance, as they move and as they end. */
#ifndef NQV_COMMAND_BOUNDS_H
#define NQV_COMMAND_BOUNDS_H

#include "session.h"

typedef struct bounds_question {
    const char *path;
    const nqv_error_model *model;
    size_t at_least; /* 0 for the distance itself */
} bounds_question;

/* Searches, and shows the bounds on standard error if that takes a while. NULL after an error. */
nqv_distance *bounds_search(session *run, const bounds_question *asked);

/* Prints or records the result, and counts its verdict. Bounds that meet count as one that holds.
 */
void bounds_report(session *run, const bounds_question *asked, const nqv_distance *found,
                   bool is_checked);

#endif
