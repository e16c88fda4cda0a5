/* The stored form of a model; docs/methods/models.md describes it. */
#ifndef CORE_MODEL_MODEL_FORMAT_H
#define CORE_MODEL_MODEL_FORMAT_H

#include "core/model/model.h"

void model_write(ByteWriter *writer, const Model *model);

/* As pattern_read. Only its pattern and its texts need further checks if it comes from outside. */
Status model_read(Job *job, ByteReader *reader, Model *model);

/* The texts that its kind has stored, besides the pattern's, the covariates' and the formula. */
Labels model_own_labels(const Model *model);

#endif
