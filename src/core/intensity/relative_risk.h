/* Where one type of point, the cases, is common beside another, the controls. */
#ifndef CORE_INTENSITY_RELATIVE_RISK_H
#define CORE_INTENSITY_RELATIVE_RISK_H

#include "core/base/words.h"
#include "core/intensity/local_average.h"

typedef struct CaseControl
{
    Pattern both, cases, controls;
} CaseControl;

/*
 * A `control` of NULL stands for all other types. Points of no type are left out. Where either
 * group is empty, a warning says why.
 */
Status split_cases(Job *job, const Pattern *pattern, const char *type, const char *control,
                   CaseControl *study);

static inline bool
has_both_groups(const CaseControl *study)
{
    return study->cases.points.count > 0 && study->controls.points.count > 0;
}

/* The sigma under which each point's group is likeliest, given the other points. May be NaN. */
Status risk_bandwidth(Job *job, const CaseControl *study, double *sigma);

typedef enum RiskScale
{
    RISK_PROBABILITY, /* cases / (cases + controls), of their intensities */
    RISK_RATIO,       /* cases / controls */
    RISK_LOG_RATIO
} RiskScale;

extern const Word risk_scale_words[];

/* Fills the first band of a raster on the smoothing's grid, and hides sparse pixels in all. */
Status relative_risk(Job *job, const CaseControl *study, PixelSmoothing smoothing, RiskScale scale,
                     Raster *raster);

#endif
