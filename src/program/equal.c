#include "operator/code.h"
#include "program/program.h"

#include <float.h>
#include <math.h>

/* Operators of different forms are compared entry by entry up to this size. */
#define MOST_COMPARED_QUBITS 8

/* What the last digit of an entry may add up to, over the rounds of the repeats around it. */
#define SLACK_OF_ALL_ROUNDS 1e-12

static bool same_numbers(const amplitude *a, const amplitude *b, size_t count, double slack)
{
    if (!a || !b)
        return count == 0;
    slack = fmin(slack, DBL_EPSILON);
    for (size_t i = 0; a != b && i < count; i++)
        if (a[i] != b[i] && (slack == 0 || weight_of(a[i] - b[i]) > slack * slack))
            return false;
    return true;
}

static bool same_form(const nqv_operator *a, const nqv_operator *b, double slack)
{
    if (!a || !b || a == b)
        return a == b;
    if (a->form != b->form || a->qubits != b->qubits || a->rank != b->rank ||
        a->scalar != b->scalar)
        return false;
    if (a->form == FORM_CODE)
        return code_equal(a->code, b->code);
    if (a->form == FORM_KETS)
        return a->kets == b->kets && same_numbers(a->core, b->core, a->rank * a->rank, slack);
    if (a->right)
        return same_form(a->left, b->left, slack) && same_form(a->right, b->right, slack);
    return same_numbers(a->entries, b->entries, operator_entry_count(a), slack) &&
           same_numbers(a->core, b->core, a->rank * a->rank, slack);
}

static bool same_operator(nqv_context *ctx, const nqv_operator *a, const nqv_operator *b,
                          double slack)
{
    if (same_form(a, b, slack))
        return true;
    if (a->qubits != b->qubits || a->qubits > MOST_COMPARED_QUBITS)
        return false;
    scope temporaries = scope_open(ctx);
    return scope_truth(ctx, temporaries,
                       same_numbers(operator_matrix(ctx, a), operator_matrix(ctx, b),
                                    dimension_of(2 * a->qubits), slack));
}

static bool same_program(nqv_context *ctx, const nqv_program *a, const nqv_program *b,
                         double slack);
static void append_normal(nqv_context *ctx, list *normal, const nqv_program *program, double slack);

/* Repeats of repeats are multiplied out, and neighbours with one body are added up. */
static void append_repeat(nqv_context *ctx, list *normal, const nqv_program *repeat, double slack)
{
    uint64_t rounds = repeat->rounds;
    const nqv_program *body = repeat->parts[0];
    list *inside = list_new(ctx);
    append_normal(ctx, inside, body, slack / (double)rounds);
    if (!inside || inside->count == 0 || rounds == 0)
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
        same_program(ctx, last->parts[0], body, slack / (double)total)) {
        rounds = total;
        normal->count--;
    }
    list_push(ctx, normal, program_repeat(ctx, rounds, body));
}

static void append_normal(nqv_context *ctx, list *normal, const nqv_program *program, double slack)
{
    const list *steps = program_steps(ctx, program);
    for (size_t i = 0; normal && steps && i < steps->count && !failed(ctx); i++) {
        const nqv_program *step = steps->items[i];
        if (step->kind == NQV_STATEMENT_UNION || step->kind == NQV_STATEMENT_LEMMA)
            append_normal(ctx, normal, step->parts[0], slack);
        else if (step->kind == NQV_STATEMENT_REPEAT)
            append_repeat(ctx, normal, step, slack);
        else if (step->kind != NQV_STATEMENT_SKIP && step->kind != NQV_STATEMENT_CUT)
            list_push(ctx, normal, step);
    }
}

static bool same_statement(nqv_context *ctx, const nqv_program *a, const nqv_program *b,
                           double slack)
{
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
    if (a->gate && !same_operator(ctx, a->gate, b->gate, slack))
        return false;
    for (size_t k = 0; a->measurement && k < 2; k++)
        if (!same_operator(ctx, a->measurement->kraus[k], b->measurement->kraus[k], slack))
            return false;
    slack /= a->kind == NQV_STATEMENT_REPEAT ? (double)a->rounds : 1;
    for (size_t i = 0; i < a->count; i++)
        if (!same_program(ctx, a->parts[i], b->parts[i], slack))
            return false;
    return true;
}

static bool same_program(nqv_context *ctx, const nqv_program *a, const nqv_program *b, double slack)
{
    if (!a || !b || a == b)
        return a && b;
    scope temporaries = scope_open(ctx);
    list *first = list_new(ctx);
    list *second = list_new(ctx);
    append_normal(ctx, first, a, slack);
    append_normal(ctx, second, b, slack);
    bool equal = first && second && !failed(ctx) && first->count == second->count;
    for (size_t i = 0; equal && i < first->count; i++)
        equal = same_statement(ctx, first->items[i], second->items[i], slack);
    return scope_truth(ctx, temporaries, equal);
}

bool program_equal(nqv_context *ctx, const nqv_program *a, const nqv_program *b)
{
    return same_program(ctx, a, b, 0);
}

bool program_nearly_equal(nqv_context *ctx, const nqv_program *a, const nqv_program *b)
{
    return same_program(ctx, a, b, SLACK_OF_ALL_ROUNDS);
}
