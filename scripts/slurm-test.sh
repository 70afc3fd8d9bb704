#!/usr/bin/env bash
# Runs a sweep through a real Slurm on loopback, cancels one of its tasks, and
# compares the CSV with that of a plain run. Then it does so with more shards
# than the cluster allows in one array.
#
# Usage, as root: slurm-test.sh [RUNEXP]
# It needs Debian's slurmctld, slurmd and slurm-client, and iproute2; .ci/run
# installs them. The cluster has no authentication and lasts about half a
# minute, so use a machine without other users.
set -euo pipefail

fail() {
  echo "slurm-test.sh: $*" >&2
  exit 1
}

[[ $EUID -eq 0 ]] || fail "the daemons need root; use sudo"
for tool in slurmctld slurmd sbatch ss; do
  command -v "$tool" >/dev/null || fail "$tool is missing; install slurmctld, slurmd, slurm-client and iproute2"
done

root=$(CDPATH='' cd -- "$(dirname -- "${BASH_SOURCE[0]}")/.." && pwd)
tmp=$(mktemp -d)
export SLURM_CONF=$tmp/slurm.conf
controller_port=16817 node_port=16818
daemons=()

# await WHAT COMMAND... gives the command two minutes to succeed.
await() {
  local what=$1 deadline=$((SECONDS + 120))
  shift
  until "$@"; do
    ((SECONDS < deadline)) || fail "timed out waiting for $what"
    sleep 0.25
  done
}

listening() { [[ -n $(ss -Hltn "sport = :$1") ]]; }
node_is_idle() { [[ $(sinfo -h -o %T) == idle ]]; }
queue_is_empty() { [[ -z $(squeue -h) ]]; }

stop() {
  local status=$?
  if ((status != 0)); then
    tail -n 20 "$tmp"/*.log "$tmp"/*/slurm-*.out >&2 || true
  fi
  if ((${#daemons[@]} > 0)); then
    if ((status != 0)); then
      timeout 10 scancel --partition=test && sleep 2
    fi
    kill "${daemons[@]}" || true
    wait
  fi
  rm -rf "$tmp"
}
trap stop EXIT
trap 'exit 130' INT TERM

start_cluster() {
  local port
  for port in $controller_port $node_port; do
    ! listening "$port" || fail "port $port is in use"
  done
  mkdir "$tmp/state" "$tmp/spool"
  cat >"$SLURM_CONF" <<CONF
ClusterName=fiedler
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthType=auth/none
CredType=cred/none
ProctrackType=proctrack/linuxproc
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SlurmUser=root
StateSaveLocation=$tmp/state
SlurmdSpoolDir=$tmp/spool
SlurmctldPidFile=$tmp/slurmctld.pid
SlurmdPidFile=$tmp/slurmd.pid
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
SchedulerParameters=batch_sched_delay=0,sched_interval=1
SlurmdParameters=config_overrides
ReturnToService=2
MaxArraySize=5
NodeName=localhost NodeAddr=127.0.0.1 CPUs=2
PartitionName=test Nodes=localhost Default=YES State=UP
CONF
  slurmctld -D >"$tmp/slurmctld.log" 2>&1 &
  daemons+=($!)
  await slurmctld listening $controller_port
  slurmd -D -N localhost >"$tmp/slurmd.log" 2>&1 &
  daemons+=($!)
  await slurmd listening $node_port
  for port in $controller_port $node_port; do
    [[ $(ss -Hltn "sport = :$port" | awk '{print $4}') == "127.0.0.1:$port" ]] || fail "port $port is open beyond loopback"
  done
  await "the node" node_is_idle
}

if (($# > 0)); then
  cp -- "$1" "$tmp/run exp"
else
  go -C "$root" build -buildvcs=false -o "$tmp/run exp" ./cmd/runexp
fi
runexp=$tmp/run\ exp

# Every path has something that a shell would act on.
work="$tmp/it's \"my\" \$(touch ran) sweep"
config="a b's.toml"
mkdir "$work"
cd "$work"
cat >"$config" <<'TOML'
experiment = "estimate"
runs = 100
iterations = 10000

[network]
nodes = 30

[sweep]
"links.p" = [1.0, 0.9, 0.8, 0.7, 0.6, 0.5, 0.4, 0.3]
TOML
"$runexp" run "$config" --set seed=7 --no-cache --out plain

start_cluster
# The jobs are held so that the task is cancelled before it can finish.
"$runexp" submit "$config" --set seed=7 --shards 4 --cache "the; cache" --out "the \`results\`" -- --hold --time=5 | tee submitted
array=$(awk '/^Job array/ {print $3}' submitted)
merge=$(awk '/then merges/ {print $2}' submitted)
scancel "${array}_2"
scontrol release "$merge,${array}_1,${array}_3,${array}_4"
await "the jobs" queue_is_empty

[[ ! -e slurm-${array}_2.out ]] || fail "the cancelled task ran"
[[ $(squeue -h -t all -j "$merge" -o %T) == COMPLETED ]] || fail "the merge job did not complete"
cat "slurm-$merge.out"
grep -Eq '^Computed [1-9][0-9,]* runs and took [1-9][0-9,]* runs from the cache' "slurm-$merge.out" ||
  fail "the merge should compute the cancelled shard and reuse the others"
cmp "plain/a b's.csv" "the \`results\`/a b's.csv"
[[ -s "the \`results\`/a b's.png" ]] || fail "the merge drew no figure"
[[ -z $(find "$tmp" -name ran) ]] || fail "a path was run as a command"

"$runexp" submit "$config" --shards 4 --cache tested --out tested -- --test-only | grep 'nothing is queued'
queue_is_empty || fail "--test-only queued a job"
timeout 120 "$runexp" submit "$config" --set seed=7 --shards 7 --cache split-cache --out split --format none -- --quiet --wait --array=%2 | tee submitted
[[ $(grep -c '^Job array' submitted) == 3 ]] || fail "7 shards should take 3 arrays"
grep '^Computed 0 runs' "slurm-$(awk '/then merges/ {print $2}' submitted).out" || fail "the arrays left out a shard"
cmp "plain/a b's.csv" "split/a b's.csv"
echo "Slurm gave the bytes of a plain run."
