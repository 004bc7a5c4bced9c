import type { ComponentChildren, VNode } from 'preact';
import { type Filter, NO_FILTERS, filtersIn } from '../../model/route';
import { NavigationContext, useNavigation } from '../navigation';
import { Link } from './link';

interface Props {
  /** A filter that the view does apply. */
  used?: Filter;
  /** The one owner, project or rule that the view shows, if so. */
  line?: string;
}

/** Says so when the reader chose filters that a view cannot apply. */
export function UnusedFilters({ used, line }: Props): VNode | null {
  const { route } = useNavigation();
  const unused = filtersIn(route).filter((name) => name !== used);
  if (unused.length === 0) return null;
  const names = unused.map((name) => `${name === 'q' ? 'search' : name} ${route[name]}`).join(', ');
  return (
    <section class="notice info unused" aria-label="Not filtered">
      <p>
        These figures are for {line ? `all of ${line}` : 'the whole report'}. They are not filtered by{' '}
        <b>{names}</b>.
      </p>
      <Link to={{ view: 'files' }}>Show the filtered files</Link>
      <Link to={NO_FILTERS}>Clear filters</Link>
    </section>
  );
}

/** A view of the whole report. Its links drop the filters, so that they lead to what its figures count. */
export function Unfiltered({ children }: { children: ComponentChildren }): VNode {
  const navigation = useNavigation();
  return (
    <>
      <UnusedFilters />
      <NavigationContext.Provider value={{ ...navigation, route: { ...navigation.route, ...NO_FILTERS } }}>
        {children}
      </NavigationContext.Provider>
    </>
  );
}
