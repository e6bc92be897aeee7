import type { ReactNode } from 'react';
import { Button } from '../controls/Button.tsx';

/** Opens the browser's file picker. The input is in no document, so that it outlives a menu that closes meanwhile. */
export function pickFile(accept: string, onPick: (file: File) => void): void {
  const input = Object.assign(document.createElement('input'), { type: 'file', accept });
  input.addEventListener('change', () => input.files?.[0] && onPick(input.files[0]));
  input.click();
}

export function FileButton({
  label,
  accept,
  onPick,
}: {
  label: string;
  accept: string;
  onPick: (file: File) => void;
}): ReactNode {
  return (
    <Button icon="upload" data-autofocus onClick={() => pickFile(accept, onPick)}>
      {label}
    </Button>
  );
}
