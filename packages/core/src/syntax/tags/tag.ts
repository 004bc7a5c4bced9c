import type { Span } from '../../match/helper-types';

export interface Attribute {
  name: string;
  /** Without its quotes or braces; absent if the attribute has none. */
  value?: string;
}

/** An opening tag. */
export interface Tag extends Span {
  name: string;
  attributes: Attribute[];
  /** The code inside a `<script>` or `<style>`. */
  body?: { start: number; text: string };
}
