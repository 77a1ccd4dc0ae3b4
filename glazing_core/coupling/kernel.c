/* Conditions.prepare and Conditions.apply in C, calling EnergyPlus directly.
 *
 * The numpy code beside this file is the reference, and explains the method: conditions.py, sun.py,
 * outdoors.py and amounts.py. tests/test_kernels.py holds the two together.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT
#endif

#define DEGREE (3.14159265358979323846 / 180)
#define KELVIN 273.15
#define STEFAN_BOLTZMANN 5.670374419e-8
#define RAIN_W_M2K 1000.0
#define DIM_W_M2 3.0
#define FAINT_W_M2 2.0

enum { /* readings.Weather */
    DRY_BULB, WET_BULB, SKY_C, WIND, WIND_FROM, NORMAL_BEAM, SKY_LIGHT, GROUND_LIGHT, ALTITUDE, AZIMUTH, RAIN, WEATHER
};
enum { /* readings.Reported */
    COSINE, SUNLIT, SKY_DIFFUSE, GROUND_DIFFUSE, SOLAR_ABSORBED, LIGHT_ABSORBED, OUTER_C, INNER_C, INNER_FILM,
    NET_LONGWAVE, GAINS_LONGWAVE, ROOM_AIR_C, READINGS
};
enum { /* variables.INPUTS */
    IN_AIR_OUT, IN_AIR_IN, IN_RADIANT_OUT, IN_RADIANT_IN, IN_FILM_OUT, IN_FILM_IN, IN_ANGLE, IN_BEAM, IN_DIFFUSE,
    IN_ROOM_LIGHT
};
enum { /* conditions.Answer */
    OFFSET, SHIFTED_OUTER, OUTER, INNER, RADIATING, IN_PANES, IN_SHADES, ROOM_ABSORPTANCE, EMISSIVITY
};
enum { /* constants: two of the window, then Sun.constants and Outdoors.constants */
    PER_AREA, KELVIN_PER_WATT, EAST, NORTH, UP, DOME, HORIZON, GROUND, HEIGHT_SHIFT, HAS_WIND, FACING_DEG, IS_FLAT,
    WARM, COLD, IN_QUADRATURE, SPARROW, IS_COMBINED, SKY, AIR_SHARE, RADIATIVE
};
enum { /* work */
    AIR, RADIANT_K4, CONVECTION, SHIFTED_CONVECTION, BEAM, DIFFUSE, ROOM_K4, SHIFTED_AIR, MORE_LIGHT, TRUE_OUTER,
    EXPECTED_COSINE, EXPECTED_SUNLIT, COSINE_DRIFT, SUNLIT_DRIFT, MODELLED, CIRCUMSOLAR, DIFFUSE_SCALE, LIGHT,
    FORCED, ADDED
};
enum { WAS_STEPPED, IS_WET, SLOT, LAST_BEAM, IS_RAINING, DRY_BULB_C }; /* memory; SLOT is 0 without sun */

typedef struct { /* as compiled.py fills it */
    void *state;
    double (*get)(void *, int);
    void (*set)(void *, int, double), (*reset)(void *, int);
    int (*hour)(void *), (*step_in_hour)(void *), (*is_sun_up)(void *);
    int64_t windows, steps_per_hour, is_transient, iterations;
    double negligible, coldest, hottest;
    const int64_t *weather, *reported, *dry_bulb, *wet_bulb;
    const double *perez, *clearness_limits, *constants, *wind_ratio, *answers;
    double *inputs, *readings, *work, *yesterday;
    int64_t *is_known;
    double *memory;
} Coupling;

/* Each table is [row, window]. These take the row, for the window `i` of the coupling `c`. */
#define CONSTANT(row) c->constants[(row) * c->windows + i]
#define READING(row) c->readings[(row) * c->windows + i]
#define ANSWER(row) c->answers[(row) * c->windows + i]
#define INPUT(row) c->inputs[(row) * c->windows + i]
#define WORK(row) c->work[(row) * c->windows + i]
#define YESTERDAY(slot, row) c->yesterday[((slot) * 2 + (row)) * c->windows + i]
#define EACH_WINDOW for (int i = 0; i < c->windows; i++)

static double clamp(double x, double low, double high) { return x < low ? low : x > high ? high : x; }
static double fourth(double x) { return x * x * x * x; }

static void release_wet_bulb(const Coupling *c)
{
    if (c->memory[IS_WET]) EACH_WINDOW c->reset(c->state, (int)c->wet_bulb[i]);
    c->memory[IS_WET] = 0;
}

static void rest_sun(const Coupling *c)
{
    c->memory[SLOT] = 0;
    EACH_WINDOW WORK(COSINE_DRIFT) = WORK(SUNLIT_DRIFT) = WORK(BEAM) = WORK(DIFFUSE) = 0;
}

static void rest(const Coupling *c)
{
    c->memory[WAS_STEPPED] = 0;
    rest_sun(c);
    release_wet_bulb(c);
    EACH_WINDOW c->reset(c->state, (int)c->dry_bulb[i]);
}

EXPORT void restart(const Coupling *c)
{
    memset(c->is_known, 0, (24 * c->steps_per_hour + 1) * sizeof(int64_t));
    EACH_WINDOW WORK(DIFFUSE_SCALE) = WORK(LIGHT) = 1;
    rest(c);
}

/* Sun.learn and Amounts.match_panes */
static void learn(const Coupling *c)
{
    int slot = (int)c->memory[SLOT];
    c->is_known[slot] = 1;
    EACH_WINDOW {
        WORK(MORE_LIGHT) = 1;
        if (slot) {
            double cosine = YESTERDAY(slot, 0) = fmax(READING(COSINE), 0);
            double sunlit = YESTERDAY(slot, 1) = fmax(READING(SUNLIT), 0);
            double diffuse = READING(SKY_DIFFUSE) + READING(GROUND_DIFFUSE);
            WORK(COSINE_DRIFT) = cosine - WORK(EXPECTED_COSINE);
            WORK(SUNLIT_DRIFT) = sunlit - WORK(EXPECTED_SUNLIT);
            double modelled = fmax(WORK(MODELLED) + WORK(CIRCUMSOLAR) * READING(SUNLIT), 0);
            WORK(DIFFUSE_SCALE) = (diffuse + DIM_W_M2) / (modelled + DIM_W_M2);
            double beam = cosine * sunlit * c->memory[LAST_BEAM];
            WORK(MORE_LIGHT) = (beam + diffuse + 0.01) / (WORK(BEAM) + WORK(DIFFUSE) + 0.01);
        }
        double engine = READING(SOLAR_ABSORBED) * CONSTANT(PER_AREA), ours = ANSWER(IN_PANES) * WORK(MORE_LIGHT);
        WORK(LIGHT) = clamp(WORK(LIGHT) * (engine + FAINT_W_M2) / (ours + FAINT_W_M2), 0.1, 3);
    }
}

/* sun._sky_parts: the dome, the horizon band and the circumsolar beam */
static void sky_parts(const Coupling *c, const double *weather, double parts[3])
{
    double diffuse = weather[SKY_LIGHT], zenith_deg = fmin(90 - weather[ALTITUDE], 90), zenith = zenith_deg * DEGREE;
    parts[0] = parts[1] = parts[2] = 0;
    if (diffuse <= 0) return;
    double cube = 1.041 * zenith * zenith * zenith;
    double clearness = ((weather[NORMAL_BEAM] + diffuse) / diffuse + cube) / (1 + cube);
    double brightness = diffuse / 1353 / (cos(zenith) + 0.15 * pow(93.9 - zenith_deg, -1.253));
    int bin = 0;
    while (bin < 7 && clearness >= c->clearness_limits[bin]) bin++;
    const double *f = c->perez + 6 * bin;
    double circumsolar = fmax(0, f[0] + f[1] * brightness + f[2] * zenith);
    parts[0] = diffuse * (1 - circumsolar);
    parts[1] = diffuse * (f[3] + f[4] * brightness + f[5] * zenith);
    parts[2] = diffuse * circumsolar / fmax(cos(zenith), 0.0871557);
}

static void predict_sun(const Coupling *c, const double *weather)
{
    if (!c->is_sun_up(c->state) || weather[NORMAL_BEAM] + weather[SKY_LIGHT] <= 0) {
        rest_sun(c);
        EACH_WINDOW INPUT(IN_ANGLE) = acos(0);
        return;
    }
    int slot = (int)(c->hour(c->state) * c->steps_per_hour + c->step_in_hour(c->state));
    double altitude = weather[ALTITUDE] * DEGREE, azimuth = weather[AZIMUTH] * DEGREE, sky[3];
    double east = cos(altitude) * sin(azimuth), north = cos(altitude) * cos(azimuth), up = sin(altitude);
    sky_parts(c, weather, sky);
    EACH_WINDOW {
        double facing = fmax(east * CONSTANT(EAST) + north * CONSTANT(NORTH) + up * CONSTANT(UP), 0);
        WORK(EXPECTED_COSINE) = c->is_known[slot] ? YESTERDAY(slot, 0) : facing;
        WORK(EXPECTED_SUNLIT) = c->is_known[slot] ? YESTERDAY(slot, 1) : facing > 0;
        double cosine = clamp(WORK(EXPECTED_COSINE) + WORK(COSINE_DRIFT), 0, 1);
        double sunlit = clamp(WORK(EXPECTED_SUNLIT) + WORK(SUNLIT_DRIFT), 0, 1);
        WORK(MODELLED) = sky[0] * CONSTANT(DOME) + sky[1] * CONSTANT(HORIZON) + weather[GROUND_LIGHT] * CONSTANT(GROUND);
        WORK(CIRCUMSOLAR) = facing * sky[2];
        WORK(DIFFUSE) = fmax(WORK(MODELLED) + WORK(CIRCUMSOLAR) * sunlit, 0) * WORK(DIFFUSE_SCALE);
        WORK(BEAM) = cosine * sunlit * weather[NORMAL_BEAM];
        INPUT(IN_ANGLE) = acos(cosine);
    }
    c->memory[SLOT] = slot;
    c->memory[LAST_BEAM] = weather[NORMAL_BEAM];
}

/* Outdoors._coefficient */
static double coefficient(const Coupling *c, int i, double excess, double *slope)
{
    if (c->memory[IS_RAINING] && CONSTANT(HAS_WIND)) return *slope = RAIN_W_M2K;
    double natural = cbrt(fabs(excess)) * CONSTANT(excess > 0 ? WARM : COLD) + 1e-9;
    double root = sqrt(natural * natural + WORK(FORCED) * WORK(FORCED));
    *slope = root + WORK(ADDED) + natural * natural / (3 * root);
    return root + WORK(ADDED);
}

/* Outdoors.update */
static void update_outdoors(const Coupling *c, int i, const double *weather)
{
    int is_wet = c->memory[IS_RAINING] && CONSTANT(HAS_WIND);
    double speed = c->wind_ratio[i] * weather[WIND], slope;
    double off_wind = fmod(fmod(weather[WIND_FROM] + 180 - CONSTANT(FACING_DEG), 360) + 360, 360) - 180;
    int is_windward = CONSTANT(IS_FLAT) || fabs(off_wind) <= 90.001;
    WORK(AIR) = CONSTANT(HEIGHT_SHIFT) + weather[is_wet ? WET_BULB : DRY_BULB];
    WORK(RADIANT_K4) = CONSTANT(SKY) * fourth(weather[SKY_C] + KELVIN) + CONSTANT(AIR_SHARE) * fourth(WORK(AIR));
    WORK(FORCED) = CONSTANT(IN_QUADRATURE) * (is_windward ? 3.26 * pow(speed, 0.89) : 3.55 * pow(speed, 0.617));
    WORK(ADDED) = CONSTANT(SPARROW) * sqrt(speed) * (1 + is_windward) / 2
                  + CONSTANT(IS_COMBINED) * (8.23 + 3.33 * speed - 0.036 * speed * speed);
    WORK(CONVECTION) = coefficient(c, i, WORK(TRUE_OUTER) - WORK(AIR), &slope);
}

EXPORT void set_inputs(const Coupling *c)
{
    double weather[WEATHER];
    for (int k = 0; k < WEATHER; k++) weather[k] = c->get(c->state, (int)c->weather[k]);
    c->memory[IS_RAINING] = weather[RAIN] > 0;
    c->memory[DRY_BULB_C] = weather[DRY_BULB];
    predict_sun(c, weather);
    EACH_WINDOW {
        double emitting = STEFAN_BOLTZMANN * ANSWER(EMISSIVITY);
        double from_room = (READING(LIGHT_ABSORBED) - READING(SOLAR_ABSORBED)) * CONSTANT(PER_AREA);
        update_outdoors(c, i, weather);
        WORK(ROOM_K4) = fourth(READING(INNER_C) + KELVIN + ANSWER(RADIATING) - ANSWER(INNER))
                        + READING(NET_LONGWAVE) / emitting;
        INPUT(IN_AIR_OUT) = WORK(AIR);
        INPUT(IN_AIR_IN) = READING(ROOM_AIR_C) + KELVIN;
        INPUT(IN_RADIANT_OUT) = sqrt(sqrt(WORK(RADIANT_K4)));
        INPUT(IN_RADIANT_IN) = sqrt(sqrt(WORK(ROOM_K4) + READING(GAINS_LONGWAVE) / emitting));
        INPUT(IN_FILM_OUT) = WORK(CONVECTION);
        INPUT(IN_FILM_IN) = READING(INNER_FILM);
        INPUT(IN_BEAM) = WORK(BEAM) * WORK(LIGHT);
        INPUT(IN_DIFFUSE) = WORK(DIFFUSE) * WORK(LIGHT);
        INPUT(IN_ROOM_LIGHT) = from_room / (ANSWER(ROOM_ABSORPTANCE) + 1e-6);
    }
}

static int is_dark(const Coupling *c)
{
    const int64_t *absorbed = c->reported + LIGHT_ABSORBED * c->windows;
    EACH_WINDOW if (c->get(c->state, (int)absorbed[i]) * CONSTANT(KELVIN_PER_WATT) >= c->negligible) return 0;
    return 1;
}

/* Returns 0 for a step that can be skipped. */
EXPORT int look_back(const Coupling *c, int goes_on)
{
    if (!c->is_transient && !c->is_sun_up(c->state) && is_dark(c)) {
        if (c->memory[WAS_STEPPED]) rest(c);
        return 0;
    }
    int first = c->memory[SLOT] || !goes_on ? 0 : SOLAR_ABSORBED; /* only `learn` and the check need the sun's rows */
    for (int k = first * c->windows, last = -1; k < READINGS * c->windows; last = (int)c->reported[k++])
        c->readings[k] = c->reported[k] == last ? c->readings[k - 1] : c->get(c->state, (int)c->reported[k]);
    EACH_WINDOW WORK(TRUE_OUTER) = READING(OUTER_C) + KELVIN;
    if (c->memory[WAS_STEPPED]) {
        EACH_WINDOW WORK(TRUE_OUTER) += ANSWER(OUTER) - ANSWER(SHIFTED_OUTER);
        learn(c);
    }
    if (goes_on) set_inputs(c);
    return 1;
}

/* Outdoors.offset, and the actuators. Returns 1 if an offset was at its limit. */
EXPORT int apply(const Coupling *c)
{
    int is_capped = 0;
    if (!c->memory[IS_RAINING]) release_wet_bulb(c);
    EACH_WINDOW {
        double air = WORK(AIR), offset = ANSWER(OFFSET), twin = air + offset, slope;
        double rise = ANSWER(SHIFTED_OUTER) - air, last_rise = READING(OUTER_C) + KELVIN - air;
        double radiative = CONSTANT(RADIATIVE) * twin * twin * twin;
        double wanted = WORK(CONVECTION) * (offset - rise) + radiative * offset;
        for (int k = 0; k < c->iterations; k++) {
            double film = WORK(SHIFTED_CONVECTION) = coefficient(c, i, last_rise - offset, &slope);
            offset += (wanted - film * (offset - rise) - radiative * offset) / (slope + radiative);
        }
        is_capped |= twin < c->coldest + 0.01 || twin > c->hottest - 0.01;
        double dry = WORK(SHIFTED_AIR) = air + offset;
        if (c->memory[IS_RAINING]) {
            c->set(c->state, (int)c->wet_bulb[i], dry - KELVIN);
            if (CONSTANT(HAS_WIND)) dry = CONSTANT(HEIGHT_SHIFT) + c->memory[DRY_BULB_C];
        }
        c->set(c->state, (int)c->dry_bulb[i], dry - KELVIN);
    }
    c->memory[IS_WET] = c->memory[IS_RAINING];
    c->memory[WAS_STEPPED] = 1;
    return is_capped;
}

EXPORT void *PyInit__kernel(void) { return 0; } /* only because setuptools exports it; ctypes loads this */
