import type { RuleInfo } from '@nx-debt/core';
import type { VNode } from 'preact';
import { useEffect, useRef } from 'preact/hooks';
import { NO_FILTERS, hasFilters } from '../../model/route';
import { useNavigation } from '../navigation';
import { Link } from './link';

interface Props {
  rules?: RuleInfo[];
  projects: string[];
  owners?: string[];
  summary: string;
}

function Select({
  name,
  options,
}: {
  name: 'rule' | 'tag' | 'project' | 'owner';
  options: string[];
}): VNode | null {
  const { route, go } = useNavigation();
  const value = route[name] ?? '';
  if (options.length < (name === 'tag' ? 1 : 2) && !value) return null;
  // A link from another report may name something that this one lacks; it must still show as a filter.
  const all = !value || options.includes(value) ? options : [value, ...options];
  return (
    <select
      aria-label={`Filter by ${name}`}
      class={value && 'active'}
      value={value}
      // An open folder lies in the project that was chosen before.
      onChange={({ currentTarget }) =>
        go({ [name]: currentTarget.value, ...(name === 'project' && { folder: '' }) })
      }
    >
      <option value="">All {name}s</option>
      {all.map((option) => (
        <option value={option}>{option}</option>
      ))}
    </select>
  );
}

export function FilterBar({ rules = [], projects, owners = [], summary }: Props): VNode {
  const { route, go } = useNavigation();
  const search = useRef<HTMLInputElement>(null);
  useEffect(() => {
    const focusSearch = (event: KeyboardEvent): void => {
      if (event.key !== '/' || (event.target as Element).matches('input, select')) return;
      event.preventDefault();
      search.current?.select();
    };
    addEventListener('keydown', focusSearch);
    return () => removeEventListener('keydown', focusSearch);
  }, []);

  return (
    <div class="filters" role="search">
      <input
        ref={search}
        type="search"
        aria-label="Search"
        aria-keyshortcuts="/"
        placeholder={matchMedia('(pointer: coarse)').matches ? 'Search' : 'Search (press /)'}
        value={route.q ?? ''}
        onInput={({ currentTarget }) => go({ q: currentTarget.value, file: '' }, 'replace')}
      />
      <Select name="rule" options={rules.map(({ id }) => id)} />
      <Select name="tag" options={[...new Set(rules.flatMap(({ tags }) => tags))].sort()} />
      <Select name="project" options={projects} />
      <Select name="owner" options={owners} />
      {route.folder && (
        <Link class="button active" to={{ folder: '' }} title="Remove the folder filter">
          {route.folder}/ ×
        </Link>
      )}
      {route.reason && (
        <Link class="button active" to={{ reason: '' }} title="Remove the filter by the gate's reason">
          Reason {route.reason} of the gate ×
        </Link>
      )}
      {hasFilters(route) && <Link to={NO_FILTERS}>Clear filters</Link>}
      <p class="hint" role="status">
        {summary}
      </p>
    </div>
  );
}
