/** The exact risk: what it is, where it comes from, and whether the count bears it out. */
import { protocolNamed } from '../../design/protocols/list.js';
import { estimateOf, sawMany } from '../lookup.js';
import { chance, interval, percent } from '../numbers.js';
import {
  type Case,
  detail,
  type Finding,
  highest,
  keyFinding,
  valueOf,
  warning,
  where,
} from './cases.js';

/** Half of 5², so as rare as 5 standard errors. */
export const SURPRISING = 12.5;

/**
 * A count as far from `expected` as this one has a chance of e^−surprise at most. That is Chernoff's
 * bound n · KL(counted ‖ expected), which holds for rare events too. n counts independent units.
 */
export function surprise(each: Case, expected: number): number {
  const { blocks, episodeBlocks, intervalsFrom } = each.point;
  const counted = valueOf(each, 'violation');
  const term = (p: number, q: number): number => (p > 0 ? p * Math.log(p / q) : 0);
  const units = intervalsFrom === 'episodes' ? Math.ceil(blocks / episodeBlocks) : blocks;
  return units * (term(counted, expected) + term(1 - counted, 1 - expected));
}

const hasRisk = ({ result }: Case): boolean => estimateOf(result, 'risk') !== undefined;
const countedMany = ({ point, result }: Case): boolean => sawMany(point, result.metrics.violation);

/** The count is held against the nearest risk inside its interval. */
function disagreement(each: Case): number {
  const { value, low, high } = each.result.metrics.risk!;
  const nearest = Math.min(Math.max(valueOf(each, 'violation'), low ?? value), high ?? value);
  return surprise(each, Math.min(nearest, 1));
}

/** The chance of passing the cap: the exact risk where counting saw few events and does not belie it. */
export function chanceOfViolation(each: Case): number {
  const exact = hasRisk(each) && !countedMany(each) && disagreement(each) <= SURPRISING;
  return valueOf(each, exact ? 'risk' : 'violation');
}

function sources({ point, result: { riskSources = [] } }: Case): string {
  const sum = (parts: number[]): number => parts.reduce((a, b) => a + b, 0);
  const each = riskSources.map(({ first, second }) => first + second);
  const whole = sum(each);
  if (!(whole > 0)) return '';
  const share = (part: number): string => percent(Math.round((1000 * part) / whole) / 1000);
  const first = sum(riskSources.map((source) => source.first));
  const most = Math.max(...each);
  const parts = [
    protocolNamed(point.protocol).slots === 2 &&
      `${share(first)} comes from slot 1 and ${share(whole - first)} from slot 2`,
    each.length > 1 &&
      `the most, ${share(most)}, comes from eavesdropper ${riskSources[each.indexOf(most)].eavesdropper}`,
  ].filter(Boolean);
  return parts.length > 0 ? ` Of it, ${parts.join('; ')}.` : '';
}

export function riskFindings(all: Case[]): Finding[] {
  const cases = all.filter(hasRisk);
  if (cases.length === 0) return [];
  const worst = highest(cases, (each) => valueOf(each, 'risk'));
  const risk = worst.result.metrics.risk!;
  const size = `The exact risk of passing the cap is ${chance(risk.value)} per block (95% interval ${interval(risk, chance)})${cases.length > 1 ? ' at worst,' : ''}${where(worst)}.`;
  const findings = [(countedMany(worst) ? detail : keyFinding)(size + sources(worst))];
  const furthest = highest(cases, disagreement);
  const agrees = disagreement(furthest) <= SURPRISING;
  const compared = agrees ? cases.filter(countedMany) : [furthest];
  if (compared.length === 0) return findings;
  const shown = highest(compared, disagreement);
  const [counted, exact] = ['violation', 'risk'].map((metric) => chance(valueOf(shown, metric)));
  const text = `The count and the exact risk ${agrees ? 'agree' : 'do not agree'}: ${counted} against ${exact}${where(shown)}.`;
  return [...findings, (agrees ? detail : warning)(text)];
}
