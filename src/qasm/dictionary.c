#include "qasm/dictionary.h"

#include "qasm/standard.h"

#include <string.h>

#define FIRST_CAPACITY 256

const char *dictionary_keyword(size_t index)
{
    static const char *const keywords[] = {"OPENQASM", "include",  "qreg",          "creg",
                                           "gate",     "measure",  "reset",         "barrier",
                                           "if",       "else",     "for",           "in",
                                           "while",    "switch",   "case",          "default",
                                           "break",    "continue", "return",        "end",
                                           "def",      "extern",   "let",           "const",
                                           "input",    "output",   "readonly",      "mutable",
                                           "qubit",    "bool",     "bit",           "int",
                                           "uint",     "angle",    "float",         "complex",
                                           "duration", "stretch",  "array",         "inv",
                                           "pow",      "ctrl",     "negctrl",       "true",
                                           "false",    "box",      "delay",         "durationof",
                                           "cal",      "defcal",   "defcalgrammar", "pragma",
                                           "void",     "nop",      "opaque",        NULL};
    _Static_assert(sizeof keywords / sizeof *keywords == KEYWORD_OPAQUE + 1, "one for each");
    return keywords[index];
}

/* Words are short, so this beats a call of memcmp(). */
static bool is_spelt(const entry *known, const char *text, size_t length)
{
    size_t same = 0;
    while (known->length == length && same < length && known->text[same] == text[same])
        same++;
    return known->length == length && same == length;
}

static entry **slot_for(const dictionary *words, const char *text, size_t length)
{
    uint64_t hash = 0;
    for (size_t i = 0; i < length; i++)
        hash = (hash ^ (unsigned char)text[i]) * UINT64_C(0x9e3779b97f4a7c15);
    for (size_t at = hash >> 32;; at++) {
        entry **slot = &words->slots[at & (words->capacity - 1)];
        if (!*slot || is_spelt(*slot, text, length))
            return slot;
    }
}

static bool resize(dictionary *words, size_t capacity)
{
    dictionary larger = *words;
    larger.capacity = capacity;
    larger.slots = arena_take(words->memory, capacity, sizeof(entry *));
    if (!larger.slots)
        return false;
    for (size_t i = 0; i < words->capacity; i++)
        if (words->slots[i])
            *slot_for(&larger, words->slots[i]->text, words->slots[i]->length) = words->slots[i];
    *words = larger;
    return true;
}

dictionary *dictionary_new(nqv_context *ctx)
{
    dictionary *words = object_new(ctx, sizeof *words);
    if (!words)
        return NULL;
    words->memory = object_hold(words, arena_new(ctx));
    return words->memory && resize(words, FIRST_CAPACITY) ? words : NULL;
}

entry *dictionary_entry(dictionary *words, const char *text, size_t length)
{
    entry *found = *slot_for(words, text, length);
    if (found)
        return found;
    if (2 * words->count >= words->capacity && !resize(words, 2 * words->capacity))
        return NULL;
    entry *made = arena_take(words->memory, 1, sizeof *made);
    const char *copy = arena_string(words->memory, text, length);
    if (!made || !copy)
        return NULL;
    *made = (entry){.text = copy, .length = length, .standard = standard_find(copy)};
    for (size_t i = 0; dictionary_keyword(i); i++)
        if (strcmp(copy, dictionary_keyword(i)) == 0)
            made->reserved = (keyword)(i + 1);
    words->count++;
    return *slot_for(words, text, length) = made;
}
