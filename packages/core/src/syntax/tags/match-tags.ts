import { languageOf } from '../../languages';
import type { DomMatch, Filter, RecordHits, SourceFile } from '../../match/helper-types';
import { scriptsOf } from '../source/blocks';
import { type Choices, accepts, toChoices } from '../source/filter';
import { remember } from '../source/remember';
import { occurs } from '../source/text-tests';
import { markupOf } from './markup';
import { scriptTags } from './script-tags';
import type { Attribute, Tag } from './tag';

interface Condition {
  /** False if the text alone shows that no tag can pass. */
  mayHold(content: string): boolean;
  holds(tag: Tag): boolean;
}

const tagsOf = remember((file: SourceFile): Tag[] => {
  const { kind } = languageOf(file.path);
  if (kind === 'data' || kind === 'stylesheet') return [];
  const markup = kind === 'script' ? [] : markupOf(file).tags;
  return markup.concat(scriptsOf(file).flatMap(scriptTags)).sort((a, b) => a.offset - b.offset);
});

const mayAccept = (choices: Choices, isPresent: (literal: string) => boolean): boolean =>
  choices.some((choice) => typeof choice !== 'string' || isPresent(choice));

const endsWord = (content: string, offset: number): boolean => !/\w/.test(content.charAt(offset));

function opensTag(content: string, name: string): boolean {
  return occurs(content, name, (at) => {
    let before = at - 1;
    while (/\s/.test(content.charAt(before))) before--;
    return content[before] === '<' && endsWord(content, at + name.length);
  });
}

function isNamed(filter: Filter, helper: string): Condition {
  const names = toChoices(filter, `${helper}: the tag`);
  return {
    mayHold: (content) => mayAccept(names, (name) => opensTag(content, name)),
    holds: ({ name }) => accepts(names, name),
  };
}

const BINDING = /^(?:[:@]|v-bind:|v-on:)(.+)$|^\[\((.+)\)\]$|^\[(.+)\]$|^\((.+)\)$/;

function hasAttribute(nameFilter: Filter, valueFilter: Filter | undefined, helper: string): Condition {
  const names = toChoices(nameFilter, `${helper}: the attribute`);
  const values = valueFilter == null ? undefined : toChoices(valueFilter, `${helper}: the value`);
  const fits = ({ name, value }: Attribute): boolean =>
    (accepts(names, name) || accepts(names, name.replace(BINDING, '$1$2$3$4'))) &&
    (!values || (value !== undefined && accepts(values, value)));
  return {
    mayHold: (content) =>
      mayAccept(names, (name) => occurs(content, name, (at) => endsWord(content, at + name.length))) &&
      (!values || mayAccept(values, (value) => content.includes(value))),
    holds: (tag) => tag.attributes.some(fits),
  };
}

function query(file: SourceFile, record: RecordHits, conditions: Condition[]): DomMatch {
  const answer = (once: boolean): number => {
    if (!conditions.every(({ mayHold }) => mayHold(file.content))) return 0;
    const tags = tagsOf(file).filter((tag) => conditions.every(({ holds }) => holds(tag)));
    return record(tags, once);
  };
  return {
    tag: (filter) => query(file, record, [...conditions, isNamed(filter, 'domMatch')]),
    attribute: (name, value) => query(file, record, [...conditions, hasAttribute(name, value, 'domMatch')]),
    count: () => answer(false),
    find: () => answer(true),
  };
}

export const domMatch = (file: SourceFile, record: RecordHits): DomMatch => query(file, record, []);

const isGiven = (filter?: Filter | null): filter is Filter =>
  filter != null && (filter as { length?: number }).length !== 0;

export function findAttributesInTag(
  file: SourceFile,
  record: RecordHits,
  attributes?: Filter | null,
  tag?: Filter | null,
): number {
  const helper = 'findAttributesInTag';
  const conditions = isGiven(tag) ? [isNamed(tag, helper)] : [];
  if (isGiven(attributes)) conditions.push(hasAttribute(attributes, undefined, helper));
  return query(file, record, conditions).find();
}
