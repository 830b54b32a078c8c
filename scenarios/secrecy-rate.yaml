# Secrecy rate against SNR on a direct link: the optimum, the usual power split, and a plain beam.
blocks: 2000
symbolsPerBlock: 0
protocol: direct
transmitter: { antennas: 4 }
ecsi: { variance: 0.02, normalised: true }
schemes:
  - secrecy-rate
  - { use: power-split, share: 0.5, name: half noise }
  - { use: power-split, share: 1, name: no noise }
sweep:
  destination.snr,eavesdroppers.snr: { from: -5 dB, to: 30 dB, step: 5 dB }
