/** Events of one tick happen in this order, so a block is measured before the next begins. */
export const PRIORITY = {
  'block-measured': 0,
  'eavesdropper-arrives': 1,
  'eavesdropper-leaves': 2,
  'block-start': 3,
  beacon: 4,
  estimate: 5,
  'design-ready': 6,
  'slot-1': 7,
  'slot-2': 8,
} as const;

export type EventType = keyof typeof PRIORITY;

/** Something that happened on the link. */
export interface LinkEvent {
  point: number;
  episode: number;
  /** The block in which it happened. */
  block: number;
  /** Seconds from the start of the episode. */
  time: number;
  type: EventType;
  /** For beacons, arrivals and departures. */
  eavesdropper?: number;
  /** For `design-ready`: the block whose estimate the design rests on. */
  estimatedIn?: number;
}
