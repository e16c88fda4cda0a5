-- The test of the mean nearest-neighbour distance.

CREATE FUNCTION pp_nn_test(
    pattern pointpattern, alternative text DEFAULT 'two-sided', nsim int DEFAULT 0,
    seed bigint DEFAULT NULL
) RETURNS SETOF pp_test
    AS 'MODULE_PATHNAME' LANGUAGE C VOLATILE PARALLEL RESTRICTED COST 100000 ROWS 1;
COMMENT ON FUNCTION pp_nn_test IS
$$The Clark-Evans test of complete spatial randomness. `statistic` is the mean nearest-neighbour
distance over that of as many uniform points in the same region, so it allows for the edges: below 1
suggests clustering. `alternative` is 'two-sided', 'clustered' or 'regular'. The p-value comes from
a normal approximation, or from `nsim` simulations, which `seed` makes repeatable.
Example: SELECT t.statistic, t.p_value FROM sample, pp_nn_test(pattern) t
WHERE dataset = 'swedishpines';$$;
