import { createApp, memoryStore, serverStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import { dealInserts } from './deal-rows.js';
import { Deal } from './deals.ts';
import { render } from './stage.js';

/** With `api`, the rows are that server's. */
window.prepare = async ({ count, api, route }) => {
  const store = api ? serverStore(api) : memoryStore();
  const app = createApp({ entities: [Deal], store });
  await app.start();
  if (!api) await store.commit({ changes: dealInserts(count) });
  location.hash = route;
  window.show = () => render(<Admin app={app} />);
};
