/* The summary functions. docs/methods/ defines them. */
#ifndef CORE_SUMMARY_STATISTICS_H
#define CORE_SUMMARY_STATISTICS_H

#include "core/summary/curve.h"

extern const Statistic statistic_k;
extern const Statistic statistic_l;
extern const Statistic statistic_pcf;
extern const Statistic statistic_k_inhom;
extern const Statistic statistic_l_inhom;
extern const Statistic statistic_pcf_inhom;
extern const Statistic statistic_k_scaled;
extern const Statistic statistic_k_difference;
extern const Statistic statistic_mark_connection;
extern const Statistic statistic_mark_correlation;
extern const Statistic statistic_k_mark;
extern const Statistic statistic_g;
extern const Statistic statistic_f;
extern const Statistic statistic_j;

/* For statistic_mark_correlation. The default has the value 0. */
extern const Word test_function_words[];

#endif
