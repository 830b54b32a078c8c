// A `command` scheme that reads each problem and does no work, so that only the pipe is timed.
import { createInterface } from 'node:readline';

for await (const line of createInterface({ input: process.stdin })) {
  const { h2 } = JSON.parse(line);
  const diagonal = h2.map((_, i) => h2.map((_, j) => [i === j ? 0.0123456789012345 : 0, 0]));
  console.log(JSON.stringify({ sourcePower: 1, W: diagonal, Psi: diagonal }));
}
