import type { RuleInfo } from '@nx-debt/core';
import type { ComponentChildren, VNode } from 'preact';
import { number, signed } from '../../model/format';

export type Tone = 'good' | 'bad' | 'warn' | 'info';

export function Delta({ value }: { value: number }): VNode {
  return <span class={value > 0 ? 'worse' : value < 0 ? 'better' : 'muted'}>{signed(value)}</span>;
}

export function Bar({ value, max }: { value: number; max: number }): VNode {
  return (
    <span class="bar">
      <span class="track">{value > 0 && <span style={{ width: `${(100 * value) / max}%` }} />}</span>
      <span>{number(value)}</span>
    </span>
  );
}

/** The folder is dimmed, and its start is cut when there is no room. */
export function Path({ path, line }: { path: string; line?: number }): VNode {
  const start = path.lastIndexOf('/') + 1;
  return (
    <span class="path" title={path}>
      <bdi dir="ltr">
        <span class="muted">
          <bdi dir="ltr">{path.slice(0, start)}</bdi>
        </span>
        {path.slice(start)}
        {line ? `:${line}` : ''}
      </bdi>
    </span>
  );
}

export function Badge({ tone, children }: { tone?: Tone; children: ComponentChildren }): VNode {
  return (
    <>
      {' '}
      <span class={`badge ${tone ?? ''}`}>{children}</span>
    </>
  );
}

export function RuleName({ rule }: { rule: RuleInfo }): VNode {
  return (
    <>
      {rule.title} {rule.title !== rule.id && <code class="muted">{rule.id}</code>}
    </>
  );
}

/** Plain text in which only `backticks` mean something. */
export function Prose({ text }: { text: string }): VNode {
  return <>{text.split(/`([^`\n]+)`/).map((part, index) => (index % 2 ? <code>{part}</code> : part))}</>;
}
