import { useLayoutEffect, useRef } from 'preact/hooks';
import { type Route, hashAfter, parseRoute } from '../model/route';

/** Marks an entry of the browser's history as shown, which tells Back and Forward from a link. */
const SHOWN = 'shown';

const positions = new Map<string, number>();

/** Puts the keyboard on the link that opens a file. A reload forgets the positions, so then it scrolls there too. */
function returnTo(file: string | undefined, isInView: boolean): void {
  const links = [...document.querySelectorAll<HTMLAnchorElement>('main a')];
  const link = links.find(({ hash }) => parseRoute(hash).file === file);
  if (!isInView) link?.scrollIntoView({ block: 'center' });
  if (document.activeElement?.matches('body, main')) link?.focus({ preventScroll: true });
}

/**
 * A new view starts at its top, and a reader who comes back is where they were. The browser tries the latter too,
 * but often before the view is drawn, while the page is still too short.
 */
export function useScrollMemory(route: Route): void {
  const previous = useRef(route);
  useLayoutEffect(() => {
    const from = previous.current;
    previous.current = route;
    const { hash } = location;
    const place = hashAfter(route, { theme: '' });
    const isSameView = (from.view ?? 'overview') === (route.view ?? 'overview');
    const closedFile = from.file !== undefined && !route.file && isSameView;
    const position = history.state === SHOWN || closedFile ? positions.get(place) : undefined;
    if (position !== undefined) scrollTo(0, position);
    else if (!isSameView || from.file !== route.file) scrollTo(0, 0);
    if (closedFile) returnTo(from.file, position !== undefined);
    history.replaceState(SHOWN, '');

    const remember = (): void => void (location.hash === hash && positions.set(place, scrollY));
    remember();
    // A click can come before the event of the last scroll.
    const events = ['scroll', 'click'];
    for (const event of events) addEventListener(event, remember, true);
    return () => events.forEach((event) => removeEventListener(event, remember, true));
  }, [route]);
}
