// The visitor's answers, which outlive edits of the text for as long as they fit it.

import type { Answer, Question } from "./protocol";

/** As `--answer` takes it. */
export function spelt({ kind, subject, choice }: Answer): string {
  return `${kind}${subject ? `:${subject}` : ""}=${choice}`;
}

/** `answers` with `answer` in the place of an earlier one to its question. An empty choice takes that one back. */
export function withAnswer(answers: Answer[], answer: Answer): Answer[] {
  const others = answers.filter(({ kind, subject }) => kind !== answer.kind || subject !== answer.subject);
  return answer.choice.trim() ? [...others, answer] : others;
}

/** Whether one of a migration's questions took the answer. */
export function isTaken({ kind, subject, choice }: Answer, questions: Question[]): boolean {
  const isItsQuestion = (question: Question) =>
    question.kind === kind && (subject ?? question.subject) === question.subject;
  return questions.some((question) => isItsQuestion(question) && question.answer === choice);
}
