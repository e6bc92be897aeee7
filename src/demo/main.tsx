import { createApp, indexedDbStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import { createRoot } from 'react-dom/client';
import musicStore, { seed, title, translations } from './domain.ts';

const app = createApp({
  title,
  modules: [musicStore],
  store: indexedDbStore('music-store'),
  seed,
  translations,
});

createRoot(document.getElementById('root')!).render(<Admin app={app} />);
