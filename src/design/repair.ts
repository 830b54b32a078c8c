import { type FactoredDesign, scaleForwarding, scaleJamming, silence } from './design.js';
import { largestSourcePower, type PackedProblem, sinrCap } from './problem.js';
import { inspect, type Inspection } from './verifier/verifier.js';

/** Repairs aim this far inside a limit, so that rounding does not leave them outside it. */
const MARGIN = 1e-12;
const MAX_STEPS = 60;

/** The largest ratio of an eavesdropper's worst SINR in slot 2 to what it may have, at least 1. */
function excess(problem: PackedProblem, inspection: Inspection, addsSlots: boolean): number {
  const cap = sinrCap(problem);
  let most = 1;
  for (let k = 0; k < problem.eavesdroppers; k++) {
    const allowed = addsSlots ? Math.max(0, cap - inspection.sinrDirect(k)) : cap;
    const sinr = inspection.sinrRelayed(k, allowed);
    if (!(sinr <= allowed)) most = Math.max(most, sinr / allowed);
  }
  return most;
}

/**
 * Makes a design feasible: lowers the source power to what slot 1 allows, scales W and Ψ down to
 * the relay's budget, then W alone down to the cap. A feasible design is left as it is, and one
 * that no scaling mends is silenced. With `addsSlots`, the cap is on the sum of both slots' SINRs.
 * Returns the SINR at the destination.
 */
export function scaleBack(
  problem: PackedProblem,
  design: FactoredDesign,
  addsSlots = false,
): number {
  const { relayPowerMax } = problem;
  design.sourcePower = Math.min(Math.max(design.sourcePower, 0), largestSourcePower(problem));
  let inspection = inspect(problem, design);
  const { relayPower } = inspection;
  if (relayPower > relayPowerMax) {
    const share = (relayPowerMax / relayPower) * (1 - MARGIN);
    scaleForwarding(design, share);
    scaleJamming(design, share);
    inspection = inspect(problem, design);
  }

  // With W scaled by 1/√u, 1/excess is concave and rising in u, so secants never overshoot.
  let u = 1;
  let lastU = 0;
  let lastRoom = 0;
  for (let step = 0; step < MAX_STEPS && Number.isFinite(relayPower); step++) {
    const room = 1 / excess(problem, inspection, addsSlots);
    if (room === 1) return inspection.sinr();
    if (!(room > 0)) break;
    const slope = (room - lastRoom) / (u - lastU);
    const next = slope > 0 ? u + (1 + MARGIN - room) / slope : u + 4 * (u - lastU);
    scaleForwarding(design, u / next);
    [lastU, lastRoom, u] = [u, room, next];
    inspection = inspect(problem, design);
  }
  silence(design);
  return 0;
}
