/* nqv outcomes: the distribution of the bits of an OpenQASM file, as a bar chart or as JSON. */
#include "allocated.h"
#include "command.h"
#include "diagnostic.h"
#include "qasm.h"

#include <math.h>
#include <string.h>

#define USUAL_ROWS 32
#define BAR_WIDTH 32

/* Values wider than this do not widen the other rows. */
#define WIDEST_LABEL 40

/* Two probabilities this close look the same with six decimals. */
#define UNSEEN 5e-7

typedef struct own_options {
    size_t rows;
} own_options;

static nqv_status take_rows(session *run, const char *argument)
{
    size_t rows = options_count(run, argument, "k");
    if (rows == 0)
        options_refuse(run, "--rows needs at least one row", "");
    ((own_options *)run->own_options)->rows = rows;
    return NQV_OK;
}

typedef struct chart {
    const nqv_qasm *qasm;
    const nqv_outcomes *table;
    bool has_outputs; /* then only those are shown */
    size_t label_width;
    double tallest;
} chart;

static bool is_shown(const chart *view, size_t index)
{
    nqv_register_type type = nqv_qasm_register_type(view->qasm, index);
    return type != NQV_REGISTER_QUBITS && nqv_qasm_register_width(view->qasm, index) > 0 &&
           (!view->has_outputs || nqv_qasm_register_role(view->qasm, index) == NQV_ROLE_OUTPUT);
}

static void write_reversed(FILE *out, const char *members)
{
    for (const char *end = strchr(members, '\0'); end > members;) {
        const char *start = end;
        while (start > members && start[-1] != ' ')
            start--;
        (void)fprintf(out, "%.*s ", (int)(end - start), start);
        end = start > members ? start - 1 : start;
    }
}

/* For each register that is shown: its bits, the highest first, if there is no value; and else its
 * name and its part of the value. The caller frees the text. */
static char *registers_text(const chart *view, const char *value)
{
    char *words = NULL;
    size_t length = 0;
    FILE *out = allocated(open_memstream(&words, &length));
    const char *gap = "";
    for (size_t i = 0; i < nqv_qasm_register_count(view->qasm); i++) {
        size_t width = nqv_qasm_register_width(view->qasm, i);
        if (!is_shown(view, i))
            continue;
        if (value)
            (void)fprintf(out, "%s%s=%.*s", gap, nqv_qasm_register_name(view->qasm, i), (int)width,
                          value);
        else
            write_reversed(out, nqv_qasm_register_members(view->qasm, i));
        value = value ? value + width : NULL;
        gap = " ";
    }
    (void)fclose(out);
    return allocated(words);
}

static char *label_of(const chart *view, size_t index)
{
    if (index >= NQV_OUTCOMES_REST)
        return allocated(strdup(index == NQV_OUTCOMES_REST ? "all others" : "never ends"));
    char *label = registers_text(view, nqv_outcomes_value(view->table, index));
    if (*label)
        return label;
    free(label);
    return allocated(strdup("ends"));
}

/* The values are followed by the rest, and by what never ends. */
static size_t row_number(const chart *view, size_t position)
{
    size_t count = nqv_outcomes_count(view->table);
    return position < count ? position : NQV_OUTCOMES_REST + (position - count);
}

static size_t columns_in(const char *label)
{
    size_t columns = 0;
    for (; *label; label++)
        columns += (*label & 0xc0) != 0x80;
    return columns;
}

/* The bar is solid up to the least probability, and shaded up to the greatest. */
static void print_row(terminal *to, const chart *view, size_t index)
{
    double least = nqv_outcomes_least(view->table, index);
    double greatest = nqv_outcomes_greatest(view->table, index);
    char *label = label_of(view, index);
    size_t width = columns_in(label);
    terminal_say(to, COLOUR_PLAIN, 2, greatest < 200 * UNSEEN ? "  %s%*s  %.2e" : "  %s%*s  %.6f",
                 label, (int)(width < view->label_width ? view->label_width - width : 0), "",
                 least);
    if (greatest - least > UNSEEN)
        terminal_say(to, COLOUR_PLAIN, 2, " to %.6f", greatest);
    char bar[4 * BAR_WIDTH + 1] = "";
    char *end = bar;
    for (long i = 0; i < lround(BAR_WIDTH * fmin(greatest / view->tallest, 1)); i++)
        end = stpcpy(end, i < lround(BAR_WIDTH * least / view->tallest) ? "█" : "░");
    if (*bar)
        terminal_say(to, index == NQV_OUTCOMES_ENDLESS ? COLOUR_BAD : COLOUR_GOOD, 2, "  %s", bar);
    terminal_end_line(to);
    free(label);
}

static void print_chart(session *run, chart *view, const char *path)
{
    terminal *to = &run->out;
    size_t count = nqv_outcomes_count(view->table);
    size_t rows[2] = {0, 0};
    for (size_t position = 0; position < count + 2; position++) {
        size_t index = row_number(view, position);
        double greatest = nqv_outcomes_greatest(view->table, index);
        if (position >= count &&
            !(rows[position - count] = greatest > nqv_context_tolerance(run->ctx)))
            continue;
        char *label = label_of(view, index);
        size_t width = columns_in(label);
        view->label_width =
            width > view->label_width && width <= WIDEST_LABEL ? width : view->label_width;
        view->tallest = fmax(view->tallest, greatest);
        free(label);
    }
    session_clear_progress(run);
    terminal_say(to, COLOUR_PLAIN, 2, "%s: the probability of each value; bit 0 is on the right",
                 path);
    terminal_end_line(to);
    for (size_t position = 0; position < count + 2; position++)
        if (position < count || rows[position - count])
            print_row(to, view, row_number(view, position));
    if (rows[0] && nqv_outcomes_unlisted(view->table) + UNSEEN <
                       nqv_outcomes_greatest(view->table, NQV_OUTCOMES_REST)) {
        terminal_say(to, COLOUR_FAINT, 2, "  no other value has more than %.3g",
                     nqv_outcomes_unlisted(view->table));
        terminal_end_line(to);
    }
    if (nqv_outcomes_doubt(view->table) > nqv_context_tolerance(run->ctx)) {
        terminal_say(to, COLOUR_DOUBT, 2,
                     "  the search stopped early, so these bounds may be up to %.3g too wide",
                     nqv_outcomes_doubt(view->table));
        terminal_end_line(to);
    }
    terminal_paragraphs(to, 2, nqv_outcomes_assumption(view->table));
}

static void record_row(json_list *records, const chart *view, const char *path, size_t index)
{
    const char *value = nqv_outcomes_value(view->table, index);
    json_open(records,
              value                        ? "outcome"
              : index == NQV_OUTCOMES_REST ? "rest"
                                           : "endless",
              path, 0, 0);
    if (value) {
        char *object = NULL;
        size_t length = 0;
        FILE *out = allocated(open_memstream(&object, &length));
        const char *gap = "";
        (void)fputc('{', out);
        for (size_t i = 0; i < nqv_qasm_register_count(view->qasm); i++) {
            if (!is_shown(view, i))
                continue;
            (void)fputs(gap, out);
            json_quote(out, nqv_qasm_register_name(view->qasm, i));
            (void)fprintf(out, ": \"%.*s\"", (int)nqv_qasm_register_width(view->qasm, i), value);
            value += nqv_qasm_register_width(view->qasm, i);
            gap = ", ";
        }
        (void)fputc('}', out);
        (void)fclose(out);
        json_value(records, "values", allocated(object));
        free(object);
    }
    json_number(records, "least", nqv_outcomes_least(view->table, index));
    json_number(records, "greatest", nqv_outcomes_greatest(view->table, index));
    if (index == NQV_OUTCOMES_REST) {
        json_number(records, "each_at_most", nqv_outcomes_unlisted(view->table));
        json_number(records, "doubt", nqv_outcomes_doubt(view->table));
    }
    if (index == NQV_OUTCOMES_ENDLESS && *nqv_outcomes_assumption(view->table))
        json_string(records, "assumption", nqv_outcomes_assumption(view->table));
    json_close(records);
}

static void show(session *run, const nqv_qasm *qasm, const char *path)
{
    chart view = {.qasm = qasm};
    for (size_t i = 0; i < nqv_qasm_register_count(qasm); i++)
        view.has_outputs |= nqv_qasm_register_role(qasm, i) == NQV_ROLE_OUTPUT;
    size_t rows = ((const own_options *)run->own_options)->rows;
    char *bits = registers_text(&view, NULL);
    nqv_program *program = nqv_qasm_program(qasm);
    nqv_outcomes *table = NULL;
    nqv_status status =
        nqv_outcomes_find(run->ctx, program, bits, rows ? rows : USUAL_ROWS, &table);
    view.table = table;
    if (diagnose_call(run, (place){.file = path}, status == NQV_OK)) {
        bool exact = nqv_outcomes_doubt(table) <= nqv_context_tolerance(run->ctx);
        run->found.verdicts[exact ? NQV_HOLDS : NQV_UNKNOWN]++;
        for (size_t position = 0; run->options.json && position < nqv_outcomes_count(table) + 2;
             position++)
            record_row(&run->results, &view, path, row_number(&view, position));
        if (!run->options.json)
            print_chart(run, &view, path);
    }
    nqv_outcomes_release(table);
    nqv_program_release(program);
    free(bits);
}

static exit_status outcomes(session *run, char *const *paths, size_t count)
{
    if (count != 1)
        options_refuse(run, "name one OpenQASM file", "");
    session_begin(run);
    input source;
    nqv_qasm *qasm = input_open(run, paths[0], &source) ? qasm_open(run, &source, false) : NULL;
    if (qasm)
        show(run, qasm, source.path);
    nqv_qasm_release(qasm);
    free(source.bytes);
    return session_end(run, NULL);
}

static const option_row row_options[] = {
    {"rows", " N", "show the N likeliest values, and not 32", take_rows}, {0}};

static const option_row *const tables[] = {row_options,   input_options, output_options,
                                           limit_options, file_options,  NULL};

const subcommand outcomes_command = {
    .name = "outcomes",
    .operands = "FILE",
    .question = "How likely is each value of the bits?\nWith an adversary: at least, and at most.",
    .options = tables,
    .own_options_size = sizeof(own_options),
    .run = outcomes};
