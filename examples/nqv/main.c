/* nqv: picks the subcommand. */
#include "command.h"

#include <stdlib.h>
#include <string.h>

#define QUESTION_COLUMN 28

static const subcommand *const commands[] = {&verify_command,  &outcomes_command, &equal_command,
                                             &refines_command, &distance_command, NULL};

static void print_usage(FILE *stream)
{
    terminal to = terminal_of(stream);
    (void)fputs("usage: nqv COMMAND [OPTION]... FILE...\n\n", stream);
    for (const subcommand *const *command = commands; *command; command++) {
        terminal_say(&to, COLOUR_PLAIN, 0, "  nqv %s %s", (*command)->name, (*command)->operands);
        int gap = to.column < QUESTION_COLUMN ? (int)(QUESTION_COLUMN - to.column) : 1;
        terminal_say(&to, COLOUR_PLAIN, QUESTION_COLUMN, "%*s%.*s", gap, "",
                     (int)strcspn((*command)->question, "\n"), (*command)->question);
        terminal_end_line(&to);
    }
    (void)fputs("\n`nqv COMMAND --help` lists the options, and `man nqv` explains them.\n", stream);
}

int main(int argc, char **argv)
{
    const char *word = argc > 1 ? argv[1] : "";
    for (const subcommand *const *command = commands; *command; command++) {
        char name[64];
        (void)snprintf(name, sizeof name, "nqv %s", (*command)->name);
        if (strcmp(word, (*command)->name) == 0)
            return (int)command_run(*command, name, argc - 1, argv + 1);
    }
    if (strcmp(word, "--version") == 0) {
        printf("nqv (libnqv) %s\n", nqv_version());
        return EXIT_SUCCESS;
    }
    if (strcmp(word, "--help") == 0 || strcmp(word, "-h") == 0 || strcmp(word, "help") == 0) {
        print_usage(stdout);
        return EXIT_SUCCESS;
    }
    if (argc > 1) {
        terminal err = terminal_of(stderr);
        terminal_say(&err, COLOUR_PLAIN, 0, "nqv: there is no command %s", word);
        if (strchr(word, '.'))
            terminal_say(&err, COLOUR_PLAIN, 0, "; did you mean `nqv verify %s`?", word);
        terminal_end_line(&err);
    }
    print_usage(stderr);
    return STATUS_ERROR;
}
