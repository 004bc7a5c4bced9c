/** A string is literal. A RegExp counts every match, with or without `g`. */
export type TextPattern = string | RegExp;

/** A string matches exactly; a list matches if any entry does. */
export type Filter = string | RegExp | readonly (string | RegExp)[];

/** An immutable query over the opening tags of a file. */
export interface DomMatch {
  tag(filter: Filter): DomMatch;
  attribute(name: Filter, value?: Filter): DomMatch;
  /** The number of opening tags for which every condition holds. */
  count(): number;
  /** 1 if there is such a tag, else 0. */
  find(): number;
}

export interface SyntaxHelpers {
  /** 1 if the file imports `name` from a specifier that contains `from`, else 0. */
  findJsImportFrom(name?: string | readonly (string | null)[] | null, from?: string | RegExp | null): number;
  /** 1 if a `tag` (any, if omitted) has one of the attributes (any, if omitted), else 0. */
  findAttributesInTag(attributes?: Filter | null, tag?: Filter | null): number;
  domMatch: DomMatch;
}

export interface MatchHelpers extends SyntaxHelpers {
  /** The decoded text, with LF line ends. */
  content: string;
  /** The path from the workspace root. */
  file: string;
  /** 1 if the pattern occurs, else 0. */
  findOne(pattern: TextPattern): number;
  /** 1 if any of the patterns occurs, else 0. */
  findOneOf(patterns: readonly TextPattern[]): number;
  /** The number of occurrences. */
  countAll(pattern: TextPattern): number;
  /** The number of occurrences, summed over the patterns. */
  countAllOf(patterns: readonly TextPattern[]): number;
}

export interface ESLintMessage {
  ruleId: string | null;
  message: string;
  severity: number;
  line?: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
  fatal?: boolean;
  fix?: { range: [number, number]; text: string };
}

export interface ESLintResult {
  filePath: string;
  messages: ESLintMessage[];
  errorCount: number;
  warningCount: number;
}

export interface ESLintHelpers {
  /** ESLint's result for the file. */
  results: ESLintResult;
  file: string;
  content: string;
  /** The number of messages from that ESLint rule. */
  containRuleIdMessage(ruleId: string): number;
  /** The number of messages from the rules of that plugin. */
  containMessageFromPlugin(plugin: string): number;
}

export type MatchCount = number | boolean | null | undefined;

/** A finding that a rule places itself. Lines and columns start at 1, and the end is exclusive. */
export interface MatchPlace {
  line: number;
  column?: number;
  endLine?: number;
  endColumn?: number;
  message?: string;
}

type MatchAnswer = MatchCount | readonly MatchPlace[];
export type MatchRule = (helpers: MatchHelpers) => MatchAnswer | Promise<MatchAnswer>;
export type MatchESLintRule = (helpers: ESLintHelpers) => MatchCount | Promise<MatchCount>;

/** One object per scanned file, shared by all rules, so a parser can remember its tree by identity. */
export interface SourceFile {
  readonly path: string;
  readonly content: string;
  /** Tells the user that the running rule might have matched at this offset, where the file could not be parsed. */
  readonly noteUnparsed?: (offset: number) => void;
}

/** A stretch of a file's content, in UTF-16 units. `end` is the first offset after it. */
export interface Span {
  offset: number;
  end: number;
}

/**
 * Notes where a helper matched, and returns the helper's answer.
 * `once` marks a 0-or-1 helper: it gives its hits in the file's order, and one of them stands for the file.
 */
export type RecordHits = (hits: Span[], once: boolean) => number;

/** An ast-grep pattern, or an ast-grep rule object. */
export type SyntaxPattern = string | Record<string, unknown>;

/** The code of each capture: `A` for `$A` or `$$$A`, and a regex's groups by number and by name. 0 is all of the match. */
export type Captures = Record<string, string> & Iterable<string>;

/** Returns the text of the fix, or nothing to leave the finding. */
export type FixFunction = (captures: Captures) => string | null | undefined | void;
