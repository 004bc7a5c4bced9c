import { render } from 'preact';
import type { PageData } from '../data/page-data';
import { App } from './app';
import { OriginContext } from './parts/host-links';
import { viewsOf } from './views-of';

const data = JSON.parse(document.getElementById('data')?.textContent ?? '') as PageData;
const root = document.getElementById('app') as HTMLElement;

root.replaceChildren();
render(
  <OriginContext.Provider value={data}>
    <App data={data} views={viewsOf(data)} />
  </OriginContext.Provider>,
  root,
);
