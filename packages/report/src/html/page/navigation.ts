import { createContext } from 'preact';
import { useContext, useEffect, useMemo, useState } from 'preact/hooks';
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
  useEffect(() => {
    const read = (): void => setHash(location.hash);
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
