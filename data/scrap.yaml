# An invented moulding press. How often it drifts, and what it then spoils, is estimated from its scrap sheet.

records:
  samples: scrap.csv
  workingHours: Mon-Fri 06:00-22:00

machines:
  - name: press
    productionRate: 900 / h
    correctiveRestoration: { time: 90 min, costRate: 160 $/h }

inspection: { time: 8 s, costRate: 45 $/h, setup: { time: 5 min, costRate: 45 $/h }, stopsLine: false }
falseAlarm: { time: 40 min, costRate: 120 $/h }
unitCosts: { lostProduction: 0.4, rejected: 0.6, shipped: 4 } # shipped: a bad unit that no sample catches
