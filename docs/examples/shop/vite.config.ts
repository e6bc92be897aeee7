import react from '@vitejs/plugin-react';
import { beanpath } from 'beanpath/vite';
import { defineConfig } from 'vite';

export default defineConfig({ plugins: [beanpath(), react()] });
