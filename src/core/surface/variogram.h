/* The empirical semivariogram and correlogram; docs/methods/variograms.md defines them. */
#ifndef CORE_SURFACE_VARIOGRAM_H
#define CORE_SURFACE_VARIOGRAM_H

#include "core/base/words.h"
#include "core/pairs/bins.h"
#include "core/pairs/pair_walk.h"
#include "core/surface/detrend.h"

#define DEFAULT_VARIOGRAM_BINS 15
#define MAX_VARIOGRAM_BINS 10000

typedef enum VariogramKind
{
    VARIOGRAM_SEMIVARIANCE,
    VARIOGRAM_CORRELATION
} VariogramKind;

extern const Word variogram_kind_words[];

typedef struct VariogramOptions
{
    double rmax; /* NaN for the default */
    size_t bins;
    const char *formula;
    VariogramKind kind;
} VariogramOptions;

typedef struct VariogramBin
{
    double r; /* the mean distance of its pairs */
    double estimate, pairs;
    double end; /* the greatest distance that it takes */
} VariogramBin;

/* Only the bins that hold a pair, in ascending order. */
typedef struct Variogram
{
    size_t count;
    VariogramBin *bins;
} Variogram;

Status variogram_estimate(Job *job, const Pattern *pattern, const VariogramOptions *options,
                          Variogram *variogram);

/* The same from residuals, without warnings, and so without regard to the options' formula. */
Status variogram_of_residuals(Job *job, const Detrended *residuals, const VariogramOptions *options,
                              Variogram *variogram);

double default_variogram_rmax(const Pattern *sites);

/* Whether there are sites to spare after the trend. If not, it warns. */
bool check_enough_sites(Job *job, const Detrended *residuals);

/* ---- For variogram.c alone ---- */

/* Neighbours mostly share a bin, so each bin has several tallies, which take turns. */
#define TALLIES_PER_BIN 8

enum
{
    TALLY_DISTANCE,
    TALLY_VALUE,
    TALLY_PAIRS,
    TALLY_WIDTH = 4
};

typedef struct PairTally
{
    DistanceBins bins;
    const double *values;
    bool products; /* in place of squared differences */
} PairTally;

/* A PairVisitor whose context is a PairTally, for a walk that carries the values. */
SIMD_DECLARE(Status, tally_pairs, Job *job, const void *context, Neighbours *neighbours,
             double *sums);

#endif
