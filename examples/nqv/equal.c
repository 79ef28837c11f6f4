/* nqv equal and nqv refines: their options and their two operands. */
#include "allocated.h"
#include "command.h"
#include "comparison.h"
#include "diagnostic.h"
#include "output.h"
#include "qasm.h"
#include "script.h"

#include <ctype.h>
#include <errno.h>
#include <string.h>

static pair_options *own_options(const session *run)
{
    return run->own_options;
}

static void read_layout(const session *run, const char *argument, layout *read)
{
    free(read->numbers);
    *read = (layout){allocated(calloc(strlen(argument) + 1, sizeof(size_t))), 0};
    for (const char *at = argument;;) {
        char *end = NULL;
        errno = 0;
        read->numbers[read->count++] = strtoul(at, &end, 10);
        if (!isdigit((unsigned char)*at) || errno != 0 || (*end != ',' && *end != '\0'))
            options_refuse(run, "a layout is numbers between commas, such as 4,0,7, not ",
                           argument);
        if (*end == '\0')
            return;
        at = end + 1;
    }
}

static nqv_status take_initial(session *run, const char *argument)
{
    read_layout(run, argument, &own_options(run)->initial);
    return NQV_OK;
}

static nqv_status take_final(session *run, const char *argument)
{
    read_layout(run, argument, &own_options(run)->final);
    return NQV_OK;
}

static nqv_status take_scratch(session *run, const char *qubits)
{
    own_options(run)->scratch = qubits;
    return NQV_OK;
}

static nqv_status take_from_zero(session *run, const char *argument)
{
    (void)argument;
    own_options(run)->from_zero = true;
    return NQV_OK;
}

static nqv_status take_bits_only(session *run, const char *argument)
{
    (void)argument;
    own_options(run)->bits_only = true;
    return NQV_OK;
}

static nqv_status take_partial(session *run, const char *argument)
{
    (void)argument;
    own_options(run)->partial = true;
    return NQV_OK;
}

static nqv_status take_witness(session *run, const char *path)
{
    own_options(run)->witness_path = path;
    return NQV_OK;
}

static nqv_status take_saved(session *run, const char *path)
{
    own_options(run)->saved_path = path;
    run->options.check = true;
    return NQV_OK;
}

static const option_row matching_options[] = {
    {"initial", " LIST", "where each qubit of A is in B at the start, such as 4,0,7", take_initial},
    {"final", " LIST", "the same at the end; the initial one by default", take_final},
    {"scratch", " QUBITS", "qubits of A that start at 0 and are thrown away", take_scratch},
    {"from-zero", NULL, "only the input in which all qubits are 0", take_from_zero},
    {"bits-only", NULL, "only the bits count at the end", take_bits_only},
    {0}};

static const option_row mode_options[] = {
    {"partial", NULL, "A may fail to end where B ends", take_partial}, {0}};

static const option_row certificate_options[] = {
    {"witness", " FILE", "write the input that refutes, as OpenQASM", take_witness},
    {"check", "[=FILE]", "replay the certificate; or a saved one, with no search", take_saved},
    {"save", " DIR", "write the certificate to DIR/NAME.nqvc, named after B", options_take_save},
    {0}};

/* One operand: an OpenQASM file, or SCRIPT:NAME. */
typedef struct operand {
    char *path;
    const char *name; /* in the operand's own text, or NULL */
    nqv_qasm *file;
    nqv_script *script;
    nqv_program *program;
} operand;

static operand operand_of(const char *written)
{
    const char *colon = strrchr(written, ':');
    bool has_name = colon && colon[1] != '\0' && !strchr(colon, '/') && !strstr(colon, ".qasm");
    size_t length = has_name ? (size_t)(colon - written) : strlen(written);
    return (operand){.path = allocated(strndup(written, length)),
                     .name = has_name ? colon + 1 : NULL};
}

/* A script that both operands name is run once. Returns whether there is a program. */
static bool operand_read(session *run, operand *own, const operand *earlier)
{
    place whole = {.file = own->path};
    const nqv_script *script =
        earlier && strcmp(earlier->path, own->path) == 0 ? earlier->script : NULL;
    input source = {0};
    if (!script && !input_open(run, own->path, &source))
        return false;
    if (!own->name && (script || !qasm_is_language_of(&source)))
        diagnose_error(run, whole, NQV_ERROR_ARGUMENT,
                       "this is read as a script, so name one of its programs, as in FILE:NAME");
    else if (!own->name)
        own->file = qasm_open(run, &source, true);
    else if (!script)
        script = own->script = script_read(run, &source);
    free(source.bytes);
    if (own->name && script) {
        own->program = nqv_script_program(run->ctx, script, own->name);
        diagnose_call(run, whole, own->program != NULL);
    }
    return own->file || own->program;
}

static void operand_free(operand *own)
{
    nqv_program_release(own->program);
    nqv_script_release(own->script);
    nqv_qasm_release(own->file);
    free(own->path);
}

/* The pair that was made from another, which is let go. */
static nqv_pair *replaced(nqv_pair *old, nqv_pair *made)
{
    nqv_pair_release(old);
    return made;
}

static nqv_pair *pair_of(session *run, const operand operands[2])
{
    nqv_context *ctx = run->ctx;
    const pair_options *given = own_options(run);
    nqv_pair *pair = operands[0].file
                         ? nqv_pair_of_qasm(ctx, operands[0].file, operands[1].file)
                         : nqv_pair_of_programs(ctx, operands[0].program, operands[1].program);
    pair =
        replaced(pair, nqv_pair_with_layout(ctx, pair, given->initial.numbers, given->initial.count,
                                            given->final.numbers, given->final.count));
    if (given->scratch)
        pair = replaced(pair, nqv_pair_with_scratch(ctx, pair, given->scratch));
    if (given->from_zero)
        pair = replaced(pair, nqv_pair_from_zero(ctx, pair));
    if (given->bits_only)
        pair = replaced(pair, nqv_pair_bits_only(ctx, pair));
    diagnose_call(run, (place){.file = operands[1].path}, pair != NULL);
    return pair;
}

static exit_status compare(session *run, char *const *written, size_t count, bool is_refinement)
{
    pair_options *given = own_options(run);
    options_refuse_certificates(run, written, count);
    if (count != 2)
        options_refuse(run, "name two OpenQASM files, or two programs as SCRIPT:NAME", "");
    static operand operands[2];
    for (size_t side = 0; side < 2; side++) {
        operands[side] = operand_of(written[side]);
        output_spare(run, given->witness_path, operands[side].path);
    }
    if (!operands[0].name != !operands[1].name)
        options_refuse(run, "an OpenQASM file and a script's program cannot be compared", "");
    if (operands[0].name && (given->bits_only || run->options.directive_count > 0))
        options_refuse(run, "--bits-only and --set are for OpenQASM files", "");
    session_begin(run);
    if (operand_read(run, &operands[0], NULL) && operand_read(run, &operands[1], &operands[0])) {
        question asked = {pair_of(run, operands),
                          is_refinement,
                          {written[0], written[1]},
                          {operands[0].path, operands[1].path}};
        if (asked.pair)
            comparison_answer(run, &asked, given);
        nqv_pair_release(asked.pair);
    }
    operand_free(&operands[1]);
    operand_free(&operands[0]);
    free(given->initial.numbers);
    free(given->final.numbers);
    return session_end(run, NULL);
}

static exit_status equal(session *run, char *const *written, size_t count)
{
    return compare(run, written, count, false);
}

static exit_status refines(session *run, char *const *written, size_t count)
{
    return compare(run, written, count, true);
}

/* Those of equal start after the first. */
static const option_row *const tables[] = {
    mode_options,        matching_options, input_options, output_options,
    certificate_options, limit_options,    file_options,  NULL};

const subcommand equal_command = {
    .name = "equal",
    .operands = "A B",
    .question = "Do two programs do the same?\nEach is an OpenQASM file, or SCRIPT:NAME.",
    .options = tables + 1,
    .own_options_size = sizeof(pair_options),
    .run = equal};

const subcommand refines_command = {
    .name = "refines",
    .operands = "A B",
    .question = "Does A do only what B may?\nEach is an OpenQASM file, or SCRIPT:NAME.",
    .options = tables,
    .own_options_size = sizeof(pair_options),
    .run = refines};
