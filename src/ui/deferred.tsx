import { type ComponentType, type ReactNode, useEffect, useState } from 'react';

/**
 * A component whose code loads on first use. React's own `lazy` is not used, since Suspense
 * holds a fallback for 300 ms however fast the code arrives.
 */
export function deferred<Props extends object>(
  load: () => Promise<ComponentType<Props>>,
  placeholder: ReactNode = null,
): ComponentType<Props> {
  let loaded: ComponentType<Props> | undefined;
  return function Deferred(props: Props) {
    const [{ Loaded, error }, setState] = useState<{ Loaded?: ComponentType<Props>; error?: unknown }>({
      Loaded: loaded,
    });
    useEffect(() => {
      if (Loaded) return;
      load().then(
        (component) => setState({ Loaded: (loaded = component) }),
        (failure: unknown) => setState({ error: failure }),
      );
    }, [Loaded]);
    if (error) throw error;
    return Loaded ? <Loaded {...props} /> : placeholder;
  };
}
