#include "base/text.h"
#include "program/program.h"

const char *program_title(nqv_context *ctx, const nqv_program *statement)
{
    static const char *const nouns[] = {[NQV_STATEMENT_SKIP] = "skip",
                                        [NQV_STATEMENT_ABORT] = "abort",
                                        [NQV_STATEMENT_INIT] = "initialisation",
                                        [NQV_STATEMENT_APPLY] = "gate",
                                        [NQV_STATEMENT_SEQUENCE] = "sequence",
                                        [NQV_STATEMENT_CHOICE] = "choice",
                                        [NQV_STATEMENT_IF] = "if",
                                        [NQV_STATEMENT_WHILE] = "loop",
                                        [NQV_STATEMENT_REPEAT] = "repeat",
                                        [NQV_STATEMENT_MEASURE] = "measurement",
                                        [NQV_STATEMENT_CUT] = "cut point",
                                        [NQV_STATEMENT_UNION] = "union",
                                        [NQV_STATEMENT_LEMMA] = "lemma"};
    if (!statement)
        return "";
    const char *noun = nouns[statement->kind];
    if (statement->assigned)
        noun = statement->reads_qubit ? "measurement" : "assignment";
    const qubit_list *about = statement->targets ? statement->targets : statement->on;
    if (statement->kind == NQV_STATEMENT_CUT)
        about = assertion_qubits(ctx, statement->assertion);
    const char *title = NULL;
    if (statement->line > 0)
        title = string_print(ctx, "the %s at line %zu", noun, statement->line);
    else if (about && about->count > 0)
        title = string_print(ctx, "the %s on [%.100s]", noun, qubits_text(ctx, about));
    else
        title = string_print(ctx, "the %s", noun);
    return title ? title : "";
}
