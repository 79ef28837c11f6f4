/* The bytes of a source file, however an editor saved them, as one kind of text. */
#ifndef NQV_SOURCE_DECODE_H
#define NQV_SOURCE_DECODE_H

#include "base/file.h"

/* Valid UTF-8 whose lines end in "\n", and in which no other control character but the tab is left.
 * The bytes may be UTF-8, UTF-16 or UTF-32; any that are not UTF-8 count as Windows-1252.
 * `comment` is what starts a comment in a format that other tools read too, and otherwise NULL. */
const char *source_decode(nqv_context *ctx, const char *bytes, size_t length, const char *path,
                          const char *comment);

/* The same for a file. */
const char *source_read(nqv_context *ctx, const input_file *file, const char *comment);

/* Whether decoded text has here the mark of a line that other tools take for the rest of the one
 * before it. A reader refuses it with this message. */
bool source_is_doubt(const char *at);
#define SOURCE_DOUBT_MESSAGE                                                                       \
    "the line before this ends in a lone CR or a Unicode separator, at which other tools do "      \
    "not end it; put a newline there"

/* The character at `*at` in decoded text. Moves past it. */
uint32_t source_next(const char **at);

/* Whether a character can start a name: it is a letter of any script, or the underscore. */
bool source_is_letter(uint32_t code);

#endif
