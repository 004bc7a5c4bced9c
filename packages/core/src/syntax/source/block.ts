import type { StyleDialect } from '../../languages';
import type { Markup } from '../../markups';
import type { Grammar } from './parse';

export interface Stretch {
  start: number;
  text: string;
}

export interface BlockLanguage {
  grammar: Grammar;
  styles?: StyleDialect;
}

/** A stretch of a file in one language: the whole file, or a `<script>` or `<style>` in it. */
export interface Block extends Stretch, BlockLanguage {
  markup?: Markup;
  /** Where it ends in the file, if the file spells it in another way. */
  end?: number;
}
