/* Integrals over the region of the Gaussian estimate with the uniform edge correction. */
#ifndef CORE_INTENSITY_INTEGRAL_H
#define CORE_INTENSITY_INTEGRAL_H

#include "core/pattern/pattern.h"

/* Of the estimate, or of its square. The time is bounded by the points, however small sigma is. */
Status density_integral(Job *job, const Pattern *pattern, double sigma, bool squared,
                        double *integral);

#endif
