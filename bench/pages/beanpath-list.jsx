import { createApp, indexedDbStore, memoryStore } from 'beanpath';
import { Admin } from 'beanpath/react';
import { Line, Order, Product } from './domain.ts';
import { render } from './stage.js';

const newApp = (store) => createApp({ entities: [Product, Order], store });

window.prepare = async (rows, { persistent, lines = 0 } = {}) => {
  const store = persistent ? indexedDbStore('bench') : memoryStore();
  const app = newApp(store);
  await app.start();
  await store.commit({
    changes: rows.map((data) => ({ type: 'insert', table: 'Product', key: data.id, label: data.name, data })),
  });
  if (lines > 0)
    await app
      .repository(Order)
      .save(Object.assign(new Order(), { lines: Array.from({ length: lines }, () => new Line()) }));
  window.show = () => render(<Admin app={app} />);
};

window.reopen = () => render(<Admin app={newApp(indexedDbStore('bench'))} />);
window.parts = {
  name: 'td[data-path=name]',
  sort: 'th[data-path=name] button',
  search: 'input[type=search]',
  isCollated: true,
};
