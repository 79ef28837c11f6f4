#include "stabilizer/tableau.h"

#include "base/list.h"

#include <string.h>

workshop *workshop_new(nqv_context *ctx, const qubit_list *on)
{
    workshop *shop = on ? object_new(ctx, sizeof *shop) : NULL;
    if (!shop)
        return NULL;
    shop->on = object_hold(shop, on);
    shop->signs = object_hold(shop, signs_new(ctx));
    shop->scratch =
        object_hold(shop, pauli_table_new(ctx, on->count, 2 * (size_t)MOST_CLIFFORD_QUBITS));
    return failed(ctx) ? NULL : shop;
}

static size_t row_bytes(const pauli_table *rows)
{
    return (1 + 2 * rows->words) * sizeof(uint64_t);
}

tableau *tableau_new(workshop *shop)
{
    nqv_context *ctx = shop->signs->ctx;
    tableau *state = object_new(ctx, sizeof *state + 2 * shop->on->count * sizeof(sign));
    pauli_table *rows = object_hold(state, pauli_tableau_new(ctx, shop->on->count));
    if (!rows || !context_spend(ctx, (double)(rows->count * row_bytes(rows))))
        return NULL;
    state->shop = shop;
    state->reached = SIGN_ALWAYS;
    state->rows = rows;
    return state;
}

tableau *tableau_copy(const tableau *state, sign reached)
{
    tableau *copy = tableau_new(state->shop);
    if (!copy)
        return NULL;
    copy->reached = reached;
    copy->coins = state->coins;
    memcpy(copy->rows->data, state->rows->data, state->rows->count * row_bytes(state->rows));
    memcpy(copy->signs, state->signs, state->rows->count * sizeof(sign));
    return copy;
}

static size_t x_row(const tableau *state, qubit id)
{
    return 2 * qubits_position(state->shop->on, id);
}

static void flip_row(tableau *state, size_t row, sign when)
{
    state->signs[row] = sign_xor(state->shop->signs, state->signs[row], when);
}

/* Multiplies a product by a row, and returns its new sign. */
static sign times_row(const tableau *state, pauli product, sign so_far, size_t row)
{
    pauli_multiply(product, pauli_at(state->rows, row));
    return sign_xor(state->shop->signs, so_far, state->signs[row]);
}

void tableau_apply(tableau *state, const clifford_gate *gate, const qubit *ids, size_t count)
{
    sign signs[2 * MOST_CLIFFORD_QUBITS] = {0};
    size_t rows[MOST_CLIFFORD_QUBITS];
    for (size_t k = 0; k < count; k++)
        rows[k] = x_row(state, ids[k]);
    for (size_t i = 0; i < 2 * count; i++) {
        pauli product = pauli_at(state->shop->scratch, i);
        pauli_clear(product);
        pauli_turn(product, gate->images[i].phase);
        for (size_t k = 0; k < count; k++) {
            if (gate->images[i].x >> (count - 1 - k) & 1)
                signs[i] = times_row(state, product, signs[i], rows[k]);
            if (gate->images[i].z >> (count - 1 - k) & 1)
                signs[i] = times_row(state, product, signs[i], rows[k] + 1);
        }
    }
    for (size_t i = 0; i < 2 * count; i++) {
        memcpy(pauli_at(state->rows, rows[i / 2] + i % 2).data,
               pauli_at(state->shop->scratch, i).data, row_bytes(state->rows));
        state->signs[rows[i / 2] + i % 2] = signs[i];
    }
}

void tableau_x(tableau *state, qubit id, sign when)
{
    flip_row(state, x_row(state, id) + 1, when);
}

void tableau_z(tableau *state, qubit id, sign when)
{
    flip_row(state, x_row(state, id), when);
}

static sign next_coin(tableau *state)
{
    workshop *shop = state->shop;
    if (state->coins == shop->coin_count) {
        sign *room = array_grow(shop->signs->ctx, shop, shop->coins, shop->coin_count,
                                &shop->coin_capacity, sizeof *room);
        if (!room)
            return SIGN_NEVER;
        shop->coins = room;
        room[shop->coin_count++] = sign_atom(shop->signs, (atom){.kind = ATOM_OUTCOME});
    }
    return shop->coins[state->coins++];
}

/* Leaves C†·observed·C in the first scratch row, and returns its sign. */
static sign image_of(const tableau *state, pauli observed, const qubit *ids, size_t count)
{
    pauli image = pauli_at(state->shop->scratch, 0);
    sign found = SIGN_NEVER;
    pauli_clear(image);
    pauli_turn(image, (unsigned)observed.data[0]);
    for (size_t k = 0; k < count; k++) {
        if (word_bit(pauli_x(observed), k))
            found = times_row(state, image, found, x_row(state, ids[k]));
        if (word_bit(pauli_z(observed), k))
            found = times_row(state, image, found, x_row(state, ids[k]) + 1);
    }
    return found;
}

/* If the image M has an X at p, then (1 ± M)|0…0> = (1 ± M·Z_p)|0…0>, and the second factor is a
 * Clifford gate. It multiplies each row that anticommutes with M·Z_p by ±M·Z_p. */
sign tableau_measure(tableau *state, pauli observed, const qubit *ids, size_t count)
{
    sign value = image_of(state, observed, ids, count);
    pauli image = pauli_at(state->shop->scratch, 0);
    if (pauli_is_diagonal(image))
        return value ^ pauli_is_negative(image);
    size_t pivot = 0;
    while (!word_bit(pauli_x(image), pivot))
        pivot++;
    pauli_flip(pauli_z(image), pivot);
    sign coin = next_coin(state);
    for (size_t row = 0; row < state->rows->count; row++)
        if (!pauli_commutes(pauli_at(state->rows, row), image)) {
            pauli_multiply(pauli_at(state->rows, row), image);
            flip_row(state, row, coin);
        }
    context_spend(state->shop->signs->ctx, (double)(state->rows->count * (5 + image.words)));
    return sign_xor(state->shop->signs, value, coin);
}

sign tableau_measure_z(tableau *state, qubit id)
{
    uint64_t z[] = {0, 0, 1};
    return tableau_measure(state, (pauli){z, 1}, &id, 1);
}

bool tableau_is_definite(const tableau *state, qubit id)
{
    return pauli_is_diagonal(pauli_at(state->rows, x_row(state, id) + 1));
}

void tableau_assume_false(tableau *state, sign solved)
{
    const sign_table *signs = state->shop->signs;
    if (solved == SIGN_ALWAYS)
        give_up(signs->ctx, "the checks of the precondition contradict each other");
    if (solved <= SIGN_ALWAYS)
        return;
    uint32_t last = sign_members(signs, solved)[sign_length(signs, solved) - 1];
    for (size_t row = 0; row < state->rows->count; row++) {
        bool has_it = false;
        for (size_t k = 0; k < sign_length(signs, state->signs[row]); k++)
            has_it = has_it || sign_members(signs, state->signs[row])[k] == last;
        if (has_it)
            flip_row(state, row, solved);
    }
}

/* C·Z_j·C† has an X where it anticommutes with Z, which shows in bit j of that row; and so for Z.
 */
void tableau_check(const tableau *state, qubit owner, const qubit_list *listed, pauli check)
{
    size_t column = x_row(state, owner) / 2;
    pauli_clear(check);
    for (size_t k = 0; k < listed->count; k++) {
        size_t row = listed == state->shop->on ? 2 * k : x_row(state, listed->ids[k]);
        if (word_bit(pauli_x(pauli_at(state->rows, row + 1)), column))
            pauli_flip(pauli_x(check), k);
        if (word_bit(pauli_x(pauli_at(state->rows, row)), column))
            pauli_flip(pauli_z(check), k);
    }
    check_set_sign(check, false);
}

static bool absorb_same_rows(tableau *state, const tableau *other)
{
    sign_table *signs = state->shop->signs;
    for (size_t row = 0; row < state->rows->count; row++)
        if (!pauli_same_letters(pauli_at(state->rows, row), pauli_at(other->rows, row)))
            return false;
    for (size_t row = 0; row < state->rows->count; row++) {
        sign differs = sign_xor(signs, state->signs[row], other->signs[row]) ^
                       (pauli_at(state->rows, row).data[0] != pauli_at(other->rows, row).data[0]);
        flip_row(state, row, sign_and(signs, other->reached, differs));
    }
    return true;
}

/* For each check of a state, the sign that is true where it has another value in the other state.
 * NULL if one has no value there. */
static sign *checks_differ(const tableau *state, const tableau *other)
{
    sign_table *signs = state->shop->signs;
    const qubit_list *on = state->shop->on;
    sign *differs = array_new(signs->ctx, on->count, sizeof *differs);
    pauli image = pauli_at(state->shop->scratch, 0);
    pauli check = pauli_at(state->shop->scratch, 1);
    for (size_t j = 0; differs && j < on->count; j++) {
        tableau_check(state, on->ids[j], on, check);
        sign theirs = image_of(other, check, on->ids, on->count);
        if (!pauli_is_diagonal(image) || !context_spend(signs->ctx, 20 * (double)on->count))
            return NULL;
        theirs ^= pauli_is_negative(image);
        sign own = image_of(state, check, on->ids, on->count);
        differs[j] = sign_xor(signs, own ^ pauli_is_negative(image), theirs);
    }
    return differs;
}

sign tableau_same(const tableau *state, const tableau *other)
{
    sign_table *signs = state->shop->signs;
    scope temporaries = scope_open(signs->ctx);
    const sign *differs = checks_differ(state, other);
    sign same = differs ? SIGN_ALWAYS : SIGN_NEVER;
    for (size_t j = 0; differs && j < state->shop->on->count; j++)
        same = sign_and(signs, same, differs[j] ^ 1);
    scope_close(signs->ctx, temporaries);
    return same;
}

/* Where check j has another value in the other state, C·X_j·C† turns it. */
static bool absorb_by_checks(tableau *state, const tableau *other)
{
    sign_table *signs = state->shop->signs;
    scope temporaries = scope_open(signs->ctx);
    const sign *differs = checks_differ(state, other);
    for (size_t j = 0; differs && j < state->shop->on->count; j++) {
        sign turned = sign_and(signs, other->reached, differs[j]);
        for (size_t row = 0; turned != SIGN_NEVER && row < state->rows->count; row++)
            if (word_bit(pauli_z(pauli_at(state->rows, row)), j))
                flip_row(state, row, turned);
    }
    return scope_truth(signs->ctx, temporaries, differs != NULL);
}

bool tableau_absorb(tableau *state, const tableau *other)
{
    if (!absorb_same_rows(state, other) && !absorb_by_checks(state, other))
        return false;
    state->reached = sign_xor(state->shop->signs, state->reached, other->reached);
    state->coins = other->coins > state->coins ? other->coins : state->coins;
    return true;
}
