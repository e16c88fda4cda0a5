-- The row that every hypothesis test returns.

CREATE TYPE pp_test AS (
    test text, statistic float8, df int, p_value float8, alternative text, n bigint, nsim int,
    note text
);
COMMENT ON TYPE pp_test IS
'The result of a test on `n` points. `nsim` is NULL unless the p-value comes from simulations.
`note` says why `p_value` is NULL, or why it deserves caution.';
