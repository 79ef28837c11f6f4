/* Taking coins out of a sign: f can be made true by the coin c just if f[c := 0] ∨ f[c := 1]. */
#include "stabilizer/sign.h"

/* Once this many atoms have been added, each further coin is only tried at 0. */
#define MOST_ADDED_ATOMS 20000

/* `images` has the new sign of each atom from `coin` on. */
static sign rewritten(sign_table *signs, sign of, size_t coin, const sign *images)
{
    sign result = of;
    for (size_t k = sign_length(signs, of); k-- > 0 && sign_members(signs, of)[k] >= coin;) {
        size_t member = sign_members(signs, of)[k];
        sign change = sign_xor(signs, signs->atoms[member].self, images[member - coin]);
        result = sign_xor(signs, result, change);
    }
    return result;
}

/* `cone` is that of the sign, from when there were `count` atoms. */
static sign with_coin(sign_table *signs, sign of, size_t coin, sign value, const bool *cone,
                      size_t count)
{
    sign *images = array_new(signs->ctx, count - coin, sizeof *images);
    if (!images)
        return SIGN_NEVER;
    images[0] = value;
    for (size_t i = coin + 1; i < count; i++) {
        atom next = signs->atoms[i];
        images[i - coin] = next.self;
        if (cone[i] && next.kind == ATOM_AND) {
            sign left = rewritten(signs, next.left, coin, images);
            images[i - coin] = sign_and(signs, left, rewritten(signs, next.right, coin, images));
        }
    }
    return rewritten(signs, of, coin, images);
}

static size_t next_of_kind(const sign_table *signs, const bool *cone, atom_kind kind, size_t from)
{
    while (from < signs->atom_count && !(cone[from] && signs->atoms[from].kind == kind))
        from++;
    return from;
}

/* An allowance bounds the faults of one run, so other coins may meet other faults. Then only one
 * value of the coins counts. */
sign sign_with_luck(sign_table *signs, sign of, size_t first)
{
    nqv_context *ctx = signs->ctx;
    size_t most = signs->atom_count + MOST_ADDED_ATOMS;
    scope temporaries = scope_open(ctx);
    for (const bool *cone = sign_cone(signs, of); cone; cone = sign_cone(signs, of)) {
        size_t count = signs->atom_count;
        size_t coin = next_of_kind(signs, cone, ATOM_OUTCOME, first);
        if (coin == count || !context_spend(ctx, 10 * (double)count))
            break;
        bool tries_both = count < most && next_of_kind(signs, cone, ATOM_FAULT, first) == count;
        sign tails = with_coin(signs, of, coin, SIGN_NEVER, cone, count);
        sign heads = tries_both ? with_coin(signs, of, coin, SIGN_ALWAYS, cone, count) : SIGN_NEVER;
        of = sign_or(signs, tails, heads);
        scope_close(ctx, temporaries);
    }
    scope_close(ctx, temporaries);
    return failed(ctx) ? SIGN_NEVER : of;
}
