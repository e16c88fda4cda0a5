/* P-values adjusted for the number of tests. */
#ifndef CORE_TESTING_ADJUST_H
#define CORE_TESTING_ADJUST_H

#include "core/base/words.h"

typedef enum Adjustment
{
    ADJUST_BH,  /* Benjamini and Hochberg (1995) */
    ADJUST_BY,  /* Benjamini and Yekutieli (2001) */
    ADJUST_HOLM /* Holm (1979) */
} Adjustment;

extern const Word adjustment_words[];

/* In place. A NaN stays, and is no test. */
Status adjust_p_values(Job *job, Adjustment method, double *p_values, size_t count);

#endif
