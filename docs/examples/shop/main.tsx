import { createApp, indexedDbStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import { createRoot } from 'react-dom/client';
import { Order, Product } from './domain.ts';

const app = createApp({ entities: [Order, Product], store: indexedDbStore('shop') });
createRoot(document.getElementById('root')!).render(<Admin app={app} />);
