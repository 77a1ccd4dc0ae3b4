/* A host that is not Python: LIBRARY RESOURCES INPUT OUTPUT. It sets one input to 500, steps, and prints one output. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#define CALL(result, name, ...) ((result (*)(__VA_ARGS__))dlsym(library, name))

static void ignore(void) {}

int main(int count, char **given) {
    void *library = dlopen(given[1], RTLD_NOW), *callbacks[5] = {ignore, calloc, free};
    if (!library) {
        fputs(dlerror(), stderr);
        return 1;
    }
    unsigned input = atoi(given[3]), output = atoi(given[4]);
    double value = 500;
    void *slave = CALL(void *, "fmi2Instantiate", char *, int, char *, char *, void *, int, int)(
        "window", 1, "", given[2], callbacks, 0, 0);
    if (!slave
        || CALL(int, "fmi2EnterInitializationMode", void *)(slave)
        || CALL(int, "fmi2ExitInitializationMode", void *)(slave)
        || CALL(int, "fmi2SetReal", void *, unsigned *, size_t, double *)(slave, &input, 1, &value)
        || CALL(int, "fmi2DoStep", void *, double, double, int)(slave, 0, 600, 1)
        || CALL(int, "fmi2GetReal", void *, unsigned *, size_t, double *)(slave, &output, 1, &value))
        return 2;
    printf("%.9f\n", value);
    CALL(void, "fmi2FreeInstance", void *)(slave);
    return 0;
}
