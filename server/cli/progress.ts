/** On standard error: one line that is rewritten on a terminal, and a line for each tenth elsewhere. */
export function showProgress(verb: string, unit = 'rows'): (done: number, total: number) => void {
  const { stderr } = process;
  const step = stderr.isTTY ? 1 : 10;
  let shown = 0;
  return (done, total) => {
    const percent = Math.floor((100 * done) / total / step) * step;
    if (percent === shown) return;
    shown = percent;
    const end = stderr.isTTY && done < total ? '\r' : '\n';
    stderr.write(`${verb}: ${percent}% of ${total.toLocaleString('en')} ${unit}${end}`);
  };
}
