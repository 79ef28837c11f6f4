/* Short ways to write programs and assertions in the current context. NULL propagates. */
#ifndef TESTS_SUPPORT_SHORTHAND_H
#define TESTS_SUPPORT_SHORTHAND_H

#include "current.h"

#include <math.h>

/* The two arguments that pass an array of handles. */
#define ARRAY_OF(type, ...)                                                                        \
    (type *[]){__VA_ARGS__}, sizeof((type *[]){__VA_ARGS__}) / sizeof(type *)

#define STEPS(...) nqv_program_sequence_of(current, ARRAY_OF(nqv_program, __VA_ARGS__))
#define EITHER(...) nqv_program_choice_of(current, ARRAY_OF(nqv_program, __VA_ARGS__))

static inline nqv_operator *builtin(const char *name)
{
    return nqv_operator_builtin(current, name);
}

static inline nqv_operator *times(double factor, const nqv_operator *op)
{
    return nqv_operator_scale(current, op, factor, 0);
}

static inline nqv_operator *ray(const char *letters)
{
    return nqv_operator_projector(current, nqv_ket_product(current, letters));
}

static inline nqv_measurement *guard(const char *name)
{
    return nqv_measurement_builtin(current, name);
}

/* A measurement of one qubit that takes the `else` branch with this probability, on every state. */
static inline nqv_measurement *coin(double probability)
{
    return nqv_measurement_new(current, times(sqrt(1 - probability), builtin("I")),
                               times(sqrt(probability), builtin("I")));
}

static inline nqv_assertion *on(const nqv_operator *op, const char *qubits)
{
    return nqv_assertion_new(current, op, qubits);
}

static inline nqv_assertion *is(const char *name, const char *qubits)
{
    return on(builtin(name), qubits);
}

static inline nqv_assertion *constant(double value)
{
    return on(times(value, builtin("I")), "a");
}

static inline nqv_assertion *both(const nqv_assertion *a, const nqv_assertion *b)
{
    return nqv_assertion_union(current, a, b);
}

static inline nqv_state *pure(const char *letters, const char *qubits)
{
    return nqv_state_pure(current, nqv_ket_product(current, letters), qubits);
}

static inline nqv_program *skip(void)
{
    return nqv_program_skip(current);
}

static inline nqv_program *diverge(void)
{
    return nqv_program_abort(current);
}

static inline nqv_program *reset(const char *qubits)
{
    return nqv_program_init(current, qubits);
}

static inline nqv_program *apply(const nqv_operator *op, const char *qubits)
{
    return nqv_program_apply(current, op, qubits);
}

static inline nqv_program *gate_on(const char *name, const char *qubits)
{
    return apply(builtin(name), qubits);
}

/* Takes |0> to |1> with this probability. */
static inline nqv_program *tilt(double probability, const char *name)
{
    return apply(nqv_operator_ry(current, 2 * asin(sqrt(probability))), name);
}

static inline nqv_program *if_one(const char *name, const nqv_program *then_branch,
                                  const nqv_program *else_branch)
{
    return nqv_program_if(current, guard("M10"), name, then_branch, else_branch);
}

static inline nqv_program *while_one(const char *name, const nqv_program *body)
{
    return nqv_program_while(current, guard("M10"), name, body);
}

static inline nqv_program *keeping(const nqv_assertion *invariant, const nqv_program *loop)
{
    return nqv_program_with_invariant(current, loop, invariant);
}

static inline nqv_program *cut(const nqv_assertion *assertion)
{
    return nqv_program_cut(current, assertion);
}

/* While a is 1: branch 1 goes on only from b = 0, branch 2 only from b = 1, and both flip b. Each
 * constant scheduler ends within two rounds, and alternation never does. */
static inline nqv_program *alternating_loop(void)
{
    return while_one("a", EITHER(STEPS(gate_on("CX", "b a"), gate_on("X", "b")),
                                 STEPS(gate_on("X", "b"), gate_on("CX", "b a"))));
}

/* Work without end in sight: the rounds neither settle nor multiply into one gate. */
static inline nqv_program *lengthy_program(void)
{
    nqv_program *round =
        nqv_program_if(current, coin(1e-12), "a", tilt(0.1, "a"), gate_on("CX", "a b"));
    nqv_program *ring = STEPS(gate_on("CH", "a b"), gate_on("CH", "b c"), gate_on("CH", "c d"),
                              gate_on("CH", "d e"), gate_on("CH", "e f"), gate_on("CH", "f a"));
    return nqv_program_repeat(current, 1000000000000, STEPS(round, ring));
}

#endif
