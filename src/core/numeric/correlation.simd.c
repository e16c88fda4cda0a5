#include "core/numeric/correlation.h"

#include "core/base/simd.h"

static inline Vec
damped(const double *coefficients, int terms, int power, Vec h)
{
    Vec polynomial = vec_splat(coefficients[0]);

    h = vec_min(h, vec_splat(1000)); /* where the value is 0, and the polynomial still finite */
    for (int i = 1; i < terms; i++)
        polynomial = polynomial * h + coefficients[i];
    return polynomial * vec_exp(power == 2 ? -h * h : -h);
}

void
SIMD_KERNEL(damped_polynomial)(const double *coefficients, int terms, int power, double scale,
                               const double *distances, size_t count, double *values)
{
    size_t whole = count - count % VEC_LANES;
    double per_scale = 1 / scale, rest[VEC_LANES] = {0};

    for (size_t i = 0; i < whole; i += VEC_LANES)
        vec_store(values + i,
                  damped(coefficients, terms, power, vec_load(distances + i) * per_scale));
    if (whole == count)
        return;
    memcpy(rest, distances + whole, (count - whole) * sizeof *rest);
    vec_store(rest, damped(coefficients, terms, power, vec_load(rest) * per_scale));
    memcpy(values + whole, rest, (count - whole) * sizeof *rest);
}
