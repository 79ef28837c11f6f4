/* Codes and random Clifford programs on the qubits a, b and c. */
#ifndef TESTS_STABILIZER_FIXTURE_H
#define TESTS_STABILIZER_FIXTURE_H

#include "proof/proof.h"
#include "support/core_fixture.h"

static const char *const names[] = {"a", "b", "c"};
static const char *const pairs[] = {"a b", "b c", "c a"};

static inline nqv_operator *code_of(size_t radius, const char *const *strings, size_t count)
{
    return nqv_operator_within(current, radius, nqv_operator_stabilizer(current, strings, count));
}

#define CODE(radius, ...)                                                                          \
    code_of(radius, (const char *[]){__VA_ARGS__}, COUNT_OF(((const char *[]){__VA_ARGS__})))

static inline nqv_proof *by_method(const char *name, nqv_mode mode, const nqv_assertion *pre,
                                   const nqv_program *program, const nqv_assertion *post)
{
    context->only_method = name;
    nqv_proof *proof = audit_verify(mode, pre, program, post);
    context->only_method = NULL;
    return proof;
}

static inline nqv_operator *draw_code(void)
{
    static const char *const groups[][3] = {{"ZZI", "IZZ", "XXX"},
                                            {"ZII", "-IZI", "IIZ"},
                                            {"XZI", "ZXZ", "IZX"},
                                            {"-YYI", "IIY", "XXI"}};
    size_t radius = draw_below(3) == 0;
    size_t count = 1 + draw_below(3);
    return code_of(radius, groups[draw_below(COUNT_OF(groups))], count);
}

static inline nqv_program *draw_program(int depth)
{
    static const char *const singles[] = {"H", "S", "X", "Y", "Z"};
    static const char *const doubles[] = {"CX", "CZ", "SWAP"};
    size_t at = draw_below(3);
    size_t kind = draw_below(depth > 0 ? 10 : 5);
    if (kind < 2)
        return gate_on(singles[draw_below(COUNT_OF(singles))], names[at]);
    if (kind < 4)
        return gate_on(doubles[draw_below(COUNT_OF(doubles))], pairs[at]);
    if (kind == 4)
        return draw_below(2) ? reset(names[at]) : nqv_program_measure(current, names[at]);
    nqv_program *first = draw_program(depth - 1);
    nqv_program *second = draw_below(12) ? draw_program(depth - 1) : diverge();
    if (kind == 5)
        return EITHER(first, second);
    if (kind == 6)
        return nqv_program_if(current, nqv_measurement_projective(current, CODE(0, "XY")),
                              pairs[at], first, second);
    return STEPS(first, second);
}

#endif
