import { type ReactNode, useInsertionEffect } from 'react';
import { addStyles } from '../screen/styles.ts';
import cards from './row-cards.css?inline';

/** Turns the rows of a narrow grid into cards, and draws nothing itself. */
export function CardStyles(): ReactNode {
  useInsertionEffect(() => addStyles(cards), []);
  return null;
}
