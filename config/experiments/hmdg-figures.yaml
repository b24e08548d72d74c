# Figures 7 to 12 of the HMDG paper, doi:10.1177/1550147720907052, and its check of the visit rate.
# The paper's field sizes and speeds are not known to us, so those axes are ours.
title: HMDG, figures 7 to 12
scenario: hmdg
seeds: 20
studies:
  - name: hmdg-7-lifetime
    title: "HMDG figure 7: lifetime against the radio range"
    vary:
      radio.range: {from: 10 m, to: 50 m, step: 10 m}
    compare: [distance-sensitive]
    figures:
      - metric: [mean_lifetime_rounds, mean_lifetime_formula_rounds, lifetime_rounds, lifetime_formula_rounds]
        divide_by: 1000000
        y_label: Lifetime (million rounds)

  - name: hmdg-8-latency
    title: "HMDG figure 8: latency against the vehicles' speed"
    vary:
      vehicles.speed: [0.5 m/s, 1 m/s, 2 m/s, 3 m/s, 5 m/s]
    compare: [distance-sensitive, k-means, mtsp, tsp]
    figures:
      - {metric: latency_s, y_label: Data gathering latency (s)}
      - {metric: [latency_s, latency_formula_s], only: {variant: distance-sensitive}, y_label: Data gathering latency (s)}

  - name: hmdg-9-sensors
    title: "HMDG figure 9: distance against the number of sensors, with two vehicles"
    set: {vehicles.count: 2}
    vary:
      sensors.count: {from: 20, to: 100, step: 20}
    compare: [distance-sensitive, k-means, mtsp]
    figures:
      - {metric: travel_m, y_label: Total distance (m)}

  - name: hmdg-10-vehicles
    title: "HMDG figure 10: distance against the number of vehicles"
    vary:
      vehicles.count: {from: 2, to: 8}
    compare: [distance-sensitive, k-means, mtsp]
    figures:
      - {metric: travel_m, y_label: Total distance (m)}
      - {metric: longest_tour_m, y_label: Longest tour (m)}

  - name: hmdg-11-clustering
    title: "HMDG figure 11: the two ways to cluster"
    vary:
      sensors.count: {from: 20, to: 100, step: 20}
      vehicles.count: [2, 3, 5]
      side:
        field.width: [200 m, 400 m]
        field.height: [200 m, 400 m]
        sink.at: [[300, 100], [500, 200]]
    compare: [distance-sensitive, k-means]
    figures:
      - {metric: travel_m, only: {side: 200 m}, title: "HMDG figure 11: a field of 200 m by 200 m", y_label: Total distance (m)}
      - {metric: travel_m, only: {side: 400 m}, title: "HMDG figure 11: a field of 400 m by 400 m", y_label: Total distance (m)}

  - name: hmdg-12-range
    title: "HMDG figure 12: distance against the radio range"
    vary:
      radio.range: {from: 10 m, to: 50 m, step: 10 m}
      sensors.count: {from: 20, to: 100, step: 20}
    compare: [distance-sensitive]
    figures:
      - {metric: travel_m, y_label: Total distance (m)}

  - name: hmdg-visits
    title: Sensors visited in each of five rounds, and the stops that takes
    set: {protocol.rounds: 5}
    compare: [distance-sensitive, k-means, mtsp, tsp]
    figures: [visiting_ratio, stops]
