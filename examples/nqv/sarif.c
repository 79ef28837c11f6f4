#include "sarif.h"

#include "allocated.h"

#include <ctype.h>
#include <string.h>

static const struct {
    const char *name;
    const char *level;
    const char *description;
} rules[] = {[FINDING_REFUTED] = {"refuted", "error", "A claim has a counterexample."},
             [FINDING_UNKNOWN] = {"unknown", "warning", "A claim was neither proved nor refuted."},
             [FINDING_ERROR] = {"error", "error", "The input has a mistake, or passes a limit."},
             [FINDING_WARNING] = {"warning", "warning", "The input probably does not mean this."}};

void sarif_begin(session *run)
{
    FILE *out = run->findings.stream;
    if (!out)
        return;
    (void)fprintf(out,
                  "{\"version\": \"2.1.0\", \"runs\": [{\"columnKind\": \"unicodeCodePoints\",\n"
                  "\"tool\": {\"driver\": {\"name\": \"nqv\", \"version\": \"%s\", \"rules\": [",
                  nqv_version());
    for (size_t i = 0; i < sizeof rules / sizeof *rules; i++)
        (void)fprintf(out, "%s\n  {\"id\": \"%s\", \"shortDescription\": {\"text\": \"%s\"}}",
                      i ? "," : "", rules[i].name, rules[i].description);
    (void)fputs("\n]}}, \"results\": [", out);
}

/* In a message, "[a](b)" would be a link and "{0}" a placeholder. */
static void write_message(FILE *out, const char *const parts[3])
{
    char *message = NULL;
    size_t length = 0;
    FILE *plain = allocated(open_memstream(&message, &length));
    for (size_t i = 0; i < 3; i++) {
        if (i > 0 && parts[i] && *parts[i])
            (void)fputc('\n', plain);
        for (const char *at = parts[i]; at && *at; at++) {
            if (strchr("[]\\{}", *at))
                (void)fputc(strchr("{}", *at) ? *at : '\\', plain);
            (void)fputc(*at, plain);
        }
    }
    json_quote(out, allocated(fclose(plain) == 0 ? message : NULL));
    free(message);
}

static void write_uri(FILE *out, const char *path)
{
    (void)fputs(*path == '/' ? "\"file://" : "\"", out);
    for (const unsigned char *at = (const unsigned char *)path; *at; at++) {
        if ((*at < 0x80 && isalnum(*at)) || strchr("/-._~", *at))
            (void)fputc(*at, out);
        else
            (void)fprintf(out, "%%%02X", *at);
    }
    (void)fputc('"', out);
}

void sarif_add(session *run, finding kind, place where, const char *const parts[3])
{
    FILE *out = run->findings.stream;
    if (!out)
        return;
    (void)fprintf(out, "%s\n  {\"ruleId\": \"%s\", \"level\": \"%s\", \"message\": {\"text\": ",
                  run->findings.count++ ? "," : "", rules[kind].name, rules[kind].level);
    write_message(out, parts);
    (void)fputs("}, \"locations\": [{\"physicalLocation\": {\"artifactLocation\": {\"uri\": ", out);
    write_uri(out, where.file);
    (void)fputc('}', out);
    if (where.line > 0)
        (void)fprintf(out, ", \"region\": {\"startLine\": %zu, \"startColumn\": %zu}", where.line,
                      where.column);
    (void)fputs("}}]}", out);
}

bool sarif_end(session *run)
{
    FILE *out = run->findings.stream;
    if (!out)
        return true;
    (void)fputs("\n]}]}\n", out);
    bool is_whole = !ferror(out);
    return (out == stdout || fclose(out) == 0) && is_whole;
}
