import type { Metric } from './metric.js';

export const ber: Metric = {
  label: 'Bit error rate at the destination',
  short: 'Bit error rate',
  summary: 'Bits that the destination got wrong; with a constellation',
  unit: 'share of bits',
  share: true,
  better: 'lower',
  applies: ({ symbolsPerBlock, source }) => symbolsPerBlock > 0 && source.modulation !== 'gaussian',
  observe: (record, sum) => sum.add(record.bitErrors, record.bits),
};

export const berEavesdropper: Metric = {
  ...ber,
  label: 'Bit error rate at eavesdroppers',
  short: "Eavesdroppers' bit error rate",
  summary: 'The same at the eavesdroppers, after their combining',
  better: 'higher',
  observe({ eavesdroppers, bits }, sum) {
    let errors = 0;
    let present = 0;
    for (const each of eavesdroppers) {
      errors += each.bitErrors;
      present += +each.present;
    }
    sum.add(errors, bits * present);
  },
};
