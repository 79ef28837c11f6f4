/* The errors of a circuit, in one pass from its end to its start.
 *
 * At each moment the pass knows the symptoms of an X and of a Z on each qubit, and those of a flip
 * of each recent result. Symptoms are linear in the error, so these give all others. A Pauli that
 * stabilizes the state is no error at all: whatever it would flip is random. */
#include "noise/symptoms.h"
#include "noise/tally.h"

#include <math.h>

#define WORK_PER_STEP 20
#define WORK_PER_SYMPTOM 2

typedef struct analysis {
    nqv_context *ctx;
    const listing *file;
    tally *errors;
    symptom_store *store;
    moment now;
    const instruction *at;
    const instruction *culprit;
    size_t results;   /* before now */
    size_t detectors; /* before now */

    symptom_set (*of_qubit)[LETTER_BITS]; /* of X and of Z */
    symptom_set *of_result;               /* a ring */
    size_t ring_size;
    symptom_set product;
    symptom_set sums[PAIR_PAULIS];
    double chances[PAIR_PAULIS]; /* of the instruction at hand */
} analysis;

static const column nothing = {NULL, 0};

static bool keep_going(analysis *in)
{
    double work = WORK_PER_STEP + WORK_PER_SYMPTOM * (double)in->store->handled;
    in->store->handled = 0;
    return context_spend(in->ctx, work);
}

static symptom_set *of_result(const analysis *in, size_t back)
{
    return &in->of_result[(in->results - back) % in->ring_size];
}

/* Generator 0 is X on the first qubit, 1 is Z on it, and 2 and 3 are those on the second. */
static symptom_set *of_generator(const analysis *in, group qubits, unsigned generator)
{
    return &in->of_qubit[qubits.targets[generator / LETTER_BITS].value][generator % LETTER_BITS];
}

static void add_paulis(analysis *in, symptom_set *sum, group qubits, unsigned paulis)
{
    for (unsigned generator = 0; paulis >> generator; generator++)
        if (paulis >> generator & 1)
            set_add(in->store, sum, set_column(of_generator(in, qubits, generator)));
}

/* The symptoms of the product that the targets spell, valid until the next call. */
static column of_product(analysis *in, group factors)
{
    in->product.count = 0;
    for (size_t i = 0; i < factors.count && keep_going(in); i++)
        add_paulis(in, &in->product, (group){factors.targets + i, 1}, factors.targets[i].letter);
    return set_column(&in->product);
}

/* Gives more symptoms to the errors that anticommute with a product. */
static void add_to_anticommuting(analysis *in, group factors, column added)
{
    for (size_t i = 0; i < factors.count && keep_going(in); i++) {
        const target *factor = &factors.targets[i];
        if (factor->letter & LETTER_Z)
            set_add(in->store, &in->of_qubit[factor->value][0], added);
        if (factor->letter & LETTER_X)
            set_add(in->store, &in->of_qubit[factor->value][1], added);
    }
}

/* The next moment that declares a detector, or includes something in an observable. */
static moment declaration_of(const analysis *in, uint32_t symptom)
{
    const listing *file = in->file;
    size_t detector = in->detectors;
    moment when = in->now;
    for (;; when = moment_after(file, when)) {
        const instruction *at = &file->instructions[when.index];
        if (at->code->effect == EFFECT_DETECTOR && detector++ == symptom)
            return when;
        if (at->code->effect == EFFECT_INCLUDE && file->detectors + at->number == symptom)
            return when;
    }
}

/* `cause` is NULL for the start of the circuit. */
static void refuse_random(analysis *in, uint32_t symptom, const instruction *cause, uint32_t qubit)
{
    const listing *file = in->file;
    moment declared = declaration_of(in, symptom);
    text *words = text_new(in->ctx);
    if (symptom < file->detectors)
        text_print(words, "detector D%u", symptom);
    else
        text_print(words, "observable L%zu", symptom - file->detectors);
    in->culprit = &file->instructions[declared.index];
    moment_describe(words, file, declared);
    text_print(words, "%s is not deterministic: ", in->culprit->block == NO_BLOCK ? "" : ",");
    if (cause) {
        text_print(words, "it anticommutes with %s on qubit %u at line %u", cause->code->name,
                   file->qubit_names[qubit], cause->line);
        moment_describe(words, file, in->now);
    } else {
        text_print(words, "it anticommutes with the |0> in which qubit %u starts",
                   file->qubit_names[qubit]);
    }
    const char *message = text_string(words);
    if (message)
        fail(in->ctx, NQV_ERROR_ARGUMENT, "%s", message);
}

static void require_harmless(analysis *in, group stabilizer, const instruction *cause)
{
    column random = of_product(in, stabilizer);
    if (random.count > 0 && !failed(in->ctx))
        refuse_random(in, random.symptoms[0], cause, stabilizer.targets[0].value);
}

static void note_error(analysis *in, group where, unsigned paulis, column flipped, double chance)
{
    size_t start = (size_t)(where.targets - in->file->targets) - in->at->first_target;
    if (chance > 0 && flipped.count > 0)
        tally_error(in->ctx, in->errors, flipped, chance,
                    (error_site){in->now, (uint32_t)start, (uint8_t)paulis});
}

/* A flipped control applies what the gate makes of its X to the other side. */
static void undo_feedback(analysis *in, group pair, unsigned control)
{
    const target *bit = &pair.targets[control];
    unsigned other = 1 - control;
    unsigned applied = in->at->code->images[(size_t)LETTER_BITS * control];
    if (bit->kind == TARGET_RESULT && pair.targets[other].kind == TARGET_QUBIT)
        add_paulis(in, of_result(in, bit->value), pair,
                   applied & LETTER_MASK << (LETTER_BITS * other));
}

/* An error P before U is the error U·P·U† after it. */
static void undo_unitary(analysis *in, group qubits)
{
    for (unsigned side = 0; side < qubits.count; side++) {
        if (qubits.targets[side].kind != TARGET_QUBIT) {
            undo_feedback(in, qubits, side);
            return;
        }
    }
    const uint8_t *images = in->at->code->images;
    unsigned generators = LETTER_BITS * (unsigned)qubits.count;
    for (unsigned g = 0; g < generators; g++) {
        in->sums[g].count = 0;
        add_paulis(in, &in->sums[g], qubits, images[g] ^ 1U << g);
    }
    for (unsigned g = 0; g < generators; g++)
        set_add(in->store, of_generator(in, qubits, g), set_column(&in->sums[g]));
}

static void undo_reset(analysis *in, group qubit)
{
    require_harmless(in, qubit, in->at);
    of_generator(in, qubit, 0)->count = 0;
    of_generator(in, qubit, 1)->count = 0;
}

/* The symptoms of the last result, valid until a set of a result is next changed. */
static column take_result(analysis *in)
{
    symptom_set *set = of_result(in, 1);
    column taken = set_column(set);
    set->count = 0;
    in->results--;
    return taken;
}

static void undo_measurement(analysis *in, group measured)
{
    require_harmless(in, measured, in->at);
    column flipped = take_result(in);
    note_error(in, measured, 0, flipped, in->chances[0]);
    add_to_anticommuting(in, measured, flipped);
}

/* Alternatives that flip the same add up. They differ by a Pauli that flips nothing. */
static void add_up_alternatives(const analysis *in, unsigned choices, double *chances)
{
    for (unsigned idle = 1; idle < choices; idle++) {
        for (unsigned paulis = 0; in->sums[idle].count == 0 && paulis < choices; paulis++) {
            if ((paulis ^ idle) < paulis && chances[paulis ^ idle] > 0) {
                chances[paulis ^ idle] = fmin(1, chances[paulis ^ idle] + chances[paulis]);
                chances[paulis] = 0;
            }
        }
    }
}

static void undo_channel(analysis *in, group qubits, column herald)
{
    unsigned choices = 1U << (LETTER_BITS * qubits.count);
    double chances[PAIR_PAULIS] = {in->chances[0]};
    in->sums[0].count = 0;
    for (unsigned paulis = 1; paulis < choices; paulis++) {
        column lowest = set_column(of_generator(in, qubits, (unsigned)__builtin_ctz(paulis)));
        set_assign_sum(in->store, &in->sums[paulis], set_column(&in->sums[paulis & (paulis - 1)]),
                       lowest);
        chances[paulis] = in->chances[paulis];
    }
    add_up_alternatives(in, choices, chances);
    for (unsigned paulis = 0; paulis < choices; paulis++) {
        set_add(in->store, &in->sums[paulis], herald);
        note_error(in, qubits, paulis, set_column(&in->sums[paulis]), chances[paulis]);
    }
}

static void undo_parity(analysis *in, group part, size_t symptom)
{
    uint32_t number = (uint32_t)symptom;
    column added = {&number, 1};
    if (part.targets[0].kind == TARGET_RESULT)
        set_add(in->store, of_result(in, part.targets[0].value), added);
    else
        add_to_anticommuting(in, part, added);
}

static void undo_application(analysis *in, group targets)
{
    switch (in->at->code->effect) {
    case EFFECT_UNITARY:
        undo_unitary(in, targets);
        break;
    case EFFECT_PHASE:
        add_to_anticommuting(in, targets, of_product(in, targets));
        break;
    case EFFECT_RESET:
        undo_reset(in, targets);
        break;
    case EFFECT_MEASURE_RESET:
        undo_reset(in, targets);
        undo_measurement(in, targets);
        break;
    case EFFECT_MEASURE:
        undo_measurement(in, targets);
        break;
    case EFFECT_PAD:
        note_error(in, targets, 0, take_result(in), in->chances[0]);
        break;
    case EFFECT_FLIP:
    case EFFECT_DEPOLARIZE:
    case EFFECT_CHANNEL:
        undo_channel(in, targets, nothing);
        break;
    case EFFECT_ERASE:
    case EFFECT_HERALD:
        undo_channel(in, targets, take_result(in));
        break;
    case EFFECT_CORRELATED:
    case EFFECT_OTHERWISE:
        note_error(in, targets, 0, of_product(in, targets), in->chances[0]);
        break;
    case EFFECT_DETECTOR:
        undo_parity(in, targets, in->detectors);
        break;
    case EFFECT_INCLUDE:
        undo_parity(in, targets, in->file->detectors + in->at->number);
        break;
    default:
        break;
    }
}

static void undo_instruction(analysis *in)
{
    const instruction *at = &in->file->instructions[in->now.index];
    in->at = at;
    in->culprit = at;
    if (at->code->effect == EFFECT_DETECTOR)
        in->detectors--;
    else
        for (unsigned paulis = 0; paulis < PAIR_PAULIS && at->target_count > 0; paulis++)
            in->chances[paulis] = error_probability(in->file, at, paulis);
    for (size_t end = at->target_count; end > 0 && keep_going(in);) {
        group targets = group_before(in->file, at, end);
        undo_application(in, targets);
        end -= targets.count;
    }
}

static void undo_circuit(analysis *in)
{
    while (in->now.step > 0 && keep_going(in)) {
        in->now = moment_before(in->file, in->now);
        undo_instruction(in);
    }
    for (uint32_t qubit = 0; qubit < in->file->qubits && !failed(in->ctx); qubit++) {
        target fresh = {qubit, TARGET_QUBIT, LETTER_Z, false};
        require_harmless(in, (group){&fresh, 1}, NULL);
    }
}

tally *tally_circuit(nqv_context *ctx, const listing *file, const instruction **culprit)
{
    scope temporaries = scope_open(ctx);
    analysis in = {.ctx = ctx,
                   .file = file,
                   .now = {(uint32_t)file->count, (uint32_t)file->steps},
                   .results = file->results,
                   .detectors = file->detectors,
                   .ring_size = file->longest_look_back + 1};
    in.errors = tally_new(ctx, file, file->detectors, file->observables);
    in.store = symptom_store_new(ctx);
    in.of_qubit = array_zeroed(ctx, file->qubits, sizeof *in.of_qubit);
    in.of_result = array_zeroed(ctx, in.ring_size, sizeof *in.of_result);
    if (in.errors && in.store && in.of_qubit && in.of_result)
        undo_circuit(&in);
    if (failed(ctx))
        *culprit = in.culprit;
    return scope_keep(ctx, temporaries, in.errors);
}
