/* Scott's rule of thumb, which gives a kernel its sigma by default. */
#ifndef CORE_INTENSITY_SCOTT_H
#define CORE_INTENSITY_SCOTT_H

#include "core/pattern/pattern.h"

/* NaN for fewer than two points, and with a warning if they all have one x or one y. */
Status scott_bandwidth(Job *job, const Pattern *pattern, double *sigma);

#endif
