/* The two families whose statistics come from areas: their parts of the table of interactions. */
#ifndef CORE_INTERACTION_INTERACTION_AREAS_H
#define CORE_INTERACTION_INTERACTION_AREAS_H

#include "core/interaction/configuration.h"

/* Area-interaction: the share of the probe's disc that the points' discs cover. */
Status measure_discs(Job *job, Interaction *interaction);
double covered_share(const Configuration *configuration, const Probe *probe, double *statistics);
double typical_covered_share(const Interaction *interaction, size_t term, double intensity);

/* Ord: how many more Dirichlet cells are small once the probe joins the points. */
Status measure_small_cells(Job *job, Interaction *interaction);
double new_small_cells(const Configuration *configuration, const Probe *probe, double *statistics);
double typical_small_cells(const Interaction *interaction, size_t term, double intensity);

#endif
