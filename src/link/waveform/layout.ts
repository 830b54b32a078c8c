/** Where each signal of a block lies among the kernel's rows, and the order of the measured streams. */
export interface Layout {
  rows: {
    symbols: number;
    /** What the relay makes of its antennas: one beam's signal, or its decisions. */
    relay: number;
    destination: number;
    /** The output of the eavesdroppers' combiner in hand. */
    combiner: number;
    // The first of one row per antenna of the relay:
    relayNoise: number;
    jam: number;
    // The first of one row per antenna of the eavesdroppers:
    slot1: number;
    slot2: number;
    count: number;
  };
  streams: {
    firstHop: number;
    destination: number;
    // The first of one stream per eavesdropper:
    direct: number;
    relayed: number;
    combined: number;
    count: number;
  };
  /** No block has more steps. */
  steps: number;
}

/** @param elements The antennas of all eavesdroppers. */
export function layoutFor(antennas: number, eavesdroppers: number, elements: number): Layout {
  let next = 0;
  const take = (count: number): number => (next += count) - count;
  const rows = {
    symbols: take(1),
    relay: take(1),
    destination: take(1),
    combiner: take(1),
    relayNoise: take(antennas),
    jam: take(antennas),
    slot1: take(elements),
    slot2: take(elements),
    count: next,
  };
  next = 0;
  const streams = {
    firstHop: take(1),
    destination: take(1),
    direct: take(eavesdroppers),
    relayed: take(eavesdroppers),
    combined: take(eavesdroppers),
    count: next,
  };
  // A receiver of slot 2 can have a tap for every antenna and jammer. Other steps are a few per row.
  return { rows, streams, steps: (1 + elements) * (2 * antennas + 1) + 16 * rows.count };
}
