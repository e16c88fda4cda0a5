#include "pg/runtime/test_result.h"

#include <math.h>

#include "pg/runtime/rows.h"

Alternative
arg_alternative(Call *call)
{
    return arg_word(call, "alternative", alternative_words, ALTERNATIVE_TWO_SIDED);
}

MonteCarlo
arg_optional_simulations(Call *call, const char *purpose)
{
    MonteCarlo simulations = {.count = arg_integer(call, "nsim", 0, MAX_SIMULATIONS, 0)};

    if (simulations.count > 0)
        simulations.random = arg_random(call, purpose);
    else if (arg_given(call, "seed"))
        raise_invalid(errmsg("seed cannot be given without nsim"),
                      errhint("For a Monte Carlo test, add nsim => 999."));
    return simulations;
}

static void
row_count(Rows *rows, double count)
{
    if (isnan(count))
        row_null(rows);
    else
        row_integer(rows, (int64) count);
}

Datum
return_test(Call *call, const TestResult *result)
{
    Rows *rows = rows_begin(call);

    row_text(rows, result->test);
    row_float(rows, result->statistic);
    row_count(rows, result->df);
    row_float(rows, result->p_value);
    row_text(rows, result->alternative);
    row_count(rows, result->n);
    row_count(rows, result->nsim);
    row_text(rows, result->note[0] != '\0' ? result->note : NULL);
    row_end(rows);
    return rows_end(rows);
}

Datum
return_test_of_null(Call *call, TestResult blank, const char *name)
{
    test_note(&blank, "the %s is NULL", name);
    return return_test(call, &blank);
}
