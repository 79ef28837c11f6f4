/* One reading of a file. Each outermost statement is parsed and then run: whatever is known is
 * computed on the spot, and the rest becomes statements of the program. */
#ifndef NQV_QASM_READING_H
#define NQV_QASM_READING_H

#include "base/limits.h"
#include "base/list.h"
#include "base/table.h"
#include "qasm/cell.h"
#include "qasm/emit.h"
#include "qasm/flow.h"
#include "qasm/syntax.h"
#include "qasm/view.h"

/* An array that the reading holds, and the way to append to it. It appends nothing on failure. */
#define STACK_OF(item)                                                                             \
    struct {                                                                                       \
        __typeof__(item) *items;                                                                   \
        size_t count;                                                                              \
        size_t capacity;                                                                           \
    }
#define PUSH(in, stack, ...)                                                                       \
    (stack_has_room(in, &(stack).items, (stack).count, &(stack).capacity,                          \
                    sizeof(__typeof__(*(stack).items)))                                            \
         ? ((stack).items[(stack).count++] = __VA_ARGS__, true)                                    \
         : false)

typedef struct wire {
    const char *name;
    size_t length;
    uint32_t mark;
    uint32_t position;
    bool is_used;
    bool is_required;
} wire;

/* The value that the caller gives an input. */
typedef struct input_value {
    const entry *name;
    const expression *value;
    place where;
    bool is_offer;
} input_value;

typedef struct included_text {
    source_file file;
    const char *identity;
} included_text;

/* An assertion with one choice of the qubits that it names. */
typedef struct assertion_use {
    size_t ordinal; /* among the assertions of the text */
    const char *qubits;
} assertion_use;

struct reading {
    nqv_context *ctx;
    arena *lasting;
    arena *syntax;  /* let go of after an outermost statement, unless `keeps_syntax` */
    arena *scratch; /* let go of after each statement that declares nothing */
    list *kept;
    place culprit; /* where the present failure is */
    uint32_t mark; /* a new one for each walk that visits things once */

    /* The text. */
    dictionary *words;
    symbol *visible; /* the latest in scope */
    table *sources;  /* of included files, by path */
    STACK_OF(const char *) open_files;
    size_t includes;
    bool keeps_syntax;
    bool has_version;
    bool is_version_2;
    bool has_standard_include;
    size_t angle_digits;

    /* Qubits and variables. */
    STACK_OF(wire) wires;
    STACK_OF(uint32_t) physical;
    STACK_OF(const symbol *) globals;
    STACK_OF(input_value) inputs;
    STACK_OF(binding *) bindings;
    STACK_OF(variable *) live;
    STACK_OF(cell) cells;
    STACK_OF(cell_change) trail;
    size_t open_trails;
    formula_table *formulas;
    uint32_t clock;
    uint32_t wanted;  /* one more than the cell that would help the present failure */
    size_t revisions; /* of tables of numbers that had been read past their end */

    /* Control. */
    size_t steps;
    size_t nesting;
    size_t branching; /* the tests of run-time bits around the present statement */
    size_t splits;
    size_t open_loops;
    jump_target *target;
    const jump_target *leaving; /* by a jump that every run takes */
    bool is_dead;               /* every run has left by some jump */
    uint32_t exits;
    STACK_OF(guard) guards;
    size_t first_guard;

    /* The program. */
    STACK_OF(nqv_program *) program; /* references of the API */
    block *block;
    place place; /* that new statements get */
    size_t open_gates;
    struct gate_cache *gates;
    STACK_OF(struct operation *) operations; /* of the gates under a modifier */
    size_t collecting;
    bool in_faults; /* so that an idle gate is a place for one */

    /* Claims. */
    struct embedding *definitions;
    STACK_OF(const excerpt *) late_claims; /* each `ensures`, parsed at the end */
    STACK_OF(const claim_syntax *) assertions;
    STACK_OF(assertion_use) uses;
    table *known_uses;
    const assertion_use *watched; /* the adversary may stop the program there */
    const nqv_assertion *watched_members;
    const excerpt *precondition;
    bool is_partial;
};

reading *reading_new(nqv_context *ctx);

bool stack_grow(reading *in, void *items, size_t count, size_t *capacity, size_t size);

static inline bool stack_has_room(reading *in, void *items, size_t count, size_t *capacity,
                                  size_t size)
{
    return count < *capacity ? !failed(in->ctx) : stack_grow(in, items, count, capacity, size);
}

/* Keeps an object as long as the reading. Returns it, or NULL after a failure. */
const void *reading_keep(reading *in, const void *object);

/* Fails at a place, unless something has failed already. */
void refuse(reading *in, place where, const char *format, ...)
    __attribute__((format(printf, 3, 4)));

/* Puts a failure that has no place yet at this one. Returns !failed(). */
static inline bool blame(reading *in, place where)
{
    if (failed(in->ctx) && !in->culprit.file)
        in->culprit = where;
    return !failed(in->ctx);
}

/* Forgets a failure that the text is to blame for. Returns whether the reading can go on. */
bool reading_recover(reading *in);

/* Counts a level of recursion, which the caller takes back. Returns !failed(). */
bool reading_nest(reading *in);

/* Counts statements that are run, loops unrolled, against the limit. Returns !failed(). */
bool reading_step(reading *in, size_t steps);

/* Whether that many more would be within the limit; if not, fails. */
bool reading_affords(reading *in, double steps);

/* qasm/file.c. The program of a text with its includes. The directives are source files too. */
const nqv_program *read_text(reading *in, const source_file *file, const list *directives);

/* qasm/run.c. Runs statements in the present scope, or in one of their own, up to a jump. */
void run_statements(reading *in, const statement *first);
void run_block(reading *in, const statement *first);

/* qasm/loop.c. */
void run_for(reading *in, const statement *loop);
void run_while(reading *in, const statement *loop);

/* qasm/call.c. A subroutine or an extern; and an input. */
void run_call(reading *in, const statement *use);
void run_input(reading *in, const statement *declaration);

#endif
