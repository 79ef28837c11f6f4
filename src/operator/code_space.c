/* The space of a code, listed: by its syndromes, and by its vectors. */
#include "base/list.h"
#include "base/table.h"
#include "linalg/bits.h"
#include "operator/code.h"

#include <math.h>
#include <string.h>

/* Each syndrome can become a term of a formula. */
#define MOST_SYNDROMES ((size_t)1 << 20)

typedef struct syndrome_search {
    syndrome_set *found;
    uint32_t *slots; /* one more than an index, or 0 */
    size_t slot_count;
} syndrome_search;

static uint32_t *slot_of(const syndrome_search *search, const uint64_t *syndrome)
{
    const syndrome_set *set = search->found;
    size_t bytes = set->words * sizeof *syndrome;
    size_t at = hash_bytes(0, syndrome, bytes) % search->slot_count;
    while (search->slots[at] &&
           memcmp(set->data + (search->slots[at] - 1) * set->words, syndrome, bytes) != 0)
        at = (at + 1) % search->slot_count;
    return &search->slots[at];
}

static void add_syndrome(nqv_context *ctx, syndrome_search *search, const uint64_t *syndrome)
{
    syndrome_set *set = search->found;
    uint32_t *slot = slot_of(search, syndrome);
    if (*slot)
        return;
    if (set->count == MOST_SYNDROMES)
        give_up(ctx, "within(…) allows more than %zu syndromes", MOST_SYNDROMES);
    size_t bytes = set->words * sizeof *syndrome;
    uint64_t *room = array_grow(ctx, set, set->data, set->count, &set->capacity, bytes);
    if (!room || failed(ctx))
        return;
    set->data = room;
    memcpy(room + set->count * set->words, syndrome, bytes);
    *slot = (uint32_t)++set->count;
}

/* Those of X, Z and Y on each qubit, and room for one more. */
static uint64_t *single_syndromes(nqv_context *ctx, const stabilizer_code *code, size_t words)
{
    uint64_t *singles = array_zeroed(ctx, (3 * code->qubits + 1) * words, sizeof *singles);
    for (size_t i = 0; singles && i < code->checks->count; i++)
        for (size_t k = 0; k < code->qubits; k++) {
            bool x = word_bit(pauli_x(pauli_at(code->checks, i)), k);
            bool z = word_bit(pauli_z(pauli_at(code->checks, i)), k);
            const bool seen[] = {z, x, x != z};
            for (size_t letter = 0; letter < 3; letter++)
                if (seen[letter])
                    pauli_flip(singles + (3 * k + letter) * words, i);
        }
    return singles;
}

const syndrome_set *code_syndromes(nqv_context *ctx, const stabilizer_code *code)
{
    scope temporaries = scope_open(ctx);
    size_t words = code->checks->count / PAULI_WORD_BITS + 1;
    size_t errors = 3 * code->qubits;
    double most =
        fmin(pow((double)errors + 1, (double)code->radius), exp2((double)code->checks->count));
    syndrome_search search = {.slot_count = 2 * (size_t)fmin(most, MOST_SYNDROMES) + 1};
    syndrome_set *set = search.found = object_new(ctx, sizeof *set);
    search.slots = array_zeroed(ctx, search.slot_count, sizeof *search.slots);
    uint64_t *singles = single_syndromes(ctx, code, words);
    if (!singles)
        return scope_keep(ctx, temporaries, NULL);
    uint64_t *next = singles + errors * words;
    set->words = words;
    add_syndrome(ctx, &search, next);
    size_t done = 0;
    for (size_t weight = 0; weight < code->radius; weight++)
        for (size_t end = set->count; done < end; done++)
            for (size_t e = 0; e < errors && context_spend(ctx, 20 * (double)words); e++) {
                for (size_t i = 0; i < words; i++)
                    next[i] = set->data[done * words + i] ^ singles[e * words + i];
                add_syndrome(ctx, &search, next);
            }
    return scope_keep(ctx, temporaries, set);
}

/* The checks in echelon form, as masks of an index: the first `spreading` have an X at their pivot,
 * which no other has. The rest are diagonal. */
typedef struct echelon {
    const stabilizer_code *code;
    size_t spreading;
    size_t pivots;
    size_t x[LIMIT_INDEX_BITS];
    size_t z[LIMIT_INDEX_BITS];
    uint64_t phase[LIMIT_INDEX_BITS];
} echelon;

static bool eliminate(pauli_table *rows, size_t done, size_t column)
{
    pauli pivot = pauli_at(rows, done);
    for (size_t i = done + 1; i < rows->count && !word_bit(pauli_x(pivot), column); i++)
        if (word_bit(pauli_x(pauli_at(rows, i)), column))
            pauli_multiply(pivot, pauli_at(rows, i));
    for (size_t i = 0; i < rows->count && word_bit(pauli_x(pivot), column); i++)
        if (i != done && word_bit(pauli_x(pauli_at(rows, i)), column))
            pauli_multiply(pauli_at(rows, i), pivot);
    return word_bit(pauli_x(pivot), column);
}

static echelon echelon_of(nqv_context *ctx, const stabilizer_code *code)
{
    size_t qubits = code->qubits;
    pauli_table *rows = index_fits(ctx, qubits) ? pauli_table_new(ctx, qubits, 0) : NULL;
    for (size_t i = 0; rows && i < code->checks->count; i++)
        pauli_table_push(ctx, rows, pauli_at(code->checks, i));
    echelon form = {.code = code_new(ctx, (stabilizer_code){qubits, code->radius, rows})};
    for (size_t k = 0; rows && form.code && k < qubits && form.spreading < rows->count; k++)
        if (eliminate(rows, form.spreading, k)) {
            form.pivots |= dimension_of(qubits - 1 - k);
            form.spreading++;
        }
    for (size_t i = 0; rows && form.code && i < rows->count; i++) {
        pauli row = pauli_at(rows, i);
        form.phase[i] = row.data[0];
        for (size_t k = 0; k < qubits; k++) {
            form.x[i] = 2 * form.x[i] + word_bit(pauli_x(row), k);
            form.z[i] = 2 * form.z[i] + word_bit(pauli_z(row), k);
        }
    }
    return form;
}

/* What the diagonal checks give on a basis state, from bit 0 on. */
static size_t diagonal_syndrome(const echelon *form, size_t index)
{
    size_t syndrome = 0;
    for (size_t i = form->code->checks->count; i-- > form->spreading;)
        syndrome =
            2 * syndrome + ((size_t)__builtin_parityl(form->z[i] & index) ^ form->phase[i] / 2);
    return syndrome;
}

/* The basis state, projected on a syndrome and scaled to length 1. A Gray code visits its terms. */
static void fill_vector(const echelon *form, size_t index, uint64_t syndrome, amplitude *column)
{
    static const amplitude quarters[] = {1, I, -1, -I};
    double size = exp2(-0.5 * (double)form->spreading);
    uint64_t phase = 0;
    column[index] = size;
    for (size_t step = 1; step < dimension_of(form->spreading); step++) {
        size_t i = (size_t)__builtin_ctzl(step);
        phase += form->phase[i] +
                 2 * ((uint64_t)__builtin_parityl(form->z[i] & index) + (syndrome >> i));
        index ^= form->x[i];
        column[index] = size * quarters[phase % 4];
    }
}

static amplitude *basis_of(nqv_context *ctx, const echelon *form, const syndrome_set *allowed,
                           size_t rank)
{
    size_t qubits = form->code->qubits;
    amplitude *columns = vectors_zeroed(ctx, qubits, rank);
    amplitude *next = columns;
    for (size_t s = 0; columns && s < allowed->count; s++)
        for (size_t index = 0; index < dimension_of(qubits) && context_spend(ctx, 2); index++)
            if (!(index & form->pivots) &&
                diagonal_syndrome(form, index) == allowed->data[s] >> form->spreading) {
                fill_vector(form, index, allowed->data[s], next);
                next += dimension_of(qubits);
            }
    return columns;
}

static const nqv_operator *diagonal_of(nqv_context *ctx, const echelon *form,
                                       const syndrome_set *allowed)
{
    size_t qubits = form->code->qubits;
    amplitude *entries = vectors_new(ctx, qubits, 1);
    bool *is_allowed = array_zeroed(ctx, dimension_of(form->code->checks->count), sizeof(bool));
    for (size_t s = 0; is_allowed && s < allowed->count; s++)
        is_allowed[allowed->data[s]] = true;
    for (size_t i = 0; is_allowed && i < dimension_of(qubits) && context_spend(ctx, 20); i++)
        entries[i] = is_allowed[diagonal_syndrome(form, i)];
    return operator_diagonal(ctx, qubits, entries);
}

const nqv_operator *code_flat(nqv_context *ctx, const stabilizer_code *code)
{
    scope temporaries = scope_open(ctx);
    echelon form = echelon_of(ctx, code);
    const syndrome_set *allowed = form.code ? code_syndromes(ctx, form.code) : NULL;
    if (!allowed || form.spreading == 0)
        return scope_keep(ctx, temporaries, allowed ? diagonal_of(ctx, &form, allowed) : NULL);
    size_t rank = allowed->count << (code->qubits - code->checks->count);
    const amplitude *columns = basis_of(ctx, &form, allowed, rank);
    const nqv_operator *op =
        columns ? operator_of_columns(ctx, code->qubits, 0, columns, rank, NULL) : NULL;
    return scope_keep(ctx, temporaries, op ? operator_settle(ctx, op) : NULL);
}

const amplitude *code_vector(nqv_context *ctx, const stabilizer_code *code)
{
    scope temporaries = scope_open(ctx);
    echelon form = echelon_of(ctx, code);
    const syndrome_set *allowed = form.code ? code_syndromes(ctx, form.code) : NULL;
    return scope_keep(ctx, temporaries, allowed ? basis_of(ctx, &form, allowed, 1) : NULL);
}
