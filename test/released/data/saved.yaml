machines:
  - name: cutting
    productionRate: 240 /h
    nonconforming:
      inControl: 0.002
      shifted: 0.04
    shiftRate: 1e-7 /h
    failure:
      shape: 1.8
      scale: 120 h
    minimalRepair:
      time: 0.3333333333333333 h
      costRate: 120 /h
    correctiveRestoration:
      time: 0.6666666666666666 h
      costRate: 600 /h
    preventiveRestoration:
      time: 0.16666666666666666 h
      costRate: 300 /h
  - name: pressing
    productionRate: 200 /h
    nonconforming:
      inControl: 0.003
      shifted: 0.15
    shiftRate: 0.004 /h
    failure:
      shape: 2.4
      scale: 90 h
    minimalRepair:
      time: 0.3333333333333333 h
      costRate: 120 /h
    correctiveRestoration:
      time: 1.5 h
      costRate: 900 /h
    preventiveRestoration:
      time: 0.16666666666666666 h
      costRate: 300 /h
  - name: welding
    productionRate: 180 /h
    nonconforming:
      inControl: 0.008
      shifted: 0.09
    shiftRate: 0.014285714285714285 /h
    failure:
      shape: 1.6
      scale: 35 h
    minimalRepair:
      time: 0.5 h
      costRate: 160 /h
    correctiveRestoration:
      time: 1 h
      costRate: 800 /h
    preventiveRestoration:
      time: 0.3333333333333333 h
      costRate: 400 /h
  - name: coating
    productionRate: 220 /h
    nonconforming:
      inControl: 0.005
      shifted: 0.025
    shiftRate: 0.007142857142857143 /h
    failure:
      shape: 2
      scale: 80 h
    minimalRepair:
      time: 0.3333333333333333 h
      costRate: 120 /h
    correctiveRestoration:
      time: 0.75 h
      costRate: 700 /h
    preventiveRestoration:
      time: 0.16666666666666666 h
      costRate: 300 /h
  - name: assembly
    productionRate: 260 /h
    nonconforming:
      inControl: 0.001
      shifted: 0.2
    shiftRate: 0.002 /h
    failure:
      shape: 1.2
      scale: 200 h
    minimalRepair:
      time: 0.3333333333333333 h
      costRate: 120 /h
    correctiveRestoration:
      time: 0.5 h
      costRate: 400 /h
    preventiveRestoration:
      time: 0.16666666666666666 h
      costRate: 300 /h
inspection:
  time: 1.125 h
  costRate: 60 /h
falseAlarm:
  time: 0.1 h
  costRate: 150 /h
trueAlarm:
  time: 0.06666666666666667 h
  costRate: 150 /h
unitCosts:
  lostProduction: 2
  rejected: 4
  shipped: 12
limits:
  minAvailability: 0.8
  maxTimeToSignal: 3 h
