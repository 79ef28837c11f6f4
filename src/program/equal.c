/* Whether two programs are one, and what it costs to take gates that differ in the last digit as
 * one. */
#include "operator/code.h"
#include "program/program.h"

#include <float.h>
#include <math.h>

/* Operators of different forms are compared entry by entry up to this size. */
#define MOST_COMPARED_QUBITS 8

/* An expectation moves by twice the operator norm, and in c·I + V·D·V† with ‖D‖ ≤ 2 that moves by
 * four times the entries. */
#define EXPECTATION_PER_ENTRY 8

typedef struct matching {
    nqv_context *ctx;
    double slack;    /* for each entry */
    double distance; /* of all that was taken as one so far */
    list *twins;     /* unless NULL: each such statement of the second program, then its match */
} matching;

static bool same_numbers(const amplitude *a, const amplitude *b, size_t count, double slack,
                         double *apart)
{
    if (!a || !b)
        return count == 0;
    double sum = 0;
    for (size_t i = 0; a != b && i < count; i++) {
        double gap = a[i] == b[i] ? 0 : cabs(a[i] - b[i]);
        if (!(gap <= slack))
            return false;
        sum = gap > 0 ? hypot(sum, gap) : sum;
    }
    *apart += sum;
    return true;
}

static bool same_form(const nqv_operator *a, const nqv_operator *b, double slack, double *apart)
{
    if (!a || !b || a == b)
        return a == b;
    if (a->form != b->form || a->qubits != b->qubits || a->rank != b->rank ||
        a->scalar != b->scalar)
        return false;
    if (a->form == FORM_CODE)
        return code_equal(a->code, b->code);
    if (a->form == FORM_KETS)
        return a->kets == b->kets && same_numbers(a->core, b->core, a->rank * a->rank, 0, apart);
    if (a->right)
        return same_form(a->left, b->left, slack, apart) &&
               same_form(a->right, b->right, slack, apart);
    return same_numbers(a->entries, b->entries, operator_entry_count(a), slack, apart) &&
           same_numbers(a->core, b->core, a->rank * a->rank, slack, apart);
}

static bool same_operator(const matching *match, const nqv_operator *a, const nqv_operator *b,
                          double *apart)
{
    nqv_context *ctx = match->ctx;
    if (same_form(a, b, match->slack, apart))
        return true;
    if (a->qubits != b->qubits || a->qubits > MOST_COMPARED_QUBITS)
        return false;
    scope temporaries = scope_open(ctx);
    return scope_truth(ctx, temporaries,
                       same_numbers(operator_matrix(ctx, a), operator_matrix(ctx, b),
                                    dimension_of(2 * a->qubits), match->slack, apart));
}

/* Below, `runs` is how often a statement may be run, which in a loop has no bound. */
static bool same_program(matching *match, const nqv_program *a, const nqv_program *b, double runs);
static void append_normal(matching *match, list *normal, const nqv_program *program, double runs);

/* A comparison that fails costs nothing. */
static bool same_body(matching *match, const nqv_program *a, const nqv_program *b, double runs)
{
    matching trial = {match->ctx, match->slack, 0, NULL};
    bool same = same_program(&trial, a, b, runs);
    match->distance += same ? trial.distance : 0;
    return same;
}

/* Repeats of repeats are multiplied out, and neighbours with one body are added up. */
static void append_repeat(matching *match, list *normal, const nqv_program *repeat, double runs)
{
    uint64_t rounds = repeat->rounds;
    const nqv_program *body = repeat->parts[0];
    list *inside = rounds > 0 ? list_new(match->ctx) : NULL;
    append_normal(match, inside, body, runs * (double)rounds);
    if (!inside || inside->count == 0)
        return;
    const nqv_program *only = inside->count == 1 ? inside->items[0] : NULL;
    uint64_t total = 0;
    if (only && only->kind == NQV_STATEMENT_REPEAT &&
        !__builtin_mul_overflow(rounds, only->rounds, &total)) {
        rounds = total;
        body = only->parts[0];
    }
    const nqv_program *last = normal->count ? normal->items[normal->count - 1] : NULL;
    if (last && last->kind == NQV_STATEMENT_REPEAT &&
        !__builtin_add_overflow(rounds, last->rounds, &total) &&
        same_body(match, body, last->parts[0], runs * (double)last->rounds)) {
        rounds = total;
        normal->count--;
    }
    list_push(match->ctx, normal, program_repeat(match->ctx, rounds, body));
}

static void append_normal(matching *match, list *normal, const nqv_program *program, double runs)
{
    const list *steps = program_steps(match->ctx, program);
    for (size_t i = 0; normal && steps && i < steps->count && !failed(match->ctx); i++) {
        const nqv_program *step = steps->items[i];
        if (step->kind == NQV_STATEMENT_UNION || step->kind == NQV_STATEMENT_LEMMA)
            append_normal(match, normal, step->parts[0], runs);
        else if (step->kind == NQV_STATEMENT_REPEAT)
            append_repeat(match, normal, step, runs);
        else if (step->kind != NQV_STATEMENT_SKIP && step->kind != NQV_STATEMENT_CUT)
            list_push(match->ctx, normal, step);
    }
}

static bool same_operators(matching *match, const nqv_program *a, const nqv_program *b, double runs)
{
    double apart = 0;
    if (a->gate && !same_operator(match, a->gate, b->gate, &apart))
        return false;
    for (size_t k = 0; a->measurement && k < 2; k++)
        if (!same_operator(match, a->measurement->kraus[k], b->measurement->kraus[k], &apart))
            return false;
    if (apart > 0)
        match->distance += runs * EXPECTATION_PER_ENTRY * apart;
    if (apart > 0 && match->twins) {
        list_push(match->ctx, match->twins, b);
        list_push(match->ctx, match->twins, a);
    }
    return true;
}

static bool same_statement(matching *match, const nqv_program *a, const nqv_program *b, double runs)
{
    nqv_context *ctx = match->ctx;
    if (a == b)
        return true;
    if (a->kind != b->kind || a->count != b->count || a->rounds != b->rounds)
        return false;
    if ((a->condition || b->condition) &&
        !formula_equal(condition_formula(ctx, a->condition), condition_formula(ctx, b->condition)))
        return false;
    bool ordered = a->gate || a->measurement;
    if (a->targets &&
        !(ordered ? qubits_equal(a->targets, b->targets) : qubits_equal(a->on, b->on)))
        return false;
    if (a->kind == NQV_STATEMENT_WHILE || a->kind == NQV_STATEMENT_REPEAT)
        runs *= a->kind == NQV_STATEMENT_WHILE ? INFINITY : (double)a->rounds;
    bool same = same_operators(match, a, b, runs);
    for (size_t i = 0; same && i < a->count; i++)
        same = same_program(match, a->parts[i], b->parts[i], runs);
    return same;
}

static bool same_program(matching *match, const nqv_program *a, const nqv_program *b, double runs)
{
    nqv_context *ctx = match->ctx;
    if (!a || !b || a == b)
        return a && b;
    scope temporaries = scope_open(ctx);
    list *first = list_new(ctx);
    list *second = list_new(ctx);
    append_normal(match, first, a, runs);
    append_normal(match, second, b, runs);
    bool equal = first && second && !failed(ctx) && first->count == second->count;
    for (size_t i = 0; equal && i < first->count; i++)
        equal = same_statement(match, first->items[i], second->items[i], runs);
    return scope_truth(ctx, temporaries, equal);
}

bool program_equal(nqv_context *ctx, const nqv_program *a, const nqv_program *b)
{
    return same_program(&(matching){.ctx = ctx}, a, b, 1);
}

double program_distance(nqv_context *ctx, const nqv_program *a, const nqv_program *b)
{
    if (program_equal(ctx, a, b))
        return 0;
    matching match = {.ctx = ctx, .slack = DBL_EPSILON};
    return same_program(&match, a, b, 1) ? match.distance : NAN;
}

/* A lemma and a `faults` stay as they are, since each keeps a second form of its body. */
static const nqv_program *with_twins(nqv_context *ctx, const nqv_program *program,
                                     const list *twins)
{
    if (program->lemma || program->faultless || !context_spend(ctx, (double)twins->count))
        return program;
    scope temporaries = scope_open(ctx);
    nqv_program fields = *program;
    for (size_t i = 0; i < twins->count; i += 2)
        if (twins->items[i] == program) {
            fields.gate = ((const nqv_program *)twins->items[i + 1])->gate;
            fields.measurement = ((const nqv_program *)twins->items[i + 1])->measurement;
        }
    const list *steps =
        program->kind == NQV_STATEMENT_SEQUENCE ? program_steps(ctx, program) : NULL;
    fields.count = steps ? steps->count : program->count;
    const nqv_program **parts = array_new(ctx, fields.count, sizeof(nqv_program *));
    for (size_t i = 0; parts && i < fields.count; i++)
        parts[i] = with_twins(ctx, steps ? steps->items[i] : program->parts[i], twins);
    fields.parts = parts;
    return scope_keep(ctx, temporaries, parts ? program_new(ctx, fields) : NULL);
}

const nqv_program *program_aligned(nqv_context *ctx, const nqv_program *program,
                                   const nqv_program *model)
{
    scope temporaries = scope_open(ctx);
    matching match = {.ctx = ctx, .slack = DBL_EPSILON, .twins = list_new(ctx)};
    if (!match.twins || !same_program(&match, model, program, 1))
        return scope_keep(ctx, temporaries, NULL);
    return scope_keep(ctx, temporaries,
                      match.twins->count > 0 ? with_twins(ctx, program, match.twins) : program);
}
