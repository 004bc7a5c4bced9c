import type { RuleConfig } from '../../config/rule-schemas';
import type { SourceFile, SyntaxPattern } from '../helper-types';
import type { Place } from '../matches';

/** Gives a rule's places in a file, or a count for the file as a whole. */
export interface Finder {
  (file: SourceFile): Place[] | number;
  /** The patterns that it looks for in every file. */
  patterns?: SyntaxPattern[];
}

/** What a key of a rule means. It gets the key's values as a list, also where the config gives one. */
export interface Matcher<Value> {
  prepare(values: Value[], rule: RuleConfig): Finder;
  /** Why a value that fits the schema cannot be used, if it cannot. */
  problem?(value: Value): string | undefined;
  /** The key of a matcher whose matches this one takes over. It stands beside no other. */
  refines?: string;
}
