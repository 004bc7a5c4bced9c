import { createContext } from 'preact';
import { useContext, useEffect, useMemo, useRef, useState } from 'preact/hooks';
import { type Route, hashAfter, parseRoute } from '../model/route';

interface Navigation {
  route: Route;
  /** `replace` leaves no step for the Back button. */
  go(change: Route, how?: 'assign' | 'replace'): void;
}

export const NavigationContext = createContext<Navigation>({ route: {}, go: () => {} });

export function useNavigation(): Navigation {
  return useContext(NavigationContext);
}

export function useHashNavigation(): Navigation {
  const [hash, setHash] = useState(location.hash);
  const theme = useRef<string>(undefined);
  theme.current = parseRoute(hash).theme;
  useEffect(() => {
    const read = (): void => {
      const route = parseRoute(location.hash);
      // Back and Forward lead to entries that have a state. The theme is no step that they should undo.
      if (history.state && theme.current && theme.current !== route.theme)
        history.replaceState(history.state, '', hashAfter(route, { theme: theme.current }));
      setHash(location.hash);
    };
    addEventListener('hashchange', read);
    read();
    return () => removeEventListener('hashchange', read);
  }, []);

  return useMemo(
    () => ({
      route: parseRoute(hash),
      go(change, how = 'assign') {
        location[how](hashAfter(parseRoute(location.hash), change));
        // The event comes later, too late for a text box that someone is typing in.
        setHash(location.hash);
      },
    }),
    [hash],
  );
}
