/* Havens. Eigenvalues propose one, and amplitudes decide: a leak of 1e-8 in amplitude is a
 * probability of 1e-16, which no predicate shows. */
#include "assertion/compare.h"
#include "linalg/rounding.h"
#include "reach/reach.h"
#include "wp/closure.h"

/* A state whose value in a solved precondition is this close to 1 is proposed as certain. */
#define NEARLY_CERTAIN 1e-9

/* Eigenvectors next to a small gap are too rough to pass as amplitudes. They are polished for 4,
 * 16, … rounds, up to this many. */
#define MOST_POLISHING 256

const predicate *haven_floor(nqv_context *ctx, const nqv_program *loop, const nqv_state *haven,
                             const nqv_assertion *post, double *slack)
{
    scope temporaries = scope_open(ctx);
    double least = fmin(assertion_least(ctx, post, NULL), 1);
    *slack = 0;
    if (!haven)
        return scope_keep(ctx, temporaries, predicate_scalar(ctx, least));
    const nqv_state *exits = reach_kept(ctx, loop, haven, assertion_qubits(ctx, post));
    const predicate *ending = predicate_affine(ctx, state_predicate(ctx, exits), 1 - least, least);
    if (!ending)
        return scope_keep(ctx, temporaries, NULL);
    for (size_t i = 0; exits->count > 0 && i < post->count; i++)
        *slack = fmax(*slack, predicate_excess(ctx, ending, post->members[i].p, 0));
    return scope_keep(ctx, temporaries,
                      predicate_affine(ctx, state_predicate(ctx, haven), 1 - least, least));
}

/* The range of a projector, if it is a haven. */
static const nqv_state *confirmed(nqv_context *ctx, const nqv_program *loop,
                                  const predicate *projector, const nqv_assertion *post)
{
    scope temporaries = scope_open(ctx);
    const nqv_state *haven = state_above(ctx, projector, 0.5);
    double slack = 0;
    bool fits = haven && haven->count > 0 && haven_floor(ctx, loop, haven, post, &slack) &&
                slack <= NEARLY_CERTAIN;
    return scope_keep(ctx, temporaries, fits ? haven : NULL);
}

static const predicate *certain_in(nqv_context *ctx, const nqv_assertion *set)
{
    const predicate *doubt = set ? predicate_scalar(ctx, 0) : NULL;
    for (size_t i = 0; doubt && i < set->count; i++)
        doubt = predicate_add(ctx, doubt, 1, predicate_complement(ctx, set->members[i].p));
    return predicate_complement(ctx, predicate_above(ctx, doubt, NEARLY_CERTAIN));
}

static const nqv_state *polished(nqv_context *ctx, wp_run run, const nqv_program *loop,
                                 const predicate *certain, const nqv_assertion *post)
{
    const nqv_state *haven = NULL;
    scope temporaries = scope_open(ctx);
    for (size_t round = 1, test = 4; !haven && certain && round <= MOST_POLISHING; round++) {
        const predicate *doubt = wp_doubt(ctx, &run, loop, certain, post);
        certain = scope_keep(ctx, temporaries,
                             predicate_complement(ctx, predicate_above(ctx, doubt, 0.5)));
        haven = round == test ? confirmed(ctx, loop, certain, post) : NULL;
        test *= round == test ? 4 : 1;
    }
    return haven;
}

static const nqv_state *searched(nqv_context *ctx, const nqv_program *loop,
                                 const nqv_assertion *post, const nqv_assertion *hint, size_t depth)
{
    const nqv_state *haven = hint ? confirmed(ctx, loop, certain_in(ctx, hint), post) : NULL;
    if (haven)
        return haven;
    wp_run run = wp_guessing(NQV_PARTIAL, depth);
    const predicate *certain = wp_certain(ctx, run, loop, predicate_scalar(ctx, 1), post);
    if (!certain || (predicate_is_scalar(certain) && creal(certain->op->scalar) < 0.5))
        return NULL;
    haven = confirmed(ctx, loop, certain, post);
    if (!haven && !hint && post->count == 1 && !program_has(loop, HAS_CHOICE)) {
        hint = assertion_of(ctx, wp_solve(ctx, &run, loop, post->members[0].p));
        haven = hint ? confirmed(ctx, loop, certain_in(ctx, hint), post) : NULL;
    }
    return haven ? haven : polished(ctx, run, loop, certain, post);
}

const nqv_state *haven_find(nqv_context *ctx, const nqv_program *loop, const nqv_assertion *post,
                            const nqv_assertion *hint, size_t depth)
{
    scope temporaries = scope_open(ctx);
    tally unused = tally_begin(ctx);
    bool outer = assumption_begin(ctx);
    const nqv_state *haven = post ? searched(ctx, loop, post, hint, depth) : NULL;
    (void)assumption_take(ctx, outer);
    (void)tally_take(ctx, unused);
    return scope_keep(ctx, temporaries, haven);
}
