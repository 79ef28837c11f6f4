/* Runs .nqpv scripts, and prints a verdict for each proof. */
#ifndef _GNU_SOURCE
#define _GNU_SOURCE
#endif

#include <nqv/nqv.h>

#include <getopt.h>
#include <signal.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* NOLINTBEGIN(cert-err33-c): errors of standard output are looked for once, at the end. */

static const char usage[] =
    "usage: nqv_run [OPTION]... SCRIPT...\n"
    "Verifies the proofs in each script. The script - is standard input.\n\n"
    "  --json                one JSON document with all results\n"
    "  --outline[=FORMAT]    each proof's outline, as text (the default), latex or json\n"
    "  --check               check each decided proof again, from its evidence alone\n"
    "  --save DIR            write each proof to DIR/NAME.nqpv, with the files it loads\n"
    "  --time-limit SECONDS  for each script\n"
    "  --memory-limit BYTES  such as 500M or 4G\n"
    "  --threads COUNT       for the gate kernels\n"
    "  --effort FACTOR       scales the budget of the searches; 1 by default\n"
    "  --no-files            scripts may not load, save or import\n"
    "  --confine DIR         scripts, and the files they use, must be below DIR\n"
    "  --help, --version\n\n"
    "Exit status: 0 every proof holds, 1 one is refuted, 2 one is unknown, 3 an error.\n";

enum {
    ALL_HOLD = 0,
    ONE_REFUTED = 1,
    ONE_UNKNOWN = 2,
    AN_ERROR = 3
};

typedef struct driver {
    bool json;
    bool outline;
    nqv_format format;
    bool check;
    const char *save_folder;
    nqv_file_access access;
    const char *confined_to;

    FILE *out; /* for verdicts, which make way for outlines in LaTeX or JSON */
    bool progress_shown;
    size_t records;
    char **saved_names;
    size_t saved_count;
    bool refuted;
    bool unknown;
    bool failed;
} driver;

static nqv_context *ctx;
static volatile sig_atomic_t interrupted;

static void interrupt(int signal_number)
{
    (void)signal_number;
    interrupted = 1;
    nqv_context_cancel(ctx);
}

static void show_progress(void *user, const char *stage, double fraction)
{
    ((driver *)user)->progress_shown = true;
    fprintf(stderr, "\r\033[K%s", stage);
    if (fraction >= 0)
        fprintf(stderr, " %.0f%%", 100 * fraction);
}

static void clear_progress(driver *run)
{
    if (run->progress_shown)
        fputs("\r\033[K", stderr);
    run->progress_shown = false;
}

static bool continues_character(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* The bytes of the UTF-8 character that starts here; 1 if none does. */
static int character_length(const char *at)
{
    unsigned char first = (unsigned char)*at;
    int length = first < 0xc2 || first > 0xf4 ? 1 : 2 + (first >= 0xe0) + (first >= 0xf0);
    for (int i = 1; i < length; i++)
        if (!continues_character(at[i]))
            return 1;
    return length;
}

/* The name of a file need not be UTF-8, which JSON must be. */
static void json_field(const char *key, const char *string)
{
    printf(", \"%s\": \"", key);
    for (const char *at = string; *at;) {
        unsigned char first = (unsigned char)*at;
        int length = character_length(at);
        if (first == '"' || first == '\\' || first == '\n')
            printf("\\%c", first == '\n' ? 'n' : first);
        else if (first < ' ' || (first > '~' && length == 1))
            printf("\\u%04x", first);
        else
            printf("%.*s", length, at);
        at += length;
    }
    putchar('"');
}

/* Leaves the record open for more fields. `place` is NULL for a whole file. */
static void json_record(driver *run, const char *kind, const char *file, const nqv_result *place)
{
    printf("%s\n  {\"kind\": \"%s\"", run->records++ ? "," : "", kind);
    json_field("file", file);
    printf(", \"line\": %zu, \"column\": %zu", nqv_result_line(place), nqv_result_column(place));
}

static void print_source(const char *line, size_t column)
{
    fprintf(stderr, "    %s\n", line);
    const char *mark = line;
    for (; *mark && (continues_character(*mark) || column > 1); mark++)
        column -= !continues_character(*mark);
    if (column > 1)
        return;
    fputs("    ", stderr);
    for (const char *at = line; at < mark; at++)
        if (!continues_character(*at))
            fputc(*at == '\t' ? '\t' : ' ', stderr);
    fputs("^\n", stderr);
}

static void print_error(driver *run, const char *file, const nqv_result *place, nqv_status status,
                        const char *message)
{
    clear_progress(run);
    fflush(stdout);
    run->failed = true;
    if (run->json) {
        json_record(run, "error", file, place);
        json_field("status", nqv_status_name(status));
        json_field("message", message);
        json_field("source_line", place ? nqv_result_source_line(place) : "");
        putchar('}');
    } else if (place) {
        fprintf(stderr, "%s:%zu:%zu: %s\n", file, nqv_result_line(place), nqv_result_column(place),
                message);
        print_source(nqv_result_source_line(place), nqv_result_column(place));
    } else {
        fprintf(stderr, "%s: %s\n", file, message);
    }
}

/* Reports the error of a call that did not succeed. */
static void require(driver *run, bool succeeded, const char *file, const nqv_result *place)
{
    if (!succeeded)
        print_error(run, file, place, nqv_context_status(ctx), nqv_context_error(ctx));
}

static void print_indented(FILE *out, const char *label, const char *lines)
{
    for (const char *at = lines; at && *at; at += *at == '\n', label = "") {
        int length = (int)strcspn(at, "\n");
        fprintf(out, "    %s%.*s\n", label, length, at);
        at += length;
    }
}

static void json_proof(driver *run, const nqv_result *result, const nqv_proof *proof,
                       const char *pre, const char *outline)
{
    json_record(run, "proof", nqv_result_file(result), result);
    json_field("name", nqv_result_text(result));
    json_field("mode", nqv_proof_mode(proof) == NQV_TOTAL ? "total" : "partial");
    json_field("verdict", nqv_verdict_name(nqv_proof_verdict(proof)));
    json_field("reason", nqv_proof_reason(proof));
    if (pre)
        json_field("precondition", pre);
    if (outline && run->format == NQV_FORMAT_JSON)
        printf(", \"outline\": %s", outline);
    else if (outline)
        json_field("outline", outline);
    putchar('}');
}

static void print_proof(driver *run, const nqv_result *result)
{
    nqv_proof *proof = nqv_result_proof(result);
    nqv_assertion *computed = nqv_result_computed_pre(result);
    nqv_verdict verdict = nqv_proof_verdict(proof);
    const char *pre = computed ? nqv_assertion_text(ctx, computed) : NULL;
    const char *outline = run->outline ? nqv_proof_outline(ctx, proof, run->format) : NULL;
    clear_progress(run);
    run->refuted |= verdict == NQV_REFUTED;
    run->unknown |= verdict == NQV_UNKNOWN;
    if (run->json) {
        json_proof(run, result, proof, pre, outline);
    } else {
        fprintf(run->out, "%s:%zu: %s: %s\n", nqv_result_file(result), nqv_result_line(result),
                nqv_result_text(result), nqv_verdict_name(verdict));
        print_indented(run->out, "precondition: ", pre);
        print_indented(run->out, "", nqv_proof_reason(proof));
        if (outline)
            printf("%s%s", outline, *outline && strchr(outline, '\0')[-1] == '\n' ? "" : "\n");
    }
    require(run, (pre || !computed) && (outline || !run->outline), nqv_result_file(result), result);
    nqv_assertion_release(computed);
    nqv_proof_release(proof);
}

static void print_result(void *user, const nqv_result *result)
{
    driver *run = user;
    nqv_result_type kind = nqv_result_kind(result);
    const char *file = nqv_result_file(result);
    const char *words = nqv_result_text(result);
    clear_progress(run);
    if (kind == NQV_RESULT_PROOF) {
        print_proof(run, result);
    } else if (kind == NQV_RESULT_ERROR) {
        print_error(run, file, result, nqv_result_status(result), words);
    } else if (run->json) {
        json_record(run, kind == NQV_RESULT_OUTPUT ? "output" : "progress", file, result);
        json_field("text", words);
        putchar('}');
    } else if (kind == NQV_RESULT_OUTPUT) {
        fprintf(run->out, "%s\n", words);
    } else {
        fprintf(run->out, "%s:%zu: %s\n", file, nqv_result_line(result), words);
    }
    fflush(stdout);
}

/* The program cannot go on without it. */
static void *allocated(void *block)
{
    if (!block) {
        fputs("nqv_run: out of memory\n", stderr);
        exit(AN_ERROR);
    }
    return block;
}

/* A second proof called pf becomes pf-2, which no script can call a proof. */
static nqv_status save_proof(driver *run, const nqv_proof *proof, const char *name)
{
    size_t number = 1;
    for (size_t i = 0; i < run->saved_count; i++)
        number += strcmp(run->saved_names[i], name) == 0;
    run->saved_names =
        allocated(realloc(run->saved_names, (run->saved_count + 1) * sizeof *run->saved_names));
    run->saved_names[run->saved_count++] = allocated(strdup(name));
    char *numbered = NULL;
    if (number > 1)
        name = allocated(asprintf(&numbered, "%s-%zu", name, number) < 0 ? NULL : numbered);
    nqv_status status = nqv_proof_save(ctx, proof, run->save_folder, name);
    free(numbered);
    return status;
}

static void check_and_save(driver *run, const nqv_script *script)
{
    for (size_t i = 0; i < nqv_script_result_count(script) && !interrupted; i++) {
        nqv_result *result = nqv_script_result(script, i);
        nqv_proof *proof = nqv_result_proof(result);
        const char *file = nqv_result_file(result);
        if (run->check && nqv_proof_verdict(proof) != NQV_UNKNOWN)
            require(run, nqv_proof_check(ctx, proof) == NQV_OK, file, result);
        if (run->save_folder && proof)
            require(run, save_proof(run, proof, nqv_result_text(result)) == NQV_OK, file, result);
        nqv_proof_release(proof);
        nqv_result_release(result);
    }
}

/* For the scripts that the library may not or cannot read itself. NULL on failure. */
static char *read_whole(const char *path, size_t *length)
{
    FILE *in = strcmp(path, "-") == 0 ? stdin : fopen(path, "rb");
    if (!in)
        return NULL;
    char *bytes = NULL;
    size_t capacity = 0;
    for (*length = 0; *length == capacity && capacity <= nqv_context_memory_limit(ctx) / 2;) {
        capacity = 2 * capacity + BUFSIZ;
        bytes = allocated(realloc(bytes, capacity));
        *length += fread(bytes + *length, 1, capacity - *length, in);
    }
    if (!feof(in)) {
        free(bytes);
        bytes = NULL;
    }
    if (in != stdin)
        fclose(in);
    return bytes;
}

static void run_script(driver *run, const char *path)
{
    bool by_library = run->access != NQV_FILES_NONE && strcmp(path, "-") != 0;
    size_t length = 0;
    char *bytes = by_library ? NULL : read_whole(path, &length);
    if (!by_library && !bytes) {
        print_error(run, path, NULL, NQV_ERROR_FILE, "cannot read the whole script");
        return;
    }
    nqv_script *script = NULL;
    nqv_status status = nqv_context_set_file_access(ctx, run->access, run->confined_to);
    if (status == NQV_OK)
        status = bytes ? nqv_script_run_text(ctx, bytes, length, path, print_result, run, &script)
                       : nqv_script_run_file(ctx, path, print_result, run, &script);
    free(bytes);
    require(run, status == NQV_OK, path, NULL);
    /* It is the user who names the folder for --save, not the script. */
    nqv_context_set_file_access(ctx, NQV_FILES_ANY, NULL);
    check_and_save(run, script);
    nqv_script_release(script);
}

static _Noreturn void refuse(const char *problem, const char *detail)
{
    if (*problem)
        fprintf(stderr, "nqv_run: %s%s\n", problem, detail);
    fputs("Try nqv_run --help.\n", stderr);
    exit(AN_ERROR);
}

/* A number from zero up. A size may end in one of `units`, each a thousand times the one before. */
static double number_from(const char *argument, const char *units)
{
    char *end;
    double number = strtod(argument, &end);
    const char *unit = end > argument && *end ? strchr(units, *end == 'k' ? 'K' : *end) : NULL;
    for (const char *at = units; unit && at <= unit; at++)
        number *= 1000;
    if (end == argument || end[unit != NULL] != '\0' || !(number >= 0 && number <= 1e18))
        refuse("not a number from 0 to 1e18: ", argument);
    return number;
}

static size_t count_from(const char *argument, const char *units)
{
    double number = number_from(argument, units);
    if (number > 0 && number < 1)
        refuse("not a whole number: ", argument);
    return (size_t)number;
}

static nqv_format format_from(const char *name)
{
    if (!name || strcmp(name, "text") == 0)
        return NQV_FORMAT_TEXT;
    if (strcmp(name, "latex") != 0 && strcmp(name, "json") != 0)
        refuse("an outline is text, latex or json, not ", name);
    return *name == 'l' ? NQV_FORMAT_LATEX : NQV_FORMAT_JSON;
}

static nqv_status take_option(driver *run, int letter, const char *argument)
{
    switch (letter) {
    case 'j':
        run->json = true;
        return NQV_OK;
    case 'o':
        run->outline = true;
        run->format = format_from(argument);
        return NQV_OK;
    case 'c':
        run->check = true;
        return NQV_OK;
    case 's':
        run->save_folder = argument;
        return NQV_OK;
    case 't':
        return nqv_context_set_time_limit(ctx, number_from(argument, ""));
    case 'm':
        return nqv_context_set_memory_limit(ctx, count_from(argument, "KMGT"));
    case 'p':
        return nqv_context_set_threads(ctx, count_from(argument, ""));
    case 'e':
        return nqv_context_set_effort(ctx, number_from(argument, ""));
    case 'n':
    case 'f':
        if (run->access != NQV_FILES_ANY)
            refuse("give --no-files or --confine only once", "");
        run->access = letter == 'n' ? NQV_FILES_NONE : NQV_FILES_FOLDER;
        run->confined_to = argument;
        return nqv_context_set_file_access(ctx, run->access, argument);
    case 'h':
        fputs(usage, stdout);
        exit(EXIT_SUCCESS);
    case 'v':
        printf("nqv_run (libnqv) %s\n", nqv_version());
        exit(EXIT_SUCCESS);
    default:
        refuse("", "");
    }
}

static void take_options(driver *run, int argc, char **argv)
{
    static const struct option options[] = {{"json", no_argument, NULL, 'j'},
                                            {"outline", optional_argument, NULL, 'o'},
                                            {"check", no_argument, NULL, 'c'},
                                            {"save", required_argument, NULL, 's'},
                                            {"time-limit", required_argument, NULL, 't'},
                                            {"memory-limit", required_argument, NULL, 'm'},
                                            {"threads", required_argument, NULL, 'p'},
                                            {"effort", required_argument, NULL, 'e'},
                                            {"no-files", no_argument, NULL, 'n'},
                                            {"confine", required_argument, NULL, 'f'},
                                            {"help", no_argument, NULL, 'h'},
                                            {"version", no_argument, NULL, 'v'},
                                            {NULL, 0, NULL, 0}};
    for (int letter; (letter = getopt_long(argc, argv, "h", options, NULL)) != -1;)
        if (take_option(run, letter, optarg) != NQV_OK)
            refuse(nqv_context_error(ctx), "");
    if (optind == argc)
        refuse("name at least one script", "");
    run->out = run->outline && run->format != NQV_FORMAT_TEXT ? stderr : stdout;
}

int main(int argc, char **argv)
{
    driver run = {0};
    ctx = allocated(nqv_context_new());
    take_options(&run, argc, argv);
    if (isatty(STDERR_FILENO))
        nqv_context_set_progress(ctx, show_progress, &run);
    /* A second Ctrl-C ends the program at once. */
    sigaction(SIGINT, &(struct sigaction){.sa_handler = interrupt, .sa_flags = (int)SA_RESETHAND},
              NULL);

    if (run.json)
        fputs("{\"results\": [", stdout);
    for (int i = optind; i < argc && !interrupted; i++)
        run_script(&run, argv[i]);
    clear_progress(&run);
    int status = run.failed || interrupted ? AN_ERROR
                 : run.refuted             ? ONE_REFUTED
                 : run.unknown             ? ONE_UNKNOWN
                                           : ALL_HOLD;
    if (run.json)
        printf("\n], \"exit_status\": %d}\n", status);

    signal(SIGINT, SIG_DFL);
    for (size_t i = 0; i < run.saved_count; i++)
        free(run.saved_names[i]);
    free(run.saved_names);
    nqv_context_free(ctx);
    return fflush(stdout) == 0 && !ferror(stdout) ? status : AN_ERROR;
}

/* NOLINTEND(cert-err33-c) */
