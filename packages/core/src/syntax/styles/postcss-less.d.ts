declare module 'postcss-less/lib/LessParser' {
  import type { Input, Root } from 'postcss';

  export default class LessParser {
    constructor(input: Input);
    root: Root;
    parse(): void;
  }
}
