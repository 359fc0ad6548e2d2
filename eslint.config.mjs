import js from '@eslint/js';
import globals from 'globals';

export default [
  { ignores: ['**/bin/', '**/obj/', '**/Vendor/'] },
  {
    files: ['src/**/*.js'],
    languageOptions: { globals: globals.browser },
    rules: {
      ...js.configs.recommended.rules,
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      'no-nested-ternary': 'error',
      'one-var': ['error', 'never'],
      'prefer-const': 'error',

      // Users' text enters a page as text nodes only.
      'no-restricted-properties': [
        'error',
        ...['innerHTML', 'outerHTML', 'insertAdjacentHTML'].map(property => ({ property })),
      ],
    },
  },
];
