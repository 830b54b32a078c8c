/** A figure as data. Lengths are in points. */

export const PLOT_WIDTH = 208;

export interface ChartAxis {
  title: string;
  scale?: 'log' | 'nominal';
  /** Ticks only at whole numbers. */
  whole?: boolean;
  domain?: [number, number];
}

export interface ChartRow {
  series: string;
  panel?: string;
  x: number | string;
  /** Null leaves a gap. On a log axis, 0 is drawn as the upper bound `high`. */
  y: number | null;
  low?: number | null;
  high?: number | null;
  xLow?: number | null;
  xHigh?: number | null;
  /** Rows of one series are joined only within a group. */
  group?: string;
}

/** A reference line across one panel. */
export interface Rule {
  panel?: string;
  x?: number;
  y?: number;
  label: string;
  /** A vertical line's label stands at the top, not at the foot. */
  high?: boolean;
}

export interface Chart {
  /** The stem of its files. */
  id: string;
  title: string;
  caption: string;
  /** `curve`: lines. `sweep`: lines, markers and bands. `bars`: markers and error bars. `scatter`: markers on a diagonal. `map`: markers. */
  style: 'curve' | 'sweep' | 'bars' | 'scatter' | 'map';
  x: ChartAxis;
  y: ChartAxis;
  rows: ChartRow[];
  rules?: Rule[];
  /** The order that assigns colours, dashes and markers. Default: as they come. */
  series?: string[];
  /** Panels scale their own axes. */
  independent?: ('x' | 'y')[];
  height?: number;
}
