import { collect, command, lazily } from '../program.js';

const problems = (): Promise<typeof import('./problems.js')> => import('./problems.js');
const outFlag = ['--out <file>', 'write the answers to a .mat, .npz or .jsonl file'] as const;

export function declareInputCommands(): void {
  command(
    'design [file]',
    'solve problems from JSON, JSON Lines, MAT or NPZ (default: standard input)',
    'design problems.jsonl --scheme optimal-mrc',
  )
    .option('--scheme <name>', 'any scheme of a scenario (default: optimal)')
    .option(
      '--set <key=value>',
      'a parameter of the scheme, such as risk=1e-4; may be repeated',
      collect,
    )
    .option(...outFlag)
    .action(lazily(problems, 'designCommand'));

  command(
    'verify [file]',
    'judge designs made elsewhere: problems with sourcePower, W (or beam) and Psi',
    'verify designs.jsonl --tolerance 1e-6',
  )
    .option('--tolerance <share>', 'by how much a budget or the cap on SINR may be passed', '1e-9')
    .option(
      '--combining <name>',
      'what the cap must hold against: selection, mrc or colluding',
      'selection',
    )
    .option(...outFlag)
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
