# Secrecy outage against SNR under each protocol, knowing only the eavesdropper's statistics.
blocks: 20000
symbolsPerBlock: 0
secrecyTarget: 1
exactRisk: true
relay: { antennas: 4 }
eavesdroppers: { count: 1, snr: 0 dB }
ecsi: { model: statistics }
schemes: [power-split]
sweep:
  protocol: [amplify, decode, direct]
  relay.snr,destination.snr: { from: 0 dB, to: 25 dB, step: 2.5 dB }
