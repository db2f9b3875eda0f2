# An invented moulding press, in a short file to copy. It leaves out breakdowns and limits; data/line.yaml has those.

machines:
  - name: press
    productionRate: 900 / h
    nonconforming: { inControl: 0.2%, shifted: 6% }
    meanTimeToShift: 120 h
    correctiveRestoration: { time: 90 min, costRate: 160 $/h }

inspection:
  time: 8 s # for each unit
  costRate: 45 $/h
  setup: { time: 5 min, costRate: 45 $/h } # once for each sample
  stopsLine: false
falseAlarm: { time: 40 min, costRate: 120 $/h }
unitCosts: { lostProduction: 0.4, rejected: 0.6, shipped: 4 }
