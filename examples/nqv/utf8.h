/* Counting characters in bytes that are mostly UTF-8. */
#ifndef NQV_COMMAND_UTF8_H
#define NQV_COMMAND_UTF8_H

#include <stdbool.h>
#include <stddef.h>

static inline bool utf8_continues(char byte)
{
    return ((unsigned char)byte & 0xc0) == 0x80;
}

/* The bytes of the well-formed character that starts here; 1 if none does. */
static inline size_t utf8_length(const char *at)
{
    unsigned char first = (unsigned char)at[0];
    size_t length = first < 0xc2 || first > 0xf4 ? 1 : 2U + (first >= 0xe0) + (first >= 0xf0);
    for (size_t i = 1; i < length; i++)
        if (!utf8_continues(at[i]))
            return 1;
    /* Overlong forms, surrogates, and what lies past the last plane. */
    unsigned char second = length > 2 ? (unsigned char)at[1] : 0;
    bool is_excluded = (first == 0xe0 && second < 0xa0) || (first == 0xed && second >= 0xa0) ||
                       (first == 0xf0 && second < 0x90) || (first == 0xf4 && second >= 0x90);
    return is_excluded ? 1 : length;
}

static inline size_t utf8_count(const char *bytes, size_t length)
{
    size_t count = 0;
    for (size_t i = 0; i < length; i++)
        count += !utf8_continues(bytes[i]);
    return count;
}

/* The place after so many characters, or the end of the string. */
static inline const char *utf8_skip(const char *at, size_t count)
{
    for (; *at && count > 0; count--)
        at += utf8_length(at);
    return at;
}

#endif
