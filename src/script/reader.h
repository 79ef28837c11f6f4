/* The place in a script that is being read. Reading is running: there is no syntax tree, and each
 * part of a command becomes a handle as soon as it has been read. Failure is sticky here too: after
 * it no token matches, so every loop of the grammar ends. */
#ifndef NQV_SCRIPT_READER_H
#define NQV_SCRIPT_READER_H

#include "script/script.h"

/* What the readers of a script and of its imports share. */
typedef struct script_run {
    nqv_script *script;
    nqv_result_function listener;
    void *user;
    double caller_tolerance;
    script_names *imports; /* by file identity; with no value while the file is running */
    size_t scope_depth;
    bool ended; /* the present failure ends the run, and is not to be reported again */
} script_run;

typedef struct reader {
    nqv_context *ctx;
    nqv_script *script;
    script_run *run; /* NULL when only a path is read */
    const char *file;

    token next;
    const char *read_up_to; /* the end of the token before it */
    const char *run_up_to;  /* where the last nested scope ended */
    size_t open_steps;
    size_t open_expressions;

    script_names *names;
    const char *scope_path; /* of `names` within the file, as in "outer.inner." */
    bool silent;
    struct qubit_roster *roster; /* of the proof or program whose steps are being read */

    const struct passage *host; /* of a piece inside another language, which names the qubits */

    bool has_culprit;
    token culprit; /* where the present failure is */
} reader;

/* Puts the reader at a token. */
void reader_move(reader *in, token to);

/* Moves past the next token, and returns it. */
token reader_take(reader *in);

/* Whether the next token, or the one after it, is this one. */
bool reader_sees(const reader *in, const char *spelling);
bool reader_sees_second(const reader *in, const char *spelling);

/* Moves past the next token if it is this one. The second fails if it is not. */
bool reader_accept(reader *in, const char *spelling);
bool reader_expect(reader *in, const char *spelling);

/* Whether the next token is of that kind; if not, fails with "expected WHAT". */
bool reader_needs(reader *in, token_kind kind, const char *what);

/* Fails at the next token with "expected WHAT, found …", and the advice. */
void reader_fail_expecting(reader *in, const char *what, const char *advice);

/* Puts a failure that has no place yet at this token. Returns !failed(). */
bool reader_blame(reader *in, const token *place);

/* Whether a part may open at this depth; if not, fails. */
bool reader_may_nest(reader *in, size_t depth, size_t limit, const char *parts);

/* The source from a token up to the last that was taken, if that is a short text; else NULL. */
const char *reader_quote(reader *in, const token *first);

/* A string token as the path of a file, seen from this script. */
const char *reader_file_path(reader *in);

/* Adds a result of this file, and tells the listener. Returns !failed(). */
bool reader_report(reader *in, nqv_result content, const token *place);

/* Reports "ACTIVITY SUBJECT" as progress, unless the script is silent. */
void reader_announce(reader *in, const char *activity, const char *subject, const token *place);

#endif
