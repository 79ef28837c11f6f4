/* Loads any bytes as a .npy file, from a folder of its own. */
#include "limited.h"

#include <unistd.h>

static char folder[] = "nqv-fuzz-XXXXXX";
static char path[sizeof folder + sizeof "/input.npy"];

static void remove_folder(void)
{
    (void)unlink(path);
    (void)rmdir(folder);
}

static void write_input(nqv_context *ctx, const uint8_t *bytes, size_t length)
{
    if (path[0] == '\0') {
        promise(ctx, mkdtemp(folder) && atexit(remove_folder) == 0, "there is a folder");
        (void)snprintf(path, sizeof path, "%s/input.npy", folder);
    }
    (void)unlink(path);
    FILE *out = fopen(path, "wb");
    promise(ctx, out && fwrite(bytes, 1, length, out) == length && fclose(out) == 0,
            "the input is written");
}

int LLVMFuzzerTestOneInput(const uint8_t *bytes, size_t length)
{
    nqv_context *ctx = limited_context();
    write_input(ctx, bytes, length);
    nqv_context_set_file_access(ctx, NQV_FILES_FOLDER, folder);
    size_t used = nqv_context_memory_used(ctx);
    nqv_ket *ket = NULL;
    nqv_operator *op = NULL;
    nqv_measurement *measurement = NULL;
    nqv_status status = nqv_npy_load(ctx, path, &ket, &op, &measurement);
    promise(ctx, (ket != NULL) + (op != NULL) + (measurement != NULL) == (status == NQV_OK),
            "a load has one result or an error");
    nqv_ket_release(ket);
    nqv_operator_release(op);
    nqv_measurement_release(measurement);
    promise(ctx, nqv_context_memory_used(ctx) == used, "nothing stays behind");
    nqv_context_free(ctx);
    return 0;
}
