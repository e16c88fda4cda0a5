/*
 * Envelopes and Monte Carlo tests from an observed curve and simulated ones, wherever those came
 * from. docs/methods/envelopes.md defines them.
 */
#ifndef CORE_ENVELOPE_BANDS_H
#define CORE_ENVELOPE_BANDS_H

#include "core/envelope/extremeness.h"
#include "core/testing/test_result.h"

typedef enum BandKind
{
    BAND_POINTWISE,
    BAND_GLOBAL,
    BAND_RANK,
    BAND_VARIANCE
} BandKind;

extern const Word band_kind_words[];

/* Each has a value for every distance. */
typedef struct Band
{
    double *mean, *lo, *hi, *p_value;
} Band;

/* `alpha`, or for NaN the level that the band has by default. */
double band_level(BandKind kind, double alpha, size_t nsim);

/* Fails if that many simulations cannot give a band of this level. NaN is the default level. */
Status band_check_level(Job *job, BandKind kind, double alpha, size_t nsim);

Status band_compute(Job *job, const CurveSet *set, BandKind kind, double alpha, Band *band);

/* The same with a level for each distance, which for a global band must all be the same. */
Status band_compute_at_levels(Job *job, const CurveSet *set, BandKind kind, const double *alphas,
                              Band *band);

/* The columns of the SQL type pp_band at one distance. `theo` may be NULL. */
#define BAND_COLUMNS 7
void band_row(const CurveSet *set, const double *theo, const Band *band, size_t k,
              double columns[BAND_COLUMNS]);

typedef struct BandRow
{
    double columns[BAND_COLUMNS];
} BandRow;

extern const Word curve_test_words[];

TestResult curve_test_blank(CurveTest test);

/* Fills in the statistic, the p-value and nsim, or a note on why there are none. */
Status curve_test(Job *job, const CurveSet *set, CurveTest test, TestResult *result);

#endif
