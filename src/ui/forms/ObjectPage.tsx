import { type ReactNode, useEffect, useInsertionEffect, useState } from 'react';
import { formFor } from '../../app/forms/form-for.ts';
import { followStoreOnPage } from '../../app/forms/refresh.ts';
import type { ObjectPage as Definition } from '../../app/screen/navigation.ts';
import { useScreen } from '../contexts.ts';
import { Failure, Loading } from '../controls/Notice.tsx';
import { addStyles } from '../screen/styles.ts';
import { useLoaded } from '../use-loaded.ts';
import { FormPage } from './FormPage.tsx';
import styles from '../styles/home.css?inline';

export function ObjectPage({ page }: { page: Definition }): ReactNode {
  const screen = useScreen();
  const [load] = useState(() => async () => {
    const work = screen.newWorkspace();
    return formFor(await page.load(work), work);
  });
  const { value: form, error, retry } = useLoaded(load);
  useInsertionEffect(() => addStyles(styles), []);
  useEffect(() => form && followStoreOnPage(form), [form]);
  if (error)
    return (
      <Failure title={screen.say('This could not be shown')} text={screen.explain(error)} retry={retry} />
    );
  return form ? <FormPage form={form} isHome={page.name === ''} /> : <Loading />;
}
