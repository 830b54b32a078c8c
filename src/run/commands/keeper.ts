/** A keeper's entry point: it passes requests to one program, and the replies back. */
import { workerData } from 'node:worker_threads';
import type { Line, Reply, Request } from './line.js';
import { Program } from './program.js';

const { port, replied, ...launch } = workerData as Line;
const program = new Program(launch);

function reply(message: Reply): void {
  port.postMessage(message);
  Atomics.store(replied, 0, 1);
  Atomics.notify(replied, 0);
}

port.on('message', (request: Request) => {
  if (request !== null) program.ask(request, reply);
  else void program.stop().then(() => reply({ text: program.lastWords }));
});
port.on('close', () => void program.stop());
