# Spreads the full map over several jobs, and merges the parts. If the jobs ran on different
# processors, it ends with a picture of how those differ.
name: Map

on:
  workflow_dispatch:
    inputs:
      flags:
        description: Flags for map
        default: --workload all
      common-flags:
        description: Flags for the small map that every job measures
        default: --quick

permissions:
  contents: read

defaults:
  run:
    shell: bash

jobs:
  measure:
    runs-on: ubuntu-latest
    timeout-minutes: 120
    strategy:
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - name: Measure this job's part
        env:
          FLAGS: ${{ inputs.flags }}
          SHARD: ${{ matrix.shard }}
          SHARDS: ${{ strategy.job-total }}
        run: |
          read -ra flags <<<"$FLAGS"
          cargo run --locked --bin map -- "${flags[@]}" --shard "$SHARD/$SHARDS" \
            --no-plots --out "$RUNNER_TEMP/parts/$SHARD"
      # The parts share no cell, so they cannot show how two processors differ.
      - name: Measure the common map
        env:
          COMMON_FLAGS: ${{ inputs.common-flags }}
          SHARD: ${{ matrix.shard }}
        run: |
          read -ra flags <<<"$COMMON_FLAGS"
          cargo run --locked --bin map -- "${flags[@]}" --no-plots --out "$RUNNER_TEMP/parts/$SHARD/common"
      - uses: actions/upload-artifact@v4
        with:
          name: part-${{ matrix.shard }}
          path: ${{ runner.temp }}/parts

  merge:
    needs: measure
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/download-artifact@v4
        with:
          pattern: part-*
          path: ${{ runner.temp }}/parts
          merge-multiple: true
      # Hosted runners differ, and parts from different processors cannot share a map.
      - name: Draw a map for each processor
        run: |
          declare -A parts
          for json in "$RUNNER_TEMP"/parts/*/results/*.json; do
            parts[$(jq -r .cpu "$json")]+=${json%.json}.csv$'\n'
          done
          for cpu in "${!parts[@]}"; do
            mapfile -t csvs < <(printf %s "${parts[$cpu]}")
            printf '## %s\n\n~~~\n' "$cpu"
            cargo run --quiet --locked --bin map -- plot "${csvs[@]}" \
              --out "$RUNNER_TEMP/maps/${cpu//[^[:alnum:]]/-}" 2>&1
            echo '~~~'
          done | tee -a "$GITHUB_STEP_SUMMARY"
      - name: Show how the processors differ
        run: |
          declare -A runs
          for json in "$RUNNER_TEMP"/parts/*/common/results/*.json; do
            runs[$(jq -r .cpu "$json")]=${json%.json}.csv
          done
          if ((${#runs[@]} > 1)); then
            printf '## The processors side by side\n\nThe picture is plots/diff.png in the artifact maps.\n\n~~~\n'
            cargo run --quiet --locked --bin map -- diff "${runs[@]}" --out "$RUNNER_TEMP/maps" 2>&1
            echo '~~~'
          fi | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        with:
          name: maps
          path: ${{ runner.temp }}/maps
