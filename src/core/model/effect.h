/* The fitted intensity as a function of one quantity, with the others held fixed. */
#ifndef CORE_MODEL_EFFECT_H
#define CORE_MODEL_EFFECT_H

#include "core/model/model.h"

#define EFFECT_STEPS 512

typedef struct EffectRow
{
    double z;          /* NaN for a factor */
    const char *level; /* NULL unless it is one */
    double estimate, low, high;
} EffectRow;

typedef struct Effect
{
    size_t count;
    EffectRow *rows;
} Effect;

/*
 * `text` names x, y or a covariate. It runs over its range in the region, or over its levels. Each
 * other one is held at its mean over the points, or at its commonest level among them.
 */
Status model_effect(Job *job, const Model *model, const char *text, Effect *effect);

#endif
