#include "scenario.h"

#include "shorthand.h"

#include <stdio.h>
#include <string.h>

static nqv_proof *total(const nqv_assertion *pre, const nqv_program *program,
                        const nqv_assertion *post)
{
    nqv_proof *proof = NULL;
    (void)nqv_verify_total(current, pre, program, post, &proof);
    return proof;
}

static nqv_proof *loop_free(void)
{
    nqv_program *noise = EITHER(skip(), gate_on("X", "a"), gate_on("X", "b"));
    nqv_program *program = STEPS(reset("b"), gate_on("CX", "a b"), noise, gate_on("CX", "a b"),
                                 if_one("b", gate_on("X", "b"), skip()));
    return total(is("Pp", "a"), program, on(ray("+0"), "a b"));
}

/* Neither one member nor the mean of all lies below 0.34; the weights 1/3, 2/3 and 0 do. */
static nqv_proof *semidefinite(void)
{
    nqv_assertion *pre = both(both(is("Pp", "a"), is("Pmdiv2", "a")), on(ray("0+"), "a b"));
    return total(pre, gate_on("CH", "a b"), constant(0.34));
}

static nqv_program *noisy_loop(void)
{
    return while_one("a", STEPS(EITHER(skip(), gate_on("X", "b")), gate_on("H", "a")));
}

static nqv_proof *ranked_loop(void)
{
    nqv_assertion *kept = is("Ppdiv2", "b");
    nqv_ranking *ranking = nqv_ranking_new(current, constant(0.25));
    return total(kept, nqv_program_with_ranking(current, keeping(kept, noisy_loop()), ranking),
                 kept);
}

static nqv_proof *unhinted_loop(void)
{
    nqv_program *plain = while_one("a", STEPS(gate_on("Z", "b"), gate_on("H", "a")));
    return total(is("P0div2", "b"), plain, is("P0", "b"));
}

static nqv_proof *refuted(void)
{
    return total(is("P0", "b"), STEPS(tilt(0.25, "a"), noisy_loop()), is("P0", "b"));
}

static nqv_proof *diverging(void)
{
    nqv_proof *proof = NULL;
    (void)nqv_terminates(current, while_one("a", EITHER(reset("a"), skip())), &proof);
    return proof;
}

static nqv_proof *low_rank(void)
{
    nqv_program *program = STEPS(gate_on("H", "a"), gate_on("CZ", "e c"), reset("d"));
    return total(on(ray("0+1+0"), "a b c d e"), program, on(ray("++100"), "a b c d e"));
}

static nqv_proof *scripted(void)
{
    static const char source[] = "def Turn := ry(0.5) * ry(2.5e-1) end\n"
                                 "def claim := total proof [q] :\n"
                                 "  { Idiv2[q] }; q := 0; (q *= Turn # skip); { Pp[q] }\n"
                                 "end\n";
    nqv_script *script = NULL;
    (void)nqv_script_run_text(current, source, sizeof source - 1, "main.nqpv", NULL, NULL, &script);
    return nqv_script_proof(current, script, "claim");
}

static nqv_proof *refinement(void)
{
    nqv_refinement *answer = NULL;
    (void)nqv_refines(current, NQV_TOTAL, gate_on("S", "a"), EITHER(skip(), gate_on("Z", "a")),
                      &answer);
    return nqv_refinement_counterexample(answer);
}

static nqv_proof *from_qasm(void)
{
    static const char source[] = "gate turn(t) a { rx(t) a; s a; }\n"
                                 "def toss(qubit a) -> bit { h a; return measure a; }\n"
                                 "input float t; qubit[2] q; bit c;\n"
                                 "//@ assert { P0[q[1]] }\n"
                                 "pow(0.5) @ turn(t) q[0];\n"
                                 "while (!c) c = toss(q[0]);\n"
                                 "rz(t * c) q[1];\n"
                                 "//@ ensures c\n";
    const char *const directives[] = {"set t = pi / 4", NULL};
    nqv_qasm *qasm = NULL;
    nqv_result *result = NULL;
    (void)nqv_qasm_read_text(current, source, sizeof source - 1, "main.qasm", directives, &qasm,
                             NULL);
    (void)nqv_qasm_verify(current, qasm, 0, &result);
    return nqv_result_proof(result);
}

/* A loop and a swap that cancel, but for the given gate. The certificate is replayed. */
static scenario_result compared(const char *last_gate)
{
    nqv_program *first = STEPS(reset("a"), gate_on("CX", "b c"), gate_on("T", "b"));
    nqv_program *second =
        STEPS(while_one("a", gate_on("H", "a")), gate_on("SWAP", "b c"), gate_on("CX", "c b"),
              gate_on("SWAP", "b c"), gate_on(last_gate, "b"));
    nqv_pair *pair = nqv_pair_of_programs(current, first, second);
    nqv_comparison *found = NULL;
    nqv_comparison *again = NULL;
    scenario_result result = {.status = nqv_compare_equal(current, pair, &found)};
    const char *written = found ? nqv_comparison_certificate(current, found) : NULL;
    if (written)
        (void)nqv_compare_check(current, pair, written, strlen(written), &again);
    if (again)
        (void)snprintf(result.text, sizeof result.text, "%s", nqv_comparison_reason(found));
    result.status = nqv_context_status(current);
    result.verdict = nqv_comparison_verdict(again);
    result.violation = nqv_comparison_lower(again);
    return result;
}

/* A wide post behind a loop on a bit, for a train; with a choice, for all amplitudes. */
static nqv_proof *over_strands(bool wide)
{
    const char *names = wide ? "a b c d e f g h i j k l m" : "a b c d e f g h i";
    nqv_program *toss = STEPS(gate_on("H", "a"), nqv_program_measure_into(current, "a", "x"));
    nqv_program *loop = nqv_program_loop(current, nqv_condition_bit(current, "x"), toss);
    nqv_program *program = STEPS(reset(names), gate_on("H", "b"), gate_on("CX", "b c"), toss,
                                 wide ? loop : EITHER(skip(), gate_on("Z", "c")));
    nqv_ket *pair = nqv_ket_sum(current, nqv_ket_product(current, "0^13"),
                                nqv_ket_product(current, "011 0^10"));
    nqv_assertion *post = wide ? on(nqv_operator_projector(current, pair), names) : is("P0", "x");
    nqv_outcomes *table = NULL;
    nqv_proof *proof = NULL;
    if (wide || nqv_outcomes_find(current, program, "x", 2, &table) == NQV_OK)
        (void)nqv_verify_partial(current, constant(1), program, post, &proof);
    return proof;
}

static nqv_proof *by_train(void)
{
    return over_strands(true);
}

static nqv_proof *by_branch(void)
{
    return over_strands(false);
}

static nqv_proof *under_one_fault(size_t radius)
{
    const char *const checks[] = {"ZI", "IZ"};
    nqv_operator *code = nqv_operator_stabilizer(current, checks, 2);
    nqv_program *program = nqv_program_faults(current, 1, gate_on("Z", "a"));
    nqv_proof *proof = NULL;
    (void)nqv_verify_total(current, on(code, "a b"), program,
                           on(nqv_operator_within(current, radius, code), "a b"), &proof);
    return proof;
}

static nqv_proof *tolerant(void)
{
    return under_one_fault(1);
}

static nqv_proof *intolerant(void)
{
    return under_one_fault(0);
}

static nqv_error_model *from_stim(const char *source)
{
    nqv_error_model *noise = NULL;
    if (source)
        (void)nqv_stim_read_text(current, source, strlen(source), "main.stim", &noise, NULL);
    return noise;
}

static nqv_error_model *repetition_code(void)
{
    return from_stim("QUBIT_COORDS(0.5, 1) 0\nMZZ 0 1 1 2\n"
                     "REPEAT 2 {\nDEPOLARIZE1[idle](0.01) 0 1 2\nMZZ(0.02) 0 1 1 2\n"
                     "DETECTOR(0, 0) rec[-2] rec[-4]\nDETECTOR(1, 0) rec[-1] rec[-3]\n"
                     "SHIFT_COORDS(0, 1.5)\n}\n"
                     "MPP Z0*Z1 Z1*Z2\nDETECTOR rec[-2] rec[-4]\nDETECTOR rec[-1] rec[-3]\n"
                     "OBSERVABLE_INCLUDE(0) Z0\n");
}

/* Three rounds of Steane's code, read back from the list of its errors. */
static nqv_error_model *colour_code(void)
{
    nqv_error_model *circuit =
        from_stim("MPAD 0 0 0\nREPEAT 3 {\nX_ERROR(0.01) 1 2 3 4 5 6 7\n"
                  "MPP Z1*Z3*Z5*Z7 Z2*Z3*Z6*Z7 Z4*Z5*Z6*Z7\nDETECTOR(0, 0) rec[-1] rec[-4]\n"
                  "DETECTOR(1, 0) rec[-2] rec[-5]\nDETECTOR(2, 0) rec[-3] rec[-6]\n"
                  "SHIFT_COORDS(0, 1)\n}\nOBSERVABLE_INCLUDE(0) Z1 Z2 Z3\n");
    return from_stim(circuit ? nqv_error_model_text(current, circuit) : NULL);
}

static nqv_error_model *hamming_code(void)
{
    static const size_t starts[] = {0, 2, 4, 7, 8, 10, 12, 15};
    static const size_t rows[] = {0, 3, 1, 3, 0, 1, 3, 2, 0, 2, 1, 2, 0, 1, 2};
    return nqv_error_model_from_columns(current, 3, 1, 7, starts, rows, NULL);
}

/* The claim is that the distance is 3, by this method. The certificate is replayed, and bounds that
 * stay apart count as a limit. */
static scenario_result distance_of(const nqv_error_model *noise, const char *method)
{
    nqv_distance *found = NULL;
    nqv_distance *again = NULL;
    if (noise)
        (void)nqv_distance_find(current, noise, 0, NULL, NULL, &found);
    const char *written = found ? nqv_distance_certificate(current, found) : NULL;
    if (written)
        (void)nqv_distance_check(current, noise, written, strlen(written), &again);
    scenario_result result = {.status = nqv_context_status(current), .verdict = NQV_UNKNOWN};
    if (!again)
        return result;
    size_t lower = nqv_distance_lower(again);
    size_t upper = nqv_distance_upper(again);
    if (lower <= 3 && upper >= 3 && lower < upper)
        return (scenario_result){.status = NQV_ERROR_LIMIT, .verdict = NQV_UNKNOWN};
    const char *picture =
        nqv_error_model_picture(current, noise, nqv_distance_witness(again), upper);
    const char *fault = picture ? nqv_error_model_fault_text(current, noise, 0) : NULL;
    const char *list = fault ? nqv_error_model_text(current, noise) : NULL;
    if (list)
        (void)snprintf(result.text, sizeof result.text, "%.500s %.100s %.500s %.900s",
                       nqv_distance_reason(found), fault, list, picture);
    bool right = lower == 3 && upper == 3 && strcmp(nqv_distance_method(again), method) == 0;
    result.status = nqv_context_status(current);
    result.verdict = right ? NQV_HOLDS : NQV_REFUTED;
    return result;
}

static const struct {
    nqv_proof *(*prove)(void);
    nqv_verdict verdict;
} scenarios[SCENARIO_COUNT] = {[SCENARIO_LOOP_FREE] = {loop_free, NQV_HOLDS},
                               [SCENARIO_SEMIDEFINITE] = {semidefinite, NQV_HOLDS},
                               [SCENARIO_RANKED_LOOP] = {ranked_loop, NQV_HOLDS},
                               [SCENARIO_UNHINTED_LOOP] = {unhinted_loop, NQV_HOLDS},
                               [SCENARIO_REFUTED] = {refuted, NQV_REFUTED},
                               [SCENARIO_DIVERGING] = {diverging, NQV_REFUTED},
                               [SCENARIO_LOW_RANK] = {low_rank, NQV_HOLDS},
                               [SCENARIO_SCRIPT] = {scripted, NQV_HOLDS},
                               [SCENARIO_OUTLINE] = {loop_free, NQV_HOLDS},
                               [SCENARIO_REFINEMENT] = {refinement, NQV_REFUTED},
                               [SCENARIO_TRAIN] = {by_train, NQV_HOLDS},
                               [SCENARIO_BRANCH] = {by_branch, NQV_REFUTED},
                               [SCENARIO_TOLERANT] = {tolerant, NQV_HOLDS},
                               [SCENARIO_INTOLERANT] = {intolerant, NQV_REFUTED},
                               [SCENARIO_EQUAL] = {NULL, NQV_HOLDS},
                               [SCENARIO_UNEQUAL] = {NULL, NQV_REFUTED},
                               [SCENARIO_PATHS] = {NULL, NQV_HOLDS},
                               [SCENARIO_CLUSTERS] = {NULL, NQV_HOLDS},
                               [SCENARIO_COLUMNS] = {NULL, NQV_HOLDS},
                               [SCENARIO_QASM] = {from_qasm, NQV_HOLDS}};

scenario_result scenario_run(scenario which)
{
    if (which == SCENARIO_EQUAL || which == SCENARIO_UNEQUAL)
        return compared(which == SCENARIO_EQUAL ? "T" : "S");
    if (which == SCENARIO_PATHS)
        return distance_of(repetition_code(), "paths");
    if (which == SCENARIO_CLUSTERS || which == SCENARIO_COLUMNS)
        return distance_of(which == SCENARIO_CLUSTERS ? colour_code() : hamming_code(), "clusters");
    nqv_proof *proof = scenarios[which].prove();
    scenario_result result = {.status = nqv_proof_check(current, proof),
                              .verdict = nqv_proof_verdict(proof),
                              .violation = nqv_proof_violation_lower(proof)};
    if (result.status != NQV_OK)
        return result;
    const char *text = which == SCENARIO_OUTLINE
                           ? nqv_proof_outline(current, proof, NQV_FORMAT_TEXT)
                           : nqv_proof_reason(proof);
    if (text)
        (void)snprintf(result.text, sizeof result.text, "%s", text);
    result.status = nqv_context_status(current);
    return result;
}

void scenario_assert_right(scenario which, const scenario_result *result)
{
    ck_assert_msg(result->status == NQV_OK && result->verdict == scenarios[which].verdict,
                  "scenario %d: %s, %s: %s", (int)which, nqv_status_name(result->status),
                  nqv_verdict_name(result->verdict), nqv_context_error(current));
}

void scenario_assert_same(scenario which, const scenario_result *result,
                          const scenario_result *other)
{
    scenario_assert_right(which, result);
    ck_assert_double_eq(result->violation, other->violation);
    ck_assert_str_eq(result->text, other->text);
}
