import type { ComponentChildren, VNode } from 'preact';
import type { Tone } from './cells';

interface Props {
  tone: Tone;
  title: string;
  lines?: ComponentChildren[];
  hint?: ComponentChildren;
}

const SHOWN = 5;

export function Notice({ tone, title, lines = [], hint }: Props): VNode {
  const list = (some: ComponentChildren[]): VNode => (
    <ul>
      {some.map((line) => (
        <li>{line}</li>
      ))}
    </ul>
  );
  return (
    <section class={`notice ${tone}`} aria-label={title}>
      <h2>{title}</h2>
      {lines.length > 0 && list(lines.slice(0, SHOWN))}
      {lines.length > SHOWN && (
        <details>
          <summary>{lines.length - SHOWN} more</summary>
          {list(lines.slice(SHOWN))}
        </details>
      )}
      {hint && <p class="hint">{hint}</p>}
    </section>
  );
}
