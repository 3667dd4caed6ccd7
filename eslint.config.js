import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

/** The folders of src/, highest first. A folder may import only from those after it. */
const layers = [
  'cli',
  'replication',
  'report',
  'risk',
  'montecarlo',
  'inference',
  'estimation',
  'models',
  'autodiff',
  'series',
  'numerics',
  'tables',
  'validation',
];

const importsPointDown = layers.slice(1).map((layer, index) => ({
  files: [`src/${layer}/**`],
  rules: {
    'no-restricted-imports': [
      'error',
      {
        patterns: [
          {
            regex: `^(\\.\\./)+(index\\.js$|(${layers.slice(0, index + 1).join('|')})/)`,
            message: 'Imports point down the list of layers in docs/architecture.md.',
          },
        ],
      },
    ],
  },
}));

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-require-imports': ['error', { allowAsImport: true }],
      eqeqeq: 'error',
    },
  },
  importsPointDown,
);
