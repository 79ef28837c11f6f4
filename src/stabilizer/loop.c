/* All rounds of a loop, from the first few.
 *
 * If a run starts two rounds in one state, then without the rounds between them it is still a run,
 * with the same end and no more faults. So only runs that repeat no state need to be followed.
 *
 * For a total claim, each state that is some run's first repeated one must be able to leave without
 * faults, whatever is chosen. Those states meet every cycle that can be reached, so a run that
 * stays comes to them again and again. Each time, with a probability bounded from 0, it leaves or
 * spends one of its finitely many faults. */
#include "program/live.h"
#include "stabilizer/run.h"

/* Whether a round and its test overwrite all that they use, so that all rounds start alike. */
static bool forgets(survey *all, const nqv_program *loop)
{
    nqv_context *ctx = all->ctx;
    const qubit_list *live = program_live(ctx, loop->parts[0], loop->on);
    if (live && all->allowance)
        live = qubits_minus(ctx, live, all->counter);
    return live && live->count == 0;
}

/* The runs, about to start a round, that leave within some rounds if the faults are spent. */
static sign leaving(survey *all, const nqv_program *loop, list *states, size_t rounds)
{
    survey before = *all;
    all->allowance = 0;
    all->cuts_cycles = false;
    sign leaves = SIGN_NEVER;
    for (size_t round = 0; round < rounds && states_count(all, states) > 0; round++) {
        list *ends = survey_run(all, loop->parts[0], states);
        states = survey_branch(all, loop, ends);
        leaves = sign_or(all->signs, leaves, states_reached(all, ends));
    }
    all->allowance = before.allowance;
    all->cuts_cycles = before.cuts_cycles;
    all->failing = before.failing;
    all->pending = before.pending;
    all->event_count = before.event_count;
    return leaves;
}

/* Whether a round that forgets may end the loop whatever is chosen. */
static bool may_leave(survey *all, const nqv_program *loop)
{
    list *states = list_new(all->ctx);
    list_push(all->ctx, states, tableau_new(all->shop));
    sign leaves = leaving(all, loop, states, 1);
    const bool *cone = sign_cone(all->signs, leaves);
    for (size_t i = 0; cone && i < all->signs->atom_count; i++)
        if (cone[i] && all->signs->atoms[i].kind != ATOM_AND &&
            all->signs->atoms[i].kind != ATOM_OUTCOME)
            return false;
    return cone && sign_probability(all->signs, leaves) > 0;
}

/* The states in which the rounds so far have started. */
typedef struct history {
    const qubit_list *dead; /* at the start of a round */
    list *earlier;
    sign has_repeated;
    list *repeated; /* the runs where they first did */
} history;

static history history_begin(survey *all, const nqv_program *loop)
{
    nqv_context *ctx = all->ctx;
    const qubit_list *live = program_live(ctx, loop->parts[0], all->shop->on);
    return (history){live ? qubits_minus(ctx, loop->on, live) : NULL, list_new(ctx), SIGN_NEVER,
                     list_new(ctx)};
}

/* The runs of a tableau that were in its state before. */
static sign repeating(survey *all, const list *earlier, const tableau *state)
{
    sign any = SIGN_NEVER;
    for (size_t i = 0; i < states_count(all, earlier); i++) {
        const tableau *then = state_at(earlier, i);
        any = sign_or(all->signs, any,
                      sign_and(all->signs, then->reached, tableau_same(state, then)));
    }
    return sign_and(all->signs, state->reached, any);
}

/* To reset what is dead changes no result, and keeps it from telling states apart. */
static void remember(survey *all, history *past, const list *states)
{
    for (size_t i = 0; past->dead && i < states_count(all, states); i++) {
        tableau *state = state_at(states, i);
        for (size_t k = 0; k < past->dead->count; k++)
            tableau_x(state, past->dead->ids[k], tableau_measure_z(state, past->dead->ids[k]));
        sign first =
            sign_and(all->signs, repeating(all, past->earlier, state), past->has_repeated ^ 1);
        past->has_repeated = sign_xor(all->signs, past->has_repeated, first);
        list *found = first != SIGN_NEVER && all->mode == NQV_TOTAL ? list_new(all->ctx) : NULL;
        if (found)
            list_push(all->ctx, found, tableau_copy(state, first));
        states_gather(all, past->repeated, found);
    }
    for (size_t i = 0; i < states_count(all, states); i++)
        list_push(all->ctx, past->earlier,
                  tableau_copy(state_at(states, i), state_at(states, i)->reached));
}

/* The runs that no outcomes are shown to take out of the loop. They toss coins of their own. */
static sign stuck(survey *all, const nqv_program *loop, list *states)
{
    sign reached = states_reached(all, states);
    size_t first = all->signs->atom_count;
    for (size_t i = 0; i < states_count(all, states); i++)
        state_at(states, i)->coins = all->shop->coin_count;
    sign leaves = sign_with_luck(all->signs, leaving(all, loop, states, all->rounds), first);
    return sign_and(all->signs, reached, leaves ^ 1);
}

list *survey_loop(survey *all, const nqv_program *loop, list *states)
{
    all->open_loops++;
    bool closes =
        !all->replays && forgets(all, loop) && (all->mode == NQV_PARTIAL || may_leave(all, loop));
    bool cuts_cycles = all->cuts_cycles && !closes && loop->count == 1;
    history past = cuts_cycles ? history_begin(all, loop) : (history){0};
    size_t rounds = closes ? 1 : loop->count - 1 + all->rounds;
    list *ends = list_new(all->ctx);
    sign open = SIGN_NEVER;
    for (size_t round = 0; states_count(all, states) > 0; round++) {
        list *staying = survey_branch(all, loop, states);
        states_gather(all, ends, states);
        if (cuts_cycles)
            remember(all, &past, staying);
        if (round == rounds && !closes)
            open = sign_and(all->signs, states_reached(all, staying), past.has_repeated ^ 1);
        all->drift = all->open_loops == 1 ? 0 : all->drift;
        states = round < rounds ? survey_run(all, program_body(loop, round), staying) : NULL;
    }
    if (states_count(all, past.repeated) > 0)
        open = sign_or(all->signs, open, stuck(all, loop, past.repeated));
    all->pending = sign_or(all->signs, all->pending, open);
    all->open_loops--;
    return ends;
}
