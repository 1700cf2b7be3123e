#include "search/greedy/merit_kernels.h"

#include "base/vector.h"
#include "search/greedy/tuning.h"

#include <math.h>

#define LEAST_ESTIMATE 1e-12 /* below it, a difference of estimates is rounding */

/* observed * log(observed / expected), which is 0 where nothing is observed. */
static inline vector cell(vector observed, vector expected)
{
    const vector safe = vector_max(observed, vector_of(1e-30));
    return safe * vector_log(safe / vector_max(expected, vector_of(LEAST_ESTIMATE)));
}

static void judge(const struct merit_table *table, size_t count)
{
    const double frequency = table->frequency;
    const double estimate = exp(table->log_estimate);
    const double scale = frequency > 0 ? log(frequency) - table->log_estimate : 0;
    const double rest_scale = (1 - frequency) / fmax(1 - estimate, LEAST_ESTIMATE);
    for (size_t i = 0; i < count; i += VECTOR_SIZE) {
        const vector joint = vector_load(table->joint_frequencies + i);
        const vector conditional = vector_load(table->conditionals + i);
        const vector joint_estimate = estimate * conditional;
        const vector both = frequency > 0 ? cell(joint, frequency * conditional) : (vector){0};
        vector_store(table->merits[BY_SURPRISE] + i,
                     both + joint * scale + cell(1.0 - joint, 1.0 - joint_estimate));

        const vector alone = vector_load(table->own_frequencies + i) - joint;
        const vector alone_estimate = (vector_load(table->own_estimates + i) - joint_estimate) * rest_scale;
        const vector divergence = both + cell(frequency - joint, frequency * (1.0 - conditional)) +
                                  cell(alone, alone_estimate) +
                                  cell(1 - frequency - alone, 1 - frequency - alone_estimate);
        const vector error = joint - frequency * conditional;
        const vector by_rows = NATS_PER_ROW * vector_max(error, -error);
        const vector boosted = -vector_max(-by_rows, -MOST_BOOST * divergence);
        vector_store(table->merits[BY_ASSOCIATION] + i, vector_max(divergence, boosted));
    }
}

/* The method of vector_log, to four digits. */
static inline float rough_log(float x)
{
    const uint32_t one = 0x3f800000U, root_of_half = 0x3f3504f3U;
    uint32_t bits = 0;
    memcpy(&bits, &x, sizeof bits);
    const uint32_t exponent = (bits + (one - root_of_half)) >> 23;
    bits += one - (exponent << 23);
    memcpy(&x, &bits, sizeof x);
    const float z = (x - 1) / (x + 1);
    return (float)((int32_t)exponent - 127) * 0.6931472F + z * (2 + z * z * 0.68F);
}

static void screen(float *restrict values, const uint32_t *restrict supports, float rows, size_t count)
{
    const float least = 1e-6F;
    for (size_t i = 0; i < count; i++) {
        const float with = (float)(int32_t)supports[i], without = rows - with, expected = values[i] * rows;
        const float others = rows - expected;
        values[i] = with * rough_log((with + least) / (expected + least)) +
                    without * rough_log((without + least) / ((others > 0 ? others : 0) + least));
    }
}

const struct merit_kernels SIMD_NAME(merit_kernels) = {judge, screen};
