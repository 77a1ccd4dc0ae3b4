/* Getting and setting variables. A value reference is a quantity's number times the window count, plus the window. */

#include <math.h>

#include "instance.h"

static const double RADIANS_PER_DEGREE = M_PI / 180;

typedef struct {
    enum { UNKNOWN, INPUT, OUTPUT, TEMPERATURE, PARAMETER } causality;
    size_t quantity, window;
} Variable;

static Variable find(const Instance *self, fmi2ValueReference reference) {
    if (reference >= FIRST_TEMPERATURE && reference < FIRST_TEMPERATURE + sizeof(Temperatures) / sizeof(double))
        return (Variable){TEMPERATURE, reference - FIRST_TEMPERATURE, 0};
    size_t place = reference < FIRST_PARAMETER ? reference : reference - FIRST_PARAMETER;
    size_t quantity = place / self->count, window = place % self->count;
    if (reference >= FIRST_PARAMETER) return (Variable){quantity < PARAMETER_COUNT ? PARAMETER : UNKNOWN, quantity, window};
    if (quantity < INPUT_COUNT) return (Variable){INPUT, quantity, window};
    return (Variable){quantity < INPUT_COUNT + OUTPUT_COUNT ? OUTPUT : UNKNOWN, quantity - INPUT_COUNT, window};
}

static double *value_of(const Instance *self, Variable variable) {
    MountingRecord *mounting = &self->windows[variable.window].mounting;
    if (variable.causality == INPUT) return (double *)&self->inputs[variable.window] + variable.quantity;
    if (variable.causality == OUTPUT) return (double *)&self->outputs[variable.window] + variable.quantity;
    if (variable.causality == TEMPERATURE) return (double *)&self->state->temperatures + variable.quantity;
    if (variable.quantity == TILT) return &mounting->tilt_deg;
    return variable.quantity == HEIGHT ? &mounting->height_m : &mounting->width_m;
}

static bool is_tilt(Variable variable) { return variable.causality == PARAMETER && variable.quantity == TILT; }

static fmi2Status check(const Instance *self, fmi2ValueReference reference, double value) {
    Variable variable = find(self, reference);
    if (variable.causality != INPUT && variable.causality != PARAMETER)
        return refuse(self, "The value reference %u is not that of an input or a parameter.", reference);
    Range range = (variable.causality == INPUT ? INPUT_RANGES : PARAMETER_RANGES)[variable.quantity];
    if (variable.causality == PARAMETER && self->state->mode == CONTINUOUS)
        return refuse(self, "%s is a parameter. Set it during initialisation, or at an event.", range.name);
    if (variable.causality == INPUT && variable.quantity == SHADE_STATE)
        range.most = fmax(range.most, self->windows[variable.window].state_count - 1);
    if (value >= range.least - ROUNDING && value <= range.most + ROUNDING) return fmi2OK;
    return refuse(self, "%s: %s is %g; %s. Give a value from %g to %g.", window_name(&self->tables, variable.window),
                  range.name, value, isnan(value) ? "the value is missing" : range.hint, range.least, range.most);
}

/* If one value is refused, none is set. */
fmi2Status fmi2SetReal(fmi2Component component, const fmi2ValueReference references[], size_t count,
                       const fmi2Real values[]) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE & ~TERMINATED);
    if (count && !(references && values)) return refuse(self, "fmi2SetReal was given a null pointer.");
    for (size_t i = 0; i < count; i++)
        if (check(self, references[i], values[i])) return fmi2Error;
    for (size_t i = 0; i < count; i++) {
        Variable variable = find(self, references[i]);
        /* The tilt is rounded, because the formulas for a gap change at exactly 60 and 90 degrees. */
        double value = is_tilt(variable) ? round(values[i] / RADIANS_PER_DEGREE * 1e6) / 1e6 : values[i];
        self->state->is_solved &= *value_of(self, variable) == value;
        *value_of(self, variable) = value;
    }
    return fmi2OK;
}

/* After initialisation, the outputs of a co-simulation are those of its last step. All others follow the inputs. */
static fmi2Status update_outputs(Instance *self) {
    if (self->state->mode == INSTANTIATED) return refuse(self, "There are no outputs before initialisation.");
    bool follows_inputs = self->state->type == fmi2ModelExchange || self->state->mode == INITIALISING;
    return follows_inputs && solve_steady(self) ? fmi2Error : report(self);
}

fmi2Status fmi2GetReal(fmi2Component component, const fmi2ValueReference references[], size_t count,
                       fmi2Real values[]) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE);
    if (count && !(references && values)) return refuse(self, "fmi2GetReal was given a null pointer.");
    for (size_t i = 0; i < count; i++) {
        Variable variable = find(self, references[i]);
        if (variable.causality == UNKNOWN) return refuse(self, "The value reference %u is unknown.", references[i]);
        if ((variable.causality == OUTPUT || variable.causality == TEMPERATURE) && update_outputs(self))
            return fmi2Error;
        values[i] = *value_of(self, variable) * (is_tilt(variable) ? RADIANS_PER_DEGREE : 1);
    }
    return fmi2OK;
}

/* The FMU has only Real variables, and no continuous states. A call for none of another kind is no mistake. */

static fmi2Status has_none(const Instance *self, const char *kind, size_t count) {
    if (!self) return fmi2Error;
    return count ? refuse(self, "This FMU has no %s.", kind) : fmi2OK;
}

fmi2Status fmi2GetInteger(fmi2Component c, const fmi2ValueReference r[], size_t count, fmi2Integer values[]) {
    return has_none(c, "Integer variables", count);
}

fmi2Status fmi2SetInteger(fmi2Component c, const fmi2ValueReference r[], size_t count, const fmi2Integer values[]) {
    return has_none(c, "Integer variables", count);
}

fmi2Status fmi2GetBoolean(fmi2Component c, const fmi2ValueReference r[], size_t count, fmi2Boolean values[]) {
    return has_none(c, "Boolean variables", count);
}

fmi2Status fmi2SetBoolean(fmi2Component c, const fmi2ValueReference r[], size_t count, const fmi2Boolean values[]) {
    return has_none(c, "Boolean variables", count);
}

fmi2Status fmi2GetString(fmi2Component c, const fmi2ValueReference r[], size_t count, fmi2String values[]) {
    return has_none(c, "String variables", count);
}

fmi2Status fmi2SetString(fmi2Component c, const fmi2ValueReference r[], size_t count, const fmi2String values[]) {
    return has_none(c, "String variables", count);
}

fmi2Status fmi2GetContinuousStates(fmi2Component c, fmi2Real values[], size_t count) {
    return has_none(c, "continuous states", count);
}

fmi2Status fmi2SetContinuousStates(fmi2Component c, const fmi2Real values[], size_t count) {
    return has_none(c, "continuous states", count);
}

fmi2Status fmi2GetNominalsOfContinuousStates(fmi2Component c, fmi2Real values[], size_t count) {
    return has_none(c, "continuous states", count);
}

fmi2Status fmi2GetDerivatives(fmi2Component c, fmi2Real values[], size_t count) {
    return has_none(c, "continuous states", count);
}

fmi2Status fmi2GetEventIndicators(fmi2Component c, fmi2Real values[], size_t count) {
    return has_none(c, "event indicators", count);
}

fmi2Status fmi2GetDirectionalDerivative(fmi2Component c, const fmi2ValueReference unknowns[], size_t count,
                                        const fmi2ValueReference knowns[], size_t known_count,
                                        const fmi2Real changes[], fmi2Real values[]) {
    return has_none(c, "directional derivatives", count);
}

fmi2Status fmi2SetRealInputDerivatives(fmi2Component c, const fmi2ValueReference r[], size_t count,
                                       const fmi2Integer orders[], const fmi2Real values[]) {
    return has_none(c, "derivatives of inputs", count);
}

fmi2Status fmi2GetRealOutputDerivatives(fmi2Component c, const fmi2ValueReference r[], size_t count,
                                        const fmi2Integer orders[], fmi2Real values[]) {
    return has_none(c, "derivatives of outputs", count);
}
