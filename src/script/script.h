/* What a run leaves behind: results and scopes. */
#ifndef NQV_SCRIPT_SCRIPT_H
#define NQV_SCRIPT_SCRIPT_H

#include "script/names.h"
#include "script/token.h"

#include <nqv/outline.h>
#include <nqv/script.h>

/* A proof, and its outline once that has been asked for. */
typedef struct script_claim {
    const nqv_proof *proof;
    const nqv_outline *outline;
} script_claim;

struct nqv_result {
    nqv_result_type kind;
    nqv_status status;
    const char *text;
    const nqv_proof *proof;
    const nqv_proof *shown;
    bool computes_pre;
    const char *file;
    size_t line;
    size_t column;
    const char *source_line;
};

struct nqv_script {
    list *results;
    list *warnings;
    size_t error_count;
    bool has_refuted;
    bool has_unknown;

    list *scopes;
    const script_names *builtins;
    const script_names *top;

    /* The predicates VARn that outlines introduce: script/variable.c. */
    script_names *variables;
    size_t next_variable;
    list *claims;
    size_t claims_searched;
};

/* A copy of `content`, whose pointers are objects, at the place of a token. */
const nqv_result *result_new(nqv_context *ctx, nqv_result content, const token *place);

/* A script with no results, and no names but the built-ins. */
nqv_script *script_new(nqv_context *ctx);

/* A new scope, which the script holds. */
script_names *script_scope(nqv_context *ctx, nqv_script *script, const script_names *outer);

/* A new scope for a whole file, inside a `global` of its own that has it under the file's stem. */
script_names *script_file_scope(nqv_context *ctx, nqv_script *script, const char *path);

/* Appends a copy of `content`, whose pointers are objects, at the place of a token: to the
 * warnings if it is one, and otherwise to the results. */
const nqv_result *script_add_result(nqv_context *ctx, nqv_script *script, nqv_result content,
                                    const token *place);

#endif
