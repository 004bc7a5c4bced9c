/**
 * Something that a module's code asked the world for. `unhashable` is whatever has no value that a later run
 * could compare, such as the clock or a child process; its name says which.
 */
export interface Input {
  kind: 'file' | 'folder' | 'env' | 'process' | 'unhashable';
  name: string;
}

/** Is told what the code of one module does. */
export interface Observer {
  /** The module is part of an installed package. */
  isInstalled: boolean;
  see(kind: Input['kind'], name: string): void;
  /** The path to read in place of the one that the module named. */
  redirect(path: string): string;
}
