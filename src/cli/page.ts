import { createElement } from 'react';
import { createRoot } from 'react-dom/client';
import { createApp } from '../app/app.ts';
import { domainOf } from '../app/domain-file.ts';
import type { Store } from '../data/store.ts';
import { Admin } from '../ui/Admin.tsx';

/** The browser's side of the commands that show a domain file. */
export function showDomain(exports: Readonly<Record<string, unknown>>, store: Store): void {
  const app = createApp({ ...domainOf(exports).options, store });
  createRoot(document.getElementById('root')!).render(createElement(Admin, { app }));
}
