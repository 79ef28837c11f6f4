/* One run of the command: its context, its common options, and what it has found so far. */
#ifndef NQV_COMMAND_SESSION_H
#define NQV_COMMAND_SESSION_H

#include "json.h"
#include "status.h"
#include "summary.h"
#include "terminal.h"

#include <nqv/nqv.h>

typedef struct common_options {
    bool json;
    bool strict;
    bool outline;
    nqv_format outline_format;
    bool check;
    const char *save_folder;
    nqv_file_access access;
    const char *confined_to;
    char **directives; /* for OpenQASM files */
    size_t directive_count;
} common_options;

typedef struct session {
    const char *name; /* "nqv verify", for messages */
    nqv_context *ctx;
    common_options options;
    void *own_options; /* of the subcommand: zeroed, and of the size that it asks for */
    tally found;

    terminal out; /* standard error, when an outline in LaTeX or JSON needs standard output */
    terminal err;
    bool progress_shown;

    json_list findings; /* has a stream only with --sarif */
    json_list results;
    json_list warnings; /* kept in memory, to follow the results */
    char *warning_bytes;
    size_t warning_length;

    char **saved_names;
    size_t saved_count;
} session;

/* A session whose options are yet to be read. */
session session_new(const char *name, size_t own_options_size);

/* Starts the output, the progress line and the handling of Ctrl-C. */
void session_begin(session *run);

/* Whether the user has pressed Ctrl-C. */
bool session_interrupted(void);

/* The progress line, if standard error is a terminal. `user` is the session. */
void session_show_progress(void *user, const char *stage, double fraction);

/* To be called before anything is printed. */
void session_clear_progress(session *run);

/* Ends the output with a summary that counts `noun`s, such as "proof", and frees the session. A
 * subcommand that gives no verdicts passes NULL. */
exit_status session_end(session *run, const char *noun);

#endif
