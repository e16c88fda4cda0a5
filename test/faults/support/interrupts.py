"""See ../interrupts.sh. The probe holds the backend inside the call until the interrupt comes."""
import concurrent.futures
import os
import re
import time

from backend import Backend, report
from gaps import read_ticks, stretches

# Only so that a hang ends the test.
PATIENCE_SECONDS = 120

# A cancel near the end of a call is rightly left to PostgreSQL, so a call gets several.
ATTEMPTS = 40

# Less than any array that the calls make from the fixture's points or pixels.
SLACK_BYTES = 32768

CORES = len(os.sched_getaffinity(0))
THREADS = "SELECT count(*) FROM pg_ls_dir('/proc/self/task')"
MEMORY = "SELECT probe_bytes(), probe_context_bytes()"
LOG = "pg_read_binary_file(current_setting('data_directory') || '/../log')"
LOGGED = f"SELECT position(%s::bytea IN {LOG}) > 0"
WORKS = "SELECT sum(distance) FROM fixture, pp_nn(tiny)"
ENDLESS = "SELECT count(*) FROM fixture, pp_envelope_test(p, nsim => 999999, steps => 8)"
OVERLAYS = ["pp_sim_mosaic(tiles, 0.5, 1)", "pp_subset(few, coast)", "pp_quadrat_counts(coastal)",
            "pp_dirichlet(coastal)", "pp_quantile_tiles('x', coast)"]

admin = Backend()
pool = concurrent.futures.ThreadPoolExecutor()


def wait_for(condition, *arguments):
    deadline = time.monotonic() + PATIENCE_SECONDS
    while not admin.value(f"SELECT {condition}", *arguments):
        if time.monotonic() > deadline:
            raise TimeoutError(condition)
        time.sleep(0.001)


def wait_until_gone(backend):
    wait_for("NOT EXISTS (SELECT FROM pg_stat_get_activity(%s))", backend.pid)


def interrupt(backend, function, sql, ticks, owner="pointpattern"):
    """Calls the function on the backend once that waits in the owner's code. Gives the error."""
    future = pool.submit(backend.error, "SELECT probe_pause(%s, %s, false, %s)", sql, ticks, owner)
    while not future.done() and not admin.value(
            "SELECT wait_event = 'Extension' FROM pg_stat_get_activity(%s)", backend.pid):
        time.sleep(0.002)
    admin.run(f"SELECT {function}(%s)", backend.pid)
    return future.result(PATIENCE_SECONDS)


def is_cancel(error, cause):
    return error.pgcode == "57014" and cause in error.diag.message_primary


def raised_by_extension(error):
    return "raised in pointpattern" in (error.diag.context or "")


def test_cancel_and_timeout(calls):
    backend = Backend()
    backend.run("SET statement_timeout = '1h'")
    threads, answer = backend.value(THREADS), backend.value(WORKS)
    uncancelled, unheeded, untimed, left, kept, broken = ([] for _ in range(6))

    for call in calls:
        for attempt in range(ATTEMPTS):
            error = interrupt(backend, "pg_cancel_backend", call.sql, 1 + attempt % 7)
            # Between an aggregate's rows, it is PostgreSQL that notices.
            if call.aggregates or raised_by_extension(error):
                break
        else:
            unheeded.append(call.expression)
        if not is_cancel(error, "user request"):
            uncancelled.append(f"{call.expression}: {error}")

        before = backend.run(MEMORY)[0]
        error = backend.error("SELECT probe_pause(%s, 6, true)", call.sql)
        after = backend.run(MEMORY)[0]
        if not is_cancel(error, "statement timeout"):
            untimed.append(f"{call.expression}: {error}")
        if after[0] - before[0] > SLACK_BYTES or after[1] - before[1] > 8 * SLACK_BYTES:
            kept.append(f"{call.expression}: from {tuple(before)} to {tuple(after)} bytes")
        if backend.value(THREADS) != threads:
            left.append(call.expression)
        if backend.value(WORKS) != answer:
            broken.append(call.expression)

    report(f"pg_cancel_backend ends each of {len(calls)} calls", uncancelled)
    report("each plain call notices the cancel itself", unheeded)
    report("statement_timeout ends each call", untimed)
    report("no thread is left", left)
    report("no memory is left", kept)
    report("the connection still works", broken)


def test_inside_postgis():
    """GEOS hears of a cancel too, and PostGIS then raises errors of its own."""
    backend = Backend()
    backend.run("SET statement_timeout = '1h'")
    faults = []
    for call in OVERLAYS:
        sql = f"SELECT count(r IS NULL) FROM (SELECT {call} AS r FROM fixture) q"
        for ticks in (2, 5, 9):
            cancelled = interrupt(backend, "pg_cancel_backend", sql, ticks, "PostGIS")
            timed_out = backend.error("SELECT probe_pause(%s, %s, true, 'PostGIS')", sql, ticks)
            faults += [f"{call}: {error}"
                       for error, cause in ((cancelled, "user request"), (timed_out, "timeout"))
                       if not is_cancel(error, cause)]
    report("a cancel or a timeout inside PostGIS is reported as what it is", faults)


def test_terminate(calls):
    """A backend that crashed would take the others with it, and so fail the next use of admin."""
    faults = []
    for call in calls:
        backend = Backend()
        error = interrupt(backend, "pg_terminate_backend", call.sql, 3)
        wait_until_gone(backend)
        if not admin.value(LOGGED, f"[{backend.pid}] FATAL:  terminating connection due to admin"):
            faults.append(f"{call.expression}: {error}")
    report("pg_terminate_backend ends each call, and no other backend", faults)


def test_noisy_tiles():
    """Outlining so many pixels is most of the call, and in PostGIS would be one deaf stretch."""
    backend = Backend()
    backend.run("""
        SET pointpattern.threads = 1;
        CREATE TEMP TABLE noisy AS
        SELECT pp_raster_covariate('z', ST_SetValues(
                   ST_AddBand(ST_MakeEmptyRaster(500, 500, 0, 100, 0.2), '32BF'::text), 1, 1, 1,
                   ARRAY(SELECT ARRAY(SELECT sin(i * i * j) FROM generate_series(1, 500) i)
                         FROM generate_series(1, 500) j))) AS noise""")
    backend.run("SELECT probe_watch(%s, %s)",
                "SELECT pp_quantile_tiles(noise, square, 2) FROM noisy, fixture",
                1000 * PATIENCE_SECONDS)
    waits = [sum(tick.milliseconds for tick in found) for found in stretches(read_ticks(backend))]
    report("pp_quantile_tiles on a noisy raster listens for a cancel throughout",
           [] if max(waits) < sum(waits) / 5 else [f"not for {max(waits)} of {sum(waits)} ms"])


def start_endless(backend, sql=ENDLESS):
    """Gives the future of the error, once the call has its threads. A BLAS may have some too."""
    threads = backend.value(THREADS) + (CORES > 1)
    future = pool.submit(backend.error, sql)
    wait_for("count(*) >= %s FROM pg_ls_dir(%s)", threads, f"/proc/{backend.pid}/task")
    return future


def test_supervision():
    admin.run("CREATE ROLE analyst")
    backend = Backend()
    error = backend.error("SET ROLE analyst; SET pointpattern.max_threads = 1024")
    report("only a superuser may set pointpattern.max_threads",
           [] if error and error.pgcode == "42501" else [error])
    admin.run("DROP ROLE analyst")

    # It holds at least a double for each simulation and distance.
    large = "SELECT count(*) FROM fixture, pp_envelope(few, 'L', 99999, 'erl', steps => 99)"
    for cap in (1, 2):
        backend = Backend()
        backend.run(f"SET pointpattern.max_threads = {cap}; SET pointpattern.threads = 1024")
        before = backend.value(THREADS)
        future = pool.submit(backend.error, "SELECT probe_pause(%s, 100, false)", large)
        wait_for("wait_event = 'Extension' FROM pg_stat_get_activity(%s)", backend.pid)
        started = admin.value("SELECT count(*) - %s FROM pg_ls_dir(%s)", before,
                              f"/proc/{backend.pid}/task")
        admin.run("SELECT pg_cancel_backend(%s)", backend.pid)
        future.result(PATIENCE_SECONDS)
        report(f"a cap of {cap} holds a call that asks for 1024 threads",
               [] if 1 + started == min(cap, CORES) else [f"it started {started}"])

    future = start_endless(backend, large)
    admin.run("SELECT pg_log_backend_memory_contexts(%s)", backend.pid)
    wait_for(f"({LOGGED})", f"[{backend.pid}] LOG:  Grand total")
    admin.run("SELECT pg_cancel_backend(%s)", backend.pid)
    future.result(PATIENCE_SECONDS)
    log = bytes(admin.value(f"SELECT {LOG}")).decode(errors="replace")
    sizes = re.findall(rf"\[{backend.pid}\] LOG: .*(?:pointpattern job|Grand total): (\d+)", log)
    report("a running call's memory shows in its context, and in the backend's total",
           [] if len(sizes) == 2 and min(map(int, sizes)) >= 99999 * 100 * 8 else [sizes])


def test_other_interrupts():
    backend = Backend()
    admin.run(f"CREATE DATABASE dropped_{backend.pid} TEMPLATE template0")
    future = start_endless(backend)
    other = Backend()
    other.run(f"SET statement_timeout = '{PATIENCE_SECONDS}s'")
    error = other.error(f"DROP DATABASE dropped_{backend.pid}")
    report("DROP DATABASE, which needs a word from every backend, does not wait for a call",
           [error] if error else ["the call has ended"] if future.done() else [])
    admin.run("SELECT pg_cancel_backend(%s)", backend.pid)
    future.result(PATIENCE_SECONDS)

    backend.run("SET client_connection_check_interval = 10")
    future = start_endless(backend)
    backend.hang_up()
    future.result(PATIENCE_SECONDS)
    wait_until_gone(backend)
    report("a call ends when its client has gone", [] if admin.value(WORKS) else ["no answer"])

    # Once the socket is full, the backend can only be ended inside a report, among the threads.
    backend = Backend()
    backend.run("SET client_min_messages = notice; SET pointpattern.progress_interval = 1")
    backend.send_without_reading(ENDLESS)
    wait_for("wait_event = 'ClientWrite' FROM pg_stat_get_activity(%s)", backend.pid)
    admin.run("SELECT pg_terminate_backend(%s)", backend.pid)
    wait_until_gone(backend)
    report("a call whose client reads no progress reports can be terminated",
           [] if admin.value(WORKS) else ["no answer"])

    # An error that arrives while the threads run, and is no cancel, keeps its own message.
    backend = Backend()
    backend.run("""
        CREATE FUNCTION work_or_fail(leader int) RETURNS int LANGUAGE plpgsql PARALLEL SAFE AS $$
        BEGIN
            IF pg_backend_pid() <> leader THEN
                PERFORM pg_advisory_lock_shared(1);
                RAISE 'the worker failed';
            END IF;
            LOOP
                PERFORM FROM faults.fixture, pp_k(p, 100);
            END LOOP;
        END $$;
        SET max_parallel_workers_per_gather = 1; SET parallel_setup_cost = 0;
        SET parallel_tuple_cost = 0; SET min_parallel_table_scan_size = 0""")
    admin.run("SELECT pg_advisory_lock(1)")
    future = start_endless(backend, f"SELECT sum(work_or_fail({backend.pid} + 0 * id)) FROM site")
    wait_for("EXISTS (SELECT FROM pg_stat_activity WHERE leader_pid = %s)", backend.pid)
    admin.run("SELECT pg_advisory_unlock(1)")
    error = future.result(PATIENCE_SECONDS)
    report("a parallel worker's error ends the leader's call",
           [] if "the worker failed" in str(error) and backend.value(WORKS) else [error])


report("every function is in the list of calls, as long or as quick",
       [row.signature for row in admin.run("TABLE missed")])
long_calls = admin.run("SELECT * FROM query WHERE NOT quick ORDER BY id")
try:
    test_cancel_and_timeout(long_calls)
    test_inside_postgis()
    test_terminate(long_calls)
    test_noisy_tiles()
    test_supervision()
    test_other_interrupts()
finally:
    # Else a failure would wait for an endless call.
    admin.run("""SELECT pg_terminate_backend(pid) FROM pg_stat_activity
                 WHERE datname = current_database() AND pid <> pg_backend_pid()""")
