/* What the functions of all models need to know of cluster and Cox models. */
#ifndef PG_FUNCTIONS_CLUSTER_MODEL_H
#define PG_FUNCTIONS_CLUSTER_MODEL_H

#include "pg/runtime/rows.h"

#include "core/model/model.h"

/* Writes the rows of pp_parameters that are the clustering's, given the mean intensity. */
void rows_of_clustering(Call *call, Rows *rows, const Model *model, double intensity);

#endif
