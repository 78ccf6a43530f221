#!/usr/bin/env bash
# Runs a configuration as a Slurm array job, waits for it, and merges the results. The exit code is merge's.
#
#   slurm.sh BINARY CONFIG SHARDS [SBATCH OPTION...]
#
# The binary, the configuration and the working folder must be on a file system that the nodes share.
set -euo pipefail
[ $# -ge 3 ] || { echo "usage: $0 BINARY CONFIG SHARDS [SBATCH OPTION...]" >&2; exit 2; }
export TCPCHECK=$1 CONFIG=$2 SHARDS=$3
shift 3
RESULTS=$(mktemp -d tcpcheck-results.XXXXXX)
export RESULTS

# A verdict is no failure of a task. merge judges the verdicts, and names a shard that did not finish.
sbatch --wait --job-name=tcpcheck --array="1-$SHARDS" --output="$RESULTS/%a.log" "$@" <<'TASK' >&2 || echo "A task failed; see $RESULTS/*.log" >&2
#!/bin/sh
"$TCPCHECK" check --config "$CONFIG" --shard "$SLURM_ARRAY_TASK_ID/$SHARDS" --workers "$SLURM_CPUS_ON_NODE" \
  --format json >"$RESULTS/$SLURM_ARRAY_TASK_ID.json"
case $? in 0 | 1 | 3) ;; *) exit 2 ;; esac
TASK
"$TCPCHECK" merge "$RESULTS"/*.json
