import { useEffect, useState } from 'react';

export interface Loaded<T> {
  /** The latest answer, kept while the next is on its way. */
  value: T | undefined;
  error: unknown;
  loading: boolean;
  retry: () => void;
}

/** Calls `load` whenever it changes, and aborts the call before, whose answer would come too late. */
export function useLoaded<T>(load: ((signal: AbortSignal) => Promise<T>) | undefined): Loaded<T> {
  const [attempt, setAttempt] = useState(0);
  const [answer, setAnswer] = useState<{ load?: unknown; attempt?: number; value?: T; error?: unknown }>({});
  useEffect(() => {
    const running = new AbortController();
    const { signal } = running;
    load?.(signal).then(
      (value) => signal.aborted || setAnswer({ load, attempt, value }),
      (error: unknown) => signal.aborted || setAnswer({ load, attempt, error: error ?? 'Failed' }),
    );
    return () => running.abort();
  }, [load, attempt]);
  const loading = answer.load !== load || answer.attempt !== attempt;
  return {
    value: answer.value,
    error: loading ? undefined : answer.error,
    loading,
    retry: () => setAttempt(attempt + 1),
  };
}
