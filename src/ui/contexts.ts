import { createContext, use } from 'react';
import { useStore } from 'zustand';
import type { ScreenState } from '../app/screen/screen-state.ts';
import type { Screen } from '../app/screen/screen.ts';

export const ScreenContext = createContext<Screen | undefined>(undefined);

export const useScreen = (): Screen => use(ScreenContext)!;

export const useScreenState = <T>(select: (state: ScreenState) => T): T =>
  useStore(useScreen().state, select);
