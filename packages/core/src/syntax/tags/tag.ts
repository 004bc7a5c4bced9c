export interface Attribute {
  name: string;
  /** Without its quotes or braces; absent if the attribute has none. */
  value?: string;
}

/** An opening tag. */
export interface Tag {
  name: string;
  offset: number;
  attributes: Attribute[];
  /** The code inside a `<script>` or `<style>`. */
  body?: { start: number; text: string };
}
