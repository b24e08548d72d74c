# Each value that the coverage-aware charging paper leaves open, varied by itself, to see which verdicts rest on it.
# The turnaround is in coverage-figures.yaml.
title: Coverage-aware charging, by the values that are ours
scenario: coverage
set: {sensors.connected: true}
compare: [pa, core-edf, edf]
seeds: 20
figures:
  - {metric: lifetime_s, divide_by: 86400, y_label: "Life (days, at most 30)"}
  - {metric: survived, statistic: share, y_label: Share of networks alive after 30 days}
  - {metric: travel_m_per_day, divide_by: 1000, y_label: Travel (km a day)}
  - {metric: charging_efficiency, y_label: Charging efficiency}
studies:
  - {name: coverage-drain, vary: {sensors.drain: [10 mW, 50 mW]}}
  - {name: coverage-move-cost, vary: {vehicles.move_cost: [5 J/m, 60 J/m]}}
  - {name: coverage-sensing-range, vary: {targets.range: [50 m, 150 m]}}
  - {name: coverage-radio-range, vary: {radio.range: [150 m, 300 m]}}
  - {name: coverage-sink, set: {sink.at: [0, 0]}}
  - {name: coverage-relays, compare: [pa, core-edf], set: {protocol.relays: in-use}}
  - {name: coverage-urgency, compare: [pa], vary: {protocol.urgency: [0, 1]}}
  - {name: coverage-grace, compare: [pa], vary: {protocol.grace: [1, 2, 24]}}
