# A line to copy and edit: the paper's two machines, with an availability limit that they can meet.
# Every time and rate needs its unit. docs/scenario-files.md says how to get each number from plant records.

machines: # 1 to 12, in the order of the line
  - name: blasting
    productionRate: 100 / h # the slowest machine sets the production rate
    nonconforming: # the fraction of units that this machine spoils
      inControl: 3%
      shifted: 10%
    shiftRate: 0.01 / h # or meanTimeToShift: 100 h
    failure: # breakdowns follow a Weibull law; a shape of 1 means that age does not matter
      shape: 1.5
      scale: 10 h
    # Cost rates cover labour and parts while the work lasts. Lost production is counted separately.
    minimalRepair: { time: 15 min, costRate: 150 $/h } # after a breakdown
    correctiveRestoration: { time: 50 min, costRate: 1200 $/h } # after an alarm, if this machine has shifted
    preventiveRestoration: { time: 25 min, costRate: 600 $/h } # after an alarm, if only others have

  - name: painting
    productionRate: 100 / h
    nonconforming: { inControl: 5%, shifted: 10% }
    shiftRate: 0.03 / h
    failure: { shape: 2, scale: 10 h }
    minimalRepair: { time: 15 min, costRate: 150 $/h }
    correctiveRestoration: { time: 50 min, costRate: 1200 $/h }
    preventiveRestoration: { time: 25 min, costRate: 600 $/h }

inspection: { time: 30 s, costRate: 100 $/h } # for each unit; the line is stopped meanwhile
falseAlarm: { time: 15 min, costRate: 200 $/h } # for each machine searched
trueAlarm: { time: 7.5 min, costRate: 200 $/h } # for each machine searched

unitCosts: # in any one currency
  lostProduction: 3 # a unit not made while the line is stopped
  rejected: 3 # a bad unit found in a sample
  shipped: 4.5 # a bad unit that reaches a customer

limits: # leave out any that you do not have
  minAvailability: 75% # the fraction of time that the line runs
  minGoodFraction: 90% # the fraction of units that are good
  maxTimeToSignal: 3 h # on average, from a shift to the alarm
