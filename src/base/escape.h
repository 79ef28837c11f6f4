/* Any bytes, such as a caller's name for an operator, made safe in a format. Bytes that are not
 * UTF-8 become U+FFFD. */
#ifndef NQV_BASE_ESCAPE_H
#define NQV_BASE_ESCAPE_H

#include "base/text.h"

/* As UTF-8 that stays on one line and has no control character. NULL appends nothing. */
void escape_line(text *out, const char *string);

/* As a JSON string with its quotes, or `null`. */
void escape_json(text *out, const char *string);

/* As ASCII for LaTeX, with places to break a long word: a name, for math mode too; and prose. */
void escape_latex_name(text *out, const char *string);
void escape_latex_prose(text *out, const char *string);

#endif
