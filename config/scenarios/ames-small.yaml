# A small AMES network with vehicles to spare, for wrsn stress: every request must be served once faults stop.
# Vehicles search long enough to come within earshot of every corner, also under shadowing.
protocol: {name: ames, rounds: 5, searches: 40, expect_all_served: true}
field: {width: 60 m, height: 60 m}
sensors: {count: 16}
sink: {at: [80, 30]}
vehicles: {count: 3, speed: 1 m/s}
radio: {range: 25 m}
