/* Stationary isotropic correlation functions. A new family is one row in correlation.c. */
#ifndef CORE_NUMERIC_CORRELATION_H
#define CORE_NUMERIC_CORRELATION_H

#include "core/base/words.h"

/* With h = distance / scale and ν the smoothness. */
typedef enum CorrelationFamily
{
    CORRELATION_EXPONENTIAL,
    CORRELATION_GAUSSIAN,
    CORRELATION_SPHERICAL,
    CORRELATION_CIRCULAR,
    CORRELATION_MATERN,    /* 2^(1 - ν) h^ν K_ν(h) / Γ(ν) */
    CORRELATION_POWER,     /* -h^ν, generalised */
    CORRELATION_THIN_PLATE /* h² log h, generalised */
} CorrelationFamily;

/* The families that a field can be simulated from, and all of them. */
extern const Word correlation_words[];
extern const Word all_correlation_words[];

#define MATERN_MAX_SMOOTHNESS 20

typedef struct Correlation
{
    CorrelationFamily family;
    double scale;
    double smoothness; /* read only by the families that have one */
} Correlation;

double correlation_at(Correlation correlation, double distance);

/* The same for many, to a few ulps. The arrays need no padding, and may be one and the same. */
void correlation_fill(CpuLevel cpu, Correlation correlation, const double *distances, size_t count,
                      double *values);

/* The distance beyond which it is below 1e-6. Only for the families of correlation_words. */
double correlation_reach(Correlation correlation);

/*
 * A generalised covariance is 0 at distance 0, and is positive definite only on contrasts that
 * annul the polynomials up to this degree. It is -1 for a true correlation.
 */
int correlation_least_degree(CorrelationFamily family);

/* NaN for a family that has no smoothness. */
double correlation_default_smoothness(CorrelationFamily family);

/* p(h) exp(-h^power), for a power of 1 or 2 and `terms` coefficients, the highest first. */
SIMD_DECLARE(void, damped_polynomial, const double *coefficients, int terms, int power,
             double scale, const double *distances, size_t count, double *values);

#endif
