import type { KeyboardEvent } from 'react';
import type { ElementState } from '../../app/forms/element-state.ts';
import type { Form } from '../../app/forms/form.ts';
import type { Bean } from '../../model/elements/bean.ts';

/** Attributes that tie an input to its label, hint and error. Spread them on the focusable element. */
export interface Control {
  id?: string;
  'aria-label'?: string;
  'aria-describedby'?: string;
  'aria-invalid'?: true;
  'aria-required'?: true;
  'aria-disabled'?: true;
}

export interface InputProps {
  form: Form;
  bean: Bean;
  state: ElementState;
  control: Control;
}

/** Enter and Ctrl+S save without leaving the input. */
export const maySubmit = ({ key, ctrlKey, metaKey }: KeyboardEvent): boolean =>
  key === 'Enter' || ((ctrlKey || metaKey) && key.toLowerCase() === 's');
