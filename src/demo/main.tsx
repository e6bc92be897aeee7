import { createApp, indexedDbStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import type { ReactNode } from 'react';
import { createRoot } from 'react-dom/client';
import musicStore, { home, seed, title, translations } from './domain.ts';

const app = createApp({
  title,
  modules: [musicStore],
  store: indexedDbStore('music-store'),
  home,
  seed,
  translations,
});

const About = (): ReactNode => (
  <p>
    No screen of this store was written by hand: all come from the classes in src/demo. The same UI also runs
    as <a href="embedded.html">a panel within another site</a>.
  </p>
);

createRoot(document.getElementById('root')!).render(
  <Admin app={app} pages={[{ name: 'about', title: 'About', component: About }]} />,
);
