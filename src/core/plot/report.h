/* One HTML page that describes a pattern and tests it against complete spatial randomness. */
#ifndef CORE_PLOT_REPORT_H
#define CORE_PLOT_REPORT_H

#include "core/base/random.h"
#include "core/pattern/pattern.h"
#include "core/plot/map.h"

/* With fewer simulations no test can reach the 5% level. */
#define REPORT_MIN_SIMULATIONS 19

/* The title may be NULL. The page shows the warnings that the job has, or gets meanwhile. */
Status write_report(Markup *out, const Pattern *pattern, const Ground *ground, const char *title,
                    size_t nsim, const Random *random);

#endif
