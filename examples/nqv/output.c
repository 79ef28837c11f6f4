#include "output.h"

#include "allocated.h"
#include "diagnostic.h"
#include "options.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>

void output_write(session *run, const char *path, const char *contents)
{
    if (!contents) {
        diagnose_call(run, (place){.file = path}, false);
        return;
    }
    FILE *out = fopen(path, "w");
    bool is_written = out && fputs(contents, out) >= 0;
    if (out && fclose(out) == 0 && is_written)
        return;
    char message[200];
    (void)snprintf(message, sizeof message, "cannot write the file: %s", strerror(errno));
    diagnose_error(run, (place){.file = path}, NQV_ERROR_FILE, message);
}

void output_certificate(session *run, const char *stem, const char *contents)
{
    char *name = output_unused_name(run, stem);
    char *path = NULL;
    path =
        allocated(asprintf(&path, "%s/%s.nqvc", run->options.save_folder, name) < 0 ? NULL : path);
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = '\0';
        (void)mkdir(path, S_IRWXU | S_IRWXG | S_IRWXO);
        *slash = '/';
    }
    output_write(run, path, contents);
    free(path);
    free(name);
}

char *output_stem(const char *path)
{
    const char *leaf = strrchr(path, '/') ? strrchr(path, '/') + 1 : path;
    const char *dot = strrchr(leaf, '.');
    return allocated(strndup(leaf, dot ? (size_t)(dot - leaf) : strlen(leaf)));
}

static bool is_used(const session *run, const char *name)
{
    for (size_t i = 0; i < run->saved_count; i++)
        if (strcmp(run->saved_names[i], name) == 0)
            return true;
    return false;
}

char *output_unused_name(session *run, const char *name)
{
    char *unused = allocated(strdup(name));
    for (size_t number = 2; is_used(run, unused); number++) {
        free(unused);
        unused = allocated(asprintf(&unused, "%s-%zu", name, number) < 0 ? NULL : unused);
    }
    run->saved_names =
        allocated(realloc(run->saved_names, (run->saved_count + 1) * sizeof *run->saved_names));
    run->saved_names[run->saved_count++] = allocated(strdup(unused));
    return unused;
}

static bool is_same_file(const char *path, const char *other)
{
    struct stat first;
    struct stat second;
    return stat(path, &first) == 0 && stat(other, &second) == 0 && first.st_dev == second.st_dev &&
           first.st_ino == second.st_ino;
}

void output_spare(const session *run, const char *path, const char *input)
{
    if (path && strcmp(path, "-") == 0)
        options_refuse(run, "an output needs the name of a file, such as /dev/stdout, not ", path);
    if (path && is_same_file(path, input))
        options_refuse(run, "the output would replace ", input);
}
