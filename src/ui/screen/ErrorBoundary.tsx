import { Component, type ReactNode } from 'react';
import type { Screen } from '../../app/screen/screen.ts';
import { Failure } from '../controls/Notice.tsx';

interface Props {
  screen: Screen;
  children: ReactNode;
}

/** Keeps an error in drawing from taking down the rest of the page, or the host's. */
export class ErrorBoundary extends Component<Props, { failure?: { error: unknown } }> {
  override state: { failure?: { error: unknown } } = {};

  static getDerivedStateFromError(error: unknown): { failure: { error: unknown } } {
    return { failure: { error } };
  }

  override render(): ReactNode {
    const { screen, children } = this.props;
    const { failure } = this.state;
    if (!failure) return children;
    const retry = (): void => this.setState({ failure: undefined });
    return (
      <Failure
        title={screen.say('This could not be shown')}
        text={screen.explain(failure.error)}
        retry={retry}
      />
    );
  }
}
