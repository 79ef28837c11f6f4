#include "options.h"

#include "allocated.h"

#include <getopt.h>
#include <string.h>

#define HELP_COLUMN 24
#define HELP_WIDTH 80

/* getopt_long() gives a row's index plus this, which is past every letter. */
#define FIRST_ROW 256

/* Release 1.0 took these, which later options would make ambiguous. */
#define ABBREVIATIONS 3
static const char *const abbreviations[ABBREVIATIONS][2] = {
    {"s", "save"}, {"sa", "save"}, {"e", "effort"}};

_Noreturn void options_refuse(const session *run, const char *problem, const char *detail)
{
    terminal err = run->err;
    terminal_say(&err, COLOUR_PLAIN, 0, "%s: %s%s", run->name, problem, detail);
    terminal_end_line(&err);
    (void)fprintf(stderr, "Try %s --help.\n", run->name);
    exit(STATUS_ERROR);
}

void options_refuse_ending(const session *run, const char *word, const char *ending,
                           const char *problem)
{
    const char *dot = strrchr(word, '.');
    if (dot && strcmp(dot, ending) == 0)
        options_refuse(run, problem, word);
}

void options_refuse_certificates(const session *run, char *const *operands, size_t count)
{
    for (size_t i = 0; i < count; i++)
        options_refuse_ending(run, operands[i], ".nqvc", "give a certificate as --check=");
}

double options_number(const session *run, const char *argument, const char *units)
{
    char *end;
    double number = strtod(argument, &end);
    const char *unit = end > argument && *end ? strchr(units, *end == 'k' ? 'K' : *end) : NULL;
    for (const char *at = units; unit && at <= unit; at++)
        number *= 1000;
    if (end == argument || end[unit != NULL] != '\0' || !(number >= 0 && number <= 1e18))
        options_refuse(run, "not a number from 0 to 1e18: ", argument);
    return number;
}

size_t options_count(const session *run, const char *argument, const char *units)
{
    double number = options_number(run, argument, units);
    if (number > 0 && number < 1)
        options_refuse(run, "not a whole number: ", argument);
    return (size_t)number;
}

/* The row with this index among all of the subcommand's tables, or NULL. */
static const option_row *row_at(const subcommand *command, size_t index)
{
    for (const option_row *const *table = command->options; *table; table++)
        for (const option_row *row = *table; row->name; row++)
            if (index-- == 0)
                return row;
    return NULL;
}

static _Noreturn void print_help(const session *run, const subcommand *command)
{
    terminal out = run->out;
    out.width = out.width < HELP_WIDTH ? out.width : HELP_WIDTH;
    printf("usage: %s [OPTION]... %s\n", run->name, command->operands);
    terminal_paragraphs(&out, 0, command->question);
    terminal_end_line(&out);
    const option_row *row;
    for (size_t i = 0; (row = row_at(command, i)); i++) {
        terminal_say(&out, COLOUR_PLAIN, 0, "  --%s%s", row->name,
                     row->argument ? row->argument : "");
        int gap = out.column < HELP_COLUMN ? (int)(HELP_COLUMN - out.column) : 1;
        terminal_say(&out, COLOUR_PLAIN, HELP_COLUMN, "%*s%s", gap, "", row->help);
        terminal_end_line(&out);
    }
    puts("  --help, --version\n\nExit status: 0 holds, 1 refuted, 2 unknown, 3 an error.");
    exit(EXIT_SUCCESS);
}

static struct option *getopt_table(const subcommand *command)
{
    size_t count = 0;
    while (row_at(command, count))
        count++;
    struct option *table = allocated(calloc(count + 3 + ABBREVIATIONS, sizeof *table));
    struct option *spare = table + count + 2;
    table[count] = (struct option){"help", no_argument, NULL, 'h'};
    table[count + 1] = (struct option){"version", no_argument, NULL, 'v'};
    for (size_t i = 0; i < count; i++) {
        const option_row *row = row_at(command, i);
        int takes = !row->argument          ? no_argument
                    : *row->argument == '[' ? optional_argument
                                            : required_argument;
        table[i] = (struct option){row->name, takes, NULL, FIRST_ROW + (int)i};
        for (size_t k = 0; k < ABBREVIATIONS; k++)
            if (strcmp(row->name, abbreviations[k][1]) == 0)
                *spare++ = (struct option){abbreviations[k][0], takes, NULL, table[i].val};
    }
    return table;
}

int options_read(session *run, const subcommand *command, int argc, char **argv)
{
    struct option *table = getopt_table(command);
    int found;
    opterr = 0;
    while ((found = getopt_long(argc, argv, ":h", table, NULL)) >= FIRST_ROW)
        if (row_at(command, (size_t)(found - FIRST_ROW))->take(run, optarg) != NQV_OK)
            break;
    free(table);
    if (found >= FIRST_ROW)
        options_refuse(run, nqv_context_error(run->ctx), "");
    if (found == 'h')
        print_help(run, command);
    if (found == 'v') {
        printf("%.*s (libnqv) %s\n", (int)strcspn(run->name, " "), run->name, nqv_version());
        exit(EXIT_SUCCESS);
    }
    if (found == ':')
        options_refuse(run, "a value must follow ", argv[optind - 1]);
    if (found != -1 && optopt > 0 && optopt < FIRST_ROW)
        options_refuse(run, "there is no option -", (char[]){(char)optopt, '\0'});
    if (found != -1)
        options_refuse(run, "unknown, ambiguous or misused option: ", argv[optind - 1]);
    return optind;
}
