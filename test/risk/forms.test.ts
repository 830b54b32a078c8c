import { expect, test } from 'vitest';
import { chanceOf } from '../../src/design/risk/chance.js';
import { contourChance } from '../../src/design/risk/contour.js';
import { QuadraticForm } from '../../src/design/risk/form.js';
import { SecularEquation } from '../../src/design/risk/secular.js';
import { seriesChance } from '../../src/design/risk/series.js';
import { KeyedStream } from '../../src/math/random.js';
import { expectRelative } from '../support.js';
import { integer, logUniform } from './laws.js';

function formOf(signal, threshold, masks = []) {
  const form = new QuadraticForm(masks.length).reset(signal, threshold);
  for (const mask of masks) form.addMask(...mask);
  return form;
}

/** A form as errors of this variance give it, with a right side near enough for a chance that counts. */
function randomForm(random, variance) {
  const signal = random.uniform() < 0.1 ? 0 : logUniform(random, 1e-2, 3) / variance;
  const barrier = Math.max(0.1, Math.sqrt(signal) + 12 * random.uniform() - 3) ** 2;
  const masks = Array.from({ length: integer(random, 0, 6) }, () => {
    const weight = logUniform(random, 1e-7, 1e5);
    const offset = random.uniform() < 0.2 ? 0 : (barrier * random.uniform()) / 2 / weight;
    return [weight, offset, random.uniform() < 0.2 ? integer(random, 2, 40) : 1];
  });
  const left = barrier - masks.reduce((sum, [weight, offset]) => sum + weight * offset, 0);
  return formOf(signal, random.uniform() < 0.2 ? 0 : Math.max(0, left), masks);
}

/** The series in logarithms from its first term to its last, for signals that `seriesChance` declines. */
function longSeries({ signal, threshold, masks, weight, energy, order }) {
  const [once, twice] = [new Float64Array(masks), new Float64Array(masks)];
  let scale = -threshold;
  for (let i = 0; i < masks; i++)
    scale -= energy[i] / (1 + weight[i]) + order[i] * Math.log1p(weight[i]);
  let [mass, cumulative, poisson, sum, carry] = [1, 1, -signal, 0, 0];
  const reach = 30 * Math.sqrt(signal) + 300;
  for (let j = 0; j < signal + reach; j++) {
    if (j > signal - reach) sum += Math.exp(poisson + scale + Math.log(cumulative));
    let next = threshold * mass;
    for (let i = 0; i < masks; i++) {
      const q = weight[i] / (1 + weight[i]);
      once[i] = mass + q * once[i];
      twice[i] = once[i] + q * twice[i];
      next += order[i] * q * once[i] + (energy[i] / (1 + weight[i]) ** 2) * twice[i];
    }
    mass = next / (j + 1);
    cumulative += mass;
    // Kahan's sum, since a million roundings of a number near a million would show.
    const step = Math.log(signal / (j + 1)) - carry;
    carry = poisson + step - poisson - step;
    poisson += step;
    if (cumulative < 1e250) continue;
    const shrink = Math.exp(-512);
    [mass, cumulative, scale] = [mass * shrink, cumulative * shrink, scale + 512];
    for (let i = 0; i < masks; i++) [once[i], twice[i]] = [once[i] * shrink, twice[i] * shrink];
  }
  return sum;
}

test('both methods give the closed form of central terms', () => {
  for (const [threshold, weight, order] of [
    [0, 3, 1],
    [2, 0.1, 7],
    [60, 1e-3, 255],
    [1e-14, 1e14, 2],
  ]) {
    const form = formOf(0, threshold, [[weight, 0, order]]);
    const expected = Math.exp(-threshold) / (1 + weight) ** order;
    expectRelative(seriesChance(form), expected, 1e-12);
    expectRelative(contourChance(form), expected, 1e-9);
  }
});

test('the contour agrees with the series, for variances from 1e-6 to 10 and chances from 1 to 1e-30', () => {
  const random = new KeyedStream('forms');
  const decades = new Set();
  let worst = 0;
  for (const [variance, count] of [
    [10, 1500],
    [1, 1500],
    [0.05, 1500],
    [0.005, 1500],
    [1e-4, 100],
    [1e-6, 12],
  ]) {
    for (let i = 0; i < count; i++) {
      const form = randomForm(random, variance);
      const series = seriesChance(form) || longSeries(form);
      if (series < 1e-100) continue;
      decades.add(Math.round(-Math.log10(series)));
      for (const chance of [contourChance(form), chanceOf(form)]) {
        worst = Math.max(worst, Math.abs(chance / series - 1));
      }
    }
  }
  expect(worst).toBeLessThan(1e-8);
  for (let decade = 0; decade <= 30; decade++) expect(decades).toContain(decade);
});

test('a signal that is all but certain leaves the law of the mask', () => {
  // P(weight·|w|² < signal) = 1 − e^(−signal/weight)
  for (const signal of [1e12, 1e18, 1e24]) {
    for (const ratio of [1e-9, 0.3, 5, 100]) {
      const form = formOf(signal, 0, [[signal / ratio, 0, 1]]);
      expectRelative(chanceOf(form), -Math.expm1(-ratio), 1e-8);
    }
  }
});

test('the secular equation gives orthonormal eigenvectors, over 30 powers of ten', () => {
  const random = new KeyedStream('secular');
  let worst = 0;
  for (let trial = 0; trial < 2000; trial++) {
    const size = integer(random, 1, 7);
    const equation = Object.assign(new SecularEquation(size), { size });
    const { level, strength, values, vectors } = equation;
    const spread = trial % 2 ? 1e-30 : 1e-2;
    for (let i = 0; i < size; i++) {
      level[i] =
        i > 0 && random.uniform() < 0.2
          ? level[i - 1] * (1 + logUniform(random, 1e-12, 1))
          : logUniform(random, spread, 1);
      strength[i] = logUniform(random, spread, 1);
    }
    level.sort();
    if (trial % 3 === 0) level[0] = 0;
    const cap = logUniform(random, 1e-6, 1e14);
    equation.solveLargest(cap);
    equation.solveOthers(cap);
    for (let i = 0; i < size; i++) {
      for (let l = 0; l <= i; l++) {
        let [identity, entry, sizes] = [0, 0, 0];
        for (let j = 0; j < size; j++) {
          const product =
            vectors[j * size + i] * vectors[j * size + l] * Math.sqrt(strength[i] * strength[l]);
          identity += product;
          entry += values[j] * product;
          sizes += Math.abs(values[j] * product);
        }
        const expected = Math.sqrt(strength[i] * strength[l]) / cap - (i === l ? level[i] : 0);
        worst = Math.max(
          worst,
          Math.abs(identity - +(i === l)),
          Math.abs(entry - expected) / sizes,
        );
      }
    }
  }
  expect(worst).toBeLessThan(1e-10);
});
