import { directive, inFileImporting } from './clauses';
import { definePreset } from './define-preset';

const include = '**/*.{js,jsx,ts,tsx}';
const file = 'example.tsx';

const method = (regex: string): Record<string, unknown> => ({
  kind: 'method_definition',
  has: { field: 'name', regex: `^(${regex})$` },
});

export const preset = definePreset('react', [
  {
    id: 'REACT_CLASS_COMPONENT',
    title: 'Class component',
    debtScore: 5,
    description: 'A class cannot use hooks. Error boundaries, which must be classes, do not count.',
    howTo: 'Rewrite it as a function: state becomes `useState`, and lifecycle methods become `useEffect`.',
    include,
    pattern: {
      kind: 'class_heritage',
      regex: String.raw`^extends\s+(React\.)?(Pure)?Component($|[\s<])`,
      precedes: {
        kind: 'class_body',
        has: method('render'),
        not: { has: method('componentDidCatch|getDerivedStateFromError') },
      },
      ...inFileImporting('react.$'),
    },
    examples: {
      file,
      match: ["import React from 'react';\nclass Cart extends React.Component<Props> { render() {} }"],
      noMatch: [
        "import { Component } from 'react';\nclass Boundary extends Component { componentDidCatch() {} render() {} }",
        "import { Component } from './engine';\nclass Sprite extends Component { render() {} }",
      ],
    },
  },
  {
    id: 'REACT_UNSAFE_LIFECYCLE',
    title: 'Unsafe lifecycle method',
    debtScore: 5,
    description: 'These methods are deprecated: with concurrent rendering they may run more than once.',
    howTo: 'Move the code to the constructor, `componentDidMount` or `componentDidUpdate`, or use hooks.',
    include,
    pattern: {
      ...method('(UNSAFE_)?componentWill(Mount|ReceiveProps|Update)'),
      ...inFileImporting('react.$'),
    },
    examples: {
      file,
      match: [
        "import React from 'react';\nclass Cart extends React.Component { UNSAFE_componentWillMount() {} }",
      ],
      noMatch: [
        "import React from 'react';\nclass Cart extends React.Component { componentWillUnmount() {} }",
      ],
    },
  },
  {
    id: 'REACT_LEGACY_DOM',
    title: 'API that React 19 removed',
    debtScore: 5,
    description:
      '`ReactDOM.render`, `hydrate`, `unmountComponentAtNode` and `findDOMNode` block the upgrade.',
    howTo: 'Use `createRoot` or `hydrateRoot` from `react-dom/client`, and a ref in place of `findDOMNode`.',
    include,
    pattern: {
      any: [
        {
          kind: 'member_expression',
          regex: String.raw`^React(DOM|Dom)\.(render|hydrate|unmountComponentAtNode|findDOMNode)$`,
        },
        {
          kind: 'import_specifier',
          regex: String.raw`^(render|hydrate|unmountComponentAtNode|findDOMNode)\b`,
          inside: {
            kind: 'import_statement',
            stopBy: 'end',
            has: { field: 'source', regex: '^.react-dom.$' },
          },
        },
      ],
    },
    examples: {
      file,
      match: ['ReactDOM.render(<App />, root);', "import { findDOMNode } from 'react-dom';"],
      noMatch: [
        "import { render } from '@testing-library/react';",
        'ReactDOM.createRoot(root).render(<App />);',
      ],
    },
  },
  {
    id: 'REACT_HOOK_RULES',
    title: 'Silenced rule of hooks',
    debtScore: 3,
    description:
      'A hook with missing dependencies sees stale values, and React Compiler skips the component.',
    howTo: 'List every dependency. Move what should not trigger the effect into a ref or `useEffectEvent`.',
    include,
    pattern: directive('eslint-disable.*react-hooks/(exhaustive-deps|rules-of-hooks)'),
    examples: {
      file,
      match: ['// eslint-disable-next-line react-hooks/exhaustive-deps'],
      noMatch: ["const rules = { 'react-hooks/exhaustive-deps': 'error' };"],
    },
  },
]);
