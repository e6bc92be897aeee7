import { type ReactNode, useId } from 'react';
import type { Ambiguity, Stated } from '../../app/files/import/spellings.ts';
import { useScreen } from '../contexts.ts';

interface SpellingQuestionsProps {
  questions: readonly Ambiguity[];
  stated: Stated;
  onAnswer: (stated: Stated) => void;
}

/** Asks how numbers and dates are meant, where they can be read in two ways. */
export function SpellingQuestions({ questions, stated, onAnswer }: SpellingQuestionsProps): ReactNode {
  const { say } = useScreen();
  const id = useId();
  const answers = {
    dates: { dmy: say('Day first, as in 31/12/2024'), mdy: say('Month first, as in 12/31/2024') },
    decimal: { point: say('Decimal point, as in 1,234.5'), comma: say('Decimal comma, as in 1.234,5') },
  };
  return questions.map(({ about, column, text }) => (
    <fieldset key={about} className="bp-conflict">
      <legend>{say('How is “{text}” in the column {column} to be read?', { text, column })}</legend>
      <div className="bp-radios">
        {Object.entries(answers[about]).map(([way, label]) => (
          <label key={way}>
            <input
              type="radio"
              name={id + about}
              checked={stated[about] === way}
              onChange={() => onAnswer({ [about]: way })}
            />
            {label}
          </label>
        ))}
      </div>
    </fieldset>
  ));
}
