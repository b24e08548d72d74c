#!/usr/bin/env bash
# One wrsn process for each task: sbatch --nodes 4 --cpus-per-task 16 config/slurm.sbatch big.yaml runs/big [OPTION]...
# The folder must be on a shared file system. A job that is requeued, or submitted again, goes on from its checkpoint.
#SBATCH --job-name wrsn
#SBATCH --requeue
#SBATCH --open-mode append
#SBATCH --signal B:USR1@180
set -euo pipefail
scenario=$1 folder=${2%/}

[ -d "$folder.certs" ] || wrsn certs "$folder.certs"
if [ -f "$folder/scenario.yaml" ]; then start=(resume "$folder"); else start=(run "$scenario" --out "$folder" --force "${@:3}"); fi
address="$(hostname):$((20000 + SLURM_JOB_ID % 10000))"

# shellcheck disable=SC2016 # Each task expands these itself.
srun --wait 0 --kill-on-bad-exit=0 bash -c '
  if [ "$SLURM_PROCID" = 0 ]; then exec wrsn "${@:3}" --nodes "$SLURM_NTASKS" --listen "$1" --tls "$2"; fi
  exec wrsn node --join "$1" --tls "$2"' task "$address" "$folder.certs" "${start[@]}" &
step=$!

# Slurm sends TERM to every process when it preempts or cancels, and USR1 to this script before the time limit.
trap : TERM
trap 'is_out_of_time=1; scancel --signal TERM "$SLURM_JOB_ID"' USR1
while kill -0 $step 2>/dev/null; do wait $step || true; done

if [ -n "${is_out_of_time:-}" ] && [ ! -f "$folder/summary.json" ]; then scontrol requeue "$SLURM_JOB_ID"; fi
[ -f "$folder/summary.json" ]
