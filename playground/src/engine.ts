// The page's handle on the worker. Only the latest request gets an answer.

import { type FromWorker, type Report, type Request, refusal } from "./protocol";

/** The bundled text of worker.ts. With it at hand, starting a new worker needs no request. */
declare const WORKER_SOURCE: string;

/** Work that is outdated and has run this long is not waited for. */
const PATIENCE_MS = 250;

export class Engine {
  private readonly workerUrl = URL.createObjectURL(new Blob([WORKER_SOURCE], { type: "text/javascript" }));
  private worker: Worker;
  private running: Request | undefined;
  private next: Request | undefined;
  private impatience: number | undefined;

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly onReport: (report: Report, request: Request) => void,
  ) {
    this.worker = this.startWorker();
  }

  run(request: Request): void {
    this.next = request;
    if (!this.running) {
      this.sendNext();
      return;
    }
    this.impatience ??= window.setTimeout(() => {
      this.replaceWorker();
      this.sendNext();
    }, PATIENCE_MS);
  }

  private sendNext(): void {
    window.clearTimeout(this.impatience);
    this.running = this.next;
    if (this.next) this.worker.postMessage(this.next);
    this.next = this.impatience = undefined;
  }

  private receive(response: FromWorker): void {
    // After a trap, the module's memory cannot be trusted.
    if ("crash" in response) this.replaceWorker();
    const request = this.next ? undefined : this.running;
    this.sendNext();
    if (!request) return;
    const remedy = "this is a bug in toxfmt; please report it with this text";
    const report = "report" in response ? response.report : refusal(`toxfmt stopped: ${response.crash}`, remedy);
    this.onReport(report, request);
  }

  private replaceWorker(): void {
    this.worker.onmessage = null;
    this.worker.terminate();
    this.worker = this.startWorker();
  }

  private startWorker(): Worker {
    const worker = new Worker(this.workerUrl);
    worker.onmessage = ({ data }: MessageEvent<FromWorker>) => {
      this.receive(data);
    };
    worker.postMessage(this.module);
    return worker;
  }
}
