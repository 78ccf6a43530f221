# A GitHub workflow with one job for each shard. MAIN is the package that calls cli.Main: "." in a module of your own.
name: tcpcheck
on: [push, pull_request]
permissions:
  contents: read
env:
  MAIN: ./cmd/tcpcheck
jobs:
  shard:
    runs-on: ubuntu-latest
    strategy:
      fail-fast: false
      matrix:
        shard: [1, 2, 3, 4]
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: go build -o "$RUNNER_TEMP/tcpcheck" "$MAIN"
      # A verdict is no failure of a shard: merge judges them all.
      - run: |
          "$RUNNER_TEMP/tcpcheck" check --config tcpcheck.yaml --shard ${{ matrix.shard }}/${{ strategy.job-total }} \
            --format json >shard-${{ matrix.shard }}.json || case $? in 1 | 3) ;; *) exit 2 ;; esac
      - uses: actions/upload-artifact@v4
        with:
          name: shard-${{ matrix.shard }}
          path: shard-${{ matrix.shard }}.json
  merge:
    needs: shard
    if: ${{ !cancelled() }}
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-go@v5
        with:
          go-version-file: go.mod
      - run: go build -o "$RUNNER_TEMP/tcpcheck" "$MAIN"
      - uses: actions/download-artifact@v4
        with:
          pattern: shard-*
          merge-multiple: true
      - run: |
          "$RUNNER_TEMP/tcpcheck" merge shard-*.json --format markdown >>"$GITHUB_STEP_SUMMARY"
