#include "source/spelling.h"

#include "base/text.h"

#include <string.h>

#define LONGEST_WORD 40

/* A word may have one slip from the first length, and two from the second. */
#define ONE_SLIP_FROM 2
#define TWO_SLIPS_FROM 6

static bool same_letter(char a, char b)
{
    return a == b || ((a ^ b) == ('a' ^ 'A') && (a | b) >= 'a' && (a | b) <= 'z');
}

static unsigned least(unsigned a, unsigned b)
{
    return a < b ? a : b;
}

/* The letters to insert, delete, change or swap with their neighbour. Case does not count. */
static size_t edit_distance(const char *a, size_t a_length, const char *b, size_t b_length)
{
    unsigned table[LONGEST_WORD + 1][LONGEST_WORD + 1];
    for (unsigned i = 0; i <= a_length; i++) {
        for (unsigned j = 0; j <= b_length; j++) {
            unsigned best = i + j;
            if (i > 0 && j > 0)
                best = least(least(table[i - 1][j], table[i][j - 1]) + 1,
                             table[i - 1][j - 1] + !same_letter(a[i - 1], b[j - 1]));
            if (i > 1 && j > 1 && same_letter(a[i - 1], b[j - 2]) &&
                same_letter(a[i - 2], b[j - 1]))
                best = least(best, table[i - 2][j - 2] + 1);
            table[i][j] = best;
        }
    }
    return table[a_length][b_length];
}

void spelling_consider(spelling_search *search, const char *candidate)
{
    size_t length = search->length;
    size_t candidate_length = strlen(candidate);
    size_t allowed = length >= TWO_SLIPS_FROM ? 2 : length >= ONE_SLIP_FROM;
    if (length == 0 || length > LONGEST_WORD || candidate_length > LONGEST_WORD ||
        (length == candidate_length && memcmp(search->word, candidate, length) == 0))
        return;
    if (candidate_length > length + allowed || length > candidate_length + allowed)
        return;
    size_t distance = edit_distance(search->word, length, candidate, candidate_length);
    if (distance <= allowed && (!search->best || distance < search->distance)) {
        search->best = candidate;
        search->distance = distance;
    }
}

void spelling_consider_all(spelling_search *search, const char *(*candidate)(size_t index))
{
    for (size_t i = 0; candidate(i); i++)
        spelling_consider(search, candidate(i));
}

const char *spelling_advice(nqv_context *ctx, const spelling_search *search)
{
    const char *advice = search->best ? string_print(ctx, "; did you mean %s?", search->best) : "";
    return advice ? advice : "";
}
