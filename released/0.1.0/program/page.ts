import { createApp, indexedDbStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { CustomStore } from './custom-store.ts';
import { entities } from './records.ts';

export * from './index.ts';

export const store = 'withCustomStore' in window ? new CustomStore() : indexedDbStore('museum');
export const app = createApp({ entities, store });

createRoot(document.getElementById('root')!).render(createElement(Admin, { app }));
