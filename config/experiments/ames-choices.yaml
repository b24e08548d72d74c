# Each value that the AMES paper leaves open, varied by itself at the paper's setting, to see which verdicts rest on it.
title: AMES, by the values that are ours
scenario: ames
compare: [ames, neighborless, greedy, greedy-neighborhood, greedy-leases]
seeds: 20
figures:
  - {metric: mean_aoi_s, y_label: Mean age of information (s)}
  - {metric: energy_efficiency, y_label: Energy efficiency}
  - {metric: visiting_ratio, y_label: Visiting ratio}
studies:
  - {name: ames-control-reach, vary: {radio.control_reach: [1, 1.25, 1.5, 3]}}
  - {name: ames-charge-range, vary: {vehicles.charge_range: [2.7 m, 10 m, 20 m, 30 m]}}
  - {name: ames-charge-power, vary: {vehicles.charge_power: [5 W, 10 W, 100 W]}}
  - name: ames-initial
    vary:
      Least initial charge (%): {sensors.initial: [[1 %, 20 %], [80 %, 100 %]], labels: [1, 80]}
  - {name: ames-request-rate, vary: {protocol.request_rate: [0.001, 0.002, 0.05]}}
  - {name: ames-tour-limit, vary: {protocol.tour_limit: [1000 s, 1500 s, 6000 s]}}
  - {name: ames-decision-time, vary: {protocol.decision_time: [0.1 s, 10 s, 60 s]}}
  - name: ames-wait
    vary: {vehicles.speed: [0.5 m/s, 5 m/s], protocol.wait_for: [0 %, 97 %]}
