// Starts `hwpolicy server`. Every rule, word and position is the server's.

import { chmodSync } from "node:fs";
import * as path from "node:path";
import * as vscode from "vscode";
import { CloseAction, DocumentFormattingRequest, ErrorAction, LanguageClient, RevealOutputChannelOn } from "vscode-languageclient/node";

// By name too, since without a Terraform extension these files have no language.
const TERRAFORM = "**/*.{tf,tofu,tfvars,tftpl,tpl}";
const LANGUAGES = ["json", "jsonc", "markdown", "terraform", "terraform-vars", "opentofu", "hcl"];

/** The library would show a message for each step that fails. They go to the log, and the user gets one. */
class QuietClient extends LanguageClient {
  override error(message: string, data?: unknown): void {
    super.error(message, data, false);
  }
}

let client: LanguageClient | undefined;
let isFailureShown = false;

/** The editor selects the first suggestion. Making that the typed text means that a bare Enter adds no permission. */
function keepingTypedText(document: vscode.TextDocument, position: vscode.Position, items: vscode.CompletionItem[]): vscode.CompletionList {
  const first = items[0];
  if (!first || !(first.range instanceof vscode.Range) || /[:=] $/.test(String(first.insertText))) return new vscode.CompletionList(items);
  const range = first.range.with(undefined, position);
  const typed = document.getText(range);
  const keep = Object.assign(new vscode.CompletionItem(typed || "…"), { range, insertText: typed, filterText: typed, sortText: " ", preselect: true });
  return new vscode.CompletionList([keep, ...items], true);
}

/** A command and not a formatter, since a second JSON formatter would break Format Document for every JSON file. */
async function formatPolicy(): Promise<void> {
  const document = vscode.window.activeTextEditor?.document;
  if (!client || !document) return;
  const { version } = document;
  const textDocument = client.code2ProtocolConverter.asTextDocumentIdentifier(document);
  const edits = await client.sendRequest(DocumentFormattingRequest.type, { textDocument, options: { tabSize: 2, insertSpaces: true } });
  if (!edits) {
    void vscode.window.showInformationMessage(vscode.l10n.t("Only a JSON policy without syntax errors or repeated keys can be formatted."));
    return;
  }
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, await client.protocol2CodeConverter.asTextEdits(edits));
  if (document.version === version) await vscode.workspace.applyEdit(edit);
}

function binary(context: vscode.ExtensionContext): string {
  const settings = vscode.workspace.getConfiguration("hwpolicy");
  const chosen = vscode.workspace.isTrusted ? settings.get<string>("path") : settings.inspect<string>("path")?.globalValue;
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0]?.uri.fsPath : undefined;
  if (chosen) return folder && path.basename(chosen) !== chosen ? path.resolve(folder, chosen) : chosen;
  const own = context.asAbsolutePath(path.join("dist", "bin", process.platform === "win32" ? "hwpolicy.exe" : "hwpolicy"));
  try {
    chmodSync(own, 0o755);
  } catch {
    // If it cannot run as it is, starting it says so.
  }
  return own;
}

async function start(context: vscode.ExtensionContext, outputChannel: vscode.OutputChannel, fileEvents: vscode.FileSystemWatcher): Promise<void> {
  await deactivate();
  const command = binary(context);
  let hasStarted = false;
  let isReported = false;
  const report = async (): Promise<void> => {
    if (isReported) return;
    isReported = true;
    isFailureShown = true;
    const message = hasStarted
      ? vscode.l10n.t("hwpolicy ({0}) has stopped, so no policy is checked.", command)
      : vscode.l10n.t("hwpolicy could not be started from {0}, so no policy is checked. Set hwpolicy.path to a working binary.", command);
    if (await vscode.window.showErrorMessage(message, vscode.l10n.t("Restart"))) await vscode.commands.executeCommand("hwpolicy.restart");
  };
  client = new QuietClient(
    "hwpolicy",
    // Not in the workspace, where Windows would look for a binary of that name first.
    { command, args: ["server"], options: { cwd: context.extensionPath } },
    {
      documentSelector: [
        ...["file", "untitled"].flatMap((scheme) => LANGUAGES.map((language) => ({ scheme, language }))),
        { scheme: "file", pattern: TERRAFORM },
      ],
      synchronize: { fileEvents },
      initializationOptions: { formatter: false },
      middleware: {
        provideCompletionItem: async (document, position, completionContext, token, next) => {
          const found = await next(document, position, completionContext, token);
          return keepingTypedText(document, position, Array.isArray(found) ? found : (found?.items ?? []));
        },
      },
      outputChannel,
      revealOutputChannelOn: RevealOutputChannelOn.Never,
      initializationFailedHandler: () => false,
      errorHandler: {
        error: () => ({ action: ErrorAction.Continue, handled: true }),
        closed: () => {
          void report();
          return { action: CloseAction.DoNotRestart, handled: true };
        },
      },
    },
  );
  // A binary that never answers must not hold up a restart.
  client.start().then(() => {
    hasStarted = true;
    // An extension cannot withdraw one message.
    if (isFailureShown) void vscode.commands.executeCommand("notifications.hideToasts");
    isFailureShown = false;
  }, report);
}

export async function activate(context: vscode.ExtensionContext): Promise<void> {
  const output = vscode.window.createOutputChannel("hwpolicy");
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{tf,tofu,tfvars,tftpl,tpl,json}");
  const restart = (): Promise<void> => start(context, output, watcher);
  context.subscriptions.push(
    output,
    watcher,
    vscode.commands.registerCommand("hwpolicy.restart", restart),
    vscode.commands.registerCommand("hwpolicy.format", formatPolicy),
    vscode.workspace.onDidChangeConfiguration((change) => change.affectsConfiguration("hwpolicy.path") && restart()),
  );
  await restart();
}

export async function deactivate(): Promise<void> {
  await client?.dispose().catch(() => undefined);
}
