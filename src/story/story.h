/* One run of a counterexample, told line by line. The counterexample fixes the input and the
 * choices; of the measurement outcomes, the story follows those that lead to failure. */
#ifndef NQV_STORY_STORY_H
#define NQV_STORY_STORY_H

#include "base/list.h"
#include "base/text.h"
#include "proof/proof.h"
#include "state/state.h"

/* A probability below this is the rounding of one that is zero. */
#define STORY_NOISE 1e-13

/* story/agenda.c: what is left to run, as a stack. NULL is the empty one. */
typedef struct agenda {
    const nqv_program *statement; /* or a run of gates */
    uint64_t round;               /* the next one of a loop or a repeat, from 0 */
    const qubit_list *live;       /* after the statement */
    const struct agenda *rest;
} agenda;

/* The agenda with a program on top, after which `live` is live; with a loop in a later round. */
const agenda *agenda_push(nqv_context *ctx, const agenda *rest, const nqv_program *program,
                          const qubit_list *live);
const agenda *agenda_next_round(nqv_context *ctx, const agenda *loop);

/* What is left of the statement on top; all that is left. */
const nqv_program *agenda_top(nqv_context *ctx, const agenda *todo);
const nqv_program *agenda_program(nqv_context *ctx, const agenda *todo);

/* story/page.c: the lines so far. A routine one is the first to go when there are too many. */
typedef enum line_weight {
    LINE_ROUTINE,
    LINE_TELLING
} line_weight;

void page_add(nqv_context *ctx, list *page, const nqv_program *place, line_weight weight,
              const char *words);
void page_write(const list *page, text *out);

/* story/words.c: statements and their outcomes in words. */
const char *words_of_steps(nqv_context *ctx, const nqv_program *steps);
/* "[b] := 0" or "[b] := 1", if that is what the steps do; otherwise NULL. */
const char *words_of_setting(nqv_context *ctx, const nqv_program *steps);
/* " X[a] Z[b]": the Paulis that the resolved choices of one fault apply. */
const char *words_of_fault(nqv_context *ctx, const nqv_program *strike);
const char *words_of_head(nqv_context *ctx, const nqv_program *statement);
const char *words_of_outcome(nqv_context *ctx, const nqv_program *guarded, outcome which);
const char *words_of_chance(nqv_context *ctx, double probability);

/* Whether these are all bits that a reader keeps for itself, of which the user need not hear. */
bool words_are_needless(const nqv_context *ctx, const qubit_list *named);

/* story/ending.c */
void story_of_ending(nqv_context *ctx, const nqv_proof *proof, const nqv_program *resolved,
                     list *page);

/* story/follow.c */
typedef struct teller {
    nqv_context *ctx;
    nqv_mode mode;
    const predicate *goal; /* the member of the postcondition that fares worst */
    list *page;

    /* The teller holds these two. The trace of the state is 1. */
    const nqv_state *state;
    const agenda *todo;

    double probability; /* of the outcomes so far */
    bool never_ends;
} teller;

/* Moves the teller, which is an object, to a state and an agenda. */
void teller_move(teller *tale, const nqv_state *state, const agenda *todo);

/* Tells what is on top of the agenda. */
void teller_step(teller *tale);

/* The weight of a state that fails to reach the goal when the agenda is run on it. */
double teller_failing(const teller *tale, const nqv_state *state, const agenda *todo);

#endif
