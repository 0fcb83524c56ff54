# Starts and stops one service, for the smoke test's steps.
server=
trap '[ -z "$server" ] || kill -- "-$server" 2>/dev/null || true' EXIT

# Runs the command on a free port, and exports PASSLEDGER_URL once it listens.
start_service() {
  # In a process group of its own, since npm's shell does not pass a signal on.
  set -m
  PASSLEDGER_PORT=0 "$@" >service.log 2>banner </dev/null &
  server=$!
  set +m
  for _ in $(seq 600); do
    if grep -qs 'key is in' banner || ! kill -0 "$server" 2>/dev/null; then break; fi
    sleep 0.1
  done
  PASSLEDGER_URL=$(grep -o 'http://[0-9.:]*' banner) || { cat banner; exit 1; }
  export PASSLEDGER_URL
}

# Fails unless the service exits with status 0.
stop_service() {
  kill -TERM "$server"
  wait "$server"
  server=
}
