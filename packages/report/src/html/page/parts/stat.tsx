import type { ComponentChildren, VNode } from 'preact';

/** A headline figure, with a line of context below it. */
export function Stat(props: {
  label: string;
  value: ComponentChildren;
  children?: ComponentChildren;
}): VNode {
  return (
    <div class="card stat" role="group" aria-label={props.label}>
      <p class="hint">{props.label}</p>
      <strong>{props.value}</strong>
      <p class="hint">{props.children}</p>
    </div>
  );
}
