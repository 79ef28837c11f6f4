#include "story/story.h"

/* The lines that a person will read. A longer story loses its routine lines, and then its middle.
 */
#define MOST_LINES 30

typedef struct page_line {
    size_t place; /* or zero */
    line_weight weight;
    const char *words;
} page_line;

void page_add(nqv_context *ctx, list *page, const nqv_program *place, line_weight weight,
              const char *words)
{
    page_line *line = words ? object_new(ctx, sizeof *line) : NULL;
    if (!line)
        return;
    *line = (page_line){place ? place->line : 0, weight, object_hold(line, words)};
    list_push(ctx, page, line);
}

static size_t count_from(const list *page, line_weight least)
{
    size_t count = 0;
    for (size_t i = 0; i < page->count; i++)
        count += ((const page_line *)page->items[i])->weight >= least;
    return count;
}

void page_write(const list *page, text *out)
{
    line_weight least = page->count > MOST_LINES ? LINE_TELLING : LINE_ROUTINE;
    size_t count = count_from(page, least);
    size_t hidden = count > MOST_LINES + 1 ? count - MOST_LINES : 0;
    if (count < page->count)
        text_append(out, "  (gates, certain outcomes and choices of skip are left out)\n");
    for (size_t i = 0, number = 0; i < page->count; i++) {
        const page_line *line = page->items[i];
        if (line->weight < least)
            continue;
        size_t at = number++;
        if (hidden > 0 && at == MOST_LINES / 2)
            text_print(out, "  (%zu more steps)\n", hidden);
        if (at >= MOST_LINES / 2 && at < MOST_LINES / 2 + hidden)
            continue;
        text_append(out, "  ");
        if (line->place > 0)
            text_print(out, "line %zu: ", line->place);
        text_print(out, "%s\n", line->words);
    }
}
