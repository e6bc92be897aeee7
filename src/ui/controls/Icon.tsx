import type { ReactNode } from 'react';

const paths = {
  plus: 'M8 3v10M3 8h10',
  close: 'm4 4 8 8m0-8-8 8',
  check: 'm3 8.5 3.5 3.5L13 4.5',
  down: 'm4 6 4 4 4-4',
  search: 'M11.5 7a4.5 4.5 0 1 1-9 0 4.5 4.5 0 0 1 9 0Zm-1.2 3.3L14 14',
  ascending: 'M8 13V3M4.5 6.5 8 3l3.5 3.5',
  descending: 'M8 3v10m-3.5-3.5L8 13l3.5-3.5',
  menu: 'M2.5 4h11m-11 4h11m-11 4h11',
  open: 'M6 4h6v6m0-6-8 8',
  info: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0ZM8 7.5V11m0-5.8v.1',
  alert: 'M14 8A6 6 0 1 1 2 8a6 6 0 0 1 12 0ZM8 5v3.5m0 2.3v.1',
  lock: 'M4 7.5h8V13H4zm1.5 0V5a2.5 2.5 0 0 1 5 0v2.5',
  edit: 'm10.5 3 2.5 2.5-7 7-3 .5.5-3z',
  filter: 'M2.5 4h11m-9 4h7m-5 4h3',
  columns: 'M2.5 3h11v10h-11zm3.7 0v10m3.6-10v10',
  image: 'M2.5 3h11v10h-11zm0 8 3-3 4 5m-1-1.5 2-2 3 3M10.5 6h0',
  upload: 'M8 10V3M5 5.5 8 2.5l3 3M3 10.5V13h10v-2.5',
};

export type IconName = keyof typeof paths;

export function Icon({ name }: { name: IconName }): ReactNode {
  return (
    <svg className="bp-icon" viewBox="0 0 16 16" aria-hidden="true">
      <path d={paths[name]} />
    </svg>
  );
}
