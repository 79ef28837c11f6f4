#include "input.h"

#include "allocated.h"
#include "diagnostic.h"

#include <errno.h>
#include <string.h>

/* Returns 0, or an errno. */
static int read_whole(FILE *in, size_t most, input *opened)
{
    for (size_t capacity = 0; opened->length == capacity && capacity <= most;) {
        capacity = 2 * capacity + BUFSIZ;
        opened->bytes = allocated(realloc(opened->bytes, capacity));
        opened->length += fread(opened->bytes + opened->length, 1, capacity - opened->length, in);
    }
    if (feof(in))
        return 0;
    return ferror(in) && errno != 0 ? errno : EFBIG;
}

bool input_open(session *run, const char *path, input *opened)
{
    bool is_standard = strcmp(path, "-") == 0;
    *opened = (input){.path = path};
    /* Set again, so that no earlier failure can have left the input more than was allowed. */
    nqv_status status =
        nqv_context_set_file_access(run->ctx, run->options.access, run->options.confined_to);
    if (!diagnose_call(run, (place){.file = path}, status == NQV_OK))
        return false;
    if (!is_standard && run->options.access != NQV_FILES_NONE)
        return true;
    return input_load(run, path, opened);
}

bool input_load(session *run, const char *path, input *opened)
{
    bool is_standard = strcmp(path, "-") == 0;
    *opened = (input){.path = path};
    FILE *in = is_standard ? stdin : fopen(path, "rb");
    int error = in ? read_whole(in, nqv_context_memory_limit(run->ctx) / 2, opened) : errno;
    if (in && !is_standard)
        (void)fclose(in);
    if (in && error == 0)
        return true;
    char message[200];
    (void)snprintf(message, sizeof message, "cannot read the whole file: %s", strerror(error));
    diagnose_error(run, (place){.file = path}, NQV_ERROR_FILE, message);
    free(opened->bytes);
    opened->bytes = NULL;
    return false;
}
