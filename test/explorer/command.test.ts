import { existsSync, mkdirSync, statSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { workspace } from '../support.js';

const space = workspace();
const startIn = (file) => JSON.parse(/id="start"[^>]*>(.*?)<\/script>/s.exec(space.read(file))[1]);

describe('hushlink explore', () => {
  it("writes one page under 2 MB, with the overrides and the user's text whole", () => {
    const name = "</script><!-- $& $' {{start}}";
    space.ok('explore', '--out', 'a/b.html', '--set', `name=${name}`, '--set', 'kappa=0.3');
    expect(startIn('a/b.html').scenario).toMatchObject({ name, kappa: 0.3 });
    expect(statSync(space.path('a/b.html')).size).toBeLessThan(2e6);
  });

  it.each([
    ['file.yaml', 'channel: { model: file, path: rows.csv }', /channel\.model: .* needs no file/],
    ['command.yaml', 'schemes: [{ name: mine, command: [node] }]', /got the command "mine"/],
    [
      'script.mjs',
      'export default { channel: () => {}, metrics: { m: () => 1 }, schemes: [function s() {}] }',
      /channel: .* a function\n.*the function "s"\n.*the function "m"/,
    ],
  ])('refuses %s with the reason', (file, text, reason) => {
    const stems = ['h1_1', 'h2_1', 'g1_1', 'g2_1_1'];
    const header = stems.flatMap((stem) => [`${stem}_re`, `${stem}_im`]);
    space.write('rows.csv', `${header}\n${header.map(() => 1)}\n`);
    space.write(file, text);
    const message = space.fails(2, 'explore', file, '--out', 'no.html');
    expect(message).toMatch(reason);
    expect(message).toContain('holds no files, functions or commands');
    expect(existsSync(space.path('no.html'))).toBe(false);
  });

  it('writes over no scenario and no folder', () => {
    mkdirSync(space.path('folder.html'));
    expect(space.fails(2, 'explore', '--out', 'study.yaml')).toContain('ends in .html');
    expect(space.fails(2, 'explore', '--out', 'folder.html')).toContain('got the folder');
  });
});
