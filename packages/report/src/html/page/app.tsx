import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PageData } from '../data/page-data';
import { hasFilters } from '../model/route';
import { NavigationContext, useHashNavigation } from './navigation';
import { Header } from './parts/header';
import { Link } from './parts/link';
import { useScrollMemory } from './use-scroll-memory';
import { useTheme } from './use-theme';
import type { View, Views } from './views-of';

/** A filter chooses the line of Trend and Forecast, so an earlier choice gives way to it. */
const NO_LINE = { split: '', series: '', forecast: '' };

export function App({ data, views: { tabs, renderFile } }: { data: PageData; views: Views }): VNode {
  const navigation = useHashNavigation();
  const { route } = navigation;
  const theme = useTheme(route.theme);
  const view = tabs.find(({ id }) => id === route.view) ?? tabs[0];
  const main = useRef<HTMLElement>(null);
  const opened = useRef(route);

  useLayoutEffect(() => {
    document.title = [view.label, data.name ?? data.repository?.name, 'Technical debt']
      .filter(Boolean)
      .join(' · ');
  }, [view]);

  useScrollMemory(route);

  // A link that removes itself would send the keyboard back to the top of the page.
  useLayoutEffect(() => {
    const isLost = route !== opened.current && document.activeElement === document.body;
    if (isLost) main.current?.focus({ preventScroll: true });
  }, [route]);

  const tab = (other: View): VNode => (
    <Link
      to={{ view: other.id, file: '', ...(hasFilters(route) && NO_LINE) }}
      aria-current={other === view ? 'page' : undefined}
    >
      {other.label}
    </Link>
  );

  return (
    <NavigationContext.Provider value={navigation}>
      <header>
        <Header data={data} theme={theme} />
        <nav aria-label="Views">{tabs.map(tab)}</nav>
      </header>
      <main ref={main} tabIndex={-1} aria-label={view.label}>
        {route.file ? renderFile() : view.render()}
      </main>
    </NavigationContext.Provider>
  );
}
