# Figures 14 and 15 of the MDG-EH paper: the first period. At the paper's 500 m nearly every sensor is an aggregation node
# and nothing is relayed, so these studies use shorter tours too.
title: MDG-EH within one period
scenario: mdg-eh
set: {protocol.periods: 1}
seeds: 20
studies:
  - name: mdg-eh-tours
    title: "MDG-EH figure 15: what a tour's length buys"
    vary: {protocol.tour_length: [250 m, 300 m, 400 m, 500 m]}
    compare: [admm, heuristic, wang]
    figures:
      - {metric: mean_rate_bps, y_label: Geometric mean of the rates (bit/s)}
      - aggregation_nodes
      - segments
      - rounds
  - name: mdg-eh-convergence
    title: "MDG-EH figure 14: convergence on a 250 m tour"
    set: {protocol.tour_length: 250 m}
    compare: &updates
      - admm
      - heuristic
      - {label: admm with the paper's update, set: {protocol.update: paper}}
    figures:
      - {chart: Primal residual by round, title: "MDG-EH figure 14: primal residual", hold: true}
      - {chart: Utility by round, title: "MDG-EH figure 14: utility", hold: true}
      - {chart: Flow between sensors by round, title: "MDG-EH figure 14: flow between sensors", hold: true}
      - {chart: Flow to the moving sink by round, title: "MDG-EH figure 14: flow to the moving sink", hold: true}
      - {metric: rounds, statistic: median}
  - name: mdg-eh-rounds
    title: "MDG-EH figure 14: the feasible rates, if the rounds are cut short"
    set: {protocol.tour_length: 250 m}
    vary: {protocol.rounds: [12, 25, 50, 75, 100, 150, 300]}
    compare: *updates
    figures: [{metric: mean_rate_bps, y_label: Geometric mean of the rates (bit/s)}]
