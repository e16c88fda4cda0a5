/*
 * The covariance of measurements: sill × correlation(distance), plus a nugget that each measurement
 * shares with no other. For the generalised families, see correlation_least_degree.
 */
#ifndef CORE_SURFACE_COVARIANCE_H
#define CORE_SURFACE_COVARIANCE_H

#include "core/base/bytes.h"
#include "core/numeric/correlation.h"

typedef struct Covariance
{
    Correlation correlation; /* its smoothness is NaN in a family that has none */
    double sill, nugget;     /* either may be 0, but not both */
} Covariance;

/* Checks the numbers, after giving a sill, nugget or smoothness of NaN its default. */
Status covariance_finish(Job *job, Covariance *covariance);

/* The correlated part alone: the nugget is not added, even at distance 0. */
static inline double
covariance_at(const Covariance *covariance, double distance)
{
    return covariance->sill * correlation_at(covariance->correlation, distance);
}

/* The same for many. The arrays need no padding, and may be one and the same. It does not poll. */
void covariance_fill(CpuLevel cpu, const Covariance *covariance, const double *distances,
                     size_t count, double *values);

/*
 * Half the variance of the difference of two distinct measurements, so the nugget at distance 0.
 * NaN for a thin plate, under which a difference has no variance.
 */
double covariance_semivariance(const Covariance *covariance, double distance);

/* The least degree of the trend that must go with it; -1 if it is bounded, and needs none. */
static inline int
covariance_least_degree(const Covariance *covariance)
{
    return correlation_least_degree(covariance->correlation.family);
}

/* The parameters in the order of the text form. The smoothness is NaN where there is none. */
#define COVARIANCE_PARAMETERS 4
extern const char *const covariance_parameter_names[COVARIANCE_PARAMETERS];
double covariance_parameter(const Covariance *covariance, size_t number);

/* The stored and text forms; docs/formats.md describes them. */
void covariance_write(ByteWriter *writer, const Covariance *covariance);
Status covariance_read(Job *job, ByteReader *reader, Covariance *covariance);
Status covariance_to_text(Job *job, const Covariance *covariance, const char **text);
Status covariance_from_text(Job *job, const char *text, Covariance *covariance);

#endif
