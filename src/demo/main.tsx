import { createApp, indexedDbStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import { createRoot } from 'react-dom/client';
import { Album, Artist, Customer, Employee, Genre, Invoice, MediaType, Playlist, Track } from './domain.ts';

const app = createApp({
  title: 'Music Store',
  entities: [Track, Album, Artist, Playlist, Genre, MediaType, Invoice, Customer, Employee],
  store: indexedDbStore('music-store'),
  seed: async () => (await import('./seed.ts')).seed(),
});

createRoot(document.getElementById('root')!).render(<Admin app={app} />);
