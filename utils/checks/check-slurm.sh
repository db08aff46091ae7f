#!/usr/bin/env bash
# SPDX-License-Identifier: GPL-2.0-only
#
# Starts a one-node Slurm on loopback, with all its files in a temporary folder, and checks that
# `sweep --slurm` gives the rows of a local sweep. Usage: utils/checks/check-slurm.sh build/mcptt-sim

set -euo pipefail

sim=$(realpath "$1")
PATH=$PATH:/usr/sbin
skip() {
    echo "Skipped: $*"
    exit 0
}
hash munged slurmctld slurmd sbatch scontrol 2>/dev/null || skip "slurm-wlm and munge are not installed"
((EUID == 0)) || skip "slurmd needs root to start jobs"

work=$(mktemp -d)
daemons=()
finish() {
    local status=$?
    ((status == 0)) || tail -n 20 "$work"/*.log >&2
    if ((${#daemons[@]})); then
        timeout 5 scancel --me 2>/dev/null || true
        kill "${daemons[@]}" 2>/dev/null || true
        wait
    fi
    rm -rf "$work"
}
export SLURM_CONF=$work/slurm.conf
trap finish EXIT
unset "${!SBATCH_@}" "${!SQUEUE_@}" "${!SCANCEL_@}" "${!SCONTROL_@}" SLURM_CLUSTERS
cd "$work"

await() {
    for _ in {1..300}; do
        ! "$@" >/dev/null 2>&1 || return 0
        sleep 0.1
    done
    echo "Gave up waiting for: $*" >&2
    return 1
}

read -r controller_port node_port < <(python3 -c '
import socket
sockets = [socket.create_server(("127.0.0.1", 0)) for _ in range(2)]
print(*(s.getsockname()[1] for s in sockets))')
mkdir state spool
cat >slurm.conf <<END
ClusterName=mcptt
SlurmctldHost=localhost(127.0.0.1)
SlurmctldPort=$controller_port
SlurmdPort=$node_port
CommunicationParameters=NoCtldInAddrAny,NoInAddrAny
AuthInfo=socket=$work/munge.socket
StateSaveLocation=$work/state
SlurmdSpoolDir=$work/spool
SlurmctldPidFile=$work/slurmctld.pid
SlurmdPidFile=$work/slurmd.pid
ProctrackType=proctrack/pgid
TaskPlugin=task/none
MpiDefault=none
MailProg=/bin/true
SelectType=select/cons_tres
SelectTypeParameters=CR_CPU
MaxArraySize=3
SchedulerParameters=batch_sched_delay=0,sched_interval=1,sched_min_interval=0
SlurmdParameters=config_overrides
NodeName=node NodeHostname=localhost NodeAddr=127.0.0.1 CPUs=4
PartitionName=all Nodes=node Default=YES
END

(umask 077 && head -c 128 /dev/urandom >munge.key)
# --force: munged wants a folder that every user can enter, and only this one needs it.
munged --foreground --force --key-file="$work/munge.key" --socket="$work/munge.socket" \
    --pid-file="$work/munged.pid" --seed-file="$work/munged.seed" >munged.log 2>&1 &
daemons+=($!)
await munge --socket="$work/munge.socket" --no-input
# The daemons listen on the address of the host's name, whatever their configuration gives.
on_loopback=(env LD_PRELOAD=libnss_wrapper.so NSS_WRAPPER_HOSTNAME=localhost)
[[ $("${on_loopback[@]}" hostname 2>&1) == localhost ]] || skip "libnss-wrapper is not installed"
"${on_loopback[@]}" slurmctld -D -i >slurmctld.log 2>&1 &
daemons+=($!)
"${on_loopback[@]}" slurmd -D -N node >slurmd.log 2>&1 &
daemons+=($!)
node_is_idle() {
    [[ $(sinfo --noheader --format=%t) == idle ]]
}
await node_is_idle

# Names and values that a shell or sbatch could take for something else.
mkdir "it's 100%a"
cd "it's 100%a"
printf 'name\nAda\nBo\n' >roster.csv
cat >s.toml <<'END'
simulation.duration = "20s"
network = {model = "ideal", loss = 0.02}
csv.users.file = "roster.csv"
users.crew.count = 3
users."o'neil $HOME".count = 2
groups.ops = {members = ["crew"], activity = 0.5}
END
sweep=("$sim" sweep s.toml --vary "groups.ops.members=[crew],[crew,\"o'neil \$HOME\"]"
    --set network.delay=20ms --runs 2)
"${sweep[@]}" --db local.db --quiet >local.txt

echo "-- A cancelled array leaves failed runs"
is_queued() {
    [[ -n $(squeue --noheader) ]]
}
"${sweep[@]}" --db slurm.db --slurm --sbatch hold --file-wait 1 >/dev/null 2>cancelled.txt &
await is_queued
scancel --me
status=0
wait $! || status=$?
((status == 1))
[[ $(grep -c 'left no result' cancelled.txt) == 4 ]]
grep -q 'with 3 tasks' cancelled.txt # The four runs do not fit into MaxArraySize

echo "-- A command that is killed finds its array again, whatever squeue is told to show"
"${sweep[@]}" --db slurm.db --slurm --sbatch hold --quiet &
await is_queued
kill -KILL $!
wait $! 2>/dev/null || true
job=$(squeue --noheader --format=%F)
SQUEUE_STATES=RUNNING SQUEUE_PARTITION=other SQUEUE_ACCOUNT=other \
    timeout 40 "${sweep[@]}" --db slurm.db --slurm >slurm.txt 2>resumed.txt &
await grep -q 'submitted earlier' resumed.txt
echo Cy >>roster.csv # The tasks must not see this
scontrol release "$job"
wait $! || { cat resumed.txt >&2 && false; }
[[ $(<resumed.txt) != *Submitted* ]]

echo "-- The rows equal those of a local sweep"
diff local.txt slurm.txt
python3 - <<'END'
import sqlite3

def rows(path):
    db = sqlite3.connect(path)
    db.execute("UPDATE runs SET wall_s = NULL, started_utc = NULL")
    return list(db.iterdump())

local = rows("local.db")
assert len(local) > 1000 and local == rows("slurm.db")
END
