/** The scenario and the command that give the page's numbers. */
import { SCENE_FILE } from '../../scene/yaml.js';
import { byId, setText } from '../dom.js';

export function showYaml(yaml: string): void {
  setText(byId('yaml'), yaml);
  setText(byId('copy'), 'Copy YAML');
  const link = byId<HTMLAnchorElement>('download');
  link.download = SCENE_FILE;
  link.href = `data:text/yaml;charset=utf-8,${encodeURIComponent(yaml.replace(/\p{Cs}/gu, '\ufffd'))}`;
}

/** @param blocks Those that the page has run, if that is not all of them. */
export function showCommand(blocks?: number): void {
  const rest = blocks ? ' Leave out --set for the whole run.' : '';
  setText(byId('command'), `hushlink run ${SCENE_FILE}${blocks ? ` --set blocks=${blocks}` : ''}`);
  setText(
    byId('command-caption'),
    `Save the YAML as ${SCENE_FILE}. This command gives the numbers on this page, and a report.${rest}`,
  );
}

/** Where the clipboard is closed to the page, the text is left selected. */
export async function copyYaml(): Promise<void> {
  try {
    await navigator.clipboard.writeText(byId('yaml').textContent);
    setText(byId('copy'), 'Copied');
  } catch {
    getSelection()?.selectAllChildren(byId('yaml'));
    setText(byId('copy'), 'Selected');
  }
}
