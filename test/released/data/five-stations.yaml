# An invented line that makes steel brackets. No number here comes from a real plant.

machines:
  - name: cutting
    productionRate: 240 / h
    nonconforming: { inControl: 0.2%, shifted: 4% }
    meanTimeToShift: 300 h
    failure: { shape: 1.8, scale: 120 h }
    minimalRepair: &repair { time: 20 min, costRate: 120 $/h }
    correctiveRestoration: { time: 40 min, costRate: 600 $/h }
    preventiveRestoration: &service { time: 10 min, costRate: 300 $/h }
  - name: pressing
    productionRate: 200 / h
    nonconforming: { inControl: 0.3%, shifted: 15% }
    meanTimeToShift: 250 h
    failure: { shape: 2.4, scale: 90 h }
    minimalRepair: *repair
    correctiveRestoration: { time: 90 min, costRate: 900 $/h }
    preventiveRestoration: *service
  - name: welding
    productionRate: 180 / h
    nonconforming: { inControl: 0.8%, shifted: 9% }
    meanTimeToShift: 70 h
    failure: { shape: 1.6, scale: 35 h }
    minimalRepair: { time: 30 min, costRate: 160 $/h }
    correctiveRestoration: { time: 60 min, costRate: 800 $/h }
    preventiveRestoration: { time: 20 min, costRate: 400 $/h }
  - name: coating
    productionRate: 220 / h
    nonconforming: { inControl: 0.5%, shifted: 2.5% }
    meanTimeToShift: 140 h
    failure: { shape: 2, scale: 80 h }
    minimalRepair: *repair
    correctiveRestoration: { time: 45 min, costRate: 700 $/h }
    preventiveRestoration: *service
  - name: assembly
    productionRate: 260 / h
    nonconforming: { inControl: 0.1%, shifted: 20% }
    meanTimeToShift: 500 h
    failure: { shape: 1.2, scale: 200 h }
    minimalRepair: *repair
    correctiveRestoration: { time: 30 min, costRate: 400 $/h }
    preventiveRestoration: *service

inspection: { time: 15 s, costRate: 60 $/h }
falseAlarm: { time: 6 min, costRate: 150 $/h }
trueAlarm: { time: 4 min, costRate: 150 $/h }
unitCosts: { lostProduction: 2, rejected: 4, shipped: 12 }
limits: { minAvailability: 80%, minGoodFraction: 97%, maxTimeToSignal: 3 h }
