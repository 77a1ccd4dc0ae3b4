/* Saving and restoring. A saved state is a copy of the instance's block. Serialised, it ends in a checksum. */

#include <stdlib.h>
#include <string.h>

#include "instance.h"

static bool is_own(const Instance *self, const Progress *saved) {
    return saved && saved->tables_checksum == self->state->tables_checksum && saved->type == self->state->type;
}

static size_t serialised_size(const Instance *self) { return self->state_size + sizeof(uint32_t); }

static fmi2Status refuse_foreign(const Instance *self) {
    return refuse(self, "This state was not saved by this FMU and kind of interface, or it is damaged.");
}

fmi2Status fmi2GetFMUstate(fmi2Component component, fmi2FMUstate *saved) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE);
    if (!saved || (*saved && !is_own(self, *saved))) return refuse_foreign(self);
    if (!*saved && !(*saved = malloc(self->state_size))) return refuse(self, "There is no memory to save the state in.");
    memcpy(*saved, self->state, self->state_size);
    return fmi2OK;
}

fmi2Status fmi2SetFMUstate(fmi2Component component, fmi2FMUstate saved) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE);
    if (!is_own(self, saved)) return refuse_foreign(self);
    memcpy(self->state, saved, self->state_size);
    return fmi2OK;
}

fmi2Status fmi2FreeFMUstate(fmi2Component self, fmi2FMUstate *saved) {
    REQUIRE_MODE(ANY_MODE);
    if (saved) {
        free(*saved);
        *saved = NULL;
    }
    return fmi2OK;
}

fmi2Status fmi2SerializedFMUstateSize(fmi2Component self, fmi2FMUstate saved, size_t *size) {
    REQUIRE_MODE(ANY_MODE);
    if (!size || !is_own(self, saved)) return refuse_foreign(self);
    *size = serialised_size(self);
    return fmi2OK;
}

fmi2Status fmi2SerializeFMUstate(fmi2Component component, fmi2FMUstate saved, fmi2Byte bytes[], size_t size) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE);
    if (!is_own(self, saved)) return refuse_foreign(self);
    if (!bytes || size < serialised_size(self)) return refuse(self, "The buffer is too small for the state.");
    uint32_t checksum = adler32(saved, self->state_size);
    memcpy(bytes, saved, self->state_size);
    memcpy(bytes + self->state_size, &checksum, sizeof checksum);
    return fmi2OK;
}

fmi2Status fmi2DeSerializeFMUstate(fmi2Component component, const fmi2Byte bytes[], size_t size, fmi2FMUstate *saved) {
    Instance *self = component;
    REQUIRE_MODE(ANY_MODE);
    if (!bytes || !saved || size < serialised_size(self)) return refuse_foreign(self);
    uint32_t checksum = adler32(bytes, self->state_size);
    memcpy(self->backup, bytes, self->state_size); /* the bytes may not be aligned */
    if (memcmp(bytes + self->state_size, &checksum, sizeof checksum) || !is_own(self, self->backup))
        return refuse_foreign(self);
    if (!(*saved = malloc(self->state_size))) return refuse(self, "There is no memory to save the state in.");
    memcpy(*saved, bytes, self->state_size);
    return fmi2OK;
}
