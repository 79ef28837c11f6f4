/* Branches and jumps. The cells always say what is known on the live path: of the runs that have
 * taken no jump so far. A jump that only some runs take stores all values and raises a flag, and
 * where it lands, whatever has changed since its target was opened is no longer known. */
#ifndef NQV_QASM_FLOW_H
#define NQV_QASM_FLOW_H

#include "qasm/cell.h"
#include "qasm/emit.h"
#include "qasm/syntax.h"

/* Some part of the reading. One without a function does nothing. */
typedef struct action {
    void (*run)(reading *in, const void *subject);
    const void *subject;
} action;

/* What a test has shown, for as long as its cells are not written. */
typedef struct guard {
    formula test;
    uint32_t since;
} guard;

/* What a jump leaves: a loop, one of its rounds, a subroutine or the program. */
typedef struct jump_target {
    struct jump_target *outer;
    keyword jump;
    size_t depth; /* among the targets of its kind */
    size_t branching;
    size_t live;
    size_t guards;
    uint32_t opened_at;
    uint32_t last_exit; /* the reading's count of jumps at the last one here that has a flag */
    uint32_t flag;
    block statements;
} jump_target;

/* One branch, read and then taken back. */
typedef struct side {
    const nqv_program *program; /* NULL if it has no statements */
    formula still_live;         /* at its end */
    bool is_dead;
    change_list changes;
} side;

/* Whether there is a live path. */
bool flow_is_live(const reading *in);

/* That no run has jumped since the present block was opened. */
formula flow_no_exit(reading *in);

/* After a statement: puts the rest of the block under that test, if the statement may jump. */
void flow_guard(reading *in);

void target_open(reading *in, jump_target *opened, keyword jump);
void target_close(reading *in);
void flow_jump(reading *in, keyword jump);

/* Reads an action as one that only the runs that pass a test take. */
side flow_side(reading *in, formula test, action branch);

void flow_branch(reading *in, formula test, action yes, action no);

/* Does an action. If that needs the value of a run-time bit before it has any effect, it is done
 * for each value, under a test of that bit. */
void flow_run(reading *in, action whole);

/* An expression as a test, found in the same way. */
formula flow_test(reading *in, const expression *tested);

#endif
