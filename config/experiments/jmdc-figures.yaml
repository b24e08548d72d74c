# Figures 3 and 6 to 10 and Table 3 of "Joint Mobile Data Collection and Wireless Energy Transfer in Wireless Rechargeable
# Sensor Networks", doi:10.3390/s17081881. Like the paper, they look at one region.
title: JMDC, figures 3 and 6 to 10 and table 3
scenario: jmdc
set: {sensors.count: 130, field.width: 85 m, field.height: 95 m, vehicles.count: 2, protocol.cycles: 1}
seeds: 20
studies:
  - name: jmdc-table3
    title: "JMDC table 3: starting point"
    set: {protocol.rounds: 1, duration: 22 s}
    vary: {protocol.alpha: [0, 0.25, 0.5, 0.75, 1]}
    figures: [{metric: start_offset_m, x_label: Weight of distance (alpha), y_label: Distance from the region's middle (m)}]
  - name: jmdc-fig3
    title: "JMDC figure 3: tour bound"
    set: {protocol.rounds: 1, duration: 30 s}
    vary: {protocol.tour_bound: [200 m, 250 m, 300 m]}
    figures:
      - {metric: planned_anchors, x_label: Tour bound (m), y_label: Anchors}
      - {metric: planned_tour_m, x_label: Tour bound (m), y_label: Tour length (m)}
  - name: jmdc-fig6
    title: "JMDC figures 6 and 7: convergence"
    # A fixed stay keeps the problem the same for any number of rounds. The watched sensor is an anchor with seed 1.
    set: {protocol.sojourn: 90 s, protocol.watch: 78, protocol.tolerance: 0, protocol.warm_start: false}
    tiny: {protocol.watch: 0}
    compare:
      - {label: scaled step, set: {protocol.step: scaled}}
      - {label: printed step, set: {protocol.step: printed}}
    vary: {protocol.rounds: [25, 50, 100, 200, 500]}
    figures:
      - {metric: planned_rate_sum_bps, x_label: Rounds, y_label: "Feasible rates, summed over stops (bit/s)"}
      - {chart: Data rates of the watched sensor, title: "JMDC figure 6: an anchor's rates, scaled step", only: {variant: scaled step, protocol.rounds: 500}, seeds: 1}
      - {chart: Data rates of the watched sensor, title: "JMDC figure 6: an anchor's rates, printed step", only: {variant: printed step, protocol.rounds: 500}, seeds: 1}
      - {chart: Energy multiplier of the watched sensor, title: "JMDC figure 7: its energy multiplier", only: {protocol.rounds: 500}, seeds: 1}
  - name: jmdc-fig8
    title: "JMDC figure 8: cluster size"
    set: {protocol.rounds: 1, protocol.tour_bound: 1500 m, duration: 30 s}
    compare: [as-nae, as-le, as-lw]
    vary: {protocol.cluster_hops: [1, 2, 3, 4, 5]}
    figures:
      - {metric: planned_tour_m, x_label: Cluster size k (hops), y_label: Tour length (m)}
      - {metric: planned_anchors, x_label: Cluster size k (hops), y_label: Anchors}
  - name: jmdc-fig9
    title: "JMDC figure 9: sojourn time and speed"
    # The whole battery is the budget, as in the paper's (4). A budget for each cycle would favour short cycles.
    set: {protocol.rounds: 60, protocol.budget: 100 %, protocol.cycles: 100, duration: 30 min}
    tiny: {duration: 5 min}
    vary:
      protocol.sojourn: [15 s, 30 s, 60 s, 120 s, 240 s]
      vehicles.speed: [3 m/s, 5 m/s]
    figures: [{metric: delivered_bits, divide_by: 1e6, x_label: Sojourn time (s), y_label: Data delivered in 30 min (Mbit)}]
  - name: jmdc-fig10
    title: "JMDC figure 10: utility weight"
    vary: {protocol.watch_weight: [1, 2, 4, 8]}
    figures: [{metric: watched_rate_bps, x_label: Weight of sensor 0, y_label: Its data rate (bit/s)}]
