/* Stim's text to a listing. */
#ifndef NQV_STIM_PARSER_H
#define NQV_STIM_PARSER_H

#include "base/limits.h"
#include "base/text.h"
#include "noise/checks.h"
#include "stim/scanner.h"
#include "stim/vocabulary.h"

/* What the text so far comes to, with the open blocks in their first round. */
typedef struct extent {
    uint64_t steps;
    uint64_t size; /* instructions, arguments and targets */
    uint64_t results;
    uint64_t detectors;
} extent;

typedef struct open_block {
    uint32_t index;
    uint64_t rounds;
    extent before;
    scanner place;
} open_block;

typedef struct stim_parser {
    nqv_context *ctx;
    scanner *in;
    listing *file;
    size_t instruction_capacity;
    size_t target_count;
    size_t target_capacity;
    size_t argument_count;
    size_t argument_capacity;
    text *tags;

    checks *qubits;   /* numbers them as they come: a qubit is a column, and its name the symptom */
    uint8_t *product; /* a letter for each qubit, which is I between products */
    size_t product_capacity;

    extent so_far;
    double none_yet; /* the probability that no error of the chain at hand has occurred */
    open_block blocks[LIMIT_STIM_NESTING];
    size_t depth;
} stim_parser;

/* Reads the decoded text that the scanner is at the start of. */
const listing *stim_parse(scanner *in);

/* Reads an instruction's targets, up to the end of the line. */
void stim_parse_targets(stim_parser *parser, const keyword *word, instruction *made);

#endif
