/* One instance of the native FMU. generated.h is written by glazing_core/native/c_source.py, from the Python records. */

#include <stdbool.h>

#include "fmi2Functions.h"
#include "generated.h"

/* The states of FMI 2.0, sections 3.2.3 and 4.2.4. Each call names those in which it is allowed. */
typedef enum {
    INSTANTIATED = 1,
    INITIALISING = 2,
    STEPPING = 4,
    EVENT = 8,
    CONTINUOUS = 16,
    TERMINATED = 32,
    ANY_MODE = 63
} Mode;

/* The file of tables, and where its parts lie in it. It does not change after it is read. */
typedef struct {
    Heading *heading;
    ThermalWindow *windows;
    Inputs *start_inputs;
    State *states;
    Stack *stacks;
    Light *light;
    const char *names;
} Tables;

/* The head of one block of memory that holds all that changes. A saved state is a copy of that block. */
typedef struct {
    int64_t tables_checksum;
    fmi2Type type;
    Mode mode;
    double time, stop_time, tolerance_k;
    bool is_solved;   /* for the inputs and parameters as they are */
    bool is_reported; /* all outputs are worked out, and not only those that each step gives */
    Temperatures temperatures; /* of the first window, which is the only one of a glazing */
} Progress;

typedef struct {
    char *name;
    fmi2CallbackLogger logger;
    fmi2ComponentEnvironment environment;
    Tables tables;
    size_t count; /* of windows */
    Work *work;
    size_t state_size;
    Progress *state, *backup;
    /* In the block, after `state`. Each has a record for each window. */
    Inputs *inputs, *used;
    Outputs *outputs;
    ThermalWindow *windows;
} Instance;

/* tables.c */
uint32_t adler32(const void *data, size_t size);
const char *read_tables(const char *resource_uri, Tables *tables); /* returns what is wrong, or NULL */
const char *window_name(const Tables *tables, size_t window);

/* instance.c */
fmi2Status refuse(const Instance *self, const char *format, ...);
bool is_allowed(const Instance *self, const char *call, int modes);
fmi2Status solve_steady(Instance *self);
fmi2Status step(Instance *self, double step_s);
fmi2Status report(Instance *self);

#define REQUIRE_MODE(modes) \
    if (!is_allowed(self, __func__, modes)) return fmi2Error
