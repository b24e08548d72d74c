# Figures 9 to 13 and 16 of the MDG-EH paper, doi:10.1109/TGCN.2019.2927619.
title: MDG-EH over a day
scenario: mdg-eh
seeds: 20
studies:
  - name: mdg-eh-day
    title: "MDG-EH figures 9 to 13: the paper's setting"
    compare: [admm, heuristic, wang]
    figures:
      - {chart: Utility, title: "MDG-EH figure 9: utility"}
      - {chart: Aggregation nodes, title: "MDG-EH figure 10: aggregation nodes"}
      - {metric: [moving_time_s, tour_time_s], title: "MDG-EH figure 11: time on the tour", divide_by: 3600, y_label: Share of the period}
      - {chart: Energy allocated, title: "MDG-EH figure 12a: energy allocated"}
      - {chart: Energy used, title: "MDG-EH figure 12b: energy used"}
      - {chart: Battery level, title: "MDG-EH figure 13: battery level"}
  - name: mdg-eh-prediction
    title: "MDG-EH figure 16: an overstated harvest"
    vary: {protocol.prediction_error: [0 %, 10 %, 20 %]}
    compare: [admm]
    figures:
      - {chart: Utility, title: "MDG-EH figure 16: utility with an overstated harvest"}
      - {chart: Battery level, title: "MDG-EH figure 16: battery level with an overstated harvest"}
      - {metric: mean_rate_bps, y_label: Geometric mean of the rates (bit/s)}
