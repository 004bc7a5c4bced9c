import type * as Html from './ast-html.lazy';
import type * as Js from './ast-js.lazy';
import type * as Stylesheet from './ast-stylesheet.lazy';
import type * as Ts from './ast-ts.lazy';
import { type RegExpScanner, createRegExpScanner } from './regexp-scanner';
import type { Sources } from './sources';

export interface Tools {
  astJS: ReturnType<typeof Js.createAstJS>;
  astTS: ReturnType<typeof Ts.createAstTS>;
  astHTML5: ReturnType<typeof Html.createAstHTML5>;
  astStylesheet: ReturnType<typeof Stylesheet.createAstStylesheet>;
  regExpFileScanner: RegExpScanner;
}

/** The second argument of one rule. A tool, and so its parser, is loaded when the rule first asks for it. */
export function createTools(sources: Sources, ruleModule: string): Tools {
  const made: Partial<Tools> = {};
  return {
    get astJS() {
      return (made.astJS ??= (require('./ast-js.lazy') as typeof Js).createAstJS(sources));
    },
    get astTS() {
      return (made.astTS ??= (require('./ast-ts.lazy') as typeof Ts).createAstTS(sources, ruleModule));
    },
    get astHTML5() {
      return (made.astHTML5 ??= (require('./ast-html.lazy') as typeof Html).createAstHTML5(sources));
    },
    get astStylesheet() {
      return (made.astStylesheet ??= (
        require('./ast-stylesheet.lazy') as typeof Stylesheet
      ).createAstStylesheet(sources));
    },
    regExpFileScanner: createRegExpScanner(sources),
  };
}
