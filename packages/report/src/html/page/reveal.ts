/** Scrolls to an element, or to the first that a selector finds, once the page is drawn. The keyboard goes along. */
export function reveal(target: HTMLElement | string): void {
  requestAnimationFrame(() => {
    const element = typeof target === 'string' ? document.querySelector<HTMLElement>(target) : target;
    if (!element) return;
    element.tabIndex = -1;
    element.focus({ preventScroll: true });
    element.scrollIntoView();
  });
}
