import { ignoreComment } from './ignore-comment';

/** The comment for the line with HERE, as `line:text`, with the directive shortened to `…`. */
function commentIn(path: string, content: string) {
  const line = content.split('\n').findIndex((it) => it.includes('HERE')) + 1;
  const comment = ignoreComment({ path, content }, 'R', line);
  return comment && `${comment.line}:${comment.text.replace('debt-ignore-next-line R -- ', '…')}`;
}

it.each([
  ['a.ts', 'HERE();', '1:// …'],
  ['a.ts', 'if (a) {\n\tHERE();\n}', '2:\t// …'],
  ['a.ts', 'a();\n// eslint-disable-next-line\n// @ts-expect-error\nHERE();', '2:// …'],
  ['a.css', '/* prettier-ignore */\nHERE {}', '1:/* … */'],
  ['a.ts', '/**\n * HERE\n */', '2: * …'],
  ['a.tsx', 'const a = (\n  <p>😀\n    <HERE />\n  </p>\n);', '3:    {/* … */}'],
  ['a.tsx', 'const a = (\n  <p>\n    HERE\n  </p>\n);', '3:    {/* … */}'],
  ['a.tsx', 'const a = (\n  <HERE>\n    b\n  </HERE>\n);', '2:  // …'],
  ['a.tsx', '<p\n  HERE="1"\n/>;', '2:  // …'],
  ['a.tsx', '<p>\n  {list.map((it) => (\n    <HERE />\n  ))}\n</p>;', '3:    // …'],
  ['a.ts', 'const a = styled.p`\n  color: HERE;\n`;', '2:  /* … */'],
  ['a.ts', 'Component({ template: `\n  <p HERE></p>\n` });', '2:  <!-- … -->'],
  ['a.css', 'a {\n  color: HERE;\n}', '2:  /* … */'],
  ['a.scss', '/*\n HERE\n*/', '2: * …'],
  ['a.html', '<p>\n  <b>HERE</b>\n</p>', '2:  <!-- … -->'],
  ['a.vue', '<template>\n  <p\n    HERE="1"\n  />\n</template>', '2:  <!-- … -->'],
  ['a.vue', '<template />\n<script>\nHERE();\n</script>', '3:// …'],
  ['a.svelte', '<p />\n<style>\n  a { color: HERE }\n</style>', '3:  /* … */'],
  ['a.mdx', '# A\n\n<HERE />', '3:{/* … */}'],
  ['a.astro', '---\nHERE();\n---\n<p />', '2:// …'],
  ['a.py', 'def a():\n    HERE()', '2:    # …'],
  ['Dockerfile', 'RUN HERE', '1:# …'],
  ['a.sql', 'select HERE', '1:-- …'],
])('comments in %s: %j', (path, content, expected) => {
  expect(commentIn(path, content)).toBe(expected);
});

it.each([
  ['a.json', '{\n  "HERE": 1\n}'],
  ['a.unknown', 'HERE'],
  ['a.ts', 'const text = `\nHERE\n`;'],
  ['a.tsx', '<p>\n  one\n  HERE\n</p>;'],
  ['a.sh', '#!/bin/HERE'],
])('has no comment that would break %s: %j', (path, content) => {
  expect(commentIn(path, content)).toBeUndefined();
});
