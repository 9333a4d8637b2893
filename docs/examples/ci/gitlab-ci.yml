# A GitLab CI job that fails when a design's panel timing leaves the datasheet. Each row of the
# table shows as one test in the merge request.
#
# It assumes dotclk's source in third_party/dotclk, and a `make simulate` that writes wave.vcd.
panel-timing:
  image: debian:12
  before_script:
    - third_party/dotclk/.ci/install-packages build
    - make -C third_party/dotclk
    - export PATH="$PWD/third_party/dotclk/build:$PATH"
  script:
    - make simulate
    # Without --require, the job would stay green if the waveform stopped showing this row.
    - dotclk check mi0570pt-3:sync wave.vcd --require v_total --junit timing.xml --html timing.html
  artifacts:
    when: always
    paths: [timing.html]
    reports:
      junit: timing.xml
