# shellcheck shell=bash
# A throwaway Postgres on loopback. Needs install.sh.

as_postgres_user() {
    # Postgres refuses to run as root.
    if [[ $EUID -eq 0 ]]; then (cd / && runuser -u postgres -- "$@"); else "$@"; fi
}

# Sets TEST_DATABASE_URL and TEST_POSTGRES_PROGRAMS. Arguments go to the server. The caller runs stop_postgres on exit.
start_postgres() {
    local port password
    TEST_POSTGRES_PROGRAMS=$(postgres_programs)
    postgres_folder=$(mktemp -d /tmp/vestibule-postgres.XXXXXX)
    port=$(node -e 'const s = require("net").createServer().listen(0, "127.0.0.1", () => { console.log(String(s.address().port)); s.close(); })')
    password=$(node -p 'require("crypto").randomUUID()')
    echo "$password" >"$postgres_folder/password"
    [[ $EUID -ne 0 ]] || chown -R postgres "$postgres_folder"
    # Not SCRAM: in a debug build, its thousands of hash rounds would take most of the tests' time.
    as_postgres_user "$TEST_POSTGRES_PROGRAMS/initdb" --username=vestibule --auth=md5 --encoding=UTF8 --no-locale \
        --no-sync --pwfile="$postgres_folder/password" "$postgres_folder/data" >/dev/null
    as_postgres_user "$TEST_POSTGRES_PROGRAMS/pg_ctl" start --wait --silent --pgdata="$postgres_folder/data" \
        --log="$postgres_folder/log" --options="-h 127.0.0.1 -p $port -k '' -c max_connections=300 $*"
    export TEST_POSTGRES_PROGRAMS TEST_DATABASE_URL=postgres://vestibule:$password@127.0.0.1:$port/postgres
}

stop_postgres() {
    [[ -n ${postgres_folder:-} ]] || return 0
    as_postgres_user "$TEST_POSTGRES_PROGRAMS/pg_ctl" stop --wait --silent --mode=immediate --pgdata="$postgres_folder/data" || true
    rm -rf "$postgres_folder"
}
