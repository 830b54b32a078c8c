import { collect, command, lazily } from '../program.js';

export function declareExploreCommand(): void {
  command(
    'explore [scenario]',
    'write a page on which to move the nodes and watch the link, offline',
    'explore study.yaml --out study.html',
  )
    .option('--out <file>', 'the HTML file', 'explorer.html')
    .option(
      '--set <key=value>',
      'override a dotted key with a YAML value; may be repeated',
      collect,
    )
    .action(lazily(() => import('./explore.js'), 'exploreCommand'));
}
