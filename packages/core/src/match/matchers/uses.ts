import { toList } from '../../collections';
import type { RuleConfig } from '../../config/rule-schemas';
import { findUses } from '../../syntax';
import type { Matcher } from './matcher';

export const uses: Matcher<Exclude<RuleConfig['uses'], unknown[] | undefined>> = {
  prepare(values) {
    const wanted = values.map((it) => (typeof it === 'string' ? { from: it } : it));
    return (file) => {
      const spans = wanted.flatMap(({ from, names }) =>
        findUses(file, toList(from), names === undefined ? undefined : toList(names)),
      );
      // A package and its subpath may both be listed.
      return [...new Map(spans.map((span) => [span.offset, span])).values()];
    };
  },
};
