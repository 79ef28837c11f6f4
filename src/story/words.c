#include "base/escape.h"
#include "story/story.h"

#include <inttypes.h>
#include <string.h>

/* More steps than this in a row are counted, not listed. */
#define MOST_LISTED_STEPS 3

/* An entry of a measurement that is this close to 0 or 1 is taken for that, in words. */
#define PLAIN_ENTRY 1e-9

/* A probability that is closer to 1 than this would be printed as 1. */
#define NEARLY_ONE 1e-4

static void append_name(text *out, const char *name, const char *otherwise)
{
    escape_line(out, name ? name : otherwise);
}

static const char *users_names(nqv_context *ctx, const qubit_list *named)
{
    text *out = text_new(ctx);
    for (size_t i = 0; out && i < named->count; i++)
        if (!strstr(name_of(ctx, named->ids[i]), READER_MARK))
            text_print(out, "%s%s", out->length ? " " : "", name_of(ctx, named->ids[i]));
    return out && !failed(ctx) ? out->chars : "";
}

const char *words_of_setting(nqv_context *ctx, const nqv_program *steps)
{
    const nqv_program *first =
        steps->kind == NQV_STATEMENT_SEQUENCE && steps->count == 2 ? steps->parts[0] : steps;
    const nqv_operator *flip = first != steps ? steps->parts[1]->gate : NULL;
    if (first->kind != NQV_STATEMENT_INIT || steps->on->count != 1 ||
        (first != steps && !(flip && flip->name && strcmp(flip->name, "X") == 0)))
        return NULL;
    return string_print(ctx, "[%s] := %d", qubits_text(ctx, first->targets), flip != NULL);
}

static void append_basic(nqv_context *ctx, text *out, const nqv_program *step)
{
    if (!step->targets) {
        text_append(out, step->kind == NQV_STATEMENT_ABORT ? "abort" : "skip");
        return;
    }
    text_print(out, "%s[%.100s]%s", step->kind == NQV_STATEMENT_MEASURE ? "measure " : "",
               users_names(ctx, step->targets), step->kind == NQV_STATEMENT_INIT ? " := 0" : "");
    if (step->gate) {
        text_append(out, " *= ");
        append_name(out, step->gate->name, "a gate");
    }
}

const char *words_of_steps(nqv_context *ctx, const nqv_program *steps)
{
    const list *all = program_steps(ctx, steps);
    text *out = text_new(ctx);
    size_t count = 0;
    size_t last_line = 0;
    for (size_t i = 0; all && i < all->count; i++) {
        const nqv_program *step = all->items[i];
        if (step->kind == NQV_STATEMENT_CUT || step->kind == NQV_STATEMENT_SKIP ||
            qubits_are_a_readers(ctx, step->targets))
            continue;
        last_line = step->line;
        if (count++ >= MOST_LISTED_STEPS)
            continue;
        text_append(out, count > 1 ? "; " : "");
        append_basic(ctx, out, step);
    }
    if (count > MOST_LISTED_STEPS)
        text_print(out, "; and %zu more", count - MOST_LISTED_STEPS);
    if (count > MOST_LISTED_STEPS && last_line > 0)
        text_print(out, ", up to line %zu", last_line);
    return text_string(out);
}

const char *words_of_fault(nqv_context *ctx, const nqv_program *strike)
{
    const list *steps = program_steps(ctx, strike);
    text *out = text_new(ctx);
    for (size_t i = 0; steps && i < steps->count; i++) {
        const nqv_program *step = steps->items[i];
        step = step->kind == NQV_STATEMENT_CHOICE ? step->parts[0] : step;
        if (step->gate && step->gate->name)
            text_print(out, " %s[%s]", step->gate->name, qubits_text(ctx, step->targets));
    }
    return text_string(out);
}

const char *words_of_head(nqv_context *ctx, const nqv_program *statement)
{
    if (statement->kind == NQV_STATEMENT_REPEAT)
        return string_print(ctx, "repeat %" PRIu64, statement->rounds);
    text *out = text_new(ctx);
    text_append(out, statement->kind == NQV_STATEMENT_IF ? "if " : "while ");
    if (statement->condition) {
        text_print(out, "(%.100s)", condition_text(ctx, statement->condition));
        return text_string(out);
    }
    append_name(out, statement->measurement->name, "a measurement of ");
    text_print(out, "[%.100s]", qubits_text(ctx, statement->targets));
    return text_string(out);
}

/* "0", "1", "+" or "-" if the operator projects one qubit on that state; otherwise NULL. */
static const char *state_found_by(nqv_context *ctx, const nqv_operator *kraus)
{
    static const struct {
        const char *letter;
        double entries[4];
    } projectors[] = {{"0", {1, 0, 0, 0}},
                      {"1", {0, 0, 0, 1}},
                      {"+", {0.5, 0.5, 0.5, 0.5}},
                      {"-", {0.5, -0.5, -0.5, 0.5}}};
    const amplitude *entries = kraus->qubits == 1 ? operator_matrix(ctx, kraus) : NULL;
    for (size_t k = 0; entries && k < sizeof projectors / sizeof *projectors; k++) {
        size_t same = 0;
        while (same < 4 && cabs(entries[same] - projectors[k].entries[same]) < PLAIN_ENTRY)
            same++;
        if (same == 4)
            return projectors[k].letter;
    }
    return NULL;
}

/* Every kind of statement that measures gets the words for its outcomes here. */
const char *words_of_outcome(nqv_context *ctx, const nqv_program *guarded, outcome which)
{
    static const char *const sequels[][2] = {{"takes the then branch", "takes the else branch"},
                                             {"runs its body", "ends"}};
    if (guarded->assigned)
        return string_print(ctx, "[%s] := %s%.100s gives %d", qubits_text(ctx, guarded->assigned),
                            guarded->reads_qubit ? "measure " : "",
                            condition_text(ctx, guarded->condition), which == OUTCOME_THEN);
    const char *head = words_of_head(ctx, guarded);
    const char *found =
        guarded->condition ? NULL : state_found_by(ctx, guarded->measurement->kraus[which]);
    const char *sequel = sequels[guarded->kind == NQV_STATEMENT_WHILE][which];
    if (!head)
        return NULL;
    if (guarded->only_measures && found)
        return string_print(ctx, "measuring %s gives %s", qubits_text(ctx, guarded->targets),
                            found);
    return found ? string_print(ctx, "%s measures %s and %s", head, found, sequel)
                 : string_print(ctx, "%s %s", head, sequel);
}

const char *words_of_chance(nqv_context *ctx, double probability)
{
    double rest = 1 - probability;
    if (rest < NEARLY_ONE && rest > STORY_NOISE)
        return string_print(ctx, "probability 1 - %.2g", rest);
    return string_print(ctx, "probability %.4g", probability);
}
