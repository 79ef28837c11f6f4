/* What the tests of Stim's formats share: reading a text, and a model's faults as a string. */
#ifndef TESTS_STIM_FIXTURE_H
#define TESTS_STIM_FIXTURE_H

#include "support/core_fixture.h"

#define MOST_FLIPPED 64

typedef struct stim_case {
    const char *source;
    const char *expected;
} stim_case;

static inline nqv_status try_model(const char *source, nqv_error_model **noise)
{
    return nqv_stim_read_text(context, source, strlen(source), "main.stim", noise, NULL);
}

static inline nqv_error_model *model_of(const char *source)
{
    nqv_error_model *noise = NULL;
    nqv_status status = try_model(source, &noise);
    ck_assert_msg(status == NQV_OK, "%s in\n%.1500s", nqv_context_error(context), source);
    return noise;
}

/* As in "D0 L0; D0 D1". */
static inline const char *faults_of(const nqv_error_model *noise)
{
    const char *all = "";
    for (size_t fault = 0; fault < nqv_error_model_fault_count(noise); fault++) {
        size_t numbers[MOST_FLIPPED];
        all = pool_print("%s%s", all, fault > 0 ? ";" : "");
        size_t count = nqv_error_model_fault_detectors(noise, fault, numbers, MOST_FLIPPED);
        for (size_t i = 0; i < count; i++)
            all = pool_print("%s D%zu", all, numbers[i]);
        count = nqv_error_model_fault_observables(noise, fault, numbers, MOST_FLIPPED);
        for (size_t i = 0; i < count; i++)
            all = pool_print("%s L%zu", all, numbers[i]);
    }
    return all + (*all == ' ');
}

static inline void assert_faults(const char *source, const char *expected)
{
    const char *found = faults_of(model_of(source));
    ck_assert_msg(strcmp(found, expected) == 0, "\"%s\", not \"%s\", for\n%s", found, expected,
                  source);
}

/* `count` copies of a piece between a head and a tail. */
static inline const char *repeated(const char *head, const char *piece, size_t count,
                                   const char *tail)
{
    char *whole = pool_allocate(strlen(head) + count * strlen(piece) + strlen(tail) + 1);
    char *end = stpcpy(whole, head);
    for (size_t i = 0; i < count; i++)
        end = stpcpy(end, piece);
    stpcpy(end, tail);
    return whole;
}

#endif
