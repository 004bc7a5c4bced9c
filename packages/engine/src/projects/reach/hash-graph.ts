import { hashText } from '@nx-debt/core';

export interface GraphNode {
  text: string;
  next: string[];
}

interface Visit extends GraphNode {
  name: string;
  /** Its place on the stack, and the lowest place that it leads back to. */
  place: number;
  lowest: number;
  followed: number;
}

/**
 * Returns a function that hashes a node with all that it leads to, in time that is linear for all nodes together.
 * The nodes of a cycle share one hash. Tarjan's algorithm finds those, with a stack of its own since chains are long.
 */
export function graphHasher(expand: (name: string) => GraphNode): (name: string) => string {
  const hashes = new Map<string, string>();
  return (start) => {
    const open = new Map<string, Visit>();
    const stack: Visit[] = [];
    const path: Visit[] = [];
    const enter = (name: string): void => {
      const { text, next } = expand(name);
      const visit = { text, next, name, place: stack.length, lowest: stack.length, followed: 0 };
      open.set(name, visit);
      stack.push(visit);
      path.push(visit);
    };
    if (!hashes.has(start)) enter(start);
    for (let visit = path.at(-1); visit; visit = path.at(-1)) {
      const next = visit.next[visit.followed++];
      if (next !== undefined) {
        if (hashes.has(next)) continue;
        const known = open.get(next);
        if (known) visit.lowest = Math.min(visit.lowest, known.place);
        else enter(next);
        continue;
      }
      path.pop();
      const parent = path.at(-1);
      if (parent) parent.lowest = Math.min(parent.lowest, visit.lowest);
      if (visit.lowest < visit.place) continue;
      const cycle = stack.splice(visit.place);
      const texts = cycle.map(
        (it) => `${it.name}\0${it.text}\0${it.next.map((name) => hashes.get(name) ?? name).join()}`,
      );
      const hash = hashText(texts.sort().join('\n'));
      for (const { name } of cycle) hashes.set(name, hash);
    }
    return hashes.get(start) as string;
  };
}
