/* The public functions for outlines. */
#include "outline/outline.h"

#include "base/call.h"

/* What nqv_outline_new() is given, to name every predicate. */
typedef struct naming {
    bool all;
    nqv_operator *const *known;
    size_t count;
    size_t first;
} naming;

static const nqv_outline *outline_of(nqv_context *ctx, const nqv_proof *proof, naming names)
{
    scope temporaries = scope_open(ctx);
    nqv_outline *outline = object_new(ctx, sizeof *outline);
    if (!outline)
        return NULL;
    outline->proof = object_hold(outline, proof);
    outline->names_all = names.all;
    outline->qubits = object_hold(outline, proof_qubits(ctx, proof));
    catalogue seen = catalogue_new(ctx, outline, names.known, names.count);
    double tolerance = ctx->tolerance;
    ctx->tolerance = proof->tolerance;
    outline->lines = object_hold(outline, outline_lines(ctx, proof, &seen));
    ctx->tolerance = tolerance;
    outline_name_predicates(ctx, outline, names.first);
    return scope_keep(ctx, temporaries, outline);
}

static const char *outline_as(nqv_context *ctx, const nqv_outline *outline, nqv_format format)
{
    static const char *(*const views[FORMAT_COUNT])(nqv_context *, const nqv_outline *) = {
        [NQV_FORMAT_TEXT] = outline_as_text,
        [NQV_FORMAT_LATEX] = outline_as_latex,
        [NQV_FORMAT_JSON] = outline_as_json};
    return outline ? views[format](ctx, outline) : NULL;
}

static bool is_format(nqv_context *ctx, nqv_format format)
{
    if ((size_t)format < FORMAT_COUNT)
        return true;
    fail(ctx, NQV_ERROR_ARGUMENT, "the format %d is none of text, LaTeX and JSON", (int)format);
    return false;
}

const char *nqv_proof_outline(nqv_context *ctx, const nqv_proof *proof, nqv_format format)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, proof) || !is_format(ctx, format))
        return call_text(ctx, frame, NULL);
    if (!proof->outlines[format])
        ((nqv_proof *)object_cache(proof))->outlines[format] =
            object_hold(proof, outline_as(ctx, outline_of(ctx, proof, (naming){0}), format));
    return call_text(ctx, frame, proof->outlines[format]);
}

nqv_outline *nqv_outline_new(nqv_context *ctx, const nqv_proof *proof, nqv_operator *const *known,
                             size_t count, size_t first)
{
    call frame = call_begin(ctx);
    bool given = call_needs(ctx, proof) &&
                 (count == 0 || call_given(ctx, known, "the array of known operators"));
    for (size_t i = 0; given && i < count; i++)
        given = call_needs(ctx, known[i]);
    return call_handle(ctx, frame,
                       given ? outline_of(ctx, proof, (naming){true, known, count, first}) : NULL);
}

const char *nqv_outline_text(nqv_context *ctx, const nqv_outline *outline, nqv_format format)
{
    call frame = call_begin(ctx);
    if (!call_needs(ctx, outline) || !is_format(ctx, format))
        return call_text(ctx, frame, NULL);
    if (!outline->texts[format])
        ((nqv_outline *)object_cache(outline))->texts[format] =
            object_hold(outline, outline_as(ctx, outline, format));
    return call_text(ctx, frame, outline->texts[format]);
}

size_t nqv_outline_operator_count(const nqv_outline *outline)
{
    return outline ? outline->variables->count : 0;
}

nqv_operator *nqv_outline_operator(const nqv_outline *outline, size_t index)
{
    if (index >= nqv_outline_operator_count(outline))
        return NULL;
    return object_publish(outline->variables->items[index]);
}

void nqv_outline_release(nqv_outline *outline)
{
    object_release(outline);
}
