/* Finding what a misspelt word was meant to be. */
#ifndef NQV_SOURCE_SPELLING_H
#define NQV_SOURCE_SPELLING_H

#include "base/object.h"

/* Start with only `word` and its `length` set. */
typedef struct spelling_search {
    const char *word;
    size_t length;
    const char *best;
    size_t distance;
} spelling_search;

/* Of equally near candidates the first wins. */
void spelling_consider(spelling_search *search, const char *candidate);

/* Considers each name that a function gives before its first NULL. */
void spelling_consider_all(spelling_search *search, const char *(*candidate)(size_t index));

/* "; did you mean X?", or "". Never NULL. */
const char *spelling_advice(nqv_context *ctx, const spelling_search *search);

#endif
