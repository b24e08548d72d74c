# A small load with hidden senders, for wrsn stress.
protocol: {name: traffic, rate: 20 /s, span: 2 s}
field: {width: 130 m, height: 130 m}
sensors: {count: 8}
