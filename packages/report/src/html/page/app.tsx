import type { VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import type { PageData } from '../data/page-data';
import { NO_FILTERS } from '../model/route';
import { NavigationContext, useHashNavigation } from './navigation';
import { Header } from './parts/header';
import { Link } from './parts/link';
import { useTheme } from './use-theme';
import type { View, Views } from './views-of';

export function App({ data, views }: { data: PageData; views: Views }): VNode {
  const navigation = useHashNavigation();
  const { route } = navigation;
  const theme = useTheme(route.theme);
  const view = views.find(({ id }) => id === route.view) ?? views[0];
  const main = useRef<HTMLElement>(null);
  const opened = useRef(route);

  useLayoutEffect(() => {
    document.title = [view.label, data.name ?? data.repository?.name, 'Technical debt']
      .filter(Boolean)
      .join(' · ');
    scrollTo(0, 0);
  }, [view, route.file]);

  // A link that removes itself would send the keyboard back to the top of the page.
  useLayoutEffect(() => {
    const isLost = route !== opened.current && document.activeElement === document.body;
    if (isLost) main.current?.focus({ preventScroll: true });
  }, [route]);

  const tab = (other: View): VNode => (
    <Link
      to={{ view: other.id, file: '', ...(other === views[0] && NO_FILTERS) }}
      aria-current={other === view ? 'page' : undefined}
    >
      {other.label}
    </Link>
  );

  return (
    <NavigationContext.Provider value={navigation}>
      <header>
        <Header data={data} theme={theme} />
        <nav aria-label="Views">{views.map(tab)}</nav>
      </header>
      <main ref={main} tabIndex={-1} aria-label={view.label}>
        {view.render()}
      </main>
    </NavigationContext.Provider>
  );
}
