import { type ReactNode, useEffect, useState } from 'react';
import { formFor } from '../../app/forms/form-for.ts';
import { followStoreOnPage } from '../../app/forms/refresh.ts';
import type { ObjectPage as Definition } from '../../app/screen/navigation.ts';
import { useScreen } from '../contexts.ts';
import { Failure, Loading } from '../controls/Notice.tsx';
import { useLoaded } from '../use-loaded.ts';
import { FormPage } from './FormPage.tsx';

export function ObjectPage({ page }: { page: Definition }): ReactNode {
  const screen = useScreen();
  const [load] = useState(() => async () => {
    const work = screen.newWorkspace();
    return formFor(await page.load(work), work);
  });
  const { value: form, error, retry } = useLoaded(load);
  useEffect(() => form && followStoreOnPage(form), [form]);
  if (error)
    return (
      <Failure title={screen.say('This could not be shown')} text={screen.explain(error)} retry={retry} />
    );
  return form ? <FormPage form={form} isHome={page.name === ''} /> : <Loading />;
}
