/* A forward run in which a bit costs what a bit costs. The state is a list of strands, each a value
 * of the bits with a wave of the qubits, and stands for the sum of their projectors.
 *
 * A bit is a variable that is only set, flipped and tested. A measurement splits no strand until it
 * must: the qubit is marked as measured, and the bit refers to it. So a measurement at the end
 * costs nothing, and a dead bit goes back to 0, which lets strands meet again.
 *
 * A function that is given strands owns them, and may change them. The context's rounding bounds
 * the error of all waves together, as a length. */
#ifndef NQV_BRANCH_BRANCH_H
#define NQV_BRANCH_BRANCH_H

#include "program/program.h"
#include "wave/wave.h"

/* How a run is made. The checker makes it again from this alone. */
typedef struct run_plan {
    const medium *medium;
    size_t room;

    /* Only the span of the strands matters. A choice then takes all its branches, and a loop goes
     * on until its span stops growing. */
    bool spans;

    double spent;  /* a loop is left with this much weight inside; zero for a negligible share */
    size_t rounds; /* or after this many rounds, unless that is zero */

    /* Unless zero, only so many schedulers are followed. That suits a search, and proves nothing.
     */
    size_t beam;
} run_plan;

typedef struct engine {
    nqv_context *ctx;
    run_plan plan;
    const qubit_list *all;
    const bool *is_bit; /* by position in `all` */
    const nqv_operator *flip;
    const wave *zero;

    double spent;     /* a loop with less weight than this inside is left */
    bool may_abandon; /* the lightest strands, when there are too many; else the call gives up */

    /* The weight that is no longer followed, and that which is known never to end. */
    double pending;
    double lost;
} engine;

/* What a strand knows of a variable. From NOTE_COPY on, a bit is the outcome of the measured qubit
 * whose position is the note less that. */
typedef enum note_kind {
    NOTE_PLAIN, /* a bit that is 0, or a qubit */
    NOTE_ONE,
    NOTE_MEASURED,
    NOTE_COPY
} note_kind;

typedef struct strand {
    wave *state;
    uint64_t hash; /* of the notes */
    bool compact;  /* it was no sum of the others with its notes when that was last looked at */
    uint32_t notes[];
} strand;

static inline strand *strand_at(const list *strands, size_t index)
{
    return object_cache(strands->items[index]);
}

static inline size_t engine_position(const engine *run, qubit id)
{
    return qubits_position(run->all, id);
}

/* branch/engine.c. An engine for a program, whose `inputs` and `others` count as its variables too.
 * Inputs are never bits. */
engine *engine_new(nqv_context *ctx, run_plan plan, const nqv_program *program,
                   const qubit_list *inputs, const qubit_list *others);

/* The variables of a program that are not bits. */
const qubit_list *program_quantum(nqv_context *ctx, const nqv_program *program);

/* branch/hoist.c: a program that does the same to the observed variables, with fewer bits live. */
const nqv_program *program_hoisted(nqv_context *ctx, const nqv_program *program,
                                   const qubit_list *inputs, const qubit_list *observed);

/* branch/strand.c */

/* All variables at 0, and then these steps applied. */
list *strands_start(const engine *run, const placed *steps, size_t count);

/* The notes of a strand with a wave, which it then owns. */
strand *strand_with(const engine *run, const strand *like, wave *state);
strand *strand_copy(const engine *run, const strand *source);
list *strands_copy(const engine *run, const list *strands);
void strand_note(strand *noted, size_t position, uint32_t note);
bool strands_alike(const engine *run, const strand *a, const strand *b);

/* Whether the call can go on with that many strands. */
bool strands_fit(const engine *run, const list *strands);

double strands_weight(const list *strands);

/* Appends to a list, which it returns. */
list *strands_join(const engine *run, list *strands, const list *more);

/* The strand for each value of a qubit, or NULL where that has no weight. The bits that refer to
 * the qubit get the value. The qubit keeps it if `kept`, and otherwise goes to |0>. */
void strand_split(const engine *run, strand *whole, size_t position, bool kept, strand *halves[2]);

/* Splits until the listed bits have values, and the listed qubits are not marked as measured. A
 * qubit that is not `live` may go to |0>. */
list *strands_resolve(const engine *run, list *strands, const qubit_list *listed,
                      const qubit_list *live);

/* branch/merge.c */

const list *strands_waves(const engine *run, const list *strands);

/* Lists of the strands that have the same notes. */
const list *strands_grouped(const engine *run, const list *strands);

/* Sets the bits of `touched` that are not live to 0, and joins strands where that pays. It gives up
 * if too many are left. */
list *strands_tidy(engine *run, list *strands, const qubit_list *touched, const qubit_list *live);

/* branch/guard.c: the strands for each outcome of an `if` or a loop; `live` is live after it. */
typedef struct fork_in_run {
    list *taking[2];
} fork_in_run;

fork_in_run strands_fork(const engine *run, list *strands, const nqv_program *guarded,
                         const qubit_list *live);

/* branch/follow.c: runs a program, which has no choice unless the plan takes spans. */
list *strands_follow(engine *run, const nqv_program *program, list *strands,
                     const qubit_list *live);

/* Sets the listed variables to 0. */
list *strands_reset(engine *run, list *strands, const qubit_list *listed);

/* branch/loop.c: the same for a loop. */
list *strands_loop(engine *run, const nqv_program *loop, list *strands, const qubit_list *live);

/* branch/span.c. An orthonormal basis of the span, with no measurement pending. */
list *strands_basis(engine *run, list *strands, const qubit_list *live);

/* branch/exits.c: a basis of all that ever leaves a loop from the span of the strands. To rely on
 * it is to assume that negligible amplitudes are zero. */
list *strands_exits(engine *run, const nqv_program *loop, list *strands, const qubit_list *live);

/* branch/world.c: what one scheduler makes of the strands. */
typedef struct world {
    list *strands;
    list *exited; /* from the loop at hand, or NULL */
    const nqv_scheduler *choices;
    double pending;
    double lost;
} world;

/* The different worlds that the schedulers of a program lead to. */
const list *worlds_of(engine *run, const nqv_program *program, list *strands,
                      const qubit_list *live);

#endif
