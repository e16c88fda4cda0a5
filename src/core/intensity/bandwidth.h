/* Rules that choose a kernel's sigma from the pattern. */
#ifndef CORE_INTENSITY_BANDWIDTH_H
#define CORE_INTENSITY_BANDWIDTH_H

#include "core/base/words.h"
#include "core/pattern/pattern.h"

typedef enum BandwidthMethod
{
    BANDWIDTH_SCOTT,
    BANDWIDTH_DIGGLE,
    BANDWIDTH_LIKELIHOOD,
    BANDWIDTH_LSCV,
    BANDWIDTH_CVL
} BandwidthMethod;

extern const Word bandwidth_words[];

/* NaN for fewer than two points, and with a warning if the method has no answer for other reasons.
 */
Status select_bandwidth(Job *job, const Pattern *pattern, BandwidthMethod method, double *sigma);

#endif
