import type { StoryObj } from '@storybook/react-vite';
import { createApp } from 'beanpath';
import { Admin } from 'beanpath/react';
import musicStore, { home, seed, title } from './domain.ts';

export default { title: 'Admin', parameters: { layout: 'fullscreen' } };

export const MusicStore: StoryObj = {
  render: () => <Admin app={createApp({ title, home, modules: [musicStore], seed })} />,
};
