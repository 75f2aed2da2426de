/** Sends a page's answers to its server, so that a browser needs no driver. */
export function report(answer: () => Promise<object>): void {
  void answer()
    .catch((error: unknown) => ({ failure: String(error) }))
    .then((answers) => fetch("/answers", { method: "POST", body: JSON.stringify(answers) }));
}
