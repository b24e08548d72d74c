# The values that the MDG-EH paper leaves open, each on both sides of ours. mdg-eh-day.yaml has our own.
title: MDG-EH, the values that the paper leaves open
scenario: mdg-eh
seeds: 5
compare: [admm, heuristic, wang]
figures:
  - {metric: mean_rate_bps, y_label: Geometric mean of the rates (bit/s)}
  - {metric: [moving_time_s, tour_time_s], y_label: Time (s)}
studies:
  - {name: mdg-eh-bit-rate, title: "MDG-EH: bit rate", vary: {radio.bit_rate: [100 kbit/s, 1 Mbit/s]}}
  - {name: mdg-eh-light, title: "MDG-EH: light", vary: {harvest.efficiency: [2.5 %, 20 %]}}
  - name: mdg-eh-shading
    title: "MDG-EH: shading"
    vary: {shading: {harvest.shading: [[10 %, 100 %], 100 %], labels: [uneven, none]}}
  - {name: mdg-eh-charge, title: "MDG-EH: charge at the start", vary: {sensors.initial: [10 %, 90 %]}}
  - {name: mdg-eh-home, title: "MDG-EH: a start in the corner", vary: {home: {sink.at: [[0, 0]], labels: [corner]}}}
  - name: mdg-eh-reserve
    title: "MDG-EH: the reserve, and an overstated harvest"
    compare: [admm]
    vary: {protocol.prediction_error: [0 %, 20 %], protocol.reserve: [0 %, 40 %]}
  - name: mdg-eh-penalty
    title: "MDG-EH: the penalty of the paper's update, on a 250 m tour"
    set: {protocol: {periods: 1, tour_length: 250 m, update: paper}}
    compare: [admm, heuristic]
    vary: {protocol.rounds: [75, 1000], protocol.penalty: [0.035, 0.35, 3.5]}
    figures: [{metric: mean_rate_bps, x: protocol.penalty}, {metric: rounds, x: protocol.penalty}]
