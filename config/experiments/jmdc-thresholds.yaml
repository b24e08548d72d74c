# Section 4.3 of the JMDC paper, doi:10.3390/s17081881, says that adaptive thresholds keep sensors alive, but gives no experiment.
title: JMDC, charging thresholds
scenario: ../scenarios/jmdc-charging.yaml
compare:
  - {label: adaptive, set: {protocol.variant: as-nae}}
  - {label: none, set: {protocol.threshold: 0 %}}
  - {label: fixed 2 %, set: {protocol.threshold: 2 %}}
  - {label: fixed 30 %, set: {protocol.threshold: 30 %}}
seeds: 20
figures:
  - {metric: dead_sensors, y_label: Sensors that ran empty}
  - {metric: charges, y_label: Charges}
  - {metric: delivered_bits, divide_by: 1e6, y_label: Data delivered (Mbit)}
