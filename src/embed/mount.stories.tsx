import type { StoryObj } from '@storybook/react-vite';
import { createApp } from 'beanpath';
import { mount } from 'beanpath/embed';
import { Order, Product } from '../../docs/examples/shop/domain.ts';
import source from '../../docs/examples/shop/domain.ts?raw';
import { beside } from '../ui/stories/fixtures/showcase.tsx';

export default { title: 'Panel' };

function showPanel(host: HTMLDivElement): () => void {
  const seed = (): object[] => [
    Object.assign(new Product(), { code: 'tea', name: 'Green tea', price: 4.5 }),
    new Order(),
  ];
  const panel = mount(host, {
    app: createApp({ entities: [Order, Product], seed }),
    entity: Order,
    recordKey: 1,
  });
  return () => queueMicrotask(() => panel.unmount());
}

export const OneRecord: StoryObj = { render: () => beside(source, <div ref={showPanel} />) };
