# The invented line from which the logs of plant.yaml were simulated. No plant would have this file.

machines:
  - name: filler
    productionRate: 600 / h
    nonconforming: { inControl: 0.3%, shifted: 7% }
    meanTimeToShift: 90 h
    failure: { shape: 1.8, scale: 45 h }
    minimalRepair: { time: 20 min, costRate: 110 $/h }
    correctiveRestoration: { time: 80 min, costRate: 180 $/h }
    preventiveRestoration: { time: 30 min, costRate: 110 $/h }
  - name: capper
    productionRate: 600 / h
    nonconforming: { inControl: 0.3%, shifted: 11% }
    meanTimeToShift: 130 h
    failure: { shape: 1.3, scale: 60 h }
    minimalRepair: { time: 12 min, costRate: 90 $/h }
    correctiveRestoration: { time: 50 min, costRate: 150 $/h }
    preventiveRestoration: { time: 20 min, costRate: 90 $/h }

inspection: { time: 15 s, costRate: 45 $/h, setup: { time: 4 min, costRate: 45 $/h }, stopsLine: false }
falseAlarm: { time: 12 min, costRate: 90 $/h }
trueAlarm: { time: 8 min, costRate: 90 $/h }
unitCosts: { lostProduction: 0.5, rejected: 0.4, shipped: 4 }
limits: { maxTimeToSignal: 2 h, minTimeBetweenFalseAlarms: 40 h }
