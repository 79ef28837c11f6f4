/* The only file that knows CaDiCaL. mk/solver.mk links the two into one object, in which the
 * solver's calls to allocate, print, throw, read the environment or end the process lead to the
 * guest_ functions here. All its memory is then in one heap, so it can be left by longjmp(). */
#include "sat/solver.h"

#include "base/list.h"
#include "sat/heap.h"

#include <ccadical.h>
#include <setjmp.h>
#include <stdio.h>
#include <string.h>

enum {
    SOLVER_SATISFIABLE = 10,
    SOLVER_UNSATISFIABLE = 20
};

/* The work between two of the solver's polls, for each byte of proof, and for each literal given.
 */
#define WORK_PER_POLL 2e4
#define WORK_PER_PROOF_BYTE 200
#define WORK_PER_LITERAL 50

typedef struct solving {
    nqv_context *ctx;
    const cnf *clauses;
    block_heap *heap;
    refutation *proof;
    FILE *stream; /* into the proof */
    bool *model;
    void *first_blocks[2]; /* that the solver allocates */
    jmp_buf way_out;
} solving;

static _Thread_local solving *running;

void *guest_allocate(size_t size);
void guest_free(void *block);
int guest_idle(void);
char *guest_environment(void);
_Noreturn void guest_escape(void);

void *guest_allocate(size_t size)
{
    void *block = heap_take(running->heap, size);
    if (!block)
        guest_escape();
    if (!running->first_blocks[1])
        running->first_blocks[running->first_blocks[0] != NULL] = block;
    return block;
}

void guest_free(void *block)
{
    heap_give(running->heap, block);
}

int guest_idle(void)
{
    return 0;
}

char *guest_environment(void)
{
    return NULL;
}

_Noreturn void guest_escape(void)
{
    give_up(running->ctx, "the SAT solver stopped with an error");
    longjmp(running->way_out, 1);
}

/* The C interface of version 1.5 cannot ask for a proof, but the C++ solver can. The handle is the
 * Wrapper of ccadical.cpp: two bases with nothing but virtual methods, and then that solver. */
typedef struct solver_handle {
    const void *method_tables[2];
    void *solver;
} solver_handle;

bool solver_trace_proof(void *solver, FILE *stream,
                        const char *name) __asm__("_ZN7CaDiCaL6Solver11trace_proofEP8_IO_FILEPKc");

/* The handle is allocated first and its solver next. Another layout is noticed, and not used. */
static void *solver_behind(const solving *job, const CCaDiCaL *handle)
{
    void *solver = job->first_blocks[1];
    if (handle == job->first_blocks[0] && solver &&
        ((const solver_handle *)(const void *)handle)->solver == solver)
        return solver;
    return give_up(job->ctx, "this build of CaDiCaL cannot be asked for a proof");
}

static ssize_t record_proof(void *subject, const char *bytes, size_t count)
{
    solving *job = subject;
    refutation *proof = job->proof;
    context_spend(job->ctx, WORK_PER_PROOF_BYTE * (double)count);
    while (!failed(job->ctx) && proof->length + count > proof->capacity) {
        unsigned char *room =
            array_grow(job->ctx, proof, proof->bytes, proof->capacity, &proof->capacity, 1);
        proof->bytes = room ? room : proof->bytes;
    }
    if (!failed(job->ctx) && count > 0) {
        memcpy(proof->bytes + proof->length, bytes, count);
        proof->length += count;
    }
    return (ssize_t)count;
}

static int must_stop(void *subject)
{
    const solving *job = subject;
    return !context_spend(job->ctx, WORK_PER_POLL);
}

static int search(solving *job)
{
    CCaDiCaL *solver = ccadical_init();
    void *behind = solver_behind(job, solver);
    if (!behind)
        return 0;
    ccadical_set_option(solver, "quiet", 1);
    ccadical_set_option(solver, "profile", 0);
    ccadical_set_option(solver, "binary", 1);
    /* Simplifying doubles the time for a decoder's table, with the check of the proof. */
    ccadical_set_option(solver, "inprocessing", 0);
    solver_trace_proof(behind, job->stream, "proof");
    ccadical_set_terminate(solver, job, must_stop);
    for (size_t i = 0; i < job->clauses->length; i++) {
        if (!context_spend(job->ctx, WORK_PER_LITERAL))
            return 0;
        ccadical_add(solver, job->clauses->literals[i]);
    }
    int status = ccadical_solve(solver);
    for (int i = 1; status == SOLVER_SATISFIABLE && i <= job->clauses->variables; i++)
        job->model[i] = ccadical_val(solver, i) > 0;
    return status;
}

static int guarded_search(solving *job)
{
    if (setjmp(job->way_out))
        return 0;
    return search(job);
}

sat_answer sat_solve(nqv_context *ctx, const cnf *clauses)
{
    if (!clauses)
        return (sat_answer){0};
    scope temporaries = scope_open(ctx);
    solving job = {.ctx = ctx, .clauses = clauses, .heap = heap_new(ctx)};
    job.proof = object_new(ctx, sizeof *job.proof);
    job.model = array_zeroed(ctx, (size_t)clauses->variables + 1, sizeof *job.model);
    if (!failed(ctx))
        job.stream = fopencookie(&job, "w", (cookie_io_functions_t){.write = record_proof});
    int status = 0;
    if (job.stream) {
        solving *outer = running; /* a progress callback may use another context */
        running = &job;
        status = guarded_search(&job);
        running = outer;
        (void)fclose(job.stream);
    }
    if (status == SOLVER_UNSATISFIABLE)
        return (sat_answer){.proof = scope_keep(ctx, temporaries, job.proof)};
    if (status != SOLVER_SATISFIABLE || !cnf_satisfied_by(clauses, job.model))
        give_up(ctx, "the SAT solver gave no answer");
    return (sat_answer){.model = scope_keep(ctx, temporaries, job.model)};
}
