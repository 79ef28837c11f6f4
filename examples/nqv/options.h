/* Options as tables, from which both the parser and the help are made. */
#ifndef NQV_COMMAND_OPTIONS_H
#define NQV_COMMAND_OPTIONS_H

#include "session.h"

/* A table ends with a row whose name is NULL. */
typedef struct option_row {
    const char *name;
    const char *argument; /* NULL for none, " NAME" if it is needed, "[=NAME]" if it is optional */
    const char *help;

    /* A failure is worded by the context's error. */
    nqv_status (*take)(session *run, const char *argument);
} option_row;

typedef struct subcommand {
    const char *name;
    const char *operands; /* "FILE..." */
    const char *question;
    const option_row *const *options; /* tables, and then NULL */
    size_t own_options_size;

    /* Gets the operands once the options are read. It calls session_begin() if they suit it, and
     * returns what session_end() does. */
    exit_status (*run)(session *run, char *const *operands, size_t count);
} subcommand;

/* common_options.c: --json, --sarif and --strict; --outline, --check and --save; the tolerance and
 * the limits; --no-files and --confine. */
extern const option_row output_options[];
extern const option_row evidence_options[];
extern const option_row limit_options[];
extern const option_row file_options[];

/* What --save does, for the tables that word it themselves. */
nqv_status options_take_save(session *run, const char *folder);

/* Takes the options, moves the operands to the end, and returns the index of the first. It exits
 * after --help and --version. */
int options_read(session *run, const subcommand *command, int argc, char **argv);

/* Exits after a wrong use of the command. */
_Noreturn void options_refuse(const session *run, const char *problem, const char *detail);

/* Refuses the command if a word has that ending. The problem is followed by the word. */
void options_refuse_ending(const session *run, const char *word, const char *ending,
                           const char *problem);

/* Refuses an operand that is a certificate, as after `--check FILE` with a space. */
void options_refuse_certificates(const session *run, char *const *operands, size_t count);

/* A number from zero up; a whole one. It may end in one of `units`, each a thousand times the one
 * before. Anything else is refused. */
double options_number(const session *run, const char *argument, const char *units);
size_t options_count(const session *run, const char *argument, const char *units);

#endif
