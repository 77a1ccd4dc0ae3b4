/* From initialisation to termination: the calls of co-simulation and of Model Exchange. */

#include <math.h>

#include "instance.h"

const char *fmi2GetTypesPlatform(void) { return fmi2TypesPlatform; }

const char *fmi2GetVersion(void) { return fmi2Version; }

/* Errors are always logged, and nothing else is. */
fmi2Status fmi2SetDebugLogging(fmi2Component self, fmi2Boolean is_on, size_t count, const fmi2String categories[]) {
    REQUIRE_MODE(ANY_MODE);
    return fmi2OK;
}

fmi2Status fmi2SetupExperiment(fmi2Component component, fmi2Boolean has_tolerance, fmi2Real tolerance,
                               fmi2Real start_time, fmi2Boolean has_stop_time, fmi2Real stop_time) {
    Instance *self = component;
    REQUIRE_MODE(INSTANTIATED);
    if (!isfinite(start_time) || (has_stop_time && !(stop_time >= start_time)))
        return refuse(self, "The start time must be a finite number, and not after the stop time.");
    self->state->time = start_time;
    self->state->stop_time = has_stop_time ? stop_time : INFINITY;
    /* FMI's tolerance is relative. An integrator needs smooth outputs, so Model Exchange keeps the finest. */
    if (has_tolerance && self->state->type == fmi2CoSimulation)
        self->state->tolerance_k = fmax(tolerance * 300, DEFAULT_TOLERANCE_K);
    return fmi2OK;
}

static fmi2Status change_mode(Instance *self, const char *call, int from, Mode to) {
    if (!is_allowed(self, call, from)) return fmi2Error;
    self->state->mode = to;
    return fmi2OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component self) {
    return change_mode(self, __func__, INSTANTIATED, INITIALISING);
}

fmi2Status fmi2ExitInitializationMode(fmi2Component component) {
    Instance *self = component;
    REQUIRE_MODE(INITIALISING);
    if (solve_steady(self)) return fmi2Error;
    self->state->mode = self->state->type == fmi2CoSimulation ? STEPPING : EVENT;
    return fmi2OK;
}

fmi2Status fmi2Terminate(fmi2Component self) {
    return change_mode(self, __func__, STEPPING | EVENT | CONTINUOUS, TERMINATED);
}

/* Co-simulation */

fmi2Status fmi2DoStep(fmi2Component component, fmi2Real time, fmi2Real step_s, fmi2Boolean is_never_rewound) {
    Instance *self = component;
    REQUIRE_MODE(STEPPING);
    if (!(step_s >= 0 && isfinite(step_s)))
        return refuse(self, "The step size is %g s. It must be a finite number, and not negative.", step_s);
    double rounding_s = 1e-6 + 1e-9 * fabs(self->state->time);
    if (!(fabs(time - self->state->time) <= rounding_s))
        return refuse(self, "A step was to start at %.12g s, but the FMU is at %.12g s.", time, self->state->time);
    if (time + step_s > self->state->stop_time + rounding_s)
        return refuse(self, "A step was to end at %.12g s, after the stop time.", time + step_s);
    if (step(self, step_s)) return fmi2Error;
    self->state->time = time + step_s;
    return fmi2OK;
}

fmi2Status fmi2CancelStep(fmi2Component self) {
    return self ? refuse(self, "This FMU's steps do not run in the background, so none can be cancelled.") : fmi2Error;
}

fmi2Status fmi2GetRealStatus(fmi2Component component, const fmi2StatusKind kind, fmi2Real *value) {
    Instance *self = component;
    REQUIRE_MODE(STEPPING | TERMINATED);
    if (kind != fmi2LastSuccessfulTime || !value) return fmi2Discard;
    *value = self->state->time;
    return fmi2OK;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component self, const fmi2StatusKind kind, fmi2Boolean *value) {
    REQUIRE_MODE(STEPPING | TERMINATED);
    if (kind != fmi2Terminated || !value) return fmi2Discard;
    *value = fmi2False;
    return fmi2OK;
}

fmi2Status fmi2GetStatus(fmi2Component self, const fmi2StatusKind kind, fmi2Status *value) { return fmi2Discard; }

fmi2Status fmi2GetIntegerStatus(fmi2Component self, const fmi2StatusKind kind, fmi2Integer *value) {
    return fmi2Discard;
}

fmi2Status fmi2GetStringStatus(fmi2Component self, const fmi2StatusKind kind, fmi2String *value) { return fmi2Discard; }

/* Model Exchange. The outputs depend on the inputs alone, so there are no events, and time does not matter. */

fmi2Status fmi2EnterEventMode(fmi2Component self) { return change_mode(self, __func__, EVENT | CONTINUOUS, EVENT); }

fmi2Status fmi2EnterContinuousTimeMode(fmi2Component self) { return change_mode(self, __func__, EVENT, CONTINUOUS); }

fmi2Status fmi2NewDiscreteStates(fmi2Component self, fmi2EventInfo *events) {
    REQUIRE_MODE(EVENT);
    if (events) *events = (fmi2EventInfo){0};
    return fmi2OK;
}

fmi2Status fmi2CompletedIntegratorStep(fmi2Component self, fmi2Boolean is_never_rewound, fmi2Boolean *has_event,
                                       fmi2Boolean *wants_to_stop) {
    REQUIRE_MODE(CONTINUOUS);
    if (has_event) *has_event = fmi2False;
    if (wants_to_stop) *wants_to_stop = fmi2False;
    return fmi2OK;
}

fmi2Status fmi2SetTime(fmi2Component component, fmi2Real time) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE & ~TERMINATED);
    if (self->state->type != fmi2ModelExchange) return refuse(self, "fmi2SetTime is for Model Exchange only.");
    self->state->time = time;
    return fmi2OK;
}
