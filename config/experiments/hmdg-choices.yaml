# Each value that our copy of the HMDG paper lacks, varied by itself, to see which verdicts rest on it.
title: HMDG, by the values that are ours
scenario: hmdg
compare: [distance-sensitive, k-means, mtsp]
seeds: 20
figures:
  - {metric: travel_m, y_label: Total distance (m)}
  - {metric: latency_s, y_label: Data gathering latency (s)}
studies:
  - {name: hmdg-range, vary: {radio.range: [2 m, 5 m, 10 m, 50 m]}}
  - name: hmdg-station
    vary:
      Station's x (m): {sink.at: [[100, 100], [200, 100], [600, 100], [1200, 100]], labels: [100, 200, 600, 1200]}
      vehicles.count: [2, 5]
  - name: hmdg-field
    vary:
      side:
        field.width: [100 m, 400 m, 800 m]
        field.height: [100 m, 400 m, 800 m]
        sink.at: [[200, 50], [500, 200], [900, 400]]
  - {name: hmdg-upload-time, vary: {protocol.upload_time: [0 s, 10 s, 60 s]}}
  - {name: hmdg-station-time, vary: {protocol.station_time: [0 s, 600 s]}}
  - name: hmdg-shadowing
    set: {radio.model: log-distance}
    vary: {radio.shadowing: [4 dB, 8 dB], protocol.margin: [0, 2]}
