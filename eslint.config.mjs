import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// A folder of src/ imports only from the rows above its own.
const layers = [
  ['math', 'kernels'],
  ['keys'],
  ['engine'],
  ['conic'],
  ['design'],
  ['channel'],
  ['link'],
  ['measure'],
  ['formats'],
  ['scenario'],
  ['run'],
  ['report'],
  ['paper'],
  ['explorer'],
  ['cli'],
];
const firstImpureLayer = layers.findIndex(([folder]) => folder === 'formats');

function layerRules(folders, row) {
  const below = layers.slice(row + 1).flat();
  const pure = row < firstImpureLayer;
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...below, 'index\\.js'].join('|')})(/|$)`,
      message: 'A folder imports only from the layers above it: see docs/architecture.md.',
    },
    ...(pure ? [{ regex: '^node:', message: 'This layer touches no files and no clock.' }] : []),
  ];
  return {
    files: folders.map((folder) => `src/${folder}/**/*.ts`),
    rules: {
      'no-restricted-imports': ['error', { patterns }],
      'no-restricted-globals': [
        'error',
        ...(pure ? ['console', 'process', 'Date', 'performance'] : ['console']),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'out', 'src/kernels/generated', 'bench/build'] },
  js.configs.recommended,
  ts.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    ignores: ['src/kernels/assembly/**'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
  },
  {
    files: ['src/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      'no-restricted-properties': [
        'error',
        { object: 'Math', property: 'random', message: 'Use a keyed stream.' },
      ],
    },
  },
  layers.map(layerRules),
);
