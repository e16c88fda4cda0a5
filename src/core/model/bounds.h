/* Bounds on a fitted intensity within boxes, by interval arithmetic, so that no peak is missed. */
#ifndef CORE_MODEL_BOUNDS_H
#define CORE_MODEL_BOUNDS_H

#include "core/model/model.h"

/* They keep the model, and serve one thread at a time. */
Status ranges_of_model(Job *job, const Model *model, Ranges *ranges);

#endif
