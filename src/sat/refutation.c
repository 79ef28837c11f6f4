/* Only consequences are ever added, so a deletion can cost a proof but cannot make a false one. */
#include "sat/refutation.h"

#include "base/list.h"

/* A literal as the proof writes it, so that its negation is code ^ 1. */
typedef uint32_t code;

/* A clause is these words of the store, and then its literals. The first two of those are watched.
 * A clause is named by its offset, which is never 0. A deleted one has size 0. */
enum {
    CLAUSE_SIZE,
    CLAUSE_NEXT_IN_BUCKET,
    CLAUSE_HEADER
};

typedef struct watch {
    uint32_t clause;
    code blocker; /* another literal of the clause */
} watch;

typedef struct watch_list {
    size_t count;
    size_t capacity;
    watch *items;
} watch_list;

typedef struct checker {
    nqv_context *ctx;
    size_t codes;
    uint32_t *store;
    size_t stored;
    uint32_t *buckets;
    size_t bucket_count;
    watch_list *watches;
    bool *is_true;
    code *trail;
    size_t assigned;
    size_t propagated;
    code *clause; /* at hand, without repeats */
    size_t size;
    bool *in_clause;
    bool contradicted;
} checker;

static void assign(checker *state, code literal)
{
    state->is_true[literal] = true;
    state->trail[state->assigned++] = literal;
}

static void add_watch(checker *state, code literal, watch added)
{
    watch_list *watching = &state->watches[literal];
    if (watching->count == watching->capacity) {
        watch *room = array_grow(state->ctx, state->watches, watching->items, watching->count,
                                 &watching->capacity, sizeof added);
        if (!room)
            return;
        watching->items = room;
    }
    watching->items[watching->count++] = added;
}

/* Visits a clause whose watched literal has become false. Returns whether the watch stays. */
static bool visit(checker *state, code falsified, watch *at, bool *conflict)
{
    uint32_t size = state->store[at->clause + CLAUSE_SIZE];
    code *literals = state->store + at->clause + CLAUSE_HEADER;
    if (size == 0)
        return false;
    code other = literals[0] ^ literals[1] ^ falsified;
    at->blocker = other;
    if (state->is_true[other])
        return true;
    for (uint32_t k = 2; k < size; k++) {
        if (state->is_true[literals[k] ^ 1])
            continue;
        literals[0] = other;
        literals[1] = literals[k];
        literals[k] = falsified;
        add_watch(state, literals[1], *at);
        return false;
    }
    *conflict = state->is_true[other ^ 1];
    if (!*conflict)
        assign(state, other);
    return true;
}

static bool propagates_to_conflict(checker *state)
{
    bool conflict = false;
    size_t visits = 0;
    while (!conflict && state->propagated < state->assigned) {
        code falsified = state->trail[state->propagated++] ^ 1;
        watch_list *watching = &state->watches[falsified];
        size_t kept = 0;
        for (size_t i = 0; i < watching->count; i++) {
            watch at = watching->items[i];
            if (conflict || state->is_true[at.blocker] || visit(state, falsified, &at, &conflict))
                watching->items[kept++] = at;
        }
        visits += watching->count;
        watching->count = kept;
    }
    return context_spend(state->ctx, 5 * (double)visits) && conflict;
}

static bool clause_follows(checker *state)
{
    size_t settled = state->assigned;
    bool follows = false;
    for (size_t k = 0; k < state->size && !follows; k++) {
        follows = state->is_true[state->clause[k]];
        if (!follows && !state->is_true[state->clause[k] ^ 1])
            assign(state, state->clause[k] ^ 1);
    }
    follows = follows || propagates_to_conflict(state);
    while (state->assigned > settled)
        state->is_true[state->trail[--state->assigned]] = false;
    state->propagated = settled;
    return follows;
}

/* It does not depend on the order of the literals. */
static uint32_t *bucket_of_clause(const checker *state)
{
    uint64_t hash = 0;
    for (size_t k = 0; k < state->size; k++) {
        uint64_t mixed = state->clause[k] * UINT64_C(0x9e3779b97f4a7c15);
        hash += mixed ^ mixed >> 29;
    }
    return &state->buckets[hash % state->bucket_count];
}

static void add_clause(checker *state)
{
    uint32_t at = (uint32_t)state->stored;
    code *literals = state->store + at + CLAUSE_HEADER;
    size_t open = 0;
    size_t end = state->size;
    for (size_t k = 0; k < state->size; k++) {
        if (state->is_true[state->clause[k]])
            return;
        literals[state->is_true[state->clause[k] ^ 1] ? --end : open++] = state->clause[k];
    }
    if (open == 1)
        assign(state, literals[0]);
    if (open <= 1) {
        state->contradicted = open == 0 || propagates_to_conflict(state);
        return;
    }
    uint32_t *bucket = bucket_of_clause(state);
    state->store[at + CLAUSE_SIZE] = (uint32_t)state->size;
    state->store[at + CLAUSE_NEXT_IN_BUCKET] = *bucket;
    *bucket = at;
    state->stored += CLAUSE_HEADER + state->size;
    add_watch(state, literals[0], (watch){at, literals[1]});
    add_watch(state, literals[1], (watch){at, literals[0]});
}

static void delete_clause(checker *state)
{
    for (uint32_t *link = bucket_of_clause(state); *link && context_spend(state->ctx, 20);) {
        uint32_t *found = state->store + *link;
        bool same = found[CLAUSE_SIZE] == state->size;
        for (size_t k = 0; same && k < state->size; k++)
            same = state->in_clause[found[CLAUSE_HEADER + k]];
        if (same) {
            found[CLAUSE_SIZE] = 0;
            *link = found[CLAUSE_NEXT_IN_BUCKET];
            return;
        }
        link = &found[CLAUSE_NEXT_IN_BUCKET];
    }
}

static void take_literal(checker *state, code literal)
{
    if (!state->in_clause[literal])
        state->clause[state->size++] = literal;
    state->in_clause[literal] = true;
}

static void forget_clause(checker *state)
{
    while (state->size > 0)
        state->in_clause[state->clause[--state->size]] = false;
}

/* Returns whether the bytes are a clause on known variables. */
static bool read_clause(checker *state, const refutation *proof, size_t *at)
{
    uint64_t literal = 0;
    for (unsigned shift = 0; *at < proof->length && shift < 32;) {
        unsigned char byte = proof->bytes[(*at)++];
        literal |= (uint64_t)(byte & 0x7f) << shift;
        shift = byte & 0x80 ? shift + 7 : 0;
        if (shift > 0)
            continue;
        if (literal < 2 || literal >= state->codes)
            return literal == 0;
        take_literal(state, (code)literal);
        literal = 0;
    }
    return false;
}

/* A clause takes one word more than its entries in the set, and no more than its bytes. */
static bool checker_start(checker *state, const cnf *clauses, const refutation *proof)
{
    nqv_context *ctx = state->ctx;
    size_t words = 1 + 2 * clauses->length + proof->length;
    if (words > UINT32_MAX)
        give_up(ctx, "the solver's proof is too long to check");
    state->codes = 2 * (size_t)clauses->variables + 2;
    state->store = array_new(ctx, words, sizeof *state->store);
    state->stored = 1;
    state->bucket_count = words / 16 + 1;
    state->buckets = array_zeroed(ctx, state->bucket_count, sizeof *state->buckets);
    state->watches = array_zeroed(ctx, state->codes, sizeof *state->watches);
    state->is_true = array_zeroed(ctx, state->codes, sizeof *state->is_true);
    state->in_clause = array_zeroed(ctx, state->codes, sizeof *state->in_clause);
    state->trail = array_new(ctx, state->codes, sizeof *state->trail);
    state->clause = array_new(ctx, state->codes, sizeof *state->clause);
    return !failed(ctx);
}

bool refutation_holds(nqv_context *ctx, const cnf *clauses, const refutation *proof)
{
    scope temporaries = scope_open(ctx);
    checker state = {.ctx = ctx};
    bool valid = clauses && proof && checker_start(&state, clauses, proof);
    for (size_t i = 0; valid && i < clauses->length && !state.contradicted; i++) {
        sat_literal literal = clauses->literals[i];
        if (literal != 0) {
            take_literal(&state, literal > 0 ? 2 * (code)literal : 2 * (code)-literal + 1);
            continue;
        }
        add_clause(&state);
        forget_clause(&state);
    }
    for (size_t at = 0; valid && at < proof->length && !state.contradicted && !failed(ctx);) {
        unsigned char kind = proof->bytes[at++];
        valid = read_clause(&state, proof, &at) &&
                (kind == 'd' || (kind == 'a' && clause_follows(&state)));
        if (valid)
            (kind == 'd' ? delete_clause : add_clause)(&state);
        forget_clause(&state);
    }
    return scope_truth(ctx, temporaries, valid && state.contradicted);
}
