import type { LinkSettings } from '../link/settings.js';
import { hasUnknowns, planTiming } from '../link/timing.js';

/** Every built-in metric: its name in words, its unit, and whether it is a share of trials. */
export const METRICS = {
  sinr: { label: 'SINR at the destination', unit: 'linear', share: false },
  sinrMeasured: { label: 'Measured SINR at the destination', unit: 'linear', share: false },
  leakage: { label: 'Leakage', unit: 'bit/s/Hz', share: false },
  leakageMeasured: { label: 'Measured leakage', unit: 'bit/s/Hz', share: false },
  violation: { label: 'Violation', unit: 'share of blocks', share: true },
  violationMeasured: { label: 'Measured violation', unit: 'share of blocks', share: true },
  violationPerEavesdropper: { label: 'Violation per eavesdropper', unit: 'share', share: true },
  violationMrc: { label: 'Violation, slots added', unit: 'share of blocks', share: true },
  violationColluding: { label: 'Violation, colluding', unit: 'share of blocks', share: true },
  connectionOutage: { label: 'Connection outage', unit: 'share of blocks', share: true },
  secrecyRate: { label: 'Secrecy rate', unit: 'bit/s/Hz', share: false },
  secureThroughput: { label: 'Secure throughput', unit: 'bit/s/Hz', share: false },
  coverageDirect: { label: 'Coverage of Δg1', unit: 'share', share: true },
  coverageRelayed: { label: 'Coverage of Δg2', unit: 'share', share: true },
  leakageUnknown: { label: 'Leakage to unknown eavesdroppers', unit: 'bit/s/Hz', share: false },
  violationUnknown: { label: 'Violation per unknown eavesdropper', unit: 'share', share: true },
  violationKnown: { label: 'Violation per known eavesdropper', unit: 'share', share: true },
  ber: { label: 'Bit error rate at the destination', unit: 'share of bits', share: true },
  berEavesdropper: { label: 'Bit error rate at eavesdroppers', unit: 'share of bits', share: true },
} as const;

export type MetricName = keyof typeof METRICS;

/** The built-in metrics that a scenario can measure. */
export function metricsOf(settings: LinkSettings): MetricName[] {
  const sampled = settings.symbolsPerBlock > 0;
  const unknowns = hasUnknowns(planTiming(settings));
  return (Object.keys(METRICS) as MetricName[]).filter((name) => {
    if (name.endsWith('Measured')) return sampled;
    if (name.startsWith('ber')) return sampled && settings.source.modulation !== 'gaussian';
    return /known$/i.test(name) ? unknowns : true;
  });
}
