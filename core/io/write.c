// The public functions that write.
#include "io/stream.h"
#include "io/writer.h"
#include "taut/error.h"

#include <string.h>

taut_write_options taut_write_defaults(void) {
    return (taut_write_options){0};
}

taut_status taut_file_check_output(const char *path, const taut_write_options *options,
                                   taut_error *error) {
    if (!strcmp(path, "-"))
        return TAUT_OK;
    taut_staging staging;
    const taut_status status =
        taut_staging_begin(&staging, path, options && options->replace, error);
    taut_staging_end(&staging, 1, TAUT_ERROR_OUTPUT, NULL);
    return taut_error_prefix(error, status, path);
}

taut_status taut_file_write(const char *path, const void *bytes, size_t size,
                            const taut_write_options *options, taut_error *error) {
    taut_staging staging;
    taut_stream stream = {0};
    taut_status status = taut_staging_begin(&staging, path, options && options->replace, error);
    if (status == TAUT_OK)
        status = taut_stream_adopt(&stream, fopen(staging.path, "wb"), error);
    if (status == TAUT_OK)
        fwrite(bytes, 1, size, stream.file);
    status = taut_error_prefix(error, taut_stream_close(&stream, status, error), path);
    return taut_staging_end(&staging, 1, status, error);
}

static taut_status write_map(const taut_map *map, taut_staging *staging, const char *path,
                             const taut_write_options *options, taut_error *error) {
    taut_writer *writer;
    TAUT_TRY(taut_writer_open(&(taut_write_plan){map, SIZE_MAX, .staging = staging}, path, options,
                              &writer, error));
    taut_status status = taut_writer_survey(writer, map, error);
    if (status == TAUT_OK)
        status = taut_writer_add(writer, map, error);
    return taut_writer_close(writer, status, error);
}

taut_status taut_map_write(const taut_map *map, const char *path, const taut_write_options *options,
                           taut_error *error) {
    return write_map(map, NULL, path, options, error);
}

taut_status taut_maps_write(const taut_map *const *maps, const char *const *paths, size_t count,
                            const taut_write_options *options, taut_error *error) {
    taut_staging *const stagings = taut_allocate(count, sizeof *stagings);
    if (!stagings)
        return taut_out_of_memory(error);
    taut_status status = TAUT_OK;
    for (size_t i = 0; i < count && status == TAUT_OK; i++)
        status = write_map(maps[i], &stagings[i], paths[i], options, error);
    status = taut_staging_end(stagings, count, status, error);
    free(stagings);
    return status;
}
