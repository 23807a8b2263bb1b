# Fails a pull request that makes the matcher slower or wrong.
name: Speed

on: pull_request

permissions:
  contents: read

defaults:
  run:
    # Naming it turns on pipefail, without which `tee` would hide the verdict.
    shell: bash

jobs:
  guard:
    runs-on: ubuntu-latest
    timeout-minutes: 30
    steps:
      - uses: actions/checkout@v4
        with:
          fetch-depth: 0
      # Everything is built before anything is timed.
      - name: Build base and head
        env:
          BASE: ${{ github.event.pull_request.base.sha }}
        run: |
          build() {
            git checkout --quiet --force "$2"
            # Cargo builds a dev-dependency's program only together with something that uses it.
            cargo build --release --package guarded-matcher --example measure --package needlemap --bin map
            cp target/release/examples/measure "$RUNNER_TEMP/measure-$1"
          }
          # The pull request that adds the guard has no base to measure, and is held against itself.
          git cat-file -e "$BASE:examples/measure.rs" 2>/dev/null || BASE=$GITHUB_SHA
          build base "$BASE"
          build head "$GITHUB_SHA"
      - name: Time both in turns
        run: |
          target/release/map versus "$RUNNER_TEMP"/measure-{base,head} \
            --threshold 10 --format markdown | tee -a "$GITHUB_STEP_SUMMARY"
      # The step above checks answers only for the lengths that it times.
      - name: Try edge cases
        run: target/release/map check "$RUNNER_TEMP/measure-head"
