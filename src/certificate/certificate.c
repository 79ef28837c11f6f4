#include "certificate/certificate.h"

certificate *certificate_new(nqv_context *ctx, relation claimed, argument kind)
{
    certificate *made = object_new(ctx, sizeof *made);
    if (made)
        *made = (certificate){.claimed = claimed, .kind = kind};
    return made;
}

bool certificate_add(nqv_context *ctx, certificate *made, move_kind kind, uint64_t first,
                     uint64_t second)
{
    move *moves =
        made ? array_grow(ctx, made, made->moves, made->count, &made->capacity, sizeof *moves)
             : NULL;
    if (!moves)
        return false;
    made->moves = moves;
    moves[made->count++] = (move){kind, {first, second, 0}};
    return true;
}

const move *certificate_find(const certificate *given, move_kind kind)
{
    for (size_t i = 0; i < given->count; i++)
        if (given->moves[i].kind == kind)
            return &given->moves[i];
    return NULL;
}

void *certificate_refuse(nqv_context *ctx, const char *why)
{
    return fail(ctx, NQV_ERROR_PROOF, "the certificate does not fit these programs: %s", why);
}

const twins *certificate_twins(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    unsigned styles[SIDES] = {0, 0};
    for (size_t i = 0; i < given->count; i++) {
        const uint64_t *numbers = given->moves[i].numbers;
        if (given->moves[i].kind == MOVE_STYLE)
            styles[numbers[0] != 0] = (unsigned)numbers[1];
    }
    const move *resolved = certificate_find(given, MOVE_RESOLVE);
    if (resolved && given->claimed == RELATION_EQUAL)
        return certificate_refuse(ctx, "only a specification's choices may be made");
    scope temporaries = scope_open(ctx);
    const dilation *first = dilation_of(ctx, pair, 0, styles[0], 0);
    const dilation *second =
        dilation_of(ctx, pair, 1, styles[1], resolved ? *resolved->numbers : 0);
    return scope_keep(ctx, temporaries,
                      twins_of(ctx, first, second, certificate_find(given, MOVE_LINEAGE)));
}

square product_state_gate(product_state state)
{
    static const amplitude second[STATE_COUNT] = {0, 1, 1, -1, I, -I};
    return square_with_column(state != STATE_ONE, second[state]);
}

witness *certificate_input(nqv_context *ctx, const certificate *given, size_t count)
{
    witness *input = object_new(ctx, sizeof *input);
    square *gates = object_hold(input, array_new(ctx, count, sizeof *gates));
    if (!gates)
        return NULL;
    for (size_t i = 0; i < count; i++)
        gates[i] = square_identity();
    for (size_t i = 0; i < given->count; i++) {
        const uint64_t *numbers = given->moves[i].numbers;
        if (given->moves[i].kind != MOVE_INPUT)
            continue;
        if (numbers[0] >= count || numbers[1] >= STATE_COUNT)
            return certificate_refuse(ctx, "there is no such input");
        gates[numbers[0]] = product_state_gate((product_state)numbers[1]);
    }
    *input = (witness){.inputs = count, .gates = gates};
    return input;
}

bounds certificate_check(nqv_context *ctx, const nqv_pair *pair, const certificate *given)
{
    static bounds (*const checks[ARGUMENT_COUNT])(nqv_context *, const nqv_pair *,
                                                  const certificate *) = {
        check_sets,  check_blocks, check_rotations, check_channels, check_sets,
        check_terms, check_runs,   check_trains,    check_cut};
    if (!pair || !given)
        return no_bounds();
    if (given->kind > ARGUMENT_ROTATIONS && given->kind != ARGUMENT_SETS &&
        pair_has(pair, HAS_CHOICE)) {
        certificate_refuse(ctx, "its argument is for programs without choice");
        return no_bounds();
    }
    bounds found = checks[given->kind](ctx, pair, given);
    if (failed(ctx) || isnan(found.lower) || isnan(found.upper))
        return no_bounds();
    found.lower = fmax(found.lower, 0);
    found.upper = fmin(found.upper, 1);
    return found;
}
