import { collect, command, lazily } from '../program.js';

const problems = (): Promise<typeof import('./problems.js')> => import('./problems.js');

export function declareInputCommands(): void {
  command(
    'design [file]',
    'solve problems from JSON or JSON Lines (default: standard input)',
    'design problems.jsonl --scheme optimal-mrc',
  )
    .option('--scheme <name>', 'any scheme of a scenario', 'optimal')
    .action(lazily(problems, 'designCommand'));

  command(
    'verify [file]',
    'judge designs made elsewhere: problems with sourcePower, W and Psi',
    'verify designs.jsonl --tolerance 1e-6',
  )
    .option('--tolerance <share>', 'by how much a budget or the cap on SINR may be passed', '1e-9')
    .action(lazily(problems, 'verifyCommand'));

  command(
    'inspect <file>',
    'show what is understood of a channel file',
    'inspect channels.mat --variable h1=Hsr',
  )
    .option(
      '--variable <channel=name>',
      "the file's own name for a channel; may be repeated",
      collect,
    )
    .option('--block-axis <first|last>', 'the axis along which the blocks lie')
    .option('--conjugate', 'the data follows y = hᵀx')
    .option('--json', 'print JSON')
    .action(lazily(() => import('./inspect.js'), 'inspectCommand'));
}
