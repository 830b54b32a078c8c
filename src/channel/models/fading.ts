/** What Rayleigh and Rician fading share. */
import type { Channels } from '../../design/channels.js';
import type { Filled } from '../../keys/key.js';
import { fromDecibels } from '../../math/power.js';
import type { KeyedStream } from '../../math/random.js';
import { Geometry, GEOMETRY_KEYS, type Path } from '../geometry.js';
import { isRing, type Nodes } from '../nodes.js';
import { motionOf, SPECTRUM } from '../time/list.js';
import { FadingLink, type LinkShape } from './fading-link.js';
import type { ChannelSource, FadingLinks, Surroundings } from './model.js';

export const FADING_KEYS = { ...GEOMETRY_KEYS, spectrum: SPECTRUM };
export type FadingSettings = Filled<typeof FADING_KEYS>;

export class Fading implements ChannelSource {
  readonly links: FadingLinks;
  private readonly all: FadingLink[];
  private readonly geometry: Geometry;
  private readonly nodes: Nodes;
  private readonly timed: boolean;
  /** Whether shadowing or a ring makes the gains random. */
  private readonly wanders: boolean;
  private placing!: KeyedStream;

  constructor(
    settings: FadingSettings,
    kFactor: number,
    { nodes, timed, episodeBlocks }: Surroundings,
  ) {
    const { antennas, correlation: antennaCorrelation } = nodes.relay;
    const time = { spectrum: settings.spectrum, blockDuration: nodes.blockDuration, episodeBlocks };
    const link = (
      path: Path,
      rows: number,
      columns: number,
      beside?: LinkShape['beside'],
    ): FadingLink =>
      new FadingLink(
        {
          rows,
          columns,
          antennaCorrelation,
          kFactor,
          motion: motionOf(path.doppler, time),
          beside,
        },
        path,
      );
    this.geometry = new Geometry(settings, nodes);
    this.nodes = nodes;
    this.timed = timed;
    const paths = this.geometry.paths();
    const [h1, h2] = [link(paths.h1, 1, antennas), link(paths.h2, 1, antennas)];
    const eavesdroppers = paths.eavesdroppers.map(({ g1, g2 }, k) => {
      const { antennas: rows, correlation } = nodes.eavesdroppers[k];
      const beside = correlation > 0 ? { link: h2, correlation } : undefined;
      return { g1: link(g1, rows, 1), g2: link(g2, rows, antennas, beside) };
    });
    this.links = { h1, h2, eavesdroppers };
    this.all = [h1, h2, ...eavesdroppers.flatMap(({ g1, g2 }) => [g1, g2])];
    this.wanders =
      this.all.some(({ path }) => path.shadowing > 0) ||
      nodes.eavesdroppers.some(({ position }) => isRing(position));
  }

  startEpisode(stream: KeyedStream): void {
    if (this.wanders) this.placing = stream.fork('placing');
    for (const link of this.all) link.start(stream.split());
    if (this.timed) this.drawSlowParts();
  }

  draw(_block: number, out: Channels): void {
    const { h1, h2, eavesdroppers } = this.links;
    if (!this.timed) this.drawSlowParts();
    h1.draw(out.h1, 0);
    h2.draw(out.h2, 0);
    for (let k = 0; k < out.eavesdroppers; k++) {
      eavesdroppers[k].g1.draw(out.g1, out.firstRow[k]);
      eavesdroppers[k].g2.draw(out.g2, out.firstRow[k] * out.antennas);
    }
  }

  /** Positions in rings, shadowing and the lines of sight. */
  private drawSlowParts(): void {
    if (this.wanders) {
      const { h1, h2, eavesdroppers } = this.links;
      // One stream a draw, so that a further eavesdropper leaves the others where they were.
      const stream = this.placing.split();
      const place = (link: FadingLink, { gain, shadowing, bearingSine }: Path): void =>
        link.place(gain * fromDecibels(shadowing * stream.normal()), bearingSine);
      place(h1, h1.path);
      place(h2, h2.path);
      eavesdroppers.forEach(({ g1, g2 }, k) => {
        const paths = this.geometry.pathsTo(
          this.nodes.eavesdroppers[k],
          stream.uniform(),
          stream.uniform(),
        );
        place(g1, paths.g1);
        place(g2, paths.g2);
      });
    }
    for (const link of this.all) link.aim();
  }
}
