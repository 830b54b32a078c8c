# Secrecy rate against the share of power on the beam, beside the optimum that uses the estimates.
blocks: 2000
symbolsPerBlock: 0
protocol: direct
transmitter: { antennas: 4 }
destination: { snr: 15 dB }
eavesdroppers: { snr: 15 dB }
ecsi: { variance: 0.02, normalised: true }
schemes: [secrecy-rate, power-split]
sweep:
  schemes.power-split.share: { from: 0.1, to: 1, step: 0.1 }
