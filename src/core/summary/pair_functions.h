/*
 * K and the pair correlation function as sums over pairs that need not all count alike. The plain,
 * the inhomogeneous and the marked functions differ only in the weighting that they pass.
 */
#ifndef CORE_SUMMARY_PAIR_FUNCTIONS_H
#define CORE_SUMMARY_PAIR_FUNCTIONS_H

#include "core/summary/pair_sums.h"

typedef struct PairWeighting
{
    PairValues values;
    const double *scales; /* see PairSums */
    double factor;        /* turns a sum over pairs into the estimate */

    /* The border estimate is this times the sum, over that of values.from for the points still in.
     */
    double border_factor;
} PairWeighting;

/* Every pair counts 1. */
PairWeighting plain_weighting(const CurveSubject *subject);

/* The parts of a Statistic that its variants share. */
extern const Word k_corrections[];
extern const Word pcf_corrections[];

Status prepare_k(Job *job, const CurveSubject *observed, CurvePlan *plan);
Status prepare_pcf(Job *job, const CurveSubject *observed, CurvePlan *plan);

double poisson_k(double r, double intensity);
double poisson_l(double r, double intensity);
double poisson_pcf(double r, double intensity);

Status estimate_weighted_k(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                           const PairWeighting *weighting, double *estimates);
Status estimate_weighted_pcf(Job *job, const CurvePlan *plan, const CurveSubject *subject,
                             const PairWeighting *weighting, double *estimates);

void convert_k_to_l(const CurvePlan *plan, double *estimates);

#endif
