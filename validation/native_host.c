/* A host in plain C: LIBRARY RESOURCES GUID INPUT_COUNT JOB REPEATS OUTPUT... It reads rows of inputs from stdin.
   "series" prints each step's outputs. "threads" does the same in four threads at once, and prints those of the first
   if all agree. "churn" makes and frees instances, with mistakes. "time" prints the microseconds of a step. */
#include <dlfcn.h>
#include <pthread.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

#include "fmi2FunctionTypes.h"

#define FMI(name) ((name##TYPE *)dlsym(library, #name))
#define EXPECT(status, call) \
    if ((call) != status) exit(fprintf(stderr, "line %d\n", __LINE__))

enum { MOST_ROWS = 10000, MOST_VARIABLES = 100, THREADS = 4 };
static void *library;
static char **given;
static size_t rows, input_count, output_count;
static double inputs[MOST_ROWS][MOST_VARIABLES];
static fmi2ValueReference references[2 * MOST_VARIABLES];

static void log_nothing(fmi2ComponentEnvironment e, fmi2String n, fmi2Status s, fmi2String c, fmi2String m, ...) {}

static const fmi2CallbackFunctions callbacks = {log_nothing, calloc, free};

static fmi2Component started(void) {
    fmi2Component window = FMI(fmi2Instantiate)("window", fmi2CoSimulation, given[3], given[2], &callbacks, 0, 0);
    EXPECT(fmi2OK, FMI(fmi2SetupExperiment)(window, 0, 0, 0, 0, 0));
    EXPECT(fmi2OK, FMI(fmi2EnterInitializationMode)(window));
    EXPECT(fmi2OK, FMI(fmi2SetReal)(window, references, input_count, inputs[0]));
    EXPECT(fmi2OK, FMI(fmi2ExitInitializationMode)(window));
    return window;
}

/* The first row is the steady start, as in `solve`. A step is three calls: set the inputs, step, get the outputs. */
static void *series(void *unused) {
    fmi2SetRealTYPE *set = FMI(fmi2SetReal);
    fmi2DoStepTYPE *step = FMI(fmi2DoStep);
    fmi2GetRealTYPE *get = FMI(fmi2GetReal);
    double *outputs = calloc(rows * output_count, sizeof(double));
    fmi2Component window = started();
    for (size_t row = 0; row < rows; row++) {
        EXPECT(fmi2OK, set(window, references, input_count, inputs[row]));
        if (row) EXPECT(fmi2OK, step(window, 600.0 * (row - 1), 600, 1));
        EXPECT(fmi2OK, get(window, references + input_count, output_count, outputs + row * output_count));
    }
    FMI(fmi2FreeInstance)(window);
    return outputs;
}

static void churn(void) {
    fmi2Component window = started();
    fmi2FMUstate state = NULL, copy = NULL;
    size_t size;
    double celsius = 20;
    EXPECT(fmi2Error, FMI(fmi2SetReal)(window, references, 1, &celsius));
    EXPECT(fmi2OK, FMI(fmi2GetFMUstate)(window, &state));
    EXPECT(fmi2OK, FMI(fmi2SerializedFMUstateSize)(window, state, &size));
    char *bytes = malloc(size);
    EXPECT(fmi2OK, FMI(fmi2SerializeFMUstate)(window, state, bytes, size));
    EXPECT(fmi2Error, FMI(fmi2DeSerializeFMUstate)(window, bytes, size / 2, &copy));
    EXPECT(fmi2OK, FMI(fmi2DeSerializeFMUstate)(window, bytes, size, &copy));
    EXPECT(fmi2OK, FMI(fmi2DoStep)(window, 0, 600, 0));
    EXPECT(fmi2OK, FMI(fmi2SetFMUstate)(window, copy));
    EXPECT(fmi2OK, FMI(fmi2FreeFMUstate)(window, &state) || FMI(fmi2FreeFMUstate)(window, &copy));
    EXPECT(fmi2OK, FMI(fmi2Reset)(window));
    EXPECT(NULL, FMI(fmi2Instantiate)("stranger", fmi2CoSimulation, "another GUID", given[2], &callbacks, 0, 0));
    EXPECT(NULL, FMI(fmi2Instantiate)("lost", fmi2CoSimulation, given[3], "file:///nowhere", &callbacks, 0, 0));
    FMI(fmi2FreeInstance)(window);
    free(bytes);
    free(series(NULL));
}

static double *series_in_threads(void) {
    pthread_t threads[THREADS];
    void *outputs[THREADS];
    for (int i = 0; i < THREADS; i++) pthread_create(&threads[i], NULL, series, NULL);
    for (int i = 0; i < THREADS; i++) pthread_join(threads[i], &outputs[i]);
    for (int i = 1; i < THREADS; i++) EXPECT(0, memcmp(outputs[0], outputs[i], rows * output_count * sizeof(double)));
    return outputs[0];
}

int main(int count, char **arguments) {
    given = arguments;
    if (!(library = dlopen(given[1], RTLD_NOW))) return fputs(dlerror(), stderr), 1;
    input_count = atoi(given[4]);
    output_count = count - 7;
    int repeats = atoi(given[6]);
    for (size_t i = 0; i < input_count + output_count; i++)
        references[i] = i < input_count ? i : atoi(given[7 + i - input_count]);
    while (rows < MOST_ROWS && fread(inputs[rows], sizeof(double), input_count, stdin) == input_count) rows++;
    if (!strcmp(given[5], "churn")) {
        for (int i = 0; i < repeats; i++) churn();
    } else if (!strcmp(given[5], "time")) {
        clock_t start = clock();
        for (int i = 0; i < repeats; i++) free(series(NULL));
        double microseconds = 1e6 * (clock() - start) / CLOCKS_PER_SEC / repeats / rows;
        fwrite(&microseconds, sizeof(double), 1, stdout);
    } else {
        fwrite(strcmp(given[5], "threads") ? series(NULL) : series_in_threads(), sizeof(double), rows * output_count, stdout);
    }
    return dlclose(library);
}
