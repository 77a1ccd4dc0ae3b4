/* Bank.step in C, one window at a time.
 *
 * The numpy code beside this file is the reference, and explains the method: bank.py, network.py,
 * cavity.py and transient.py. tests/test_kernels.py holds the two together. This exists because a timestep
 * of numpy costs about as much as a timestep of EnergyPlus on a small building.
 */
#include <math.h>
#include <stdint.h>
#include <string.h>

#ifdef _WIN32
#define EXPORT __declspec(dllexport)
#else
#define EXPORT
#endif

/* A loop whose length is known when compiling is unrolled, which halves the time of these small systems. */
#ifdef __GNUC__
#define INLINE static inline __attribute__((always_inline))
#else
#define INLINE static inline
#endif

#define PI 3.14159265358979323846
#define MAX_NODES 40 /* compiled.py leaves larger windows to numpy */
#define TERMS 6
#define INNER_GLASS 1

enum { /* variables.INPUTS */
    AIR_OUT, AIR_IN, RADIANT_OUT, RADIANT_IN, FILM_OUT, FILM_IN, ANGLE, BEAM, DIFFUSE, ROOM_LIGHT,
    SKY_EXCESS, GLASS_GAIN, PROFILE, SHADE_FACTOR, STATE, SLAT, SKY_SHARE, INPUTS
};
enum { ANGLES = 37, OUTDOOR_LONGWAVE = ANGLES + 4, INDOOR_LONGWAVE, BLIND_ROWS, TOTALS = 3 }; /* tables.py */
enum { DONE, TOO_COLD, NEGATIVE_FILM, NOT_CONVERGED };

typedef struct { /* as compiled.py fills it */
    int64_t windows, nodes, faces, pane_faces, gap_count, shade_count, source_rows, table_size, stores_heat;
    double coldest, hottest, gamma;
    const double *conduction, *radiation, *longwave, *capacity, *links, *gap_means, *gaps, *cavities;
    const double *cavity_gaps, *surfaces, *source_table, *blind_scatter, *nusselt, *coefficients, *inputs;
    double *used, *end, *mean, *mean_gain, *answers;
    int64_t *table_hints;
} Bank;

typedef struct { /* one window */
    const Bank *bank;
    int n, index;
    const double *conduction, *radiation, *longwave, *links, *capacity;
    double input[INPUTS], sources[2][MAX_NODES + TOTALS], tolerance;
} Window;

typedef struct {
    double gain[MAX_NODES], slope[MAX_NODES * MAX_NODES];
} Linear;

static double clamp(double x, double low, double high) { return x < low ? low : x > high ? high : x; }

INLINE double dot(const double *a, const double *b, int n)
{
    double sum = 0;
    for (int i = 0; i < n; i++) sum += a[i] * b[i];
    return sum;
}

static void add_row(Window *w, int row, double weight)
{
    const Bank *b = w->bank;
    int columns = w->n + TOTALS;
    if (weight == 0) return;
    for (int copy = 0; copy < 2; copy++) {
        const double *from = b->source_table + ((copy * b->windows + w->index) * b->source_rows + row) * columns;
        for (int i = 0; i < columns; i++) w->sources[copy][i] += weight * from[i];
    }
}

static void load_sources(Window *w)
{
    const Bank *b = w->bank;
    const double *in = w->input;
    double position = fabs(in[ANGLE]) * (ANGLES - 1) / (PI / 2), scatter[3] = {0, 0, 0};
    for (int copy = 0; copy < 2; copy++) memset(w->sources[copy], 0, (w->n + TOTALS) * sizeof(double));
    if (b->source_rows > BLIND_ROWS) {
        double at = clamp(in[PROFILE] / PI + 0.5, 0, 1) * (ANGLES - 1);
        int below = at < ANGLES - 2 ? (int)at : ANGLES - 2;
        const double *rows = b->blind_scatter + (w->index * ANGLES + below) * 3;
        for (int k = 0; k < 3; k++) scatter[k] = rows[k] + (rows[3 + k] - rows[k]) * (at - below);
    }
    for (int row = position < ANGLES ? (int)position : ANGLES; row < ANGLES && row < position + 1; row++) {
        double weight = in[BEAM] * (1 - fabs(position - row));
        add_row(w, row, weight);
        for (int k = 0; k < 3; k++) add_row(w, BLIND_ROWS + k * ANGLES + row, weight * scatter[k]);
    }
    for (int k = 0; k < 4; k++) add_row(w, ANGLES + k, in[DIFFUSE + k]);
    for (int copy = 0; copy < 2; copy++)
        for (int i = (int)b->pane_faces; i < b->faces; i++) w->sources[copy][i] *= in[SHADE_FACTOR];
    double air = in[AIR_OUT] * in[AIR_OUT], out = in[RADIANT_OUT] * in[RADIANT_OUT];
    double room = in[RADIANT_IN] * in[RADIANT_IN];
    add_row(w, OUTDOOR_LONGWAVE, out * out - (1 - in[SKY_SHARE]) * air * air + 0 * position /* keeps a NaN */);
    add_row(w, INDOOR_LONGWAVE, room * room);
}

/* Nu and d(Ra·Nu)/dRa. The search starts where the last one for this gap ended. */
static void look_up(const Bank *b, double x, int64_t *hint, double *nusselt, double *slope)
{
    const double *table = b->nusselt;
    int64_t size = b->table_size, i = *hint;
    while (i > 0 && table[i] > x) i--;
    while (i < size - 2 && table[i + 1] < x) i++;
    double share = clamp((x - table[i]) / (table[i + 1] - table[i]), 0, 1);
    *nusselt = table[size + i] + share * (table[size + i + 1] - table[size + i]);
    *slope = table[2 * size + i] + share * (table[2 * size + i + 1] - table[2 * size + i]);
    *hint = i;
}

/* Returns the air speed. `p` is one cavity's parameters, `stride` apart. */
static double cavity_flow(const double *p, int stride, const double still[2], double temperature, double drop,
                          double *conductance)
{
    double sides = p[0], aspect = p[stride], lift = p[2 * stride], friction = p[3 * stride];
    double inertia = p[4 * stride], density = p[5 * stride] / temperature, is_loop = p[6 * stride];
    double head = density * lift * fabs(drop) / temperature, lag = 0.2 / sides, speed = 0;
    for (int pass = 0; pass < 5; pass++) {
        double driving = head * (1 - sides * lag);
        speed = 2 * driving / (friction + sqrt(friction * friction + 4 * inertia * density * driving));
        double rate = density * 1008 * aspect * speed + 1e-9, exchange = 4 * still[0] + 8 * speed + 1e-9;
        double left = exp(-exchange / rate), other = is_loop * exp(-(4 * still[1] + 8 * speed + 1e-9) / rate);
        *conductance = rate * (1 - left) * (1 - other) / (1 - left * other);
        lag = 0.25 * lag + 0.75 * fmin(*conductance / exchange, 1 / sides);
    }
    return speed;
}

static void convect(const Window *w, const double *t, const double *drop, double *conductance, double *tangent)
{
    const Bank *b = w->bank;
    int gaps = (int)b->gap_count, shades = (int)b->shade_count;
    const double *p = b->gaps + w->index * 5 * gaps;
    double mean[MAX_NODES], still[MAX_NODES];
    for (int g = 0; g < gaps; g++) {
        double nusselt, slope;
        mean[g] = dot(b->gap_means + (w->index * gaps + g) * w->n, t, w->n);
        double rayleigh = drop[g] * p[2 * gaps + g] * pow(mean[g], p[3 * gaps + g]);
        look_up(b, rayleigh + p[4 * gaps + g], b->table_hints + w->index * gaps + g, &nusselt, &slope);
        conductance[g] = still[g] = (p[g] + p[gaps + g] * mean[g]) * nusselt;
        tangent[g] = (p[g] + p[gaps + g] * mean[g]) * slope;
    }
    for (int s = 0; s < shades; s++) {
        const double *first = b->cavity_gaps + (w->index * 2 * shades + s) * gaps, *second = first + shades * gaps;
        double beside[2] = {dot(first, still, gaps), dot(second, still, gaps)};
        double temperature = fmax(dot(first, mean, gaps) - drop[gaps + s] / 2, 50);
        double speed = cavity_flow(b->cavities + w->index * 7 * shades + s, shades, beside, temperature,
                                   drop[gaps + s], conductance + gaps + s);
        tangent[gaps + s] = 1.4 * conductance[gaps + s];
        for (int g = 0; g < gaps; g++) {
            conductance[g] += 2 * speed * (first[g] + second[g]);
            tangent[g] += 2 * speed * (first[g] + second[g]);
        }
    }
}

/* Network.linearise, for the first `rows` nodes. */
static void linearise(const Window *w, const double *t, int copy, int rows, Linear *out)
{
    int n = w->n, faces = (int)w->bank->faces, links = (int)(2 + w->bank->gap_count + w->bank->shade_count);
    double drop[MAX_NODES], conductance[MAX_NODES], tangent[MAX_NODES], cubes[MAX_NODES];
    double air = t[n - 2] * t[n - 2] * t[n - 2] * (1 - w->input[SKY_SHARE]);
    for (int l = 0; l < links; l++) drop[l] = dot(w->links + l * n, t, n);
    for (int l = 0; l < 2; l++) tangent[l] = (conductance[l] = w->input[FILM_OUT + l]) + 1e-9;
    convect(w, t, drop + 2, conductance + 2, tangent + 2);
    for (int j = 0; j < faces; j++) cubes[j] = t[j] * t[j] * t[j];
    memcpy(out->slope, w->conduction, rows * n * sizeof(double));
    for (int i = 0; i < rows; i++) {
        double *row = out->slope + i * n, gain = w->sources[copy][i] - dot(row, t, n);
        if (i < faces || i >= n - 2) { /* modes do not radiate */
            for (int j = 0; j < faces; j++) {
                double radiated = w->radiation[i * n + j] * cubes[j];
                gain -= radiated * t[j];
                row[j] += 4 * radiated;
            }
            gain += w->longwave[i] * air * t[n - 2];
            row[n - 2] -= 4 * w->longwave[i] * air;
            for (int l = 0; l < links; l++) {
                const double *link = w->links + l * n;
                if (link[i] == 0) continue;
                gain -= link[i] * conductance[l] * drop[l];
                for (int j = 0; j < n; j++) row[j] += link[i] * tangent[l] * link[j];
            }
        }
        out->gain[i] = gain;
    }
}

/* LU of the leading `size` rows and columns, in place. The matrices here need no pivoting. */
INLINE void factor(double *a, int stride, int size)
{
    for (int k = 0; k < size; k++) {
        double *pivot = a + k * stride, inverse = pivot[k] = 1 / pivot[k];
        for (int i = k + 1; i < size; i++) {
            double *row = a + i * stride, multiple = row[k] *= inverse;
            if (multiple != 0)
                for (int j = k + 1; j < size; j++) row[j] -= multiple * pivot[j];
        }
    }
}

INLINE void solve(const double *lu, int stride, int size, double *x)
{
    for (int i = 1; i < size; i++)
        for (int j = 0; j < i; j++) x[i] -= lu[i * stride + j] * x[j];
    for (int i = size - 1; i >= 0; i--) {
        for (int j = size - 1; j > i; j--) x[i] -= lu[i * stride + j] * x[j];
        x[i] *= lu[i * stride + i];
    }
}

/* Network.newton_step; and Network.shift_twin if there is a target. */
static void improve(const Window *w, const double *t, int copy, const double *target, double *improved)
{
    int n = w->n, faces = (int)w->bank->faces;
    double fall[MAX_NODES];
    Linear linear;
    linearise(w, t, copy, faces, &linear);
    factor(linear.slope, n, faces);
    solve(linear.slope, n, faces, linear.gain);
    for (int i = 0; i < n; i++) improved[i] = t[i] + (i < faces ? linear.gain[i] : 0);
    if (!target) return;
    for (int i = 0; i < faces; i++) fall[i] = linear.slope[i * n + n - 2];
    solve(linear.slope, n, faces, fall);
    double wanted = t[n - 2] + (improved[INNER_GLASS] - *target) / fall[INNER_GLASS];
    double shift = clamp(wanted, w->bank->coldest, w->bank->hottest) - t[n - 2];
    for (int i = 0; i < faces; i++) improved[i] -= fall[i] * shift;
    improved[n - 2] += shift;
}

/* network.relax on both copies: moves `t` to or towards `improved`, and says whether it has converged. */
static int relax(const Window *w, double *t, const double *improved, int iteration)
{
    double largest = 0, sum = 0;
    for (int i = 0; i < 2 * w->n; i++) {
        double change = fabs(improved[i] - t[i]);
        largest = change > largest ? change : largest;
        sum += change;
    }
    int converged = largest <= w->tolerance && sum == sum;
    double share = fmin(80 / largest, iteration < 15 ? 1 : 0.5);
    for (int i = 0; i < 2 * w->n; i++) t[i] = converged ? improved[i] : t[i] + share * (improved[i] - t[i]);
    return converged;
}

/* With `is_held`, copy 0 stays as it is and only the twin settles. */
static int settle(const Window *w, double *t, int is_held)
{
    double improved[2 * MAX_NODES];
    for (int iteration = 0; iteration < 200; iteration++) {
        if (is_held) memcpy(improved, t, w->n * sizeof(double));
        else improve(w, t, 0, 0, improved);
        improve(w, t + w->n, 1, improved + INNER_GLASS, improved + w->n);
        if (relax(w, t, improved, iteration)) return 1;
    }
    return 0;
}

/* transient._response: `heat` is the net heat at the start. */
INLINE void respond(const Window *w, int m, const double *slope, const double *heat, double step,
                    double change[restrict 2][MAX_NODES])
{
    int n = m + 2;
    double lu[MAX_NODES * MAX_NODES], term[MAX_NODES], next[MAX_NODES];
    for (int i = 0; i < m; i++) {
        term[i] = heat[i];
        change[0][i] = change[1][i] = 0;
        for (int j = 0; j < m; j++) lu[i * m + j] = w->capacity[i * m + j] + w->bank->gamma * step * slope[i * n + j];
    }
    factor(lu, m, m);
    for (int k = 0; k < TERMS; k++) {
        solve(lu, m, m, term);
        for (int i = 0; i < m; i++) {
            change[0][i] += w->bank->coefficients[2 * k] * step * term[i];
            change[1][i] += w->bank->coefficients[2 * k + 1] * step * term[i];
            next[i] = dot(w->capacity + i * m, term, m);
        }
        for (int i = 0; i < m; i++) term[i] = next[i];
    }
}

/* Step._substep: advances `end`, and adds this part's share to the means. */
static int substep(const Window *w, double *end, double step, double share, double *mean_sum, double *gain_sum)
{
    int n = w->n, m = n - 2;
    double about[2 * MAX_NODES], mean[2 * MAX_NODES], moved[MAX_NODES], term[MAX_NODES], change[2][MAX_NODES];
    Linear linear;
    memcpy(about, end, 2 * n * sizeof(double));
    for (int iteration = 0; iteration < 200; iteration++) {
        linearise(w, about, 0, n, &linear);
        for (int i = 0; i < m; i++) moved[i] = end[i] - about[i];
        for (int i = 0; i < m; i++) term[i] = linear.gain[i] - (iteration ? dot(linear.slope + i * n, moved, m) : 0);
#define SIZED(size) case size: respond(w, size, linear.slope, term, step, change); break;
        switch (m) {
            SIZED(4) SIZED(5) SIZED(6) SIZED(8) SIZED(9) SIZED(10) SIZED(11) SIZED(12) SIZED(13) SIZED(14)
        default: respond(w, m, linear.slope, term, step, change);
        }
        for (int i = 0; i < n; i++) moved[i] = (mean[i] = end[i] + (i < m ? change[1][i] : 0)) - about[i];
        improve(w, about + n, 1, mean + INNER_GLASS, mean + n);
        if (!relax(w, about, mean, iteration)) continue;
        for (int i = 0; i < n; i++) gain_sum[i] += share * (linear.gain[i] - dot(linear.slope + i * n, moved, m));
        for (int i = 0; i < 2 * n; i++) {
            mean_sum[i] += share * mean[i];
            end[i] = i < m ? end[i] + change[0][i] : mean[i];
        }
        return 1;
    }
    return 0;
}

static int advance(const Window *w, double *end, double *mean, double step, int64_t parts)
{
    if (!w->bank->stores_heat) {
        int settled = settle(w, end, 0);
        memcpy(mean, end, 2 * w->n * sizeof(double));
        return settled;
    }
    double *gain = w->bank->mean_gain + w->index * w->n;
    memset(mean, 0, 2 * w->n * sizeof(double));
    memset(gain, 0, w->n * sizeof(double));
    for (int part = 0; part < parts; part++)
        if (!substep(w, end, step / parts, 1.0 / parts, mean, gain)) return 0;
    return parts == 1 || settle(w, mean, 1);
}

static void answer(const Window *w, const double *mean) /* compiled.ANSWERS */
{
    const Bank *b = w->bank;
    int n = w->n;
    const double *surfaces = b->surfaces + w->index * 3 * n;
    double *out = b->answers + w->index;
    out[0] = mean[2 * n - 2] - w->input[AIR_OUT];
    out[b->windows] = dot(surfaces, mean + n, n);
    for (int k = 0; k < 3; k++) out[(2 + k) * b->windows] = dot(surfaces + k * n, mean, n);
    for (int k = 0; k < 2; k++) out[(5 + k) * b->windows] = w->sources[0][n + 1 + k];
}

/* `step` holds the step in seconds, the tolerance in kelvin, and the number of substeps. */
EXPORT int bank_step(const Bank *b, const double *step)
{
    int n = (int)b->nodes, count = (int)b->windows, links = (int)(2 + b->gap_count + b->shade_count);
    for (int i = 0; i < FILM_OUT * count; i++)
        if (!(b->inputs[i] > 100)) return TOO_COLD;
    for (int i = FILM_OUT * count; i < ANGLE * count; i++)
        if (!(b->inputs[i] >= 0)) return NEGATIVE_FILM;
    memcpy(b->used, b->inputs, INPUTS * count * sizeof(double));
    for (int i = 0; i < count; i++) {
        Window w;
        double end[2 * MAX_NODES], mean[2 * MAX_NODES];
        w.bank = b, w.n = n, w.index = i, w.tolerance = step[1];
        w.conduction = b->conduction + i * n * n, w.radiation = b->radiation + i * n * n;
        w.longwave = b->longwave + i * 2 * n, w.links = b->links + i * links * n;
        w.capacity = b->capacity + i * (n - 2) * (n - 2);
        for (int k = 0; k < INPUTS; k++) w.input[k] = b->inputs[k * count + i];
        load_sources(&w);
        for (int copy = 0; copy < 2; copy++) memcpy(end + copy * n, b->end + (copy * count + i) * n, n * sizeof(double));
        end[2 * n - 2] = w.input[AIR_OUT] + (end[2 * n - 2] - end[n - 2]);
        end[n - 2] = w.input[AIR_OUT];
        end[n - 1] = end[2 * n - 1] = w.input[AIR_IN];
        if (!advance(&w, end, mean, step[0], (int64_t)step[2])) return NOT_CONVERGED;
        for (int copy = 0; copy < 2; copy++) {
            memcpy(b->end + (copy * count + i) * n, end + copy * n, n * sizeof(double));
            memcpy(b->mean + (copy * count + i) * n, mean + copy * n, n * sizeof(double));
        }
        answer(&w, mean);
    }
    return DONE;
}

EXPORT void *PyInit__kernel(void) { return 0; } /* only because setuptools exports it; ctypes loads this */
