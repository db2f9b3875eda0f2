# The example of Obaidat and Liao (their Tables 1 to 3). Under the exact model no plan meets its limits.
machines:
  - name: blasting
    productionRate: 100 / h
    nonconforming:
      inControl: 3%
      shifted: 10%
    shiftRate: 0.01 / h
    failure:
      shape: 1.5
      scale: 10 h
    minimalRepair: { time: 15 min, costRate: 150 $/h }
    correctiveRestoration: { time: 50 min, costRate: 1200 $/h }
    preventiveRestoration: { time: 25 min, costRate: 600 $/h }
  - name: painting
    productionRate: 100 / h
    nonconforming: { inControl: 5%, shifted: 10% }
    shiftRate: 0.03 / h
    failure: { shape: 2, scale: 10 h }
    minimalRepair: { time: 15 min, costRate: 150 $/h }
    correctiveRestoration: { time: 50 min, costRate: 1200 $/h }
    preventiveRestoration: { time: 25 min, costRate: 600 $/h }
inspection: { time: 30 s, costRate: 100 $/h }
falseAlarm: { time: 15 min, costRate: 200 $/h }
trueAlarm: { time: 7.5 min, costRate: 200 $/h }
unitCosts:
  lostProduction: 3
  rejected: 3
  shipped: 4.5
limits:
  minAvailability: 80%
  minGoodFraction: 90%
  maxTimeToSignal: 3 h
