import { createApp, indexedDbStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import { createRoot } from 'react-dom/client';
import musicStore, { seed, title } from './domain.ts';

const app = createApp({ title, modules: [musicStore], store: indexedDbStore('music-store'), seed });

createRoot(document.getElementById('root')!).render(<Admin app={app} />);
