#include "qasm.h"

#include "allocated.h"
#include "evidence.h"

#include <ctype.h>
#include <string.h>
#include <sys/stat.h>

/* As much as a licence in a comment may take before the first statement. */
#define HEAD_BYTES 16384

static char *joined(const char *word, const char *rest)
{
    char *both = NULL;
    return allocated(asprintf(&both, "%s %s", word, rest) < 0 ? NULL : both);
}

static nqv_status add_directive(session *run, const char *word, const char *rest)
{
    common_options *options = &run->options;
    options->directives =
        allocated(realloc(options->directives, (options->directive_count + 1) * sizeof(char *)));
    options->directives[options->directive_count++] = joined(word, rest);
    return NQV_OK;
}

static nqv_status take_requires(session *run, const char *members)
{
    return add_directive(run, "requires", members);
}

static nqv_status take_ensures(session *run, const char *claimed)
{
    return add_directive(run, "ensures", claimed);
}

static nqv_status take_partial(session *run, const char *argument)
{
    (void)argument;
    return add_directive(run, "partial", "");
}

static nqv_status take_input(session *run, const char *setting)
{
    return add_directive(run, "set", setting);
}

const option_row claim_options[] = {
    {"requires", " MEMBERS", "the precondition of an OpenQASM file, such as '{ Pp[q] }'",
     take_requires},
    {"ensures", " CLAIM", "a claim about its end, such as 'c == 3 with probability 0.5'",
     take_ensures},
    {"partial", NULL, "do not claim that it ends", take_partial},
    {0}};

const option_row input_options[] = {
    {"set", " NAME=VALUE", "the value of an input of an OpenQASM file", take_input}, {0}};

/* The ASCII characters at the start of a file, which are the same in each of its encodings. */
static void read_head(const input *source, char head[HEAD_BYTES + 1])
{
    size_t length = source->length < HEAD_BYTES ? source->length : HEAD_BYTES;
    struct stat status;
    FILE *in = !source->bytes && stat(source->path, &status) == 0 && S_ISREG(status.st_mode)
                   ? fopen(source->path, "rb")
                   : NULL;
    if (source->bytes)
        memcpy(head, source->bytes, length);
    if (in) {
        length = fread(head, 1, HEAD_BYTES, in);
        (void)fclose(in);
    }
    size_t kept = 0;
    for (size_t i = 0; i < length; i++)
        if (head[i] != '\0' && (unsigned char)head[i] < 0x80)
            head[kept++] = head[i];
    head[kept] = '\0';
}

bool qasm_is_language_of(const input *source)
{
    static const char *const words[] = {"OPENQASM", "include", "qreg",  "creg",  "qubit",
                                        "bit",      "gate",    "const", "input", "extern"};
    const char *dot = strrchr(source->path, '.');
    if (dot && (strncasecmp(dot, ".qasm", strlen(".qasm")) == 0 || strcmp(dot, ".nqpv") == 0))
        return dot[1] != 'n';
    char head[HEAD_BYTES + 1] = "";
    read_head(source, head);
    const char *at = head;
    while (at && *(at += strspn(at, " \t\r\n")) == '/' && (at[1] == '/' || at[1] == '*')) {
        const char *end = at[1] == '/' ? strpbrk(at, "\r\n") : strstr(at + 2, "*/");
        at = end ? end + (at[1] == '/' ? 1 : 2) : NULL;
    }
    for (size_t i = 0; at && i < sizeof words / sizeof *words; i++)
        if (strncmp(at, words[i], strlen(words[i])) == 0 &&
            !isalnum((unsigned char)at[strlen(words[i])]))
            return true;
    return false;
}

nqv_qasm *qasm_open(session *run, const input *source, bool may_lack_inputs)
{
    size_t count = run->options.directive_count;
    char **directives = allocated(calloc(count + 1, sizeof(char *)));
    for (size_t i = 0; i < count; i++) {
        const char *given = run->options.directives[i];
        bool is_offer = may_lack_inputs && strncmp(given, "set ", strlen("set ")) == 0;
        directives[i] =
            is_offer ? joined("offer", given + strlen("set ")) : allocated(strdup(given));
    }
    const char *const *lent = (const char *const *)directives;
    nqv_qasm *qasm = NULL;
    nqv_result *mistake = NULL;
    nqv_status status = source->bytes
                            ? nqv_qasm_read_text(run->ctx, source->bytes, source->length,
                                                 source->path, lent, &qasm, &mistake)
                            : nqv_qasm_read_file(run->ctx, source->path, lent, &qasm, &mistake);
    diagnose_reading(run, source->path, status, mistake);
    for (size_t i = 0; i < count; i++)
        free(directives[i]);
    free(directives);
    return qasm;
}

/* A claim is no name for a file, so its proof is saved under that of the source. */
static void save(session *run, claim decided, const char *path)
{
    const char *leaf = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    size_t length = strcspn(leaf, ".");
    char *stem = allocated(length > 0 && *leaf != '-' ? strndup(leaf, length) : strdup("claim"));
    decided.name = stem;
    evidence_save(run, decided);
    free(stem);
}

static void report(session *run, const input *source, const nqv_qasm *qasm,
                   const nqv_result *result)
{
    nqv_proof *proof = nqv_result_proof(result);
    claim decided = {
        .where = place_of(result), .name = nqv_result_text(result), .proof = proof, .source = qasm};
    /* A claim of the options is about the whole file. */
    if (strcmp(decided.where.file, NQV_QASM_DIRECTIVES) == 0)
        decided.where = (place){.file = source->path, .line = 1, .column = 1};
    verdict_report(run, decided);
    verdict_outline(run, decided);
    evidence_check(run, decided);
    save(run, decided, source->path);
    nqv_proof_release(proof);
    (void)fflush(stdout);
}

void qasm_verify(session *run, const input *source)
{
    nqv_qasm *qasm = qasm_open(run, source, false);
    place whole = {.file = source->path};
    if (qasm && nqv_qasm_claim_count(qasm) == 0)
        diagnose_error(
            run, whole, NQV_ERROR_ARGUMENT,
            "nothing is claimed; add a line such as `//@ ensures c == 0`, or give --ensures");
    for (size_t i = 0; i < nqv_qasm_claim_count(qasm) && !session_interrupted(); i++) {
        nqv_result *result = NULL;
        if (diagnose_call(run, whole, nqv_qasm_verify(run->ctx, qasm, i, &result) == NQV_OK))
            report(run, source, qasm, result);
        nqv_result_release(result);
    }
    nqv_qasm_release(qasm);
}
