# A GitHub Actions workflow that fails when a design's panel timing leaves the datasheet. Save it in
# .github/workflows/. The table shows in the run's summary, and the reports are kept as an artifact.
#
# It assumes dotclk's source in third_party/dotclk, and a `make simulate` that writes wave.vcd.
name: Panel timing
on: [push, pull_request]
permissions:
  contents: read

jobs:
  panel-timing:
    runs-on: ubuntu-latest
    container: debian:12
    defaults:
      run:
        shell: bash # sets pipefail, so that tee does not hide dotclk's exit status
    steps:
      - name: Install git, which the checkout needs for submodules
        run: apt-get update && apt-get install -y git ca-certificates
      - uses: actions/checkout@v4
        with:
          submodules: true
      - name: Build dotclk
        run: |
          third_party/dotclk/.ci/install-packages build
          make -C third_party/dotclk
          echo "$PWD/third_party/dotclk/build" >>"$GITHUB_PATH"
      - run: make simulate
      # Without --require, the job would stay green if the waveform stopped showing this row.
      - name: Check the timing
        run: |
          echo '```' >>"$GITHUB_STEP_SUMMARY"
          dotclk check mi0570pt-3:sync wave.vcd --require v_total \
            --junit timing.xml --html timing.html | tee -a "$GITHUB_STEP_SUMMARY"
      - uses: actions/upload-artifact@v4
        if: ${{ !cancelled() }}
        with:
          name: panel-timing
          path: |
            timing.xml
            timing.html
