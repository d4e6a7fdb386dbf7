// Starts `garterc lsp`, and adds the command "Show after pass".

const vscode = require("vscode");
const { LanguageClient } = require("vscode-languageclient/node");

const LANGUAGES = ["garter", "nano", "lambda", "nano-ml", "typed-uscheme"];

/** @param {vscode.ExtensionContext} context */
async function activate(context) {
  const command = vscode.workspace.getConfiguration("garter").get("path", "garterc");
  const files = vscode.workspace.createFileSystemWatcher("**/*.{gtr,nml,tus}");
  const client = new LanguageClient(
    "garter",
    "Garter",
    { command, args: ["lsp"] },
    {
      documentSelector: LANGUAGES.map((language) => ({ language })),
      synchronize: { fileEvents: files },
      middleware: { window: { showDocument: showBeside } },
    },
  );
  context.subscriptions.push(files, client);
  context.subscriptions.push(vscode.commands.registerCommand("garter.choosePass", choosePass));
  await client.start();
}

/** @param {{ uri: string }} document */
async function showBeside({ uri }) {
  const options = { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true };
  await vscode.window.showTextDocument(vscode.Uri.parse(uri), options);
  return { success: true };
}

async function choosePass() {
  const document = vscode.window.activeTextEditor?.document;
  if (!document || !LANGUAGES.includes(document.languageId)) {
    await vscode.window.showInformationMessage("Open a program first.");
    return;
  }
  const uri = document.uri.toString();
  /** @type {{ name: string, job: string }[]} */
  const passes = await vscode.commands.executeCommand("garter.listPasses", uri);
  const items = passes.map(({ name, job }) => ({ label: name, description: job }));
  const chosen = await vscode.window.showQuickPick(items, { placeHolder: "Show after pass" });
  if (chosen) {
    await vscode.commands.executeCommand("garter.showAfterPass", chosen.label, uri);
  }
}

module.exports = { activate };
