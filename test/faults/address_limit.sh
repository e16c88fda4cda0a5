#!/usr/bin/env bash
# Memory that is reserved and never touched still counts, so the aggregate must not reserve much.
# shellcheck source=test/examples/support/helpers.sh
source test/examples/support/helpers.sh

# As "ulimit -d 800000", for this backend alone. The rows are just past 2^23, where the buffer grows.
is '8.4 million rows, which are 134 MB, are collected within 800 MB' "$(as_server psql -X -qAt -v ON_ERROR_STOP=1 <<'SQL'
SELECT pg_backend_pid() AS pid \gset
\setenv BACKEND :pid
\! prlimit --pid $BACKEND --data=819200000 || echo 'no limit was set'
SET jit = off;
SET pointpattern.threads = 2;
SELECT pp_count(pp_pattern(ST_Point(x, y), ST_MakeEnvelope(0, 0, 3000, 3000)))
FROM generate_series(1, 3000) x, generate_series(1, 2800) y;
SQL
)" 8400000
