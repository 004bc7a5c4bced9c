/** A name of the same file, or one that a module exports: the module's index in `imports`, and the name or `*` for all. */
export type Use = string | [module: number, name: string];

/** What a file takes from others and offers them, as far as its own text tells. */
export interface Outline {
  /** The specifiers of the modules that it names. One that ends with `*` stands for any that starts so. */
  imports: string[];
  /** The indexes of those that it loads with `import()`. */
  lazy?: number[];
  /** The modules that it declares, as in `declare module 'virtual:*'`. */
  declares?: string[];
  /** Other files may see something of it without importing it. */
  isGlobal?: boolean;
  /** Without these, an edit anywhere in the file may matter to any importer. */
  names?: {
    /** Each with a hash of what other files can see of it, and what that uses. */
    declared: [name: string, hash: string, ...uses: Use[]][];
    /** Each `export *`: the module, and its text unless it is a plain one. */
    stars: [module: number, text: string][];
    /** All that the file takes from its modules. */
    taken: Use[];
  };
}

/** The names under which an outline declares more than the file's own variables and types. */
export const NAMES = {
  exported: (name: string): string => `>${name}`,
  /** What may alter any declaration, such as a statement at the top level. */
  common: '#common',
  /** Its `declare global` and `declare module`. */
  global: '#global',
  /** Its whole text. */
  whole: '#whole',
};
