import type { NapiConfig, Rule } from '@ast-grep/napi';
import type { SourceFile } from '../../match/helper-types';
import { type Block, scriptsOf } from './blocks';
import { spanOf } from './parse';
import { remember } from './remember';
import { search } from './trees';

const PROPERTY: Rule = {
  kind: 'pair',
  has: { field: 'key', regex: '^styles$' },
  inside: { kind: 'decorator', regex: '^@Component\\(', stopBy: 'end' },
};

const STYLES: NapiConfig = {
  rule: {
    any: [{ kind: 'string' }, { kind: 'template_string' }],
    inside: { any: [PROPERTY, { kind: 'array', inside: PROPERTY }] },
  },
};

/** The `styles` of a file's Angular components. SCSS's parser reads plain CSS too. */
export const inlineStylesOf = remember((file: SourceFile): Block[] => {
  if (!file.content.includes('@Component(') || !/\bstyles\s*:/.test(file.content)) return [];
  return scriptsOf(file).flatMap((block) =>
    search(block, STYLES).map((node): Block => {
      const { offset, end } = spanOf(node, block.start);
      // `${a}` becomes SCSS's own interpolation.
      const text = file.content.slice(offset + 1, end - 1).replaceAll('${', '#{');
      return { grammar: 'Css', styles: 'scss', start: offset + 1, text };
    }),
  );
});
