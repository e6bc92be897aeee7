import { type ReactNode, useDeferredValue, useMemo, useState } from 'react';
import { useScreen } from '../contexts.ts';
import { Button } from '../controls/Button.tsx';
import { useLoaded } from '../use-loaded.ts';

const loadParser = () => import('./markdown-nodes.tsx');

/** Markdown to read. It shows as it was typed until the parser has loaded. */
export function Markdown({ text }: { text: string }): ReactNode {
  const parser = useLoaded(loadParser).value;
  const settled = useDeferredValue(text);
  const nodes = useMemo(() => parser?.markdownNodes(settled), [parser, settled]);
  return nodes ? <div className="bp-markdown">{nodes}</div> : text;
}

/** A text area with a preview, which follows the typing. */
export function MarkdownEditor({
  text,
  title,
  children,
}: {
  text: string;
  title: string;
  children: ReactNode;
}): ReactNode {
  const { say } = useScreen();
  const [isShown, setShown] = useState(false);
  return (
    <div className="bp-markdown-editor">
      {children}
      <Button tone="quiet" aria-pressed={isShown} onClick={() => setShown(!isShown)}>
        {say('Preview')}
      </Button>
      {isShown && (
        <div className="bp-preview" role="group" aria-label={say('Preview of {name}', { name: title })}>
          <Markdown text={text} />
        </div>
      )}
    </div>
  );
}
