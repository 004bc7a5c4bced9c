import type { AriaAttributes, CSSProperties, ComponentChildren, VNode } from 'preact';
import { type Route, hashAfter } from '../../model/route';
import { useNavigation } from '../navigation';

interface Props extends AriaAttributes {
  /** What changes; the rest of the route stays. */
  to: Route;
  class?: string;
  title?: string;
  style?: CSSProperties;
  onClick?(): void;
  children: ComponentChildren;
}

export function Link({ to, ...attributes }: Props): VNode {
  return <a href={hashAfter(useNavigation().route, to)} {...attributes} />;
}
