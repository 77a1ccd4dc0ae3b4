/* Making and freeing an instance, its messages, and its calls of the heat balance (`step_all` in bank.py). */

#include <math.h>
#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "instance.h"

enum { LONGEST_MESSAGE = 1000 };

/* The logger takes % for a format and # for a variable, so a window's name has them doubled. */
fmi2Status refuse(const Instance *self, const char *format, ...) {
    char plain[LONGEST_MESSAGE], escaped[2 * LONGEST_MESSAGE], *end = escaped;
    va_list values;
    va_start(values, format);
    vsnprintf(plain, sizeof plain, format, values);
    va_end(values);
    for (const char *letter = plain; *letter; letter++) {
        if (*letter == '%' || *letter == '#') *end++ = *letter;
        *end++ = *letter;
    }
    *end = 0;
    if (self->logger) self->logger(self->environment, self->name, fmi2Error, "logStatusError", escaped);
    return fmi2Error;
}

static const char *about_mode(const Progress *state) {
    switch (state->mode) {
    case INSTANTIATED: return "before fmi2EnterInitializationMode";
    case INITIALISING: return "in initialisation mode";
    case STEPPING: return "after initialisation, in co-simulation";
    case EVENT: return "in event mode, in Model Exchange";
    case CONTINUOUS: return "in continuous-time mode, in Model Exchange";
    default: return "after fmi2Terminate";
    }
}

bool is_allowed(const Instance *self, const char *call, int modes) {
    if (self && self->state->mode & modes) return true;
    if (self) refuse(self, "%s is not allowed %s. Nothing is changed.", call, about_mode(self->state));
    return false;
}

static void start_afresh(Instance *self, fmi2Type type) {
    memset(self->state, 0, self->state_size);
    self->state->tables_checksum = self->tables.heading->checksum;
    self->state->type = type;
    self->state->mode = INSTANTIATED;
    self->state->stop_time = INFINITY;
    self->state->tolerance_k = DEFAULT_TOLERANCE_K;
    memcpy(self->inputs, self->tables.start_inputs, self->count * sizeof(Inputs));
    memcpy(self->windows, self->tables.windows, self->count * sizeof(ThermalWindow));
}

static fmi2Status set_up(Instance *self, fmi2Type type, const char *guid, const char *resource_uri) {
    const char *fault = read_tables(resource_uri, &self->tables);
    if (fault) return refuse(self, "The FMU's tables at '%s' %s.", resource_uri ? resource_uri : "", fault);
    if (!guid || adler32(guid, strlen(guid)) != self->tables.heading->guid_checksum)
        return refuse(self, "The GUID is not this FMU's. If the FMU was built again, import it into the host again.");
    if (type != fmi2CoSimulation && self->tables.heading->stores_heat)
        return refuse(self, "This FMU has the transient model, which is for co-simulation only.");
    self->count = self->tables.heading->window_count;
    self->state_size = sizeof(Progress) + self->count * (2 * sizeof(Inputs) + sizeof(Outputs) + sizeof(ThermalWindow));
    self->state = malloc(self->state_size);
    self->backup = malloc(self->state_size);
    self->work = calloc(1, sizeof(Work));
    if (!self->state || !self->backup || !self->work) return refuse(self, "There is not enough memory for the FMU.");
    self->inputs = (Inputs *)(self->state + 1);
    self->used = self->inputs + self->count;
    self->outputs = (Outputs *)(self->used + self->count);
    self->windows = (ThermalWindow *)(self->outputs + self->count);
    start_afresh(self, type);
    return fmi2OK;
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resource_uri,
                              const fmi2CallbackFunctions *functions, fmi2Boolean is_visible, fmi2Boolean is_logging) {
    Instance *self = calloc(1, sizeof(Instance));
    if (!self) return NULL;
    self->name = strdup(name ? name : "");
    self->logger = functions ? functions->logger : NULL;
    self->environment = functions ? functions->componentEnvironment : NULL;
    if (self->name && set_up(self, type, guid, resource_uri) == fmi2OK) return self;
    fmi2FreeInstance(self);
    return NULL;
}

void fmi2FreeInstance(fmi2Component component) {
    Instance *self = component;
    if (!self) return;
    free(self->name);
    free(self->tables.heading);
    free(self->work);
    free(self->state);
    free(self->backup);
    free(self);
}

fmi2Status fmi2Reset(fmi2Component component) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE);
    start_afresh(self, self->state->type);
    return fmi2OK;
}

/* A call that fails leaves the state as it was. */
static fmi2Status call_step_all(Instance *self, double step_s, double tolerance_k, bool is_new, bool is_stepped) {
    const Tables *tables = &self->tables;
    const Array arrays[] = {
        {tables->states, tables->heading->state_count},
        {tables->stacks, tables->heading->stack_count},
        {tables->light, tables->heading->light_count},
        {self->work, 1},
        {self->windows, self->count},
        {self->used, self->count},
        {self->outputs, self->count},
        {&self->state->temperatures, 1},
    };
    memcpy(self->backup, self->state, self->state_size);
    if (is_stepped) memcpy(self->used, self->inputs, self->count * sizeof(Inputs));
    int64_t failed = glazing_step_all(arrays, step_s, tolerance_k, is_new, is_stepped, !is_stepped);
    if (failed >= 0) {
        memcpy(self->state, self->backup, self->state_size);
        return refuse(self, "%s: the heat balance did not converge. Check the inputs and their units.",
                      window_name(tables, failed));
    }
    self->state->is_solved |= is_stepped;
    self->state->is_reported = !is_stepped;
    return fmi2OK;
}

fmi2Status solve_steady(Instance *self) {
    return self->state->is_solved ? fmi2OK : call_step_all(self, 0, fmin(self->state->tolerance_k, 1e-3), true, true);
}

fmi2Status step(Instance *self, double step_s) {
    return call_step_all(self, step_s, self->state->tolerance_k, false, true);
}

fmi2Status report(Instance *self) {
    return self->state->is_reported ? fmi2OK : call_step_all(self, 0, self->state->tolerance_k, false, false);
}
