#include "assertion/qubits.h"

#include "base/call.h"
#include "base/limits.h"
#include "base/text.h"

#include <stdlib.h>
#include <string.h>

#define SEPARATORS " ,\t\r\n"
#define LONGEST_STEM 200
#define DIGITS "0123456789"

static void release_names(nqv_context *ctx, void *object)
{
    const qubit_list *listed = object;
    for (size_t i = 0; i < listed->count; i++)
        name_release(ctx, listed->ids[i]);
}

static qubit_list *with_room(nqv_context *ctx, size_t capacity)
{
    qubit_list *listed = object_new(ctx, sizeof *listed + capacity * sizeof(qubit));
    if (listed)
        object_finalize_with(listed, release_names);
    return listed;
}

static void append(nqv_context *ctx, qubit_list *listed, qubit id)
{
    name_retain(ctx, id);
    listed->ids[listed->count++] = id;
}

const qubit_list *qubits_new(nqv_context *ctx, const qubit *ids, size_t count)
{
    qubit_list *listed = with_room(ctx, count);
    for (size_t i = 0; listed && i < count; i++)
        append(ctx, listed, ids[i]);
    return listed;
}

const qubit_list *qubits_none(nqv_context *ctx)
{
    return with_room(ctx, 0);
}

static const qubit_list *without_repeats(nqv_context *ctx, const qubit_list *listed)
{
    const qubit_list *set = qubits_set(ctx, listed);
    for (size_t i = 1; set && i < set->count; i++)
        if (set->ids[i] == set->ids[i - 1])
            return fail(ctx, NQV_ERROR_ARGUMENT, "the qubit %s is repeated in [%.200s]",
                        name_of(ctx, set->ids[i]), qubits_text(ctx, listed));
    return set ? listed : NULL;
}

static bool is_letter(char c)
{
    return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || c == '_' || (unsigned char)c > 0x7f;
}

/* The length of the name that a text starts with. */
static size_t name_length(const char *name)
{
    if (!is_letter(*name) && *name != '$')
        return 0;
    size_t length = 1;
    while (is_letter(name[length]) || (name[length] >= '0' && name[length] <= '9'))
        length++;
    while (name[length] == '[') {
        size_t digits = strspn(name + length + 1, DIGITS);
        if (digits == 0 || name[length + 1 + digits] != ']')
            break;
        length += digits + 2;
    }
    return length;
}

static bool is_name(nqv_context *ctx, const char *name, size_t length)
{
    if (length > LIMIT_NAME_LENGTH)
        fail(ctx, NQV_ERROR_LIMIT, "a qubit's name has %zu bytes, past the limit of %d", length,
             LIMIT_NAME_LENGTH);
    else if (name_length(name) < length)
        fail(ctx, NQV_ERROR_ARGUMENT,
             "\"%.*s\" is not a qubit's name: that is a letter or _, then letters, digits and _",
             (int)length, name);
    return !failed(ctx);
}

const qubit_list *qubits_parse(nqv_context *ctx, const char *names)
{
    if (!call_given(ctx, names, "the list of qubits"))
        return NULL;
    size_t count = 0;
    for (const char *at = names; *(at += strspn(at, SEPARATORS)); at += strcspn(at, SEPARATORS))
        count++;
    if (count > LIMIT_QUBITS)
        return fail(ctx, NQV_ERROR_LIMIT, "a list of %zu qubits is past the limit of %d", count,
                    LIMIT_QUBITS);
    qubit_list *listed = with_room(ctx, count);
    for (const char *at = names; listed && listed->count < count; listed->count++) {
        at += strspn(at, SEPARATORS);
        size_t length = strcspn(at, SEPARATORS);
        if (!is_name(ctx, at, length) ||
            !name_acquire(ctx, at, length, &listed->ids[listed->count]))
            return NULL;
        at += length;
    }
    return without_repeats(ctx, listed);
}

const qubit_list *qubits_parse_for(nqv_context *ctx, const char *names, size_t count,
                                   const char *title)
{
    const qubit_list *listed = qubits_parse(ctx, names);
    if (listed && listed->count != count)
        return fail(ctx, NQV_ERROR_ARGUMENT, "%s is on %zu qubit%s, but [%.200s] lists %zu", title,
                    count, count == 1 ? "" : "s", qubits_text(ctx, listed), listed->count);
    return listed;
}

const char *qubits_text(nqv_context *ctx, const qubit_list *listed)
{
    if (listed && !listed->text) {
        text *out = text_new(ctx);
        for (size_t i = 0; i < listed->count; i++) {
            text_append(out, i ? " " : "");
            text_append(out, name_of(ctx, listed->ids[i]));
        }
        ((qubit_list *)object_cache(listed))->text = object_hold(listed, text_string(out));
    }
    return listed && listed->text ? listed->text : "";
}

size_t qubits_position(const qubit_list *set, qubit id)
{
    size_t low = 0;
    size_t high = set->count;
    while (low < high) {
        size_t middle = (low + high) / 2;
        if (set->ids[middle] < id)
            low = middle + 1;
        else
            high = middle;
    }
    return low;
}

bool qubits_have(const qubit_list *set, qubit id)
{
    size_t position = qubits_position(set, id);
    return position < set->count && set->ids[position] == id;
}

const qubit_list *qubits_fresh(nqv_context *ctx, const qubit_list *listed, const qubit_list *taken)
{
    qubit_list *fresh = listed && taken ? with_room(ctx, listed->count) : NULL;
    size_t attempt = 0;
    while (fresh && fresh->count < listed->count) {
        const char *stem = name_of(ctx, listed->ids[fresh->count]);
        const char *index = stem + strcspn(stem, "[");
        int word = index - stem < LONGEST_STEM ? (int)(index - stem) : LONGEST_STEM;
        const char *name = attempt
                               ? string_print(ctx, "%.*s_ref%zu%.20s", word, stem, attempt, index)
                               : string_print(ctx, "%.*s_ref%.20s", word, stem, index);
        qubit id = 0;
        if (!name || !name_acquire(ctx, name, strlen(name), &id))
            return NULL;
        bool used = qubits_have(taken, id);
        for (size_t i = 0; i < fresh->count; i++)
            used = used || fresh->ids[i] == id;
        if (used)
            name_release(ctx, id);
        else
            fresh->ids[fresh->count++] = id;
        attempt = used ? attempt + 1 : 0;
    }
    return fresh;
}

const qubit_list *qubits_join(nqv_context *ctx, const qubit_list *a, const qubit_list *b)
{
    qubit_list *both = a && b ? with_room(ctx, a->count + b->count) : NULL;
    for (size_t i = 0; both && i < a->count + b->count; i++)
        append(ctx, both, i < a->count ? a->ids[i] : b->ids[i - a->count]);
    return both;
}

static int compare_ids(const void *a, const void *b)
{
    qubit first = *(const qubit *)a;
    qubit second = *(const qubit *)b;
    return (first > second) - (first < second);
}

const qubit_list *qubits_set(nqv_context *ctx, const qubit_list *listed)
{
    size_t ordered = 1;
    while (listed && ordered < listed->count && listed->ids[ordered - 1] <= listed->ids[ordered])
        ordered++;
    if (!listed || ordered >= listed->count)
        return listed;
    const qubit_list *set = qubits_new(ctx, listed->ids, listed->count);
    if (set)
        qsort(((qubit_list *)object_cache(set))->ids, set->count, sizeof(qubit), compare_ids);
    return set;
}

const qubit_list *qubits_distinct(nqv_context *ctx, qubit *ids, size_t count)
{
    qsort(ids, count, sizeof *ids, compare_ids);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++)
        if (kept == 0 || ids[kept - 1] != ids[i])
            ids[kept++] = ids[i];
    return qubits_new(ctx, ids, kept);
}

const qubit_list *qubits_union(nqv_context *ctx, const qubit_list *a, const qubit_list *b)
{
    if (!a || !b)
        return NULL;
    if (qubits_within(b, a))
        return a;
    if (qubits_within(a, b))
        return b;
    qubit_list *both = with_room(ctx, a->count + b->count);
    size_t i = 0;
    size_t j = 0;
    while (both && (i < a->count || j < b->count)) {
        qubit id = j == b->count || (i < a->count && a->ids[i] < b->ids[j]) ? a->ids[i] : b->ids[j];
        append(ctx, both, id);
        i += i < a->count && a->ids[i] == id;
        j += j < b->count && b->ids[j] == id;
    }
    return both;
}

static const qubit_list *filtered(nqv_context *ctx, const qubit_list *a, const qubit_list *b,
                                  bool wanted)
{
    qubit_list *kept = with_room(ctx, a->count);
    for (size_t i = 0; kept && i < a->count; i++)
        if (qubits_have(b, a->ids[i]) == wanted)
            append(ctx, kept, a->ids[i]);
    return kept;
}

const qubit_list *qubits_minus(nqv_context *ctx, const qubit_list *a, const qubit_list *b)
{
    if (!a || !b)
        return NULL;
    bool meet = a->count < b->count ? qubits_meet(a, b) : qubits_meet(b, a);
    return meet ? filtered(ctx, a, b, false) : a;
}

const qubit_list *qubits_common(nqv_context *ctx, const qubit_list *a, const qubit_list *b)
{
    if (!a || !b)
        return NULL;
    return qubits_within(a, b) ? a : filtered(ctx, a, b, true);
}

const qubit_list *qubits_without(nqv_context *ctx, const qubit_list *set, size_t mask)
{
    qubit_list *kept = with_room(ctx, set->count);
    for (size_t i = 0; kept && i < set->count; i++)
        if (!(mask >> (set->count - 1 - i) & 1))
            append(ctx, kept, set->ids[i]);
    return kept;
}

bool qubits_are_a_readers(const nqv_context *ctx, const qubit_list *named)
{
    for (size_t i = 0; named && i < named->count; i++)
        if (!strstr(name_of(ctx, named->ids[i]), READER_MARK))
            return false;
    return named != NULL;
}

bool qubits_equal(const qubit_list *a, const qubit_list *b)
{
    return a == b || (a->count == b->count && !memcmp(a->ids, b->ids, a->count * sizeof(qubit)));
}

bool qubits_meet(const qubit_list *listed, const qubit_list *set)
{
    for (size_t i = 0; i < listed->count; i++)
        if (qubits_have(set, listed->ids[i]))
            return true;
    return false;
}

bool qubits_within(const qubit_list *listed, const qubit_list *set)
{
    if (listed->count > set->count)
        return false;
    for (size_t i = 0; listed != set && i < listed->count; i++)
        if (!qubits_have(set, listed->ids[i]))
            return false;
    return true;
}

unsigned char qubits_bit(const qubit_list *set, qubit id)
{
    return (unsigned char)(set->count - 1 - qubits_position(set, id));
}

size_t qubits_flag(const qubit_list *set, qubit id)
{
    return set->count <= LIMIT_INDEX_BITS && qubits_have(set, id) ? (size_t)1 << qubits_bit(set, id)
                                                                  : 0;
}

size_t qubits_mask(const qubit_list *set, const qubit_list *listed)
{
    size_t mask = 0;
    for (size_t i = 0; i < listed->count; i++)
        mask |= qubits_flag(set, listed->ids[i]);
    return mask;
}

bool qubits_origins(const qubit_list *listed, const qubit_list *set, unsigned char *origins)
{
    for (size_t i = 0; i < listed->count; i++)
        origins[qubits_bit(set, listed->ids[i])] = (unsigned char)(listed->count - 1 - i);
    return !qubits_equal(listed, set);
}

bool qubits_destinations(const qubit_list *listed, const qubit_list *set,
                         unsigned char *destinations)
{
    for (size_t i = 0; i < listed->count; i++)
        destinations[listed->count - 1 - i] = qubits_bit(set, listed->ids[i]);
    return !qubits_equal(listed, set);
}
