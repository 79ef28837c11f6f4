/* A ledger as text. Faults are named by what they flip, so the text does not depend on the order in
 * which a reader meets them. Each line has its detectors in ascending order, then its observables:
 *
 *     nqv distance certificate 1
 *     fault D0 L0       the witness
 *     fault D0
 *     paths 2           a finding: its method and its bound, or "all" if no set is logical
 *     sum D0            the sums of its view
 *     sum L0
 *     end
 *
 * After the sums of `clusters`, each line "symmetry" starts the sums of one, in the view's numbers.
 */
#include "bound/distance.h"
#include "source/decode.h"

#include <math.h>
#include <string.h>

#define TITLE "nqv distance certificate 1"

const char *bound_method_name(bound_method method)
{
    return method == BOUND_BY_PATHS ? "paths" : "clusters";
}

static void print_symptoms(text *out, const char *word, size_t detectors, column symptoms)
{
    text_append(out, word);
    for (size_t i = 0; i < symptoms.count; i++) {
        size_t symptom = symptoms.symptoms[i];
        bool is_detector = symptom < detectors;
        text_print(out, is_detector ? " D%zu" : " L%zu",
                   is_detector ? symptom : symptom - detectors);
    }
    text_append(out, "\n");
}

static void print_sums(text *out, size_t detectors, const lists *sums)
{
    for (size_t i = 0; i < sums->count; i++)
        print_symptoms(out, "sum", detectors, lists_at(sums, i));
}

/* Whether no earlier observable has the same finding. */
static bool is_first_use(const ledger *book, size_t observable)
{
    for (size_t k = observable; k-- > 0;)
        if (book->findings[k] == book->findings[observable])
            return false;
    return true;
}

const char *ledger_text(nqv_context *ctx, const ledger *book)
{
    const checks *whole = book->whole;
    text *out = text_new(ctx);
    text_append(out, TITLE "\n");
    for (size_t i = 0; i < book->witness.count; i++)
        print_symptoms(out, "fault", whole->detectors,
                       checks_column(whole, book->witness.symptoms[i]));
    for (size_t k = 0; k < whole->observables; k++) {
        const finding *found = book->findings[k];
        if (!found || !is_first_use(book, k))
            continue;
        text_append(out, bound_method_name(found->method));
        if (found->least == UNBOUNDED)
            text_append(out, " all\n");
        else
            text_print(out, " %zu\n", found->least);
        print_sums(out, whole->detectors, found->sums);
        for (size_t i = 0; found->symmetries && i < found->symmetries->count; i++) {
            text_append(out, "symmetry\n");
            print_sums(out, found->detectors, found->symmetries->items[i]);
        }
    }
    text_append(out, "end\n");
    return text_string(out);
}

typedef struct reader {
    nqv_context *ctx;
    ledger *book;
    const char *at;
    size_t line;
} reader;

static void misread(const reader *in, const char *expected)
{
    fail(in->ctx, NQV_ERROR_SYNTAX, "line %zu of the certificate should have %s", in->line,
         expected);
}

static bool take_word(reader *in, const char *word)
{
    in->at += strspn(in->at, " \t");
    bool is_there = !failed(in->ctx) && strncmp(in->at, word, strlen(word)) == 0;
    in->at += is_there ? strlen(word) : 0;
    return is_there;
}

static void take_line_end(reader *in)
{
    if (!take_word(in, "\n") && *in->at != '\0')
        misread(in, "nothing more");
    for (in->line++; take_word(in, "\n");)
        in->line++;
}

static size_t take_number(reader *in)
{
    size_t digits = strspn(in->at, "0123456789");
    size_t number = 0;
    if (digits == 0 || digits > 9)
        misread(in, "a number of at most nine digits");
    for (; !failed(in->ctx) && digits > 0; digits--)
        number = 10 * number + (size_t)(*in->at++ - '0');
    return number;
}

/* The lines that start with a word, each as a list of symptoms. */
static const lists *take_lists(reader *in, const char *word, const checks *whole)
{
    lists *all = lists_new(in->ctx);
    while (take_word(in, word)) {
        for (bool is_detector; (is_detector = take_word(in, "D")) || take_word(in, "L");) {
            size_t number = take_number(in);
            if (number >= (is_detector ? whole->detectors : whole->observables))
                fail(in->ctx, NQV_ERROR_PROOF,
                     "line %zu of the certificate names %c%zu, which the model lacks", in->line,
                     is_detector ? 'D' : 'L', number);
            lists_push(in->ctx, all, (uint32_t)(is_detector ? number : whole->detectors + number));
        }
        lists_close(in->ctx, all);
        take_line_end(in);
    }
    return failed(in->ctx) ? NULL : all;
}

static void replay_witness(reader *in)
{
    nqv_context *ctx = in->ctx;
    const lists *named = take_lists(in, "fault", in->book->whole);
    uint32_t *faults =
        named && named->count > 0 ? array_new(ctx, named->count, sizeof *faults) : NULL;
    for (size_t i = 0; faults && i < named->count; i++) {
        faults[i] = checks_find(in->book->whole, lists_at(named, i));
        if (faults[i] == NO_COLUMN)
            fail(ctx, NQV_ERROR_PROOF, "fault %zu of the certificate is not one of the model",
                 i + 1);
    }
    if (faults && !ledger_by_witness(ctx, in->book, (column){faults, named->count}))
        fail(ctx, NQV_ERROR_PROOF,
             "the faults of the certificate flip a detector, or no observable");
}

static bool holds_by_clusters(reader *in, const view *seen, size_t least)
{
    nqv_context *ctx = in->ctx;
    list *symmetries = list_new(ctx);
    while (take_word(in, "symmetry")) {
        take_line_end(in);
        list_push(ctx, symmetries, take_lists(in, "sum", seen->matrix));
    }
    /* A smallest logical set has at most one fault more than there are detectors. */
    if (least == 0 || least - 1 > seen->matrix->detectors + 1)
        return false;
    clusters *sweep = clusters_begin(ctx, terrain_new(ctx, seen->matrix, symmetries, INFINITY),
                                     least - 1, CLUSTER_SHARES);
    if (!clusters_continue(ctx, sweep, INFINITY))
        return false;
    ledger_by_clusters(ctx, in->book, seen, sweep);
    return sweep->is_exhausted;
}

static bool holds_by_paths(reader *in, const view *seen, size_t least)
{
    const lists *shortest = ledger_by_paths(in->ctx, in->book, seen);
    return shortest && (shortest->count == 0 || shortest->length >= least);
}

static void replay_finding(reader *in, bound_method method)
{
    nqv_context *ctx = in->ctx;
    scope temporaries = scope_open(ctx);
    size_t line = in->line;
    size_t least = take_word(in, "all") ? UNBOUNDED : take_number(in);
    take_line_end(in);
    const view *seen = view_new(ctx, in->book->whole, take_lists(in, "sum", in->book->whole));
    if (seen && !(method == BOUND_BY_PATHS ? holds_by_paths : holds_by_clusters)(in, seen, least))
        fail(ctx, NQV_ERROR_PROOF,
             "the bound on line %zu of the certificate does not hold in its view", line);
    scope_close(ctx, temporaries);
}

const ledger *ledger_replayed(nqv_context *ctx, const checks *whole, const char *bytes,
                              size_t length)
{
    reader in = {ctx, ledger_new(ctx, whole),
                 source_decode(ctx, bytes, length, "the certificate", NULL), 1};
    if (failed(ctx))
        return NULL;
    if (!take_word(&in, TITLE))
        misread(&in, "\"" TITLE "\"");
    take_line_end(&in);
    replay_witness(&in);
    while (!failed(ctx) && !take_word(&in, "end")) {
        if (take_word(&in, bound_method_name(BOUND_BY_PATHS)))
            replay_finding(&in, BOUND_BY_PATHS);
        else if (take_word(&in, bound_method_name(BOUND_BY_CLUSTERS)))
            replay_finding(&in, BOUND_BY_CLUSTERS);
        else
            misread(&in, "\"paths\", \"clusters\" or \"end\"");
    }
    take_line_end(&in);
    if (*in.at != '\0')
        misread(&in, "nothing, as it is past the end");
    return failed(ctx) ? NULL : in.book;
}
