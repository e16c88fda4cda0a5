/* Hypothesis tests as results: the one row of a function that returns SETOF pp_test. */
#ifndef PG_RUNTIME_TEST_RESULT_H
#define PG_RUNTIME_TEST_RESULT_H

#include "pg/runtime/call.h"

#include "core/testing/test_result.h"

/* Two-sided for NULL. */
Alternative arg_alternative(Call *call);

/* The arguments nsim, 0 by default, and seed, which needs it. The purpose is arg_random's. */
MonteCarlo arg_optional_simulations(Call *call, const char *purpose);

Datum return_test(Call *call, const TestResult *result);

/* The row for a NULL argument of this name, from a result without numbers. */
Datum return_test_of_null(Call *call, TestResult blank, const char *name);

#endif
