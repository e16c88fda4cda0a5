#include "core/numeric/correlation.h"

#include <gsl/gsl_sf_bessel.h>
#include <gsl/gsl_sf_gamma.h>

#include "core/base/numeric.h"

static double
exponential(double h, double smoothness)
{
    (void) smoothness;
    return exp(-h);
}

static double
gaussian(double h, double smoothness)
{
    (void) smoothness;
    return exp(-h * h);
}

/* The share of a ball of diameter 1 that its copy at distance h overlaps. */
static double
spherical(double h, double smoothness)
{
    (void) smoothness;
    return h < 1 ? 1 - 1.5 * h + 0.5 * h * h * h : 0;
}

/* The same of a disc. */
static double
circular(double h, double smoothness)
{
    (void) smoothness;
    return h < 1 ? M_2_PI * (acos(h) - h * sqrt(1 - h * h)) : 0;
}

/* In logarithms, since the factors overflow long before their product does. */
static double
matern(double h, double smoothness)
{
    if (h < 1e-300 || h > 1000)
        return h < 1;
    if (h < 1e-10 && smoothness >= 1)
        return 1;
    return smaller(1, exp(M_LN2 + smoothness * log(h / 2) - gsl_sf_lngamma(smoothness) - h +
                          log(gsl_sf_bessel_Knu_scaled(smoothness, h))));
}

static double
power(double h, double smoothness)
{
    return smoothness == 1 ? -h : -pow(h, smoothness);
}

static double
thin_plate(double h, double smoothness)
{
    (void) smoothness;
    return h > 0 ? h * h * log(h) : 0;
}

static const struct
{
    double (*at)(double h, double smoothness);
    double reach; /* in units of the scale */
    int least_degree;
    double default_smoothness;
} families[] = {
    [CORRELATION_EXPONENTIAL] = {exponential, 13.82, -1, NAN},
    [CORRELATION_GAUSSIAN] = {gaussian, 3.72, -1, NAN},
    [CORRELATION_SPHERICAL] = {spherical, 1, -1, NAN},
    [CORRELATION_CIRCULAR] = {circular, 1, -1, NAN},
    [CORRELATION_MATERN] = {matern, NAN, -1, 1.5},
    [CORRELATION_POWER] = {power, INFINITY, 0, 1},
    [CORRELATION_THIN_PLATE] = {thin_plate, INFINITY, 1, NAN},
};

#define SIMULATED_WORDS                                                                            \
    {"exponential", CORRELATION_EXPONENTIAL}, {"gaussian", CORRELATION_GAUSSIAN},                  \
        {"spherical", CORRELATION_SPHERICAL},                                                      \
    {                                                                                              \
        "circular", CORRELATION_CIRCULAR                                                           \
    }

const Word correlation_words[] = {SIMULATED_WORDS, {NULL, 0}};
const Word all_correlation_words[] = {SIMULATED_WORDS,
                                      {"matern", CORRELATION_MATERN},
                                      {"power", CORRELATION_POWER},
                                      {"thin_plate", CORRELATION_THIN_PLATE},
                                      {NULL, 0}};

double
correlation_at(Correlation correlation, double distance)
{
    return families[correlation.family].at(distance / correlation.scale, correlation.smoothness);
}

/* The degree of the polynomial by which the correlation multiplies an exponential, or -1. */
static int
damped_degree(Correlation correlation)
{
    double degree = correlation.smoothness - 0.5;

    if (correlation.family == CORRELATION_MATERN)
        return degree == floor(degree) ? (int) degree : -1;
    return correlation.family == CORRELATION_EXPONENTIAL ||
                   correlation.family == CORRELATION_GAUSSIAN
               ? 0
               : -1;
}

void
correlation_fill(CpuLevel cpu, Correlation correlation, const double *distances, size_t count,
                 double *values)
{
    int degree = damped_degree(correlation);
    double coefficients[MATERN_MAX_SMOOTHNESS + 1];

    if (degree < 0)
    {
        for (size_t i = 0; i < count; i++)
            values[i] = correlation_at(correlation, distances[i]);
        return;
    }
    /* Those of the Bessel polynomial, from the constant upwards. */
    coefficients[degree] = 1;
    for (int k = 0; k < degree; k++)
        coefficients[degree - k - 1] =
            coefficients[degree - k] * 2 * (degree - k) / ((2 * degree - k) * (k + 1));
    SIMD_SELECT(cpu, damped_polynomial)
    (coefficients, degree + 1, correlation.family == CORRELATION_GAUSSIAN ? 2 : 1,
     correlation.scale, distances, count, values);
}

double
correlation_reach(Correlation correlation)
{
    return families[correlation.family].reach * correlation.scale;
}

int
correlation_least_degree(CorrelationFamily family)
{
    return families[family].least_degree;
}

double
correlation_default_smoothness(CorrelationFamily family)
{
    return families[family].default_smoothness;
}
