# The second eavesdropper arrives between two beacons, and listens unknown until its first.
# See violationUnknown and the timeline. Try --set relay.designLatency=2ms --set csi={} as well.
blocks: 40000
episodeBlocks: 200
relay: { noise: 0.001 }
eavesdroppers:
  - {}
  - { arrives: 45 ms, leaves: 100 ms }
channel: { model: rayleigh, doppler: 2 Hz, spectrum: jakes }
ecsi: { model: beacon, period: 20 ms, snr: 20 dB }
