# The second eavesdropper arrives between two beacons. It listens unknown until its first beacon,
# and for as long again as the relay needs for a design. See violationUnknown and the timeline.
blocks: 40000
relay: { noise: 0.001, designLatency: 1 ms }
eavesdroppers:
  - {}
  - { arrives: 45 ms, leaves: 100 ms }
channel: { model: rayleigh, doppler: 25 Hz }
ecsi: { model: beacon, period: 20 ms, snr: 20 dB }
