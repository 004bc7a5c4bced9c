/** The name by which compiled code reaches the loader. */
export const RUNTIME = '__nxDebt';

/** A specifier, and the name of one of its exports; null stands for all of them. */
export type Link = [specifier: string, name: string | null];

/** How an ES module is tied to others. */
export interface Links {
  /** The specifiers that run before it, in order. */
  requests: string[];
  /** By the local name. */
  imports: [string, Link][];
  /** By the exported name. */
  reexports: [string, Link][];
  /** The specifiers of `export * from`. */
  stars: string[];
  /** It awaits at its top level. */
  isAsync: boolean;
}

/** A config file, or a file that one imports, as the body of a function. */
export interface Compiled {
  code: string;
  /** The code is JSON, and is the module's value. */
  isJson?: true;
  /** Only an ES module has them. Its code is a generator's, which yields once its exports are declared. */
  links?: Links;
  /**
   * Its `require('x')`, `import('x')` and `process.env.X` expressions, which may not run until a rule does.
   * Hashing these ahead lets such a rule be cached. One that is missed here is still noticed when it runs.
   */
  expected?: { modules: { specifier: string; isImport: boolean }[]; env: string[] };
  /** For each line of the code, the line of the file, if they differ. */
  lines?: number[];
}
