/* expression = term (("+" | "-") term)*          term = factor (("*" | "/") factor)*
 * factor     = ("+" | "-")* primary
 * primary    = NUMBER | KET | path | "load" STRING | "(" expression ")"
 *            | FUNCTION "(" expressions ")" | "[" expressions "]" */
#ifndef NQV_SCRIPT_EXPRESSION_H
#define NQV_SCRIPT_EXPRESSION_H

#include "script/reader.h"

value read_expression(reader *in);

/* An expression that must be an operator or a measurement. One with no name gets its own text. */
const void *read_operand(reader *in, value_kind kind);

#endif
