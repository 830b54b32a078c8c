# How fast does secrecy decay as the relay's knowledge ages? Beacons come every 20 blocks.
# tracked widens the region with age and keeps its coverage. ignored does not.
blocks: 40000
blockDuration: 1 ms
relay: { noise: 0.001 }
channel: { model: rayleigh, doppler: 5 Hz, spectrum: jakes }
ecsi: { model: beacon, period: 20 ms, snr: 20 dB }
schemes: [optimal, non-robust]
sweep:
  ecsi.ageing: [tracked, ignored]
