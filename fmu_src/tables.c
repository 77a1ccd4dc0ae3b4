/* Reading the file of tables, from wherever the FMU is unpacked. Its layout is in glazing_core/native/tables_file.py. */

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#ifdef _WIN32
#include <windows.h>
#endif

#include "instance.h"

static const char FILE_NAME[] = "/glazing-core-tables.bin";

uint32_t adler32(const void *data, size_t size) {
    const unsigned char *bytes = data;
    uint32_t low = 1, high = 0;
    for (size_t i = 0; i < size; i++) {
        low = (low + bytes[i]) % 65521;
        high = (high + low) % 65521;
    }
    return high << 16 | low;
}

/* Hosts write file:///path, file:/path, file://localhost/path, file://server/share, or a plain path. */
static const char *path_in(const char *uri) {
    if (strncmp(uri, "file:", 5)) return uri;
    const char *path = uri + 5;
    if (!strncmp(path, "//localhost/", 12)) path += 11;
    if (!strncmp(path, "///", 3)) path += 2;
#ifdef _WIN32
    size_t slashes = strspn(path, "/");
    if (isalpha((unsigned char)path[slashes]) && path[slashes + 1] == ':') path += slashes;
#endif
    return path;
}

static void decode_percent_signs(char *path) {
    char *decoded = path;
    for (; *path; path++, decoded++) {
        *decoded = *path;
        if (*path == '%' && isxdigit((unsigned char)path[1]) && isxdigit((unsigned char)path[2])) {
            char digits[] = {path[1], path[2], 0};
            *decoded = (char)strtol(digits, NULL, 16);
            path += 2;
        }
    }
    *decoded = 0;
}

static FILE *open_path(const char *path) {
#ifdef _WIN32 /* a URI is in UTF-8, and fopen takes the system's code page */
    int length = MultiByteToWideChar(CP_UTF8, MB_ERR_INVALID_CHARS, path, -1, NULL, 0);
    wchar_t *wide = length ? calloc(length, sizeof(wchar_t)) : NULL;
    FILE *file = wide && MultiByteToWideChar(CP_UTF8, 0, path, -1, wide, length) ? _wfopen(wide, L"rb") : NULL;
    free(wide);
    if (file) return file;
#endif
    return fopen(path, "rb");
}

/* Not every host encodes its URI, so the path is also tried as it is written. */
static FILE *open_tables(const char *uri) {
    FILE *file = NULL;
    char *path = malloc(strlen(uri) + sizeof FILE_NAME);
    for (int attempt = 0; path && !file && attempt < 2; attempt++) {
        strcat(strcpy(path, path_in(uri)), FILE_NAME);
        if (attempt == 0) decode_percent_signs(path);
        file = open_path(path);
    }
    free(path);
    return file;
}

static bool is_whole(const Heading *heading, size_t size) {
    return heading->checksum == adler32(&heading->guid_checksum, size - offsetof(Heading, guid_checksum));
}

const char *read_tables(const char *resource_uri, Tables *tables) {
    FILE *file = resource_uri ? open_tables(resource_uri) : NULL;
    if (!file) return "cannot be opened. The host must unpack the whole FMU, and name its resources folder";
    long size = fseek(file, 0, SEEK_END) ? 0 : ftell(file);
    rewind(file);
    Heading *heading = tables->heading = size > (long)sizeof(Heading) ? malloc(size) : NULL;
    bool is_read = heading && fread(heading, size, 1, file) == 1;
    fclose(file);
    if (!is_read || !is_whole(heading, size)) return "are damaged. Unpack the FMU again, or build it again";
    tables->windows = (ThermalWindow *)(heading + 1);
    tables->start_inputs = (Inputs *)(tables->windows + heading->window_count);
    tables->states = (State *)(tables->start_inputs + heading->window_count);
    tables->stacks = (Stack *)(tables->states + heading->state_count);
    tables->light = (Light *)(tables->stacks + heading->stack_count);
    tables->names = (const char *)(tables->light + heading->light_count);
    return NULL;
}

const char *window_name(const Tables *tables, size_t window) {
    const char *name = tables->names;
    while (window--) name += strlen(name) + 1;
    return name;
}
