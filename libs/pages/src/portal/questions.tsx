import { Controller } from '@nestjs/common';
import { SetSecurityQuestions } from '@passledger/commands';
import { inForce } from '@passledger/domain';
import { SecurityQuestionsBody, validated } from '@passledger/http';
import { GetAccountDetails } from '@passledger/queries';
import type { VNode } from 'preact';
import { attempt, type Answer } from '../answer';
import { PostForm, TextField } from '../components/forms';
import { Card } from '../components/messages';
import { Call, PageRoute } from '../page-route';
import { useVisit } from '../visit';
import { CurrentPassword, currentPasswordIn } from './current-password';
import { PortalPage } from './portal-page';
import { Steps } from './steps';

/** Clause 23c. */
@Controller('questions')
export class QuestionsPages {
  @PageRoute('GET', '', SetSecurityQuestions, ['set-security-questions'])
  async show(@Call() { caller, session }: Call): Promise<Answer> {
    const { accountName } = session;
    const { securityQuestions: length } = inForce(session.policyHistory).policy;
    const { securityQuestions } = await caller.send(GetAccountDetails, { accountName });
    const questions = Array.from({ length }, (_, index) => securityQuestions[index]);
    return { view: <QuestionsPage questions={questions} /> };
  }

  @PageRoute('POST', '', SetSecurityQuestions, ['set-security-questions'])
  save(@Call() call: Call): Promise<Answer> {
    const { caller, session, form } = call;
    const act = async (): Promise<Answer> => {
      const { securityQuestions: length } = inForce(session.policyHistory).policy;
      const { questions, currentPassword } = validated(SecurityQuestionsBody, {
        questions: Array.from({ length }, (_, index) => ({
          question: form.text(`questions.${index}.question`),
          answer: form.text(`questions.${index}.answer`),
        })),
        currentPassword: currentPasswordIn(form),
      });
      await caller.send(SetSecurityQuestions, { session, questions, currentPassword });
      return { redirect: '/?notice=questions-saved' };
    };
    return attempt(act, () => this.show(call));
  }
}

function QuestionsPage({ questions }: { questions: readonly (string | undefined)[] }): VNode {
  const { t, session } = useVisit();
  const isStep = Boolean(session?.pending.length);
  return (
    <PortalPage title={t.questions.title} lead={<Steps />}>
      <Card>
        <p>{questions.length > 0 ? t.questions.intro : t.questions.unused}</p>
        {questions.some(Boolean) && <p>{t.questions.replacing}</p>}
        {questions.length > 0 && (
          <PostForm>
            <div id="questions">
              {questions.map((question, index) => (
                <div class="divided">
                  <TextField
                    name={`questions.${index}.question`}
                    label={t.questions.question(index + 1)}
                    hint={index === 0 ? t.questions.hint : undefined}
                    value={question}
                    suggestions="suggestions"
                    required
                  />
                  <TextField
                    name={`questions.${index}.answer`}
                    label={t.questions.answer(index + 1)}
                    required
                  />
                </div>
              ))}
            </div>
            <datalist id="suggestions">
              {t.questions.suggestions.map((suggestion) => (
                <option value={suggestion} />
              ))}
            </datalist>
            {!isStep && <CurrentPassword />}
            <button>{isStep ? t.controls.continue : t.questions.save}</button>
          </PostForm>
        )}
      </Card>
    </PortalPage>
  );
}
