import type * as Html from './ast-html.lazy';
import type * as Js from './ast-js.lazy';
import type * as Stylesheet from './ast-stylesheet.lazy';
import type { AstTool } from './ast-tool';
import type * as Ts from './ast-ts.lazy';
import type { Globs } from './list-files';
import { type RegExpScanner, createRegExpScanner } from './regexp-scanner';
import type { Sources } from './sources';

type Scan = AstTool<unknown>['findAstList'];

export interface Tools {
  astJS: ReturnType<typeof Js.createAstJS>;
  astTS: ReturnType<typeof Ts.createAstTS>;
  astHTML5: ReturnType<typeof Html.createAstHTML5>;
  astStylesheet: ReturnType<typeof Stylesheet.createAstStylesheet>;
  regExpFileScanner: RegExpScanner;
  parse5FileScanner: { scan: Scan; serialize: typeof Html.serialize };
  tsmorphFileScanner: { scan: Scan };
  gonzalesPeFileScanner: {
    scan(root: string, syntax: string, globs: Globs, excludedFiles?: Globs): ReturnType<Scan>;
  };
}

const html = (): typeof Html => require('./ast-html.lazy') as typeof Html;

/** The second argument of one rule. A tool, and so its parser, is loaded when the rule first asks for it. */
export function createTools(sources: Sources, ruleModule: string): Tools {
  const made: Partial<Tools> = {};
  const tools: Tools = {
    get astJS() {
      return (made.astJS ??= (require('./ast-js.lazy') as typeof Js).createAstJS(sources));
    },
    get astTS() {
      return (made.astTS ??= (require('./ast-ts.lazy') as typeof Ts).createAstTS(sources, ruleModule));
    },
    get astHTML5() {
      return (made.astHTML5 ??= html().createAstHTML5(sources));
    },
    get astStylesheet() {
      return (made.astStylesheet ??= (
        require('./ast-stylesheet.lazy') as typeof Stylesheet
      ).createAstStylesheet(sources));
    },
    regExpFileScanner: createRegExpScanner(sources),
    parse5FileScanner: {
      scan: (...args) => tools.astHTML5.findAstList(...args),
      serialize: (...args) => html().serialize(...args),
    },
    tsmorphFileScanner: { scan: (...args) => tools.astTS.findAstList(...args) },
    gonzalesPeFileScanner: {
      scan: (root, syntax, classRegexp, excludedFiles) =>
        tools.astStylesheet.findAstList({ root, syntax, classRegexp, excludedFiles }),
    },
  };
  return tools;
}
