# An invented bottling line. What is left out here is estimated from its two logs, which are simulated.

records:
  stops: plant-stops.csv
  samples: plant-samples.csv
  workingHours: Mon-Fri 06:00-22:00
  events: { BRK: breakdown, FIX: corrective, PM: preventive } # the plant's reason codes

machines:
  - { name: filler, productionRate: 600 / h }
  - { name: capper, productionRate: 600 / h }

inspection: { time: 15 s, costRate: 45 $/h, setup: { time: 4 min, costRate: 45 $/h }, stopsLine: false }
unitCosts: { lostProduction: 0.5, rejected: 0.4, shipped: 4 }
limits: { maxTimeToSignal: 2 h, minTimeBetweenFalseAlarms: 40 h }
