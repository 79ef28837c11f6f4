#include "pauli/pauli.h"

#include "base/list.h"
#include "base/scatter.h"

#include <string.h>

static size_t bytes_of(size_t words)
{
    return (1 + 2 * words) * sizeof(uint64_t);
}

pauli_table *pauli_table_new(nqv_context *ctx, size_t qubits, size_t count)
{
    size_t words = qubits / PAULI_WORD_BITS + 1;
    pauli_table *strings = object_new(ctx, sizeof *strings);
    uint64_t *data = object_hold(strings, array_zeroed(ctx, count, bytes_of(words)));
    if (!data)
        return NULL;
    *strings = (pauli_table){words, count, count, data};
    return strings;
}

bool pauli_table_push(nqv_context *ctx, pauli_table *strings, pauli added)
{
    uint64_t *data = array_grow(ctx, strings, strings->data, strings->count, &strings->capacity,
                                bytes_of(strings->words));
    if (!data)
        return false;
    strings->data = data;
    memcpy(pauli_at(strings, strings->count++).data, added.data, bytes_of(strings->words));
    return true;
}

void pauli_clear(pauli p)
{
    memset(p.data, 0, bytes_of(p.words));
}

void pauli_turn(pauli p, unsigned quarters)
{
    p.data[0] = (p.data[0] + quarters) % 4;
}

static bool overlap_is_odd(const uint64_t *a, const uint64_t *b, size_t words)
{
    uint64_t sum = 0;
    for (size_t i = 0; i < words; i++)
        sum ^= a[i] & b[i];
    return __builtin_parityll(sum);
}

#ifdef __x86_64__
/* Adds whole vectors of words, and returns how many words that were. */
__attribute__((target("avx2"))) static size_t add_vectors(uint64_t *sum, const uint64_t *added,
                                                          size_t words)
{
    typedef uint64_t lanes __attribute__((vector_size(32), aligned(8), may_alias));
    size_t whole = words - words % 4;
    for (size_t i = 0; i < whole; i += 4)
        *(lanes *)(sum + i) ^= *(const lanes *)(added + i);
    return whole;
}
#endif

void pauli_multiply(pauli p, pauli factor)
{
    bool negates = overlap_is_odd(pauli_z(p), pauli_x(factor), p.words);
    pauli_turn(p, (unsigned)factor.data[0] + (negates ? 2 : 0));
    size_t done = 0;
#ifdef __x86_64__
    if (p.words > 1 && __builtin_cpu_supports("avx2"))
        done = add_vectors(pauli_x(p), pauli_x(factor), 2 * p.words);
#endif
    for (size_t i = done + 1; i <= 2 * p.words; i++)
        p.data[i] ^= factor.data[i];
}

bool pauli_commutes(pauli a, pauli b)
{
    return overlap_is_odd(pauli_x(a), pauli_z(b), a.words) ==
           overlap_is_odd(pauli_z(a), pauli_x(b), a.words);
}

bool pauli_same_letters(pauli a, pauli b)
{
    return memcmp(pauli_x(a), pauli_x(b), 2 * a.words * sizeof(uint64_t)) == 0;
}

uint64_t pauli_hash(pauli p)
{
    uint64_t hash = 0;
    for (size_t i = 1; i <= 2 * p.words; i++)
        hash = bits_scatter(hash ^ p.data[i]);
    return hash;
}

bool pauli_is_diagonal(pauli p)
{
    uint64_t any = 0;
    for (size_t i = 0; i < p.words; i++)
        any |= pauli_x(p)[i];
    return any == 0;
}

bool pauli_is_negative(pauli p)
{
    uint64_t letters_y = 0;
    for (size_t i = 0; i < p.words; i++)
        letters_y += (uint64_t)__builtin_popcountll(pauli_x(p)[i] & pauli_z(p)[i]);
    return (p.data[0] - letters_y) % 4 != 0;
}

/* R†·p·R = p·R², and R² is (−i·axis)^quarters. */
void pauli_rotate(pauli p, pauli axis, unsigned quarters)
{
    if (quarters % 2 == 1)
        pauli_multiply(p, axis);
    pauli_turn(p, 3 * quarters);
}

pauli_table *pauli_tableau_new(nqv_context *ctx, size_t qubits)
{
    pauli_table *rows = pauli_table_new(ctx, qubits, 2 * qubits);
    for (size_t k = 0; rows && k < qubits; k++) {
        pauli_flip(pauli_x(pauli_at(rows, 2 * k)), k);
        pauli_flip(pauli_z(pauli_at(rows, 2 * k + 1)), k);
    }
    return rows;
}
